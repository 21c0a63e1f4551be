/** What the server's main thread keeps of a log: its dies, and what each line means. */
import { resolve } from 'node:path';
import { NONE } from '../../design/circuit.ts';
import type { Die, Failure } from '../../patterns/die.ts';
import { nameBit } from '../../patterns/testerBits.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { DieIdentity } from '../../protocol/report.ts';
import type { LoadedProject } from '../project/loadProject.ts';

/** One die's failing bits in this log, by column, in order of line. */
export interface BitRows {
  readonly line: Int32Array;
  readonly test: Int32Array;
  /** An index into the test's patterns. */
  readonly pattern: Int32Array;
  readonly cycle: Float64Array;
  readonly signal: Int32Array;
  /** The place in the unload, or NONE for an output. */
  readonly cell: Int32Array;
  /** The flip-flop; NONE for an output, and under compression. */
  readonly instance: Int32Array;
}

export interface DieOutline {
  readonly line: number;
  readonly identity?: DieIdentity;
  readonly problems: readonly Problem[];
  readonly bits: BitRows;
}

export interface OwnFailure extends Failure {
  readonly test: number;
}

/** A die's failures in the log that names it, in the order of its BitRows. */
export function ownFailures(die: Die): OwnFailure[] {
  return die.results
    .filter(({ log }) => resolve(log) === resolve(die.log))
    .flatMap(({ test, failures }) =>
      failures.map(({ cycle, signal, line }) => ({ cycle, signal, line, test })),
    )
    .sort((a, b) => a.line - b.line);
}

export function outlineDie({ circuit, tests }: LoadedProject, die: Die): DieOutline {
  const failures = ownFailures(die);
  const named = failures.map((failure) => nameBit(tests[failure.test].program, failure));
  const column = (value: (failure: OwnFailure, row: number) => number): Int32Array =>
    Int32Array.from(failures, value);
  const flipFlop = ({ test, signal }: OwnFailure, row: number): number => {
    const { chains, compressed } = tests[test].model;
    const chain = compressed ? undefined : chains.find(({ scanOuts }) => scanOuts.includes(signal));
    return circuit.states.instance[chain?.cells[named[row].cell ?? NONE] ?? NONE] ?? NONE;
  };
  return {
    line: die.line ?? 1,
    identity: die.identity,
    problems: die.problems,
    bits: {
      line: column(({ line }) => line),
      test: column(({ test }) => test),
      pattern: column((_, row) => named[row].pattern),
      cycle: Float64Array.from(failures, ({ cycle }) => cycle),
      signal: column(({ signal }) => signal),
      cell: column((_, row) => named[row].cell ?? NONE),
      instance: column(flipFlop),
    },
  };
}
