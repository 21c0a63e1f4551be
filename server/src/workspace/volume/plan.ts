/** Cuts a lot into pieces of work. Every process that has the same inputs makes the same cuts, with the same names. */
import { createHash } from 'node:crypto';
import { relative } from 'node:path';
import type { Problem } from '../../protocol/problem.ts';
import type { DieSource, IndexedDie } from '../dies/dieIndex.ts';
import type { LogFile } from '../dies/scanLog.ts';
import { digestIfReadable } from '../io/files.ts';
import { withSlashes } from '../io/paths.ts';
import { inputsOf, type Project, testsOfLog } from '../project/project.ts';

export interface Unit {
  /** A digest of all that its dies are read from, so one that changes is diagnosed again. */
  readonly key: string;
  /** Neighbours in one log. */
  readonly dies: readonly IndexedDie[];
}

/** One of `count` equal shares, from 0. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** A log of many dies is cut about this often, which bounds what a kill can lose. */
const UNIT_BYTES = 32_768;
const MOST_DIES_IN_UNIT = 64;
/** A small log of several dies is still shared out. */
const FIRST_UNITS_OF_ONE = 16;

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
}

/** Of all that bears on every die: the design, the patterns and the settings, but not which logs there are. */
export function digestOfInputs(project: Project): string {
  const { tests = [], ...settings } = project.settings;
  const files = inputsOf(project).filter((path) => path !== project.file);
  return digestOf([settings, tests.map(({ logs: _, ...test }) => test), files.map(digestIfReadable)]);
}

const bytesOf = ({ sources }: IndexedDie): number =>
  sources.flatMap(({ part }) => part?.spans ?? []).reduce((sum, { start, end }) => sum + end - start, 0);

export function planUnits(project: Project, dies: readonly IndexedDie[]): Unit[] {
  const groups: IndexedDie[][] = [];
  let bytes = 0;
  for (const die of dies) {
    const last = groups.at(-1) ?? [];
    const [{ file, place }] = die.sources;
    bytes += bytesOf(die);
    const hasRoom = bytes <= UNIT_BYTES && last.length < MOST_DIES_IN_UNIT && place >= FIRST_UNITS_OF_ONE;
    if (hasRoom && last[0]?.sources[0].file === file) last.push(die);
    else {
      groups.push([die]);
      bytes = bytesOf(die);
    }
  }

  // Nothing in a key depends on where the project is mounted.
  const files = new Map<LogFile, string>();
  const fileKey = (file: LogFile): string => {
    const { path, layout } = file;
    if (!files.has(file))
      files.set(
        file,
        digestOf([withSlashes(relative(project.folder, path)), testsOfLog(project, path), layout]),
      );
    return files.get(file) as string;
  };
  const messagesOf = (problems: readonly Problem[]): string[] => problems.map(({ message }) => message);
  const sourceKey = ({ file, place, part, problems, isCompanion }: DieSource): unknown => [
    fileKey(file),
    place,
    part,
    messagesOf(problems),
    isCompanion,
  ];
  const dieKey = ({ sources, problems }: IndexedDie): unknown => [
    sources.map(sourceKey),
    messagesOf(problems),
  ];
  return groups.map((group) => ({ key: digestOf(group.map(dieKey)), dies: group }));
}

/** Dealt out like cards, so that a bad region of a wafer does not fall to one shard. */
export const unitsOfShard = (units: readonly Unit[], { index, count }: Shard): Unit[] =>
  units.filter((_, at) => at % count === index);
