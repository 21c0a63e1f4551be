/** The types of the library. Once released they are promised for good: add to them, and change nothing. */
import type { Problem } from './problem.ts';
import type { DieReport } from './report.ts';

export interface Progress {
  /** `checking` counts steps, `indexing` counts logs, and `diagnosing` counts dies. */
  readonly stage: 'checking' | 'indexing' | 'diagnosing';
  readonly done: number;
  readonly total: number;
}

export interface CallOptions {
  /** Stops the work, and makes the call throw the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface DiagnoseOptions extends CallOptions {
  /** The most dies to diagnose at once; by default one for each core. */
  readonly jobs?: number;
  /** The most work for one die, in place of the project's `workBudget`. */
  readonly workBudget?: number;
  /** Told of each warning about the project or the call. Those about one die are in its report. */
  readonly onProblem?: (problem: Problem) => void;
}

export interface CheckedTest {
  /** As the project file gives it, if it does. */
  readonly name?: string;
  /** The pattern file, as an absolute path. */
  readonly file: string;
  readonly patterns: number;
  readonly chains: number;
  /** The expected values that the patterns give. */
  readonly compared: number;
  /** Of those, the ones that the design contradicts. */
  readonly mismatches: number;
  /** And the ones that it leaves at X. */
  readonly unknowns: number;
  /** And the ones that `maskMismatches` sets aside. */
  readonly masked: number;
}

/** What `faultline check --json` prints. */
export interface CheckReport {
  /** `unproved`: nothing is wrong, but there was no expected value to compare with. */
  readonly soundness: 'sound' | 'unproved' | 'unsound';
  /** Absent when the files do not load. */
  readonly design?: { readonly top: string; readonly cells: number; readonly storedBits: number };
  readonly tests: readonly CheckedTest[];
  readonly problems: readonly Problem[];
  /** The cells whose function was inferred from their names, and whether the patterns confirm it. */
  readonly inferred: readonly { readonly cell: string; readonly confirmed: boolean }[];
}

/** Each call reads the project's files as they then are. */
export interface Project {
  /** Whether the netlist, libraries and patterns belong together. */
  check(options?: CallOptions): Promise<CheckReport>;
  /**
   * One report for each die, in the order of the logs. A log is a file, a folder or a glob; the default is the
   * project's own. A log that cannot be used gives a report too, with the verdict `not-diagnosed`.
   */
  diagnose(logs?: string | readonly string[], options?: DiagnoseOptions): AsyncIterable<DieReport>;
  /** Stops the calls that are under way, which then throw, as later ones do. */
  close(): Promise<void>;
}
