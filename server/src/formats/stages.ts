/** The stages of a functional test and the verdict on each: a table with a row for each run of a stage. */

import type { Location } from '../protocol/problem.ts';
import { InputError, quoted } from './problems.ts';
import type { SourceFile } from './source.ts';
import { timeInNs } from './stil/time.ts';
import { findHeader, readRows } from './table.ts';

export interface Instant {
  readonly unit: 'cycle' | 'ns';
  readonly value: number;
}

/** From `start` up to, not including, `end`. */
export interface Span {
  readonly start: Instant;
  readonly end: Instant;
}

export interface Stage extends Span, Location {
  readonly name: string;
  /** In more than half of its runs. */
  readonly hasFailed: boolean;
  /** The ports, nets or buses that it compares; empty for all outputs. */
  readonly checks: readonly string[];
}

const COLUMNS = {
  stage: /^(stage|name|test)$/i,
  start: /^(start|from|begin)$/i,
  end: /^(end|to|stop)$/i,
  result: /^(result|verdict|status)$/i,
  checks: /^checks?$/i,
};

const HEADER_ADVICE = 'Its header should be: stage,start,end,result.';

/** A bare number counts cycles; a time has a unit. */
export function parseInstant(text: string): Instant | undefined {
  // 1.000 is refused, since in some locales it is a thousand.
  const isCount = /^\d+(\.00?|(\.\d+)?e\+?\d+)?$/i.test(text) && Number.isSafeInteger(Number(text));
  if (isCount) return { unit: 'cycle', value: Number(text) };
  const time = text.replace(/[µμ]/, 'u');
  if (!/^\d+(\.\d+)?\s*[munpf]?s$/i.test(time)) return undefined;
  return { unit: 'ns', value: timeInNs(time, { file: '', line: 1 }) };
}

/** Throws InputError. */
export function parseStages(source: SourceFile): Stage[] {
  const file = source.path;
  const isHeader = (columns: readonly string[]): boolean =>
    [COLUMNS.start, COLUMNS.end].every((pattern) => columns.some((title) => pattern.test(title)));
  const header = findHeader(source, isHeader);
  if (!header) throw new InputError({ file, line: 1 }, `This is not a table of stages. ${HEADER_ADVICE}`);
  const [name, start, end, result, checks] = Object.entries(COLUMNS).map(([column, pattern]) => {
    const index = header.columns.findIndex((title) => pattern.test(title));
    if (index >= 0 || column === 'checks') return index;
    const message = `This table has no column "${column}". ${HEADER_ADVICE}`;
    throw new InputError({ file, line: header.line }, message);
  });
  // As the last column, a list of checks may have been split by the table's own separator.
  const checksIn = (cells: readonly string[]): string[] => {
    const own = checks === header.columns.length - 1 ? cells.slice(checks) : [cells[checks] ?? ''];
    return own.join(' ').match(/[^\s,;]+/g) ?? [];
  };
  const stages = new Map<string, { stage: Omit<Stage, 'hasFailed'>; runs: number; failures: number }>();
  for (const { cells, line } of readRows(source, header)) {
    const location = { file, line };
    const span = spanOf(cells[start] ?? '', cells[end] ?? '', location);
    const stage = {
      ...location,
      ...span,
      name: cells[name] ?? '',
      checks: checksIn(cells),
    };
    const key = JSON.stringify([stage.name, span]);
    const entry = stages.get(key) ?? { stage, runs: 0, failures: 0 };
    entry.runs++;
    if (isFailure(cells[result] ?? '', location)) entry.failures++;
    stages.set(key, entry);
  }
  if (stages.size === 0) throw new InputError({ file, line: header.line }, 'This table lists no stage.');
  return [...stages.values()].map(({ stage, runs, failures }) => ({
    ...stage,
    hasFailed: 2 * failures > runs,
  }));
}

function spanOf(from: string, to: string, location: Location): Span {
  const [start, end] = [from, to].map((text) => {
    const instant = parseInstant(text);
    if (instant) return instant;
    throw new InputError(
      location,
      `Cannot read ${quoted(text)} as a cycle, such as 120, or a time, such as 1200ns.`,
    );
  });
  if (start.unit === end.unit && end.value <= start.value)
    throw new InputError(location, `This stage ends at ${to}, which is not after its start at ${from}.`);
  return { start, end };
}

function isFailure(verdict: string, location: Location): boolean {
  if (/^(f|fail(ed|s)?)$/i.test(verdict)) return true;
  if (/^(p|pass(ed|es)?|ok)$/i.test(verdict)) return false;
  throw new InputError(location, `The result ${quoted(verdict)} is neither "pass" nor "fail".`);
}
