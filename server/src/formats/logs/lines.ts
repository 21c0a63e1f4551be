/** What the line-based logs share: comments, names, and what becomes of a line that cannot be read. */
import type { Location } from '../../protocol/problem.ts';
import { type ProblemList, quoted } from '../problems.ts';
import type { LoggedRun } from './failLog.ts';

/** A name as a part of a pattern: one word, or anything in quotes. */
export const NAME = String.raw`("[^"]*"|\S+)`;

export const unquoted = (name: string): string =>
  name.length > 1 && name[0] === '"' && name.endsWith('"') ? name.slice(1, -1) : name;

export const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');

export function asWord(name: string): string {
  const plain = oneLine(name).replaceAll('"', "'");
  return /^[^\s#]+$/.test(plain) ? plain : `"${plain}"`;
}

/** Without outer blanks, a `//` comment, or a `#` comment that fills the line. */
export function withoutComment(raw: string): string {
  const comment = raw.indexOf('//');
  const text = (comment < 0 ? raw : raw.slice(0, comment)).trim();
  return text[0] === '#' ? '' : text;
}

export interface LineSyntax {
  /** Matches what was probably meant as a failure. */
  readonly failureLike: RegExp;
  readonly advice: string;
}

/** A failure must never be dropped silently, so a line that may be one is an error. Above the data, others are a banner. */
export function reportUnread(
  text: string,
  at: Location,
  { failureLike, advice }: LineSyntax,
  isAboveData: boolean,
  problems: ProblemList,
): void {
  if (failureLike.test(text.slice(0, 1000)) || (!isAboveData && /^[-+]?\d/.test(text)))
    problems.report('error', at, () => `Cannot read ${quoted(text)}. ${advice}`, 'unreadable');
  else if (!isAboveData)
    problems.report('warning', at, () => `The line ${quoted(text)} is ignored.`, 'ignored');
}

/** Formats with no mark of truncation carry one in a comment. */
export const formatLastCycle = ({ lastCycle }: LoggedRun): string[] =>
  lastCycle === undefined ? [] : [`# last_cycle_logged ${lastCycle}`];

export function parseLastCycle(raw: string): number | undefined {
  const cycle = /^\s*#\s*last_cycle_logged\s+(-?\d+)$/i.exec(raw)?.[1];
  return cycle === undefined ? undefined : Number(cycle);
}

export const joinLines = (lines: readonly string[]): string => `${lines.join('\n')}\n`;
