/** Lenses over a log: a summary above each die, and the suspects above each failing pattern. */
import type { CodeLens, Command } from 'vscode-languageserver';
import { UNEXPLAINED } from '../../protocol/pages.ts';
import type { ReportedDefect } from '../../protocol/report.ts';
import { plural, verdictText } from '../../views/drawing/wording.ts';
import type { DesignView } from '../../workspace/session/designView.ts';
import type { LogSession } from '../../workspace/session/logSession.ts';
import { type Context, logOf } from '../context.ts';
import { excerptOf } from '../documents.ts';
import { type Diagnosed, diagnosed } from '../focus.ts';
import { defectsOfRows } from '../suspects.ts';
import {
  ABSENCE_ICONS,
  absenceOf,
  capitalised,
  command,
  dieName,
  patternName,
  suspectText,
  tiedCount,
} from '../wording.ts';

/** Each lens takes up a row of its own, and the editor slows down with many thousands. */
const MOST_PATTERNS = 2000;

export const lensAt = (line: number, run: Command): CodeLens => {
  const start = { line, character: 0 };
  return { range: { start, end: start }, command: run };
};

export const isTied = ({ candidates }: ReportedDefect): boolean =>
  candidates.length > 1 || (tiedCount(candidates[0]) > 1 && !candidates[0].provedEquivalent);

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
    for (const rows of runsOfPatterns(die)) {
      const line = die.bits.line[rows[0]];
      if (line < firstLine || line >= endLine) continue;
      if (--room >= 0) add(line, patternLenses(die, rows));
      else {
        add(line, [
          command(
            'info',
            'Lenses stop here; the cone follows the cursor to any later pattern',
            'faultline.showCone',
            die.address,
          ),
        ]);
        break;
      }
    }
  }
  return lenses;
}

function absenceLenses(context: Context, log: LogSession, die: number): Command[] {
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

function summaryLenses({ address, diagnosis, log }: Diagnosed): Command[] {
  const { report } = diagnosis;
  const name = log.dies?.length === 1 ? '' : `${capitalised(dieName(log, address.die))}: `;
  if (report.verdict === 'passed')
    return [command('pass', `${name}Passed`, 'faultline.diagnoseDie', address)];
  if (report.verdict === 'not-diagnosed') {
    const cause = report.problems.find(({ severity }) => severity === 'error')?.message;
    return [command('error', `${name}Not diagnosed. ${cause}`, 'workbench.actions.view.problems')];
  }
  const failures = plural(report.failingBits, 'failing bit') + (report.truncated ? ', log truncated' : '');
  const summary = `${name}${capitalised(verdictText(report))} · ${failures}`;
  const tied = report.defects.findIndex(isTied);
  return [
    command(report.verdict === 'explained' ? 'bug' : 'warning', summary, 'faultline.showCone', address),
    ...(report.defects.length > 0 ? [command('', 'Suspects', 'faultline.pickSuspect', address)] : []),
    ...(tied >= 0 ? [command('', 'Tell these apart', 'faultline.refine', { ...address, defect: tied })] : []),
    command('', 'Export', 'faultline.export', address),
  ];
}

/** The rows of each failing pattern, in order of their first line. */
function runsOfPatterns({ bits }: Diagnosed): Iterable<number[]> {
  const runs = new Map<number, number[]>();
  for (let row = 0; row < bits.line.length; row++) {
    const key = bits.test[row] * 2 ** 32 + bits.pattern[row];
    if (!runs.has(key)) runs.set(key, []);
    runs.get(key)?.push(row);
  }
  return runs.values();
}

function patternLenses(die: Diagnosed, rows: readonly number[]): Command[] {
  const target = { ...die.address, test: die.bits.test[rows[0]], pattern: die.bits.pattern[rows[0]] };
  const name = capitalised(patternName(die.log.owner.design as DesignView, target));
  const defects = defectsOfRows(die, rows);
  if (defects.length === 0)
    return [command('question', `${name}: unexplained`, 'faultline.showCone', target)];
  const candidates = defects.flatMap((defect) => die.diagnosis.report.defects[defect].candidates);
  const unexplained = rows.filter((row) => die.verdicts[row] === UNEXPLAINED).length;
  const others = [
    plural(
      candidates.reduce((sum, candidate) => sum + tiedCount(candidate), 0),
      'suspect',
    ) + (defects.length > 1 ? ` of ${defects.length} defects` : ''),
    ...(unexplained > 0 ? [`${plural(unexplained, 'bit')} unexplained`] : []),
  ];
  return [
    command('', `${name}: ${suspectText(candidates[0])}`, 'faultline.showCone', {
      ...target,
      defect: defects[0],
      candidate: 0,
    }),
    command('', others.join(', '), 'faultline.pickSuspect', target),
  ];
}
