/** Reads a die from the places that the index gives, and matches its runs with the project's tests. */
import { groupBy } from '../../formats/grouping.ts';
import { inNaturalOrder } from '../../formats/naturalOrder.ts';
import type { SourceFile } from '../../formats/source.ts';
import type { CurrentResult, Die, TestResult } from '../../patterns/die.ts';
import type { Problem } from '../../protocol/problem.ts';
import { absolute } from '../io/paths.ts';
import { testsOfLog } from '../project/project.ts';
import { bindRuns, type ProjectPrograms } from './bindRuns.ts';
import { type DieSource, type IndexedDie, sourcesOf } from './dieIndex.ts';
import { readScannedPart, scanLog } from './scanLog.ts';

/** One run, with where it was logged. */
interface Logged<Result> {
  readonly result: Result;
  readonly source: DieSource;
}

/** Throws LogUnavailable. */
export function readDie(loaded: ProjectPrograms, { identity, sources, problems: doubts }: IndexedDie): Die {
  const problems = [...doubts];
  const results: Logged<TestResult>[] = [];
  const currents: Logged<CurrentResult>[] = [];
  for (const source of sources.toSorted(inRetestOrder)) {
    const { file, part, place } = source;
    problems.push(...source.problems);
    if (!part) continue;
    const logged = readScannedPart(file, part, place);
    problems.push(...logged.problems.list());
    if (logged.problems.hasError) continue;
    for (const runs of groupBy(logged.runs, ({ condition }) => condition).values()) {
      const bound = bindRuns(loaded, runs, file.path, testsOfLog(loaded.project, file.path));
      results.push(...bound.results.map((result) => ({ result, source })));
      currents.push(...bound.currents.map((result) => ({ result, source })));
      problems.push(...bound.problems);
    }
  }
  const [{ name, part }] = sources;
  return {
    log: name,
    line: part?.line ?? 1,
    ...(identity ? { identity } : {}),
    results: byTest(results).map((runs) => oneOf(runs, ({ failures }) => failures.length > 0, problems)),
    currents: byTest(currents).flatMap((runs) => currentsOf(runs, problems)),
    problems,
  };
}

/** Every die as its own log has it, joined with no other. A log that cannot be read gives a die with an error. */
export function readDies(loaded: ProjectPrograms, logs: readonly (string | SourceFile)[]): Die[] {
  return logs.flatMap((log) => {
    const [name, text] = typeof log === 'string' ? [log] : [log.path, log.bytes];
    return sourcesOf(loaded.project, name, scanLog(absolute(name), text)).map((source) =>
      readDie(loaded, { identity: source.part?.identity, sources: [source], problems: [] }),
    );
  });
}

/** The order in which logs are named must not change a diagnosis. */
const inRetestOrder = (first: DieSource, second: DieSource): number =>
  inNaturalOrder(first.file.path, second.file.path) || first.place - second.place;

/** A companion's runs count only where the die's own logs have none. */
function byTest<Result extends { test: number }>(all: readonly Logged<Result>[]): Logged<Result>[][] {
  return [...groupBy(all, ({ result }) => result.test).values()].map((runs) => {
    const own = runs.filter(({ source }) => !source.isCompanion);
    return own.length > 0 ? own : runs;
  });
}

/** Runs of one test under other conditions fail differently, so they cannot be merged. */
function oneOf<Result>(
  runs: readonly Logged<Result>[],
  fails: (result: Result) => boolean,
  problems: Problem[],
): Result {
  const chosen = runs.find(({ result }) => fails(result));
  for (const run of chosen ? runs.filter((other) => other !== chosen) : []) {
    const { result, source } = run;
    const { failures } = result as Partial<TestResult>;
    const message = fails(result)
      ? 'This die has failed these patterns once already. Only its first failing run is used.'
      : 'This die passes these patterns here, and fails them in another run. Only its first failing run is used.';
    const line = failures?.[0]?.line ?? source.part?.line ?? 1;
    problems.push({ file: source.file.path, line, severity: 'warning', message });
  }
  return (chosen ?? runs[0]).result;
}

/** Runs that measure different patterns are pieces of one; any others are retests. */
function currentsOf(runs: readonly Logged<CurrentResult>[], problems: Problem[]): CurrentResult[] {
  const measured = runs.flatMap(({ result }) => [...result.failing, ...result.passing]);
  if (new Set(measured).size === measured.length) return runs.map(({ result }) => result);
  return [oneOf(runs, ({ failing }) => failing.length > 0, problems)];
}
