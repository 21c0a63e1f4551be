/** What the tester saw of one die, in the one form that every log format becomes. */
import type { Problem } from '../protocol/problem.ts';
import type { DieIdentity } from '../protocol/report.ts';

/** One compare of a test: a cycle from 0, and an index into the program's signals. */
export interface TesterBit {
  readonly cycle: number;
  readonly signal: number;
}

export const inTesterOrder = (first: TesterBit, second: TesterBit): number =>
  first.cycle - second.cycle || first.signal - second.signal;

export interface Failure extends TesterBit {
  /** In the log, from 1. */
  readonly line: number;
}

/** Cycles in which the log could not have recorded a failure. Listed failures inside them still count. */
export interface Unrecorded {
  readonly firstCycle: number;
  readonly endCycle: number;
  /** Absent for all signals. */
  readonly signal?: number;
}

/** A compared bit that is neither failing nor unrecorded has passed. */
export interface TestResult {
  /** An index into the project's tests. */
  readonly test: number;
  readonly log: string;
  /** In order of cycle, then signal, without repeats. */
  readonly failures: readonly Failure[];
  readonly unrecorded: readonly Unrecorded[];
  /** From a log that names the cells behind a compactor: the same result in the test's cell view. */
  readonly byCell?: TestResult;
}

/** The supply current of one die under one test. Patterns are indexes into the program's patterns. */
export interface CurrentResult {
  readonly test: number;
  readonly log: string;
  readonly failing: readonly number[];
  readonly passing: readonly number[];
}

export interface Die {
  /** The log that names the die in reports. */
  readonly log: string;
  /** Where the die begins in that log. */
  readonly line?: number;
  readonly identity?: DieIdentity;
  readonly results: readonly TestResult[];
  readonly currents: readonly CurrentResult[];
  /** With an error among these, the die is not diagnosed. */
  readonly problems: readonly Problem[];
}
