/** A test with its blocks in the kernel, and the way from the tester's bits to theirs. */

import type { Circuit } from '../../design/circuit.ts';
import { prefixLength } from '../../formats/sorted.ts';
import { inTesterOrder, type TesterBit, type TestResult } from '../../patterns/die.ts';
import type { Block, TestModel } from '../../patterns/model.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import { BlockEvidence } from './blockEvidence.ts';
import { BlockSimulator } from './blockSimulator.ts';

export interface LaneAddress {
  /** An index into the test's blocks. */
  readonly block: number;
  readonly lane: number;
}

export interface BitAddress extends LaneAddress {
  readonly compare: number;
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
  ) {
    this.simulators = model.blocks.map((block) => new BlockSimulator(block, index));
    this.evidence = this.simulators.map((simulator) => new BlockEvidence(simulator));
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

export interface TestedDesign {
  readonly circuit: Circuit;
  readonly tests: readonly SimulatedTest[];
}
