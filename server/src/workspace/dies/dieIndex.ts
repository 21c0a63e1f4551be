/** Who each die is: worked out once over all the logs, before any work is shared out. The result is plain data. */
import { groupBy } from '../../formats/grouping.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { DieIdentity } from '../../protocol/report.ts';
import { absolute, pathKey } from '../io/paths.ts';
import { type Project, testsOfLog } from '../project/project.ts';
import { possibleTests } from './bindRuns.ts';
import { joinSightings, type Sighting } from './joinSightings.ts';
import { addressOf } from './logAddress.ts';
import { type LogFile, type LogScan, type ScannedPart, scanLog } from './scanLog.ts';

/** One die's stretch of one log. */
export interface DieSource {
  /** The log as it was named. */
  readonly name: string;
  readonly file: LogFile;
  /** Among the dies of that log, from 0. */
  readonly place: number;
  /** Absent when the log cannot be read, which then counts as one die. */
  readonly part?: ScannedPart;
  /** The project's tests that it may hold. */
  readonly tests: readonly number[];
  /** The first source of a log carries the problems of the whole file. */
  readonly problems: readonly Problem[];
  /** It was not asked for, and only adds the tests that the others lack. */
  readonly isCompanion?: boolean;
}

export interface IndexedDie {
  readonly identity?: DieIdentity;
  /** The first names the die in reports. */
  readonly sources: readonly DieSource[];
  /** Doubts about who it is. */
  readonly problems: readonly Problem[];
}

export const logsOfProject = ({ tests }: Project): string[] => [
  ...new Set(tests.flatMap(({ logs }) => logs)),
];

export function sourcesOf(project: Project, name: string, { file, parts, problems }: LogScan): DieSource[] {
  const expected = testsOfLog(project, file.path);
  if (parts.length === 0) {
    const tests = possibleTests(project, [{ holds: 'failures' }], expected);
    return [{ name, file, place: 0, tests, problems }];
  }
  return parts.map((part, place) => {
    const tests = possibleTests(project, part.runs, expected);
    return { name, file, place, part, tests, problems: place === 0 ? problems : [] };
  });
}

/**
 * Each die of `logs` once, in the order in which they first name it. The project's own logs add the tests that
 * those lack. `scan` may answer from a store.
 */
export function indexDies(
  project: Project,
  logs: readonly string[],
  scan: (path: string) => LogScan = scanLog,
): IndexedDie[] {
  const asked = new Set(logs.map(pathKey));
  const companions = project.tests.length > 1 ? logsOfProject(project) : [];
  const distinct = [...groupBy([...logs, ...companions], pathKey).values()].map(([name]) => name);
  const sightings = distinct.flatMap((name) => {
    const sources = sourcesOf(project, name, scan(absolute(name)));
    const address = addressOf(project, absolute(name), sources.length);
    return sources.map((source): Sighting & { source: DieSource } => {
      const { identity, line = 1 } = source.part ?? {};
      return { source, address, identity, line, tests: source.tests };
    });
  });
  const isAsked = ({ name }: DieSource): boolean => asked.has(pathKey(name));
  return joinSightings(sightings)
    .map(({ members, identity, problems }) => ({
      identity,
      sources: members.map(({ source }) => source),
      problems,
    }))
    .filter(({ sources }) => sources.some(isAsked))
    .map((die) => seenFrom(die, isAsked));
}

/** The die as some of its sources tell it, with only as much of the others as adds a test. */
export function seenFrom(die: IndexedDie, isOwn: (source: DieSource) => boolean): IndexedDie {
  const own = die.sources.filter(isOwn).map((source) => ({ ...source, isCompanion: false }));
  const covered = new Set(own.flatMap(({ tests }) => tests));
  const companions = die.sources
    .filter((source) => !isOwn(source) && source.tests.some((test) => !covered.has(test)))
    .map((source) => ({ ...source, isCompanion: true }));
  return { ...die, sources: [...own, ...companions] };
}

export function mayBeRetested({ sources }: IndexedDie): boolean {
  const tests = sources.flatMap((source) => source.tests);
  return new Set(tests).size < tests.length;
}

/** The files that the dies are read from. */
export const filesOf = (dies: readonly IndexedDie[]): string[] => [
  ...new Set(dies.flatMap(({ sources }) => sources.map(({ file }) => file.path))),
];
