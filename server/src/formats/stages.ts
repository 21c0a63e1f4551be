/** The stages of a functional test and the verdict on each: a table with a row for each run of a stage. */

import { parse } from 'csv-parse/sync';
import type { Location } from '../protocol/problem.ts';
import { InputError, quoted } from './problems.ts';
import type { SourceFile } from './source.ts';
import { timeInNs } from './stil/time.ts';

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

/** A bare number counts cycles; a time has a unit. */
export function parseInstant(text: string): Instant | undefined {
  if (/^\d+(\.0+)?$/.test(text)) return { unit: 'cycle', value: Number(text) };
  const time = text.replace(/[µμ]/, 'u');
  if (!/^\d+(\.\d+)?\s*[munpf]?s$/i.test(time)) return undefined;
  return { unit: 'ns', value: Number(timeInNs(time, new Map(), { file: '', line: 1 }).toPrecision(15)) };
}

function rowsOf(source: SourceFile): { cells: string[]; line: number }[] {
  for (const delimiter of [',', ';', '\t']) {
    const options = {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      skip_records_with_error: true,
      info: true,
    };
    const records = parse(Buffer.from(source.bytes), options) as unknown as {
      record: string[];
      info: { lines: number };
    }[];
    const rows = records.map(({ record, info }) => ({
      cells: record.map((cell) => cell.trim()),
      line: info.lines,
    }));
    const header = rows.findIndex(({ cells }) => cells.some((cell) => COLUMNS.start.test(cell)));
    if (header >= 0)
      return rows.slice(header).filter(({ cells }) => cells.some(Boolean) && !cells[0].startsWith('#'));
  }
  return [];
}

/** Throws InputError. */
export function parseStages(source: SourceFile): Stage[] {
  const file = source.path;
  const [header = { cells: [], line: 1 }, ...rows] = rowsOf(source);
  const [name, start, end, result, checks] = Object.entries(COLUMNS).map(([column, pattern]) => {
    const index = header.cells.findIndex((cell) => pattern.test(cell));
    if (index >= 0 || column === 'checks') return index;
    const message = `This table has no column "${column}". Its header should be: stage,start,end,result.`;
    throw new InputError({ file, line: header.line }, message);
  });
  const stages = new Map<string, { stage: Omit<Stage, 'hasFailed'>; runs: number; failures: number }>();
  for (const { cells, line } of rows) {
    const location = { file, line };
    const span = spanOf(cells[start] ?? '', cells[end] ?? '', location);
    const stage = {
      ...location,
      ...span,
      name: cells[name] ?? '',
      checks: cells[checks]?.match(/[^\s,;]+/g) ?? [],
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
