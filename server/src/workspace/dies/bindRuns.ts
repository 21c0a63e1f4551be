/** Finds the test that each run of a die belongs to, and reads the run against it. */
import { basename } from 'node:path';
import type { LoggedRun } from '../../formats/logs/failLog.ts';
import type { RunOutline } from '../../formats/logs/logParts.ts';
import { hasError, quoted } from '../../formats/problems.ts';
import type { CurrentResult, Die, TestResult } from '../../patterns/die.ts';
import { bindCurrents } from '../../patterns/logs/bindCurrents.ts';
import { type Binding, bindRun } from '../../patterns/logs/bindRun.ts';
import type { Outcome, Problem } from '../../protocol/problem.ts';
import type { TestedDesign } from '../../simulation/blocks/simulatedTest.ts';
import { type Project, projectPath } from '../project/project.ts';
import { bindByCell } from './cellLogs.ts';

export interface ProjectPrograms extends TestedDesign {
  readonly project: Project;
}

/** A tester names a pattern file by another folder and extension. */
const stemOf = (path: string): string =>
  path
    .replace(/^.*[\\/]/, '')
    .replace(/(\.[a-z]\w{0,4})?(\.gz)?$/i, '')
    .toLowerCase();

/** `expectedTests` are those whose `logs` name this log. */
export function bindRuns(
  loaded: ProjectPrograms,
  runs: readonly LoggedRun[],
  log: string,
  expectedTests: readonly number[],
): Pick<Die, 'results' | 'currents' | 'problems'> {
  const { project, tests } = loaded;
  const results: TestResult[] = [];
  const currents: CurrentResult[] = [];
  const problems: Problem[] = [];
  const bindingOf = (test: number): Binding => ({
    ...project.tests[test],
    program: tests[test].program,
    test,
    log,
  });
  for (const run of runs) {
    const at = { file: log, line: run.line };
    const named = testsNamed(project, run.patternFile);
    const isCurrents = run.currents.length > 0;
    const all = tests.map((_, test) => test);
    const suited = testsMeasuring(project, isCurrents);
    const unused = suited.filter((test) => !results.some((result) => result.test === test));
    const preferences = [named, runs.length > 1 ? unused : expectedTests, suited];
    const candidates = preferences
      .map((list) => list.filter((test) => suited.includes(test)))
      .find((list) => list.length > 0);

    if (
      runs.length > 1 &&
      run.patternFile &&
      named.length === 0 &&
      run.failures.length + run.currents.length === 0
    ) {
      problems.push({
        ...at,
        severity: 'info',
        message: `The project has no test ${quoted(run.patternFile)}, in which nothing failed.`,
      });
    } else if (!candidates)
      problems.push({ ...at, ...noSuitedTest(isCurrents, named[0] ?? expectedTests[0] ?? all[0]) });
    else if (isCurrents) {
      const bound = bestOf(candidates.map((test) => bindCurrents(bindingOf(test), run)));
      currents.push(bound.value);
      problems.push(...bound.problems);
    } else {
      const attempts = candidates.map((test) => bindFailures(loaded, bindingOf(test), run));
      const bound = bestOf(attempts, ({ failures }) => failures.length);
      const isMisfiled = (test: number): boolean =>
        !candidates.includes(test) && !hasError(bindFailures(loaded, bindingOf(test), run).problems);
      const goesByFolder = runs.length === 1 && named.length === 0;
      const fitting = goesByFolder && hasError(bound.problems) ? suited.find(isMisfiled) : undefined;
      if (fitting !== undefined)
        problems.push({ ...at, ...fitsOtherTest(project, log, bound.value.test, fitting) });
      results.push(bound.value);
      problems.push(...bound.problems);
      if (run.failures.length > 0 && attempts.filter((attempt) => !hasError(attempt.problems)).length > 1) {
        const message = `These failures agree with more than one test, and test ${bound.value.test + 1} was assumed. Name the log under the "logs" of one test.`;
        problems.push({ ...at, severity: 'warning', message });
      }
    }
  }
  return { results, currents, problems };
}

/** A log that does not fit the tester's pins may be of a testbench that read the cells. */
function bindFailures(
  { circuit, tests }: TestedDesign,
  binding: Binding,
  run: LoggedRun,
): Outcome<TestResult> {
  const byPin = bindRun(binding, run);
  return (hasError(byPin.problems) && bindByCell(circuit, tests[binding.test], binding, run)) || byPin;
}

/** The tests that these runs may turn out to be of, as far as one can tell without the patterns. */
export function possibleTests(
  project: Project,
  runs: readonly RunOutline[],
  expected: readonly number[],
): number[] {
  const isOneFile = new Set(runs.map(({ patternFile }) => patternFile)).size === 1;
  const possible = runs.flatMap(({ patternFile, holds }) => {
    const named = testsNamed(project, patternFile);
    if (named.length > 0) return named;
    if (!isOneFile && patternFile && holds === 'nothing') return [];
    const suited = testsMeasuring(project, holds === 'currents');
    const listed = isOneFile ? suited.filter((test) => expected.includes(test)) : [];
    return [listed, suited, [...project.tests.keys()]].find((tests) => tests.length > 0) ?? [];
  });
  return [...new Set(possible)];
}

const testsMeasuring = ({ tests }: Project, isCurrents: boolean): number[] =>
  [...tests.keys()].filter((test) => (tests[test].measures === 'iddq') === isCurrents);

function testsNamed({ tests }: Project, written: string | undefined): number[] {
  if (!written) return [];
  const stems = [stemOf(written), written.toLowerCase()];
  return tests.flatMap(({ name, patterns }, test) =>
    name === written || stems.includes(stemOf(patterns)) ? [test] : [],
  );
}

function fitsOtherTest(
  project: Project,
  log: string,
  listed: number,
  test: number,
): Omit<Problem, 'file' | 'line'> {
  const [wrong, right] = [listed, test].map((index) =>
    quoted(project.tests[index].name ?? basename(project.tests[index].patterns)),
  );
  const value = [...project.tests[test].logGlobs, projectPath(project.folder, log)];
  return {
    severity: 'error',
    message: `This log lies among those of the test ${wrong}, but agrees with the test ${right}. Move it, or name it under that test's "logs".`,
    remedy: { kind: 'set-test-option', test, key: 'logs', value },
  };
}

function noSuitedTest(isCurrents: boolean, test: number | undefined): Omit<Problem, 'file' | 'line'> {
  if (test === undefined)
    return { severity: 'error', message: 'The project has no tests. Add a pattern file under "tests".' };
  const [holds, value] = isCurrents ? ['supply currents', 'iddq'] : ['failing bits', 'logic'];
  const message = `This log holds ${holds}, which no test of the project measures. Set "measures" to "${value}" for its test.`;
  return { severity: 'error', message, remedy: { kind: 'set-test-option', test, key: 'measures', value } };
}

/** The first without errors; else the first that a setting would mend; else the one that agrees most. */
function bestOf<T>(attempts: readonly Outcome<T>[], agreement: (value: T) => number = () => 0): Outcome<T> {
  return (
    attempts.find(({ problems }) => !hasError(problems)) ??
    attempts.find(({ problems }) => problems.some(({ remedy }) => remedy)) ??
    attempts.reduce((best, next) => (agreement(next.value) > agreement(best.value) ? next : best))
  );
}
