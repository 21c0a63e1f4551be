/**
 * Lenses over a log: a summary above each die, and the suspects above each failing pattern. A lens does not wrap,
 * so each is kept short enough for a narrow editor.
 */
import type { CodeLens, Command } from 'vscode-languageserver';
import { placesOf, shortPlace } from '../../views/drawing/suspectWording.ts';
import { capitalised, leftoverWord, percent, plural } from '../../views/drawing/wording.ts';
import type { DesignView } from '../../workspace/session/designView.ts';
import type { ProjectLog } from '../../workspace/session/projectSession.ts';
import { listedCandidates, separableOf } from '../annotations.ts';
import { type Context, logOf } from '../context.ts';
import { excerptOf } from '../documents.ts';
import { type Diagnosed, diagnosed, rowsByPattern } from '../focus.ts';
import { defectsOfRows } from '../suspects.ts';
import {
  ABSENCE_ICONS,
  absenceOf,
  briefText,
  command,
  dieName,
  patternName,
  remedyTitle,
} from '../wording.ts';

/** Each lens takes up a row of its own, and the editor slows down with many thousands. */
const MOST_PATTERNS = 2000;
/** About as many characters of lens as a laptop shows beside the cone. */
const LONGEST_LINE = 48;

export const lensAt = (line: number, run: Command): CodeLens => {
  const start = { line, character: 0 };
  return { range: { start, end: start }, command: run };
};

export function logLenses(context: Context, uri: string): CodeLens[] {
  const log = logOf(context, uri);
  if (!log)
    return [
      lensAt(0, command('add', 'Create a project to diagnose this log', 'faultline.createProject', uri)),
    ];
  const { firstLine, endLine } = excerptOf(uri);
  const lenses: CodeLens[] = [];
  const add = (line: number, commands: readonly Command[]): void => {
    if (line >= firstLine && line < endLine)
      lenses.push(...commands.map((run) => lensAt(line - firstLine, run)));
  };

  const { address } = context.focus;
  const dies = [...(log.dies ?? [0]).keys()];
  const inFocusFirst = dies.sort((a, b) => +(b === address?.die) - +(a === address?.die));
  let room = MOST_PATTERNS;
  for (const index of inFocusFirst) {
    const die = diagnosed(context.projects, log, index);
    add(
      index === 0 ? 1 : (log.dies?.[index].line ?? 1),
      die ? summaryLenses(die) : absenceLenses(context, log, index),
    );
    if (!die || room < 0) continue;
    const listed = listedCandidates(context, die);
    for (const rows of patternsWithLens(context, die)) {
      const line = die.bits.line[rows[0]];
      if (line < firstLine || line >= endLine) continue;
      if (--room >= 0) add(line, patternLenses(die, listed, rows));
      else {
        add(line, [
          command('info', 'Lenses stop here. The cone follows the cursor', 'faultline.showCone', die.address),
        ]);
        break;
      }
    }
  }
  return lenses;
}

function absenceLenses(context: Context, log: ProjectLog, die: number): Command[] {
  const { state, text } = absenceOf(context, log, die);
  const [icon, title] = [ABSENCE_ICONS[state], capitalised(text)];
  if (state === 'broken') return [command(icon, title, 'workbench.actions.view.problems')];
  if (state === 'stale') return [command(icon, title, 'workbench.action.files.saveAll')];
  if (state === 'working') return [command(icon, `${title} Click to cancel`, 'faultline.cancel')];
  return [
    command(icon, `${title.replace(/\.$/, '')}. Click to diagnose`, 'faultline.diagnoseDie', {
      log: log.path,
      die,
    }),
  ];
}

function summaryLenses(die: Diagnosed): Command[] {
  const { address, diagnosis, log } = die;
  const { report } = diagnosis;
  const name = log.dies?.length === 1 ? '' : `${capitalised(dieName(log, address.die))}: `;
  if (report.verdict === 'passed')
    return [command('pass', `${name}Passed`, 'faultline.diagnoseDie', address)];
  if (report.verdict === 'not-diagnosed') {
    const { message, remedy } = report.problems.find(({ severity }) => severity === 'error') ?? {};
    const showCause = 'workbench.actions.view.problems';
    if (!remedy) return [command('error', `${name}Not diagnosed. ${message}`, showCause)];
    return [
      command('error', `${name}Not diagnosed`, showCause),
      command('', remedyTitle(log.owner, remedy), 'faultline.applyRemedy', log.owner.file, remedy),
    ];
  }
  const summary = name + capitalised(report.verdict.replaceAll('-', ' '));
  const count = report.defects.length;
  const [defect] = separableOf(die);
  return [
    command(report.verdict === 'explained' ? 'bug' : 'warning', summary, 'faultline.showCone', address),
    ...(count > 0 ? [command('', plural(count, 'defect'), 'faultline.pickSuspect', address)] : []),
    ...(defect === undefined ? [] : [command('', 'Tell apart', 'faultline.refine', { ...address, defect })]),
  ];
}

/** Each as its rows. */
function patternsWithLens({ settings: { lensDensity } }: Context, die: Diagnosed): number[][] {
  if (lensDensity === 'summaryOnly') return [];
  const patterns = rowsByPattern(die.bits);
  if (lensDensity === 'everyPattern') return patterns;
  const leading = patterns.map((rows) => defectsOfRows(die, rows).at(0));
  return patterns.filter((_, index) => index === 0 || leading[index] !== leading[index - 1]);
}

function patternLenses(die: Diagnosed, listed: readonly number[][], rows: readonly number[]): Command[] {
  const { report } = die.diagnosis;
  const target = { ...die.address, test: die.bits.test[rows[0]], pattern: die.bits.pattern[rows[0]] };
  const name = capitalised(patternName(die.log.owner.design as DesignView, target));
  const defects = defectsOfRows(die, rows);
  if (defects.length === 0)
    return [command('question', `${name}: ${leftoverWord(report)}`, 'faultline.showCone', target)];
  const candidates = defects.flatMap((defect) =>
    listed[defect].map((rank) => report.defects[defect].candidates[rank]),
  );
  const others = candidates.reduce((sum, candidate) => sum + placesOf(candidate).length, -1);
  const [best] = candidates;
  const more = others > 0 ? `+${others} more` : '';
  const whole = `${name}: ${briefText(best)}`;
  const title =
    whole.length + more.length > LONGEST_LINE
      ? `${name}: ${shortPlace(best)} · ${percent(best.probability)}`
      : whole;
  const choice = { defect: defects[0], candidate: 0 };
  return [
    command('', title, 'faultline.showCone', { ...target, ...choice }),
    ...(more ? [command('', more, 'faultline.pickSuspect', target)] : []),
  ];
}
