/** Simulates chain faults through load, capture and unload, beside a die's other defects, and compares with the log. */

import { NONE } from '../../design/circuit.ts';
import type { DieEvidence, Simulation } from '../../diagnosis/evidence/dieEvidence.ts';
import type { ShiftRoles } from '../../diagnosis/evidence/shiftRoles.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { groupBy } from '../../formats/grouping.ts';
import type { ScanChain } from '../../patterns/model.ts';
import type { BlockEvidence, Counts } from '../../simulation/blocks/blockEvidence.ts';
import type { Force } from '../../simulation/blocks/blockSimulator.ts';
import { hasLane } from '../../simulation/blocks/lanes.ts';
import { type ChainFault, defectOf } from './fault.ts';

/** Bits of the log, each as one number. */
export type BitSet = ReadonlySet<number>;

export function xor(first: BitSet, second: BitSet): BitSet {
  const result = new Set(first);
  for (const bit of second) if (!result.delete(bit)) result.add(bit);
  return result;
}

export type Patterns = 'chain test' | 'anywhere';

/** The unloaded bits that failed. */
export interface Failures {
  readonly bits: BitSet;
  readonly patterns: number;
  /** By scan-out: how many of its compares ever fail. */
  readonly spread: ReadonlyMap<number, number>;
  /** By scan-out: how many of its bits fail. */
  readonly byScanOut: ReadonlyMap<number, number>;
}

export interface Shown {
  bits: number;
  /** Those of them on which the simulation contradicts the tester. */
  wrong: number;
}

export const tally = (counts: Map<number, number>, key: number): unknown =>
  counts.set(key, (counts.get(key) ?? 0) + 1);

/** In steps of the budget: working out the forces on one cell in one block, until they settle. */
const STEPS_PER_CELL = 100;

export class ChainTrial {
  private knownCount: number | undefined;
  private latest: Simulation | undefined;
  private readonly roles: readonly ShiftRoles[];

  private readonly evidence: DieEvidence;

  constructor(readonly symptoms: Symptoms) {
    this.evidence = symptoms.evidence;
    this.roles = this.evidence.shiftRoles;
  }

  /** The chains of the tests that the die took, once each. */
  get chains(): ScanChain[] {
    const all = this.evidence.simulators.flatMap(
      ({ test }) => this.evidence.subject.tests[test].model.chains,
    );
    return [...groupBy(all, ({ name }) => name).values()].map(([first]) => first);
  }

  get scanOuts(): number {
    return new Set(this.chains.flatMap(({ scanOuts }) => scanOuts)).size;
  }

  /** Whether the log says how a chain test went. */
  get hasChainTest(): boolean {
    return this.evidence.blocks.some((evidence, block) => {
      const { compares, lanes } = evidence.simulator.block;
      for (let lane = 0; lane < lanes; lane++) {
        if (
          hasLane(this.roles[block].flushLanes, lane) &&
          compares.count > 0 &&
          evidence.outcome(compares.count - 1, lane) !== 'unknown'
        )
          return true;
      }
      return false;
    });
  }

  /** The unloaded bits that the log shows to have passed or failed. */
  get knownBits(): number {
    this.knownCount ??= this.evidence.blocks.reduce(
      (sum, evidence, block) => sum + evidence.countKnown(this.roles[block].isUnloaded),
      0,
    );
    return this.knownCount;
  }

  get recordedPatterns(): number {
    let count = 0;
    for (const block of this.evidence.blocks) {
      const { lanes, compares } = block.simulator.block;
      const probes = [0, 0.25, 0.5, 0.75].map((share) => Math.floor(share * compares.count));
      for (let lane = 0; lane < lanes && compares.count > 0; lane++) {
        if (probes.some((compare) => block.outcome(compare, lane) !== 'unknown')) count++;
      }
    }
    return count;
  }

  fit(faults: readonly ChainFault[]): Counts {
    return faults.length > 0 ? this.simulate(faults).counts : this.symptoms.counts;
  }

  /** By chain name: the bits of the chain test that depend on what it unloads. */
  shownInChainTest(): Map<string, Shown> {
    const byName = new Map<string, Shown>();
    this.symptoms.simulators.forEach((simulator, index) => {
      const lanes = this.roles[index].flushLanes;
      const { chains } = this.evidence.subject.tests[simulator.test].model;
      for (const { name, cells } of lanes.some(Boolean) ? chains : []) {
        const shown = byName.get(name) ?? { bits: 0, wrong: 0 };
        byName.set(name, shown);
        const forces = Array.from(cells, (state) => simulator.block.unloadNode[state])
          .filter((node) => node !== NONE)
          .map((node): Force => ({ node, slots: 0, action: 'unknown', lanes }));
        simulator.probe(forces, (change) => {
          shown.bits += change.unsureFailed + change.unsurePassed;
          shown.wrong -= change.unexplained + change.mispredicted;
        });
      }
    });
    this.evidence.checkpoint();
    return byName;
  }

  failures(where: Patterns): Failures {
    const bits = new Set<number>();
    const [compares, patterns] = [new Set<number>(), new Set<number>()];
    const [spread, byScanOut] = [new Map<number, number>(), new Map<number, number>()];
    this.forEachWrong([], where, (bit, block, compare, lane) => {
      bits.add(bit);
      patterns.add(lane * this.evidence.blocks.length + block);
      const signal = this.evidence.simulators[block].block.compares.signal[compare];
      tally(byScanOut, signal);
      if (!compares.has(this.compareOf(bit))) tally(spread, signal);
      compares.add(this.compareOf(bit));
    });
    return { bits, patterns: patterns.size, spread, byScanOut };
  }

  /** The same for the bits that one cell gives in all the patterns of a block. */
  compareOf(bit: number): number {
    const blocks = this.evidence.blocks.length;
    const block = bit % blocks;
    return Math.floor(bit / (blocks * this.evidence.simulators[block].block.lanes)) * blocks + block;
  }

  /** The unloaded bits that this fault would fail. `failing` are those that did, in the same patterns. */
  bitsFailedBy(fault: ChainFault, failing: BitSet, where: Patterns): BitSet {
    const bits = new Set(failing);
    this.forEachWrong([fault], where, (bit) => {
      if (!bits.delete(bit)) bits.add(bit);
    });
    return bits;
  }

  /** Visits the unloaded bits on which the simulation with these faults contradicts the tester. */
  private forEachWrong(
    faults: readonly ChainFault[],
    where: Patterns,
    visit: (bit: number, block: number, compare: number, lane: number) => void,
  ): void {
    const blocks = this.blocksUnder(faults);
    blocks.forEach((evidence, index) => {
      const { flushLanes, isUnloaded } = this.roles[index];
      if (where === 'chain test' && flushLanes.every((word) => word === 0)) return;
      const { lanes } = evidence.simulator.block;
      evidence.forEachPicked(
        (_failed, wrong) => wrong,
        (compare, lane) => {
          if (!isUnloaded[compare] || (where === 'chain test' && !hasLane(flushLanes, lane))) return;
          visit((compare * lanes + lane) * blocks.length + index, index, compare, lane);
        },
      );
    });
  }

  private blocksUnder(faults: readonly ChainFault[]): readonly BlockEvidence[] {
    if (faults.length === 0) return this.symptoms.blocks;
    this.simulate(faults);
    return this.evidence.blocks;
  }

  /** One trial differs little from the last. Only a loop through another kind of defect needs a fresh start. */
  private simulate(faults: readonly ChainFault[]): Simulation {
    const { evidence, defects } = this.symptoms;
    const cells = faults.reduce((sum, { chain }) => sum + chain.cells.length, 0);
    evidence.checkpoint(STEPS_PER_CELL * cells * evidence.blocks.length);
    const from = defects.every(({ kind }) => kind === 'chain') ? this.latest : undefined;
    this.latest = evidence.simulate([...defects, ...faults.map(defectOf)], from);
    return this.latest;
  }
}

/** For `Symptoms.once`. */
export const shownInChainTest = (symptoms: Symptoms): ReadonlyMap<string, Shown> =>
  new ChainTrial(symptoms).shownInChainTest();
