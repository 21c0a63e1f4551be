/** Reads fail logs, finds the test that each belongs to, and gathers the results of each die. */
import { basename, resolve } from 'node:path';
import { readLog } from '../../formats/logs/readLog.ts';
import { ProblemList } from '../../formats/problems.ts';
import type { SourceFile } from '../../formats/source.ts';
import type { Die, TestResult } from '../../patterns/die.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { DieIdentity } from '../../protocol/report.ts';
import { openSource, readSource } from '../io/files.ts';
import { type Project, testsOfLog } from '../project/project.ts';
import { bindRuns, type ProjectPrograms } from './bindRuns.ts';

const HEAD_BYTES = 4096;

/** Undefined when it does not single out one die. */
function keyOf({ id, lot, wafer, x, y }: DieIdentity = {}): string | undefined {
  if (x !== undefined && y !== undefined) return `${lot} ${wafer} ${x} ${y}`;
  return id === undefined ? undefined : `${lot} ${wafer} ${id}`;
}

/**
 * For each log: itself, then the project's logs of the same die under other tests. A die is known by its lot,
 * wafer and position or id, and failing those by the log's file name.
 */
export function companionsOf(project: Project, logs: readonly string[]): string[][] {
  if (project.tests.length < 2) return logs.map((log) => [log]);
  const dieOf = (path: string): string => {
    const head = openSource(path, HEAD_BYTES);
    const dies = 'failure' in head ? [] : readLog(head, new ProblemList());
    return keyOf(dies[0]?.identity) ?? basename(path).replace(/(\.[^.]*)?(\.gz)?$/, '');
  };
  const byTest = project.tests.map((test) => new Map(test.logs.map((path) => [dieOf(path), path])));
  return logs.map((log) => {
    const own = testsOfLog(project, resolve(log));
    const die = dieOf(log);
    const others = byTest.flatMap((known, test) =>
      own.length > 0 && !own.includes(test) ? (known.get(die) ?? []) : [],
    );
    return [log, ...new Set(others)];
  });
}

/** The dies of the first log, each joined by its results in the others. A log that cannot be read gives a die with an error. */
export function readDies(loaded: ProjectPrograms, logs: readonly (string | SourceFile)[]): Die[] {
  const [dies, ...others] = logs.map((log) => readOneLog(loaded, log));
  const byKey = others.map((inFile) => new Map(inFile.map((die) => [keyOf(die.identity), die])));
  return dies.map((die) => {
    const key = keyOf(die.identity);
    const companions = others.flatMap((inFile, at) => {
      if (dies.length === 1 && inFile.length === 1) return inFile;
      return key === undefined ? [] : (byKey[at].get(key) ?? []);
    });
    const parts = [die, ...companions];
    const problems = parts.flatMap((part) => part.problems);
    return {
      ...die,
      results: oncePerTest(
        parts.flatMap((part) => part.results),
        problems,
      ),
      currents: parts.flatMap((part) => part.currents),
      problems,
    };
  });
}

/** Runs of one test under other conditions fail differently, so they cannot be merged. */
function oncePerTest(results: readonly TestResult[], problems: Problem[]): TestResult[] {
  const chosen = new Map<number, TestResult>();
  for (const result of results) {
    const earlier = chosen.get(result.test);
    if (!earlier?.failures.length) chosen.set(result.test, result);
    else if (result.failures.length > 0) {
      const message = 'This die has failed these patterns once already. Only its first failing run is used.';
      problems.push({ file: result.log, line: result.failures[0].line, severity: 'warning', message });
    }
  }
  return [...chosen.values()];
}

function readOneLog(loaded: ProjectPrograms, log: string | SourceFile): Die[] {
  const read = typeof log === 'string' ? readSource(resolve(log)) : { value: log, problems: [] };
  const name = typeof log === 'string' ? log : log.path;
  const problems = new ProblemList();
  problems.add(read.problems);
  const dies = read.value ? readLog(read.value, problems) : [];
  if (problems.hasError)
    return [{ log: name, line: 1, results: [], currents: [], problems: problems.list() }];
  const expectedTests = testsOfLog(loaded.project, resolve(name));
  return dies.map(({ line, identity, runs, problems: own }, index) => {
    const bound = bindRuns(loaded, own.hasError ? [] : runs, resolve(name), expectedTests);
    const all = [...(index === 0 ? problems.list() : []), ...own.list(), ...bound.problems];
    return { log: name, line, ...(identity ? { identity } : {}), ...bound, problems: all };
  });
}
