/** Problems with the inputs, the suspects of the die in focus, and the failing bits that they leave unexplained. */
import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  type DiagnosticRelatedInformation,
  DiagnosticSeverity,
} from 'vscode-languageserver';
import { UNEXPLAINED } from '../protocol/pages.ts';
import type { Location, Problem, Remedy } from '../protocol/problem.ts';
import { APPROXIMATE, suspectText } from '../views/drawing/suspectWording.ts';
import { leftoverWord, plural } from '../views/drawing/wording.ts';
import type { DesignView } from '../workspace/session/designView.ts';
import type { ProjectSession } from '../workspace/session/projectSession.ts';
import { type Context, logOf } from './context.ts';
import type { Diagnosed } from './focus.ts';
import { suspectSites, useText } from './suspects.ts';
import { command, dieName, patternName, remedyTitle } from './wording.ts';

const SOURCE = 'Faultline';
const FAILURES_LINKED = 3;
const MOST_UNEXPLAINED = 100;
const MOST_PER_LOG = 100;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

interface Located extends Omit<Diagnostic, 'range'> {
  readonly at: Location;
  readonly lastLine?: number;
}

interface RemedyData {
  readonly project: string;
  readonly remedy: Remedy;
  readonly title: string;
}

function fromProblem(session: ProjectSession, { file, line, severity, message, remedy }: Problem): Located {
  const data: RemedyData | undefined = remedy && {
    project: session.file,
    remedy,
    title: remedyTitle(session, remedy),
  };
  return { at: { file, line }, severity: SEVERITIES[severity], message, data };
}

/** A lot's logs would bury the panel, so only open ones and the one in focus have their problems shown. */
function problemsOf(context: Context): Located[] {
  const { projects, documents, focus } = context;
  const logs = new Set([focus.log, ...documents.open.keys().map((uri) => logOf(context, uri))]);
  const ofLogs = [...logs].flatMap((log) => {
    const problems =
      log?.dies?.flatMap((die, index) => log.results.get(index)?.diagnosis.report.problems ?? die.problems) ??
      [];
    return log ? problems.slice(0, MOST_PER_LOG).map((problem) => fromProblem(log.owner, problem)) : [];
  });
  return [
    ...projects.all.flatMap((session) =>
      [...session.problems, ...session.lab.problems].map((problem) => fromProblem(session, problem)),
    ),
    ...ofLogs,
  ];
}

function failuresOf(
  { documents }: Context,
  die: Diagnosed,
  design: DesignView,
  defect: number,
): DiagnosticRelatedInformation[] {
  const { bits, verdicts, log } = die;
  const related = new Map<number, DiagnosticRelatedInformation>();
  for (
    let row = verdicts.indexOf(defect);
    row >= 0 && related.size < FAILURES_LINKED;
    row = verdicts.indexOf(defect, row + 1)
  ) {
    const pattern = { test: bits.test[row], pattern: bits.pattern[row] };
    if (related.has(pattern.pattern)) continue;
    const location = documents.editorLocation({ file: log.path, line: bits.line[row] });
    related.set(pattern.pattern, { location, message: `Explains ${patternName(design, pattern)}` });
  }
  return [...related.values()];
}

function suspectsOf(context: Context, die: Diagnosed, design: DesignView): Located[] {
  if (!context.settings.suspectsInProblems) return [];
  const failures = die.diagnosis.report.defects.map((_, defect) => failuresOf(context, die, design, defect));
  return suspectSites(context).map(({ file, line, target, candidate, site, place, instance, rank }) => {
    const use = useText(design, instance);
    // The candidate's reason speaks of all its sites, which may each behave in their own way.
    const sentences = [
      `${suspectText(candidate, place)}.`,
      candidate.kind === 'open' && site.pin && `The branch to ${site.pin} floats.`,
      `${rank} explains ${plural(candidate.explained, 'failing bit')}.`,
      candidate.match === 'stand-in' && APPROXIMATE,
      use && `This is ${use}.`,
    ];
    return {
      at: { file, line },
      severity: target.candidate === 0 ? DiagnosticSeverity.Warning : DiagnosticSeverity.Information,
      message: sentences.filter(Boolean).join(' '),
      code: dieName(die.log, die.address.die),
      relatedInformation: failures[target.defect],
    };
  });
}

/** One for each run of lines, and the last for all that remain. */
function unexplainedOf({ bits, verdicts, log, diagnosis }: Diagnosed): Located[] {
  if (diagnosis.report.verdict === 'not-diagnosed') return [];
  const runs: { first: number; last: number; count: number }[] = [];
  for (let row = verdicts.indexOf(UNEXPLAINED); row >= 0; row = verdicts.indexOf(UNEXPLAINED, row + 1)) {
    const line = bits.line[row];
    const run = runs.at(-1);
    if (run && (run.last + 1 >= line || runs.length === MOST_UNEXPLAINED)) {
      if (run.last + 1 >= line) run.last = line;
      run.count++;
    } else runs.push({ first: line, last: line, count: 1 });
  }
  const isStray = leftoverWord(diagnosis.report) === 'stray';
  return runs.map(({ first, last, count }) => ({
    at: { file: log.path, line: first },
    lastLine: last,
    severity: DiagnosticSeverity.Information,
    message: isStray
      ? `${plural(count, 'stray bit')}: likelier noise than a further defect.`
      : `No suspect explains ${count === 1 ? 'this failing bit' : `${plural(count, 'failing bit')} from here on`}.`,
  }));
}

/** By document. */
export function allDiagnostics(context: Context): Map<string, Diagnostic[]> {
  const { die } = context.focus;
  const design = die?.log.owner.design;
  const ofDie = die && design ? [...suspectsOf(context, die, design), ...unexplainedOf(die)] : [];
  const distinct = new Map(
    [...problemsOf(context), ...ofDie].map((one) => [JSON.stringify([one.at, one.message]), one]),
  );
  const byDocument = new Map<string, Diagnostic[]>();
  for (const { at, lastLine, ...rest } of distinct.values()) {
    const { uri, range } = context.documents.editorLocation(at);
    const end =
      lastLine === undefined
        ? range.end
        : context.documents.lineRange({ uri, line: range.end.line + lastLine - at.line }).end;
    if (!byDocument.has(uri)) byDocument.set(uri, []);
    byDocument.get(uri)?.push({ ...rest, range: { start: range.start, end }, source: SOURCE });
  }
  return byDocument;
}

export function quickFixes(diagnostics: readonly Diagnostic[]): CodeAction[] {
  return diagnostics.flatMap((diagnostic): CodeAction[] => {
    if (diagnostic.source !== SOURCE || !diagnostic.data) return [];
    const { project, remedy, title } = diagnostic.data as RemedyData;
    const run = command('', title, 'faultline.applyRemedy', project, remedy);
    return [
      {
        title: run.title,
        kind: CodeActionKind.QuickFix,
        isPreferred: true,
        diagnostics: [diagnostic],
        command: run,
      },
    ];
  });
}
