/** Words and Markdown that several features share. */

import { basename, relative } from 'node:path';
import type { Command, Hover, Range } from 'vscode-languageserver';
import type { PatternRef } from '../protocol/pages.ts';
import type { Candidate, DieReport } from '../protocol/report.ts';
import { type EditorCommands, plainText } from '../protocol/requests.ts';
import { candidateName, identityText, percent, plural, verdictText } from '../views/drawing/wording.ts';
import type { DesignView } from '../workspace/session/designView.ts';
import type { LogSession } from '../workspace/session/logSession.ts';
import type { RefinedDie } from '../workspace/testgen/refineDie.ts';
import type { Context } from './context.ts';

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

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

/** How many sites the test cannot tell apart. The two nets of a bridge count as one. */
export const tiedCount = ({ kind, sites }: Candidate): number => (kind === 'bridge' ? 1 : sites.length);

/** The probability is that of all the tied sites together, so it never stands beside one of them alone. */
export function suspectText(candidate: Candidate): string {
  const ties = tiedCount(candidate) > 1 ? ` or ${tiedCount(candidate) - 1} tied` : '';
  return `${candidateName(candidate)}${ties} · ${percent(candidate.probability)}`;
}

/** The same, where the site is already named. */
export const chanceText = (candidate: Candidate): string =>
  percent(candidate.probability) +
  (tiedCount(candidate) > 1 ? ` over ${tiedCount(candidate)} tied sites` : '');

export function patternName({ tests }: DesignView, { test, pattern }: PatternRef): string {
  const { section, number } = tests[test].patterns[pattern];
  return `${section === 'chain' ? 'chain pattern' : 'pattern'} ${number}`;
}

export function dieName({ path, dies }: LogSession, die: number): string {
  return dies && dies.length > 1 ? identityText(dies[die]?.identity) || `die ${die + 1}` : basename(path);
}

export function resultText(report: DieReport): string {
  const { defects, verdict } = report;
  if (defects.length === 0) return verdictText(report);
  const what =
    defects.length === 1 ? suspectText(defects[0].candidates[0]) : plural(defects.length, 'defect');
  return verdict === 'explained' ? what : `${what}, partly explained`;
}

export interface Absence {
  readonly state: 'stale' | 'broken' | 'working' | 'failed' | 'idle';
  readonly text: string;
}

/** Why a die has no result to show. */
export function absenceOf({ projects }: Context, log: LogSession, die: number): Absence {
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

export function refinementText({ patterns, file, nextLog, defects }: RefinedDie, folder: string): string {
  const equivalent = defects.flatMap((defect) => defect.equivalent).map((names) => names.join(' = '));
  const gaveUp = defects.flatMap((defect) => defect.gaveUp).length;
  const sentences = [
    file &&
      `Wrote ${plural(patterns, 'pattern')} to ${relative(folder, file)}, and added the test to the project.`,
    nextLog && `Run it on the die and save the log as ${relative(folder, nextLog)}.`,
    !file && (gaveUp > 0 ? 'No pattern was found.' : 'No pattern can narrow this further.'),
    equivalent.length > 0 &&
      `Proved equivalent: ${equivalent.slice(0, 3).join('; ')}${equivalent.length > 3 ? '; …' : '.'}`,
    gaveUp > 0 && `The search gave up on ${plural(gaveUp, 'pair')}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
