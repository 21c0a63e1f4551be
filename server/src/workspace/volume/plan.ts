/** Cuts a lot into pieces of work. Every process that has the same inputs makes the same cuts, with the same names. */
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { relative } from 'node:path';
import { logFormatOf, readLog } from '../../formats/logs/readLog.ts';
import { ProblemList } from '../../formats/problems.ts';
import type { Part } from '../dies/pool.ts';
import { companionsOf } from '../dies/readDies.ts';
import { digestOfFile, openSource } from '../io/files.ts';
import { inputsOf, type Project, testsOfLog } from '../project/project.ts';

export interface Unit {
  /** A digest of the logs' names and contents and of the part, so a log that changes is diagnosed again. */
  readonly key: string;
  /** A log, then its companions. */
  readonly logs: readonly string[];
  /** Which of the log's dies. */
  readonly part: Part;
}

/** A log of many dies is cut about this often, which bounds what a kill can lose. */
const PART_BYTES = 32_768;
const MAX_PARTS = 4096;

function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
}

function digestIfReadable(path: string): string {
  try {
    return digestOfFile(path);
  } catch {
    // Diagnosis reports the cause, and the key changes once the file can be read.
    return 'unreadable';
  }
}

/** Of all that bears on every die: the design, the patterns and the settings, but not which logs there are. */
export function digestOfInputs(project: Project): string {
  const { tests = [], ...settings } = project.settings;
  const files = inputsOf(project).filter((path) => path !== project.file);
  return digestOf([settings, tests.map(({ logs: _, ...test }) => test), files.map(digestIfReadable)]);
}

function partsOf(log: string): number {
  const head = openSource(log, PART_BYTES);
  if ('failure' in head) return 1;
  const parts = Math.min(MAX_PARTS, Math.ceil(statSync(log).size / PART_BYTES));
  if (parts <= 1) return 1;
  return logFormatOf(head) === 'stdf' || readLog(head, new ProblemList()).length > 1 ? parts : 1;
}

/** `logs` are absolute paths. A die with a log under each of several tests is planned once. */
export function planUnits(project: Project, logs: readonly string[]): Unit[] {
  const planned = new Set<string>();
  return companionsOf(project, logs).flatMap((group) => {
    if (planned.has(group[0])) return [];
    for (const log of group) planned.add(log);
    const identity = group.map((log) => [
      relative(project.folder, log),
      testsOfLog(project, log),
      digestIfReadable(log),
    ]);
    const count = partsOf(group[0]);
    return Array.from({ length: count }, (_, index) => {
      return { key: digestOf([identity, index, count]), logs: group, part: { index, count } };
    });
  });
}

/** Dealt out like cards, so that a bad region of a wafer does not fall to one shard. */
export const unitsOfShard = (units: readonly Unit[], { index, count }: Part): Unit[] =>
  units.filter((_, at) => at % count === index);
