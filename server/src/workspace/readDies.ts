/** Reads fail logs, finds the test that each belongs to, and gathers the results of each die. */
import { basename, resolve } from 'node:path';
import type { LoggedDie, LoggedRun } from '../formats/logs/failLog.ts';
import { readLog } from '../formats/logs/readLog.ts';
import { ProblemList } from '../formats/problems.ts';
import type { SourceFile } from '../formats/source.ts';
import type { Die, TestResult } from '../patterns/die.ts';
import { bindRun } from '../patterns/logs/bindRun.ts';
import type { TesterProgram } from '../patterns/program.ts';
import type { DieIdentity } from '../protocol/report.ts';
import { openSource, readSource } from './files.ts';
import { type Project, testsOfLog } from './project.ts';

export interface ProjectPrograms {
  readonly project: Project;
  readonly tests: readonly { readonly program: TesterProgram }[];
}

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
    const others = byTest.flatMap((known, test) => (own.length > 0 && !own.includes(test) ? (known.get(die) ?? []) : []));
    return [log, ...new Set(others)];
  });
}

/** The dies of the first log, each joined by its results in the others. A log that cannot be read gives a die with an error. */
export function readDies(loaded: ProjectPrograms, logs: readonly (string | SourceFile)[]): Die[] {
  const [dies, ...others] = logs.map((log) => readOneLog(loaded, log));
  return dies.map((die) => {
    const isSame = (other: Die, _: number, inFile: readonly Die[]): boolean =>
      dies.length + inFile.length === 2 || (keyOf(die.identity) !== undefined && keyOf(other.identity) === keyOf(die.identity));
    const parts = [die, ...others.flatMap((inFile) => inFile.filter(isSame))];
    return {
      ...die,
      results: parts.flatMap((part) => part.results),
      currents: parts.flatMap((part) => part.currents),
      problems: parts.flatMap((part) => part.problems),
    };
  });
}

function readOneLog(loaded: ProjectPrograms, log: string | SourceFile): Die[] {
  const read = typeof log === 'string' ? readSource(resolve(log)) : { value: log, problems: [] };
  const name = typeof log === 'string' ? log : log.path;
  const problems = new ProblemList();
  problems.add(read.problems);
  const dies = read.value ? readLog(read.value, problems) : [];
  if (dies.length === 0 && !problems.hasError) problems.report('error', { file: resolve(name), line: 1 }, 'This log is empty.');
  if (problems.hasError) return [{ log: name, line: 1, results: [], currents: [], problems: problems.list() }];
  return dies.map((die) => bindDie(loaded, die, name, problems));
}

function bindDie(loaded: ProjectPrograms, { identity, runs, line }: LoggedDie, log: string, ofFile: ProblemList): Die {
  const bound = runs.map((run) => bindToBestTest(loaded, run, resolve(log)));
  const problems = [...ofFile.list(), ...bound.flatMap((outcome) => outcome.problems.list())];
  return { log, line, ...(identity ? { identity } : {}), results: bound.map(({ result }) => result), currents: [], problems };
}

/** The test that the log or the project names, or else the first whose expected values agree with it. */
function bindToBestTest({ project, tests }: ProjectPrograms, run: LoggedRun, log: string): { result: TestResult; problems: ProblemList } {
  const all = tests.map((_, test) => test);
  const named = all.filter((test) => run.patternFile && basename(tests[test].program.file).startsWith(basename(run.patternFile)));
  const candidates = [named, testsOfLog(project, log), all].find((list) => list.length > 0) as number[];
  const attempts = candidates.map((test) => {
    const problems = new ProblemList();
    return { result: bindRun(tests[test].program, run, { test, log }, problems), problems };
  });
  return attempts.find(({ problems }) => !problems.hasError) ?? attempts.reduce((best, next) => (next.result.failures.length > best.result.failures.length ? next : best));
}
