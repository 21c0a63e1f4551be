/** Matches a log's failures with the compares of a program. */
import type { LoggedFailure, LoggedRun } from '../../formats/logs/failLog.ts';
import { type ProblemList, quoted } from '../../formats/problems.ts';
import { didYouMean } from '../../formats/suggest.ts';
import { type Failure, inTesterOrder, type TesterBit, type TestResult, type Unrecorded } from '../die.ts';
import type { Pattern, TesterProgram } from '../program.ts';
import { cycleOfStep, expectedAt, measureCycles, patternIndexAt, unloadStart } from '../testerBits.ts';

interface ProgramIndex {
  readonly signals: ReadonlyMap<string, number>;
  readonly scanOuts: ReadonlyMap<string, number>;
  readonly patterns: ReadonlyMap<string, Pattern>;
}

const indexes = new WeakMap<TesterProgram, ProgramIndex>();

function indexOf(program: TesterProgram): ProgramIndex {
  const index = indexes.get(program) ?? {
    signals: new Map(program.signals.map(({ name }, signal) => [name, signal])),
    scanOuts: new Map(program.chains.map(({ name, scanOut }) => [name, scanOut])),
    patterns: new Map(program.patterns.map((pattern) => [`${pattern.section} ${pattern.number}`, pattern])),
  };
  indexes.set(program, index);
  return index;
}

/** A file with no chain patterns of its own numbers its chain test among the others. */
function patternOf(program: TesterProgram, section: string, number: number): Pattern | undefined {
  const { patterns } = indexOf(program);
  return patterns.get(`${section} ${number}`) ?? (patterns.has('chain 0') ? undefined : patterns.get(`scan ${number}`));
}

/** The bit, or why there is none. */
function locate(program: TesterProgram, { name, pattern: number, section = 'scan', cell, cycle, expected }: LoggedFailure): TesterBit | string {
  const { signals, scanOuts } = indexOf(program);
  const signal = (cell === undefined ? undefined : scanOuts.get(name)) ?? signals.get(name);
  if (signal === undefined) {
    const known = cell === undefined ? signals : scanOuts;
    const advice = didYouMean(name, known.keys()) || ` They have ${[...known.keys()].slice(0, 6).map(quoted).join(', ')}.`;
    return `The patterns have no ${cell === undefined ? 'pin' : 'chain'} ${quoted(name)}.${advice} Check that this log is from these patterns.`;
  }
  if (cycle !== undefined) return { cycle, signal };
  const pattern = patternOf(program, section, number ?? 0);
  if (!pattern) return `The patterns have no pattern ${number}. Check that this log is from these patterns.`;
  if (cell === undefined) {
    const cycles = measureCycles(program, pattern, signal);
    return { cycle: cycles.findLast((at) => expectedAt(program, { cycle: at, signal }) === expected) ?? cycles.at(-1) ?? -1, signal };
  }
  const at = (unloadStart(program, pattern, signal) ?? program.cycles) + cell;
  return at < cycleOfStep(program, pattern.endStep) ? { cycle: at, signal } : `Chain ${quoted(name)} has no cell ${cell} in pattern ${number}.`;
}

export function bindRun(program: TesterProgram, run: LoggedRun, { test, log }: Pick<TestResult, 'test' | 'log'>, problems: ProblemList): TestResult {
  const found: Failure[] = [];
  for (const logged of run.failures) {
    const { line } = logged;
    const bit = locate(program, logged);
    const expected = typeof bit === 'string' ? undefined : expectedAt(program, bit);
    if (typeof bit === 'string') problems.report('error', { file: log, line }, bit, bit.slice(0, 24));
    else if (expected !== undefined && expected === (logged.expected ?? expected)) found.push({ cycle: bit.cycle, signal: bit.signal, line });
    else {
      const theirs = expected === undefined ? 'compare nothing' : `expect ${expected}`;
      problems.report('error', { file: log, line }, `The patterns ${theirs} at this failing bit. Check that this log is from these patterns.`, 'expected');
    }
  }
  const failures = found.sort(inTesterOrder).filter((failure, index) => index === 0 || inTesterOrder(found[index - 1], failure) !== 0);
  return { test, log, failures, unrecorded: unrecordedOf(program, run, failures) };
}

function unrecordedOf(program: TesterProgram, run: LoggedRun, failures: readonly Failure[]): Unrecorded[] {
  const endCycle = program.cycles;
  const last = run.lastPattern.scan === undefined ? undefined : patternOf(program, 'scan', run.lastPattern.scan);
  const stop = Math.min(last ? cycleOfStep(program, last.endStep) : endCycle, (run.lastCycle ?? endCycle) + 1);
  const ranges: Unrecorded[] = stop < endCycle ? [{ firstCycle: stop, endCycle }] : [];
  // A log in pattern form need not list one pattern's failures in tester order, so the whole of its last is in doubt.
  const cutAt = (cycle: number | undefined): number => {
    if (cycle === undefined || run.failures[0].cycle !== undefined) return cycle ?? 0;
    return cycleOfStep(program, program.patterns[Math.max(0, patternIndexAt(program, cycle))].ownStep);
  };
  if (run.cutPins === 'all') return [...ranges, { firstCycle: cutAt(failures.at(-1)?.cycle), endCycle }];
  const { signals, scanOuts } = indexOf(program);
  for (const name of run.cutPins ?? []) {
    const signal = signals.get(name) ?? scanOuts.get(name);
    ranges.push({ firstCycle: cutAt(failures.findLast((failure) => signal === undefined || failure.signal === signal)?.cycle), endCycle, signal });
  }
  return ranges;
}
