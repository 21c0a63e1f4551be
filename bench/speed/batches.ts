/** Times each die of a batch, by when `faultline diagnose` prints its report. */
import { median } from '../support.ts';
import { command, type Run, type RunOptions } from './command.ts';
import { type Lot, logsOf, passingLogOf } from './dies.ts';
import { printMarkdown, type Row, shown } from './table.ts';

export interface Batch extends Run {
  readonly dies: number;
  /** Up to the report of a die that passed, which is put first. */
  readonly startSeconds: number;
  /** For each die that was begun. In a batch that was stopped, the last has only the time that it had had. */
  readonly dieSeconds: readonly number[];
}

/** A row of a table, over all of its batches. */
export type Timed = readonly [name: string, batches: readonly Batch[]];

const LIMIT_SECONDS = 60;

/** With one worker, which is never kept waiting, so the time between two reports is the second die's. */
export async function timeBatch(lot: Lot, options: RunOptions = {}): Promise<Batch> {
  const logs = [passingLogOf(lot), ...logsOf(lot)];
  const args = ['diagnose', lot.project, ...logs, '--json', '--jobs', '1'];
  const run = await command(args, { limitSeconds: LIMIT_SECONDS, ...options });
  const ends = [...run.lineSeconds, run.seconds].slice(0, logs.length);
  const dieSeconds = ends.slice(1).map((end, die) => end - ends[die]);
  return { ...run, dies: lot.dies, startSeconds: ends[0], dieSeconds };
}

function rowOf([name, batches]: Timed): Row {
  const total = (of: (batch: Batch) => number): number => batches.reduce((sum, batch) => sum + of(batch), 0);
  const seconds = batches.flatMap(({ dieSeconds }) => dieSeconds);
  const cutShort = batches.filter(({ wasStopped }) => wasStopped).map(({ dieSeconds }) => dieSeconds.at(-1));
  const atLeast = (time: number): string => `${cutShort.includes(time) ? 'over ' : ''}${shown(time)}`;
  const dies = total(({ dies }) => dies);
  return [
    name,
    cutShort.length > 0 ? `${seconds.length - cutShort.length} of ${dies}` : dies,
    atLeast(median(seconds)),
    seconds.reduce((sum, time) => sum + time) / seconds.length,
    atLeast(Math.max(...seconds)),
    median(batches.map(({ startSeconds }) => startSeconds)),
    total(({ seconds }) => seconds),
    total(({ cpuSeconds }) => cpuSeconds),
    Math.max(...batches.map(({ peakMegabytes }) => peakMegabytes)),
  ];
}

export function printBatches(title: string, rows: readonly Timed[]): void {
  const header = [title, 'Dies', 'Median, s', 'Mean, s', 'Slowest, s', 'Start, s', 'Wall, s', 'CPU, s', 'MB'];
  printMarkdown(header, rows.map(rowOf));
}

export async function timeLots(
  title: string,
  lots: readonly (readonly [name: string, lot: Lot])[],
): Promise<void> {
  const rows: Timed[] = [];
  for (const [name, lot] of lots) rows.push([name, [await timeBatch(lot)]]);
  printBatches(title, rows);
}
