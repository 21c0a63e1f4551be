/** Simulates chain faults through load, capture and unload, and compares the result with the log. */
import { FALSE, literalOf } from '../../design/logic.ts';
import type { ScanChain } from '../../patterns/model.ts';
import { stepIndexAt } from '../../patterns/testerBits.ts';
import type { BlockEvidence } from '../../simulation/blockEvidence.ts';
import type { BlockSimulator } from '../../simulation/blockSimulator.ts';
import { type ChainFault, forcesOfStage } from '../../simulation/chainForces.ts';
import { hasLane, type Lanes } from '../../simulation/lanes.ts';
import { testerBit } from '../../simulation/simulatedTest.ts';
import type { Scene } from '../scene.ts';

export interface Fit {
  /** Bits that the simulation contradicts. */
  readonly wrong: number;
  /** Bits that it leaves at X, by what the tester saw. */
  readonly unsureFailed: number;
  readonly unsurePassed: number;
}

/** Bits of the log, each as one number. */
export type BitSet = ReadonlySet<number>;

export class ChainTrial {
  /** By block: the lanes that only shift, as a chain test does. */
  private readonly flushLanes: readonly Lanes[];

  constructor(private readonly scene: Scene) {
    this.flushLanes = scene.simulators.map((simulator) =>
      flushLanesOf(simulator, scene.subject.tests[simulator.test].model.chains),
    );
  }

  /** The chains of the tests that the die took, once each. */
  get chains(): ScanChain[] {
    const all = this.scene.simulators.flatMap(({ test }) => this.scene.subject.tests[test].model.chains);
    return all.filter((chain, index) => all.findIndex(({ name }) => name === chain.name) === index);
  }

  /** Whether the log says how a chain test went. */
  get hasChainTest(): boolean {
    return this.scene.evidence.some((evidence, block) => {
      const { compares, lanes } = evidence.simulator.block;
      for (let lane = 0; lane < lanes; lane++) {
        if (
          hasLane(this.flushLanes[block], lane) &&
          compares.count > 0 &&
          evidence.outcome(compares.count - 1, lane) !== 'unknown'
        )
          return true;
      }
      return false;
    });
  }

  fit(faults: readonly ChainFault[]): Fit {
    const total = { wrong: 0, unsureFailed: 0, unsurePassed: 0 };
    for (const simulator of this.scene.simulators) {
      this.inject(faults, simulator);
      const { kernel, block } = simulator;
      kernel.run.recount();
      for (let row = kernel.at.counts; row < kernel.at.counts + 4 * block.lanes; row += 4) {
        total.wrong += kernel.words[row];
        total.unsureFailed += kernel.words[row + 1];
        total.unsurePassed += kernel.words[row + 2];
      }
    }
    return total;
  }

  /** The unloaded bits on which the simulation with these faults contradicts the tester. */
  wrongBits(
    faults: readonly ChainFault[],
    where: 'chain test' | 'anywhere',
  ): { bits: BitSet; signals: ReadonlySet<number>; lanes: number } {
    const bits = new Set<number>();
    const signals = new Set<number>();
    const lanes = new Set<number>();
    this.scene.evidence.forEach((evidence, index) => {
      if (where === 'chain test' && this.flushLanes[index].every((word) => word === 0)) return;
      const { block } = evidence.simulator;
      this.inject(faults, evidence.simulator);
      const isUnloaded = this.unloadedCompares(evidence);
      evidence.forEachPicked(
        (_failed, wrong) => wrong,
        (compare, lane) => {
          if (!isUnloaded[compare] || (where === 'chain test' && !hasLane(this.flushLanes[index], lane)))
            return;
          bits.add((compare * block.lanes + lane) * this.scene.evidence.length + index);
          signals.add(block.compares.signal[compare]);
          lanes.add(lane * this.scene.evidence.length + index);
        },
      );
    });
    return { bits, signals, lanes: lanes.size };
  }

  private readonly unloaded = new Map<BlockEvidence, Uint8Array>();

  private unloadedCompares(evidence: BlockEvidence): Uint8Array {
    const { block, test } = evidence.simulator;
    const { program } = this.scene.subject.tests[test];
    const isUnloaded =
      this.unloaded.get(evidence) ??
      new Uint8Array(block.compares.count).map((_, compare) => {
        return program.steps[stepIndexAt(program, testerBit(block, compare, 0).cycle)].role === 'capture'
          ? 0
          : 1;
      });
    this.unloaded.set(evidence, isUnloaded);
    return isUnloaded;
  }

  private inject(faults: readonly ChainFault[], simulator: BlockSimulator): void {
    this.scene.checkpoint();
    const loads = faults.flatMap((fault) => forcesOfStage(fault, simulator, 'load'));
    simulator.setForces(loads);
    simulator.setForces([...loads, ...faults.flatMap((fault) => forcesOfStage(fault, simulator, 'unload'))]);
  }
}

function flushLanesOf(simulator: BlockSimulator, chains: readonly ScanChain[]): Lanes {
  const { capturedLiteral, loadNode, unloadNode } = simulator.block;
  const lanes = chains.length > 0 ? simulator.allLanes.slice() : simulator.noLanes();
  const clocks = new Set<number>();
  for (const state of chains.flatMap((chain) => [...chain.cells])) {
    if (lanes.every((word) => word === 0)) break;
    if (capturedLiteral[state] !== FALSE) clocks.add(capturedLiteral[state]);
    if (loadNode[state] < 0 || unloadNode[state] < 0) continue;
    // A reset changes cells without any clock.
    const [loaded, unloaded] = [loadNode, unloadNode].map((nodes) =>
      simulator.rails(literalOf(nodes[state])),
    );
    for (let word = 0; word < lanes.length; word++)
      lanes[word] &= ~(loaded.mayBeOne[word] ^ unloaded.mayBeOne[word]);
  }
  for (const clock of lanes.some((word) => word !== 0) ? clocks : []) {
    const { mayBeOne } = simulator.rails(clock);
    for (let word = 0; word < lanes.length; word++) lanes[word] &= ~mayBeOne[word];
  }
  return lanes;
}
