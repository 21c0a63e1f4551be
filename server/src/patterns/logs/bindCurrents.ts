/** Matches an IDDQ log with a program's patterns. A pattern that it does not list was not measured. */
import type { LoggedRun } from '../../formats/logs/failLog.ts';
import { ProblemList } from '../../formats/problems.ts';
import type { Outcome } from '../../protocol/problem.ts';
import type { CurrentResult } from '../die.ts';
import type { Binding } from './bindRun.ts';
import { AMBIGUOUS, ProgramIndex } from './programIndex.ts';

export function bindCurrents(binding: Binding, run: LoggedRun): Outcome<CurrentResult> {
  const { program, test, log, patternOffset = 0, iddqLimit } = binding;
  const index = ProgramIndex.of(program);
  const problems = new ProblemList();
  const verdicts = new Map<number, boolean>();
  const disputed = new Set<number>();
  for (const { line, pattern: number, section, current = 0, fails: logged } of run.currents) {
    const at = { file: log, line };
    const pattern = index.pattern(section, number + patternOffset);
    const fails = logged ?? (iddqLimit === undefined ? undefined : current > iddqLimit);
    if (pattern === undefined || pattern === AMBIGUOUS) {
      const message = `The patterns have no single pattern ${number}. Check that this log is from these patterns, and whether the test needs a "patternOffset".`;
      problems.report('error', at, message, 'pattern');
    } else if (fails === undefined) {
      const message =
        'This current has no limit. Add a "limit" column, or set "iddqLimit" for this test in the project file.';
      problems.report('error', at, message);
    } else if (verdicts.get(pattern) === !fails) {
      disputed.add(pattern);
      problems.report('warning', at, 'This pattern both passes and fails in the log, so it is not used.');
    } else verdicts.set(pattern, fails);
  }
  const [failing, passing] = [true, false].map((verdict) =>
    [...verdicts.keys()]
      .filter((pattern) => verdicts.get(pattern) === verdict && !disputed.has(pattern))
      .sort((a, b) => a - b),
  );
  if (passing.length === 0 && failing.length > 0 && failing.length < program.patterns.length) {
    const message =
      'This log lists no passing pattern, so the others are taken as not measured. List those that passed, to narrow the diagnosis.';
    problems.report('warning', { file: log, line: run.line }, message);
  }
  return { value: { test, log, failing, passing }, problems: problems.list() };
}
