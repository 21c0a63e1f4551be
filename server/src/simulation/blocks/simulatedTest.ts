/** A test with its blocks in the kernel, and the way from the tester's bits to theirs. */

import type { Circuit } from '../../design/circuit.ts';
import { prefixLength } from '../../formats/sorted.ts';
import { inTesterOrder, type TesterBit, type TestResult } from '../../patterns/die.ts';
import { type Block, type TestModel, WORDS_PER_SIGNAL } from '../../patterns/model.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import { BlockEvidence, type PassingDie } from './blockEvidence.ts';
import { observedNodes } from './blockMemory.ts';
import { BlockSimulator } from './blockSimulator.ts';
import type { SharedValues } from './sharedValues.ts';

export interface LaneAddress {
  /** An index into the test's blocks. */
  readonly block: number;
  readonly lane: number;
}

export interface BitAddress extends LaneAddress {
  readonly compare: number;
}

/** What a block need not work out for itself. */
export interface SharedBlock {
  readonly values: SharedValues;
  readonly passingDie?: PassingDie;
}

export function testerBit(block: Block, compare: number, lane: number): TesterBit {
  return {
    cycle: block.firstCycle[lane] + block.compares.cycle[compare],
    signal: block.compares.signal[compare],
  };
}

export class SimulatedTest {
  readonly simulators: readonly BlockSimulator[];
  /** Parallel to `simulators`. */
  readonly evidence: readonly BlockEvidence[];
  /** In pattern order, with the cycle of each one's first compare. */
  readonly lanes: readonly (LaneAddress & { readonly pattern: number; readonly cycle: number })[];

  constructor(
    readonly program: TesterProgram,
    readonly model: TestModel,
    /** Its place among the subject's tests. */
    readonly index: number,
    /** By block. */
    shared?: readonly SharedBlock[],
  ) {
    this.simulators = model.blocks.map((block, at) => new BlockSimulator(block, index, shared?.[at].values));
    this.evidence = this.simulators.map(
      (simulator, at) => new BlockEvidence(simulator, shared?.[at].passingDie),
    );
    const lanes = model.blocks.flatMap(({ pattern, firstCycle, compares }, block) =>
      Array.from(pattern, (_, lane) => {
        return { block, lane, pattern: pattern[lane], cycle: firstCycle[lane] + (compares.cycle[0] ?? 0) };
      }),
    );
    this.lanes = lanes.sort((a, b) => a.pattern - b.pattern);
  }

  /** In a design without scan, one lane holds the whole sequence. */
  laneOf(pattern: number): LaneAddress | undefined {
    return this.lanes[prefixLength(this.lanes.length, (index) => this.lanes[index].pattern <= pattern) - 1];
  }

  /** Undefined when no pattern compares that signal in that cycle. */
  locate(bit: TesterBit): BitAddress | undefined {
    const last = prefixLength(this.lanes.length, (index) => this.lanes[index].cycle <= bit.cycle) - 1;
    // A lane without compares is filed under its load, which is still the unload of the one before.
    for (const { block, lane } of this.lanes.slice(Math.max(0, last - 1), last + 1)) {
      const graph = this.model.blocks[block];
      const order = (compare: number): number => inTesterOrder(testerBit(graph, compare, lane), bit);
      const compare = prefixLength(graph.compares.count, (index) => order(index) < 0);
      if (compare < graph.compares.count && order(compare) === 0) return { block, lane, compare };
    }
    return undefined;
  }

  /** Makes these results of one die the evidence. Returns the failures that are on no usable compare. */
  observe(results: readonly TestResult[]): TestResult['failures'] {
    for (const evidence of this.evidence) {
      if (results.length === 0) evidence.clear();
      else evidence.reset();
      for (const range of results.flatMap((result) => result.unrecorded)) evidence.forget(range);
    }
    return results
      .flatMap((result) => result.failures)
      .filter((failure) => {
        const address = this.locate(failure);
        return !address || !this.evidence[address.block].fail(address.compare, address.lane);
      });
  }
}

/** A worker may keep copies of this share of the shared values, or of this many bytes if that is more. */
const KEPT_COPIES = { share: 1 / 8, bytes: 48e6 };

/**
 * Call between dies: the copies only grow, and would in time be a whole set of values for each worker. Returns whether
 * it has dropped them.
 */
export function limitCopies(tests: readonly SimulatedTest[]): boolean {
  const blocks = tests.flatMap(({ evidence }) => evidence);
  let [shared, copied] = [0, 0];
  for (const { simulator } of blocks) {
    shared += 4 * WORDS_PER_SIGNAL * observedNodes(simulator.block) * simulator.block.chunks;
    copied += simulator.kernel.run.copiedBytes();
  }
  if (copied <= Math.max(KEPT_COPIES.bytes, KEPT_COPIES.share * shared)) return false;
  for (const evidence of blocks.filter(({ simulator }) => simulator.kernel.run.copiedBytes() > 0)) {
    evidence.simulator.dropCopies();
    evidence.reload();
  }
  return true;
}

export interface TestedDesign {
  readonly circuit: Circuit;
  readonly tests: readonly SimulatedTest[];
}
