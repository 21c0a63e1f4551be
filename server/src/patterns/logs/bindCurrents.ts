/** Matches an IDDQ log with a program's patterns. A pattern that it does not list was not measured. */
import { amperesIn, scaled, splitUnit } from '../../formats/logs/amperes.ts';
import type { LoggedCurrent, LoggedRun } from '../../formats/logs/failLog.ts';
import { ProblemList } from '../../formats/problems.ts';
import type { Outcome } from '../../protocol/problem.ts';
import type { CurrentResult } from '../die.ts';
import type { Binding } from './bindRun.ts';
import { AMBIGUOUS, ProgramIndex } from './programIndex.ts';

/** From this many amperes up, a bare limit may well be meant in the table's own unit. */
const DOUBTFUL_AMPERES = 0.01;

/** The test's limit, on the scale of `current`. With no value, the doubt says why. */
function limitFor(
  { unit, tableUnit }: LoggedCurrent,
  limit: Binding['iddqLimit'],
): { value?: number; doubt?: string } {
  if (limit === undefined) {
    return {
      doubt:
        'This current has no limit. Add a "limit" column, or set "iddqLimit" for this test in the project file.',
    };
  }
  const inAmperes = (value: number, of: string | undefined): number =>
    scaled(value, amperesIn(of ?? 'A') ?? 1);
  if (typeof limit === 'string') {
    const written = splitUnit(limit);
    if (unit) return { value: inAmperes(Number(written.number), written.unit) };
    return {
      doubt: '"iddqLimit" has a unit, and this current has none. Title its column as in "current (uA)".',
    };
  }
  if (unit !== 'A' || inAmperes(1, tableUnit ?? 'uA') === 1 || limit < DOUBTFUL_AMPERES)
    return { value: inAmperes(limit, unit) };
  if (tableUnit) {
    const doubt = `Assumed that "iddqLimit" is in ${tableUnit}, the unit of this table. Give it a unit, as in "${limit} ${tableUnit}".`;
    return { value: inAmperes(limit, tableUnit), doubt };
  }
  if (limit < 1) return { value: limit };
  return {
    doubt: `These currents have units of their own, so "iddqLimit" would be ${limit} A. Give it a unit, as in "${limit} uA".`,
  };
}

export function bindCurrents(binding: Binding, run: LoggedRun): Outcome<CurrentResult> {
  const { program, test, log, patternOffset = 0, iddqLimit } = binding;
  const index = ProgramIndex.of(program);
  const problems = new ProblemList();
  const verdicts = new Map<number, boolean>();
  const disputed = new Set<number>();
  for (const logged of run.currents) {
    const { line, pattern: number, section, current = 0 } = logged;
    const at = { file: log, line };
    const pattern = index.pattern(section, number + patternOffset);
    const limit = logged.fails === undefined ? limitFor(logged, iddqLimit) : {};
    const fails = logged.fails ?? (limit.value === undefined ? undefined : current > limit.value);
    if (limit.doubt) problems.report(fails === undefined ? 'error' : 'warning', at, limit.doubt);
    if (fails === undefined) continue;
    if (pattern === undefined || pattern === AMBIGUOUS) {
      const message = `The patterns have no single pattern ${number}. Check that this log is from these patterns, and whether the test needs a "patternOffset".`;
      problems.report('error', at, message, 'pattern');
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
