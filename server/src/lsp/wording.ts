/** Words and Markdown that several features share. */

import { basename } from 'node:path';
import type { Command, Hover, Range } from 'vscode-languageserver';
import type { PatternRef } from '../protocol/pages.ts';
import type { Remedy } from '../protocol/problem.ts';
import type { Candidate, DieReport } from '../protocol/report.ts';
import { type EditorCommands, plainText } from '../protocol/requests.ts';
import { shortName, suspectText } from '../views/drawing/suspectWording.ts';
import { identityText, percent, plural, shortVerdictText } from '../views/drawing/wording.ts';
import type { DesignView } from '../workspace/session/designView.ts';
import type { ProjectLog, ProjectSession } from '../workspace/session/projectSession.ts';
import type { Context } from './context.ts';

/** A user's text as Markdown that shows just that text. */
export const escaped = (text: string): string => text.replace(/\s+/g, ' ').replace(/[!-/:-@[-`{-~]/g, '\\$&');

/** The same, as code. No run of backticks within it can be as long as its fence. */
export function code(text: string): string {
  const line = text.replace(/\s+/g, ' ');
  const fence = '`'.repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return fence.length === 1 ? `\`${line}\`` : `${fence} ${line} ${fence}`;
}

export function hoverOf(paragraphs: readonly (string | false | undefined)[], range?: Range): Hover {
  return { contents: { kind: 'markdown', value: paragraphs.filter(Boolean).join('\n\n') }, range };
}

export function command<Name extends keyof EditorCommands>(
  icon: string,
  title: string,
  name: Name,
  ...args: EditorCommands[Name]
): Command {
  return { title: `${icon && `$(${icon})\u00a0`}${plainText(title)}`, command: name, arguments: args };
}

export function patternName({ tests }: DesignView, { test, pattern }: PatternRef): string {
  const { section, number } = tests[test].patterns[pattern];
  return `${section === 'chain' ? 'chain pattern' : 'pattern'} ${number}`;
}

/** Among the dies of one log, what they all share is left out, so that the rest stays in view. */
export function dieName({ path, dies }: ProjectLog, die: number): string {
  if (!dies || dies.length < 2) return basename(path);
  const identity = dies[die]?.identity;
  const ifDiffering = (field: 'lot' | 'wafer'): string | undefined =>
    dies[0].identity?.[field] === dies.at(-1)?.identity?.[field] &&
    dies[0].identity?.[field] === identity?.[field]
      ? undefined
      : identity?.[field];
  return (
    identityText({ ...identity, lot: ifDiffering('lot'), wafer: ifDiffering('wafer') }) || `die ${die + 1}`
  );
}

/** `name` says how fully to name a die's only defect. */
export function resultText(report: DieReport, name: (candidate: Candidate) => string = suspectText): string {
  const { defects, verdict } = report;
  if (defects.length === 0) return shortVerdictText(report);
  const what = defects.length === 1 ? name(defects[0].candidates[0]) : plural(defects.length, 'defect');
  return verdict === 'explained' ? what : `${what}, partly explained`;
}

export const briefText = (candidate: Candidate): string =>
  `${shortName(candidate)} · ${percent(candidate.probability)}`;

export interface Absence {
  readonly state: 'stale' | 'broken' | 'working' | 'failed' | 'idle';
  readonly text: string;
}

/** Why a die has no result to show. */
export function absenceOf({ projects }: Context, log: ProjectLog, die: number): Absence {
  const { owner } = log;
  const staleness = projects.staleness(owner);
  if (staleness) return { state: 'stale', text: staleness };
  const errors = owner.problems.filter(({ severity }) => severity === 'error').length;
  if (errors > 0)
    return { state: 'broken', text: `not diagnosed: the project has ${plural(errors, 'error')}` };
  const failure = log.failures.get(die);
  if (failure) return { state: 'failed', text: `diagnosis failed: ${failure}` };
  if (!log.isPending(die)) return { state: 'idle', text: 'not diagnosed yet' };
  return { state: 'working', text: owner.isLoading ? 'loading the design…' : 'diagnosing…' };
}

export const ABSENCE_ICONS: Record<Absence['state'], string> = {
  stale: 'history',
  broken: 'error',
  working: 'loading~spin',
  failed: 'error',
  idle: 'output',
};

const FILE_NOUNS = {
  netlist: 'netlist',
  libraries: 'cell library',
  patterns: 'pattern file',
  sdf: 'SDF file',
};

export function remedyTitle({ file, design }: ProjectSession, remedy: Remedy): string {
  if (remedy.kind === 'pick-file') return `Pick the ${FILE_NOUNS[remedy.role]}…`;
  if (remedy.key === 'logs') return `Use the test "${design?.tests[remedy.test]?.name}" for this log`;
  return `Set "${remedy.key}" to ${JSON.stringify(remedy.value)} in ${basename(file)}`;
}
