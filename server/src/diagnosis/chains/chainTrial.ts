/** Simulates chain faults through load, capture and unload, and compares the result with the log. */
import type { ScanChain } from '../../patterns/model.ts';
import type { Counts } from '../../simulation/blockEvidence.ts';
import type { BlockSimulator } from '../../simulation/blockSimulator.ts';
import { type ChainFault, forcesOfStage } from '../../simulation/chainForces.ts';
import { hasLane } from '../../simulation/lanes.ts';
import type { Scene } from '../scene.ts';
import { type ShiftRoles, shiftRolesOf } from './shiftRoles.ts';

export type Fit = Pick<Counts, 'wrong' | 'unsureFailed' | 'unsurePassed'>;

/** Bits of the log, each as one number. */
export type BitSet = ReadonlySet<number>;

export class ChainTrial {
  private readonly roles: readonly ShiftRoles[];

  constructor(private readonly scene: Scene) {
    this.roles = scene.simulators.map((simulator) =>
      shiftRolesOf(simulator, scene.subject.tests[simulator.test]),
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
          hasLane(this.roles[block].flushLanes, lane) &&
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
    for (const evidence of this.scene.evidence) {
      this.inject(faults, evidence.simulator);
      const { wrong, unsureFailed, unsurePassed } = evidence.recount();
      total.wrong += wrong;
      total.unsureFailed += unsureFailed;
      total.unsurePassed += unsurePassed;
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
      const { flushLanes, isUnloaded } = this.roles[index];
      if (where === 'chain test' && flushLanes.every((word) => word === 0)) return;
      const { block } = evidence.simulator;
      this.inject(faults, evidence.simulator);
      evidence.forEachPicked(
        (_failed, wrong) => wrong,
        (compare, lane) => {
          if (!isUnloaded[compare] || (where === 'chain test' && !hasLane(flushLanes, lane))) return;
          bits.add((compare * block.lanes + lane) * this.scene.evidence.length + index);
          signals.add(block.compares.signal[compare]);
          lanes.add(lane * this.scene.evidence.length + index);
        },
      );
    });
    return { bits, signals, lanes: lanes.size };
  }

  private inject(faults: readonly ChainFault[], simulator: BlockSimulator): void {
    this.scene.checkpoint();
    const loads = faults.flatMap((fault) => forcesOfStage(fault, simulator, 'load'));
    simulator.setForces(loads);
    simulator.setForces([...loads, ...faults.flatMap((fault) => forcesOfStage(fault, simulator, 'unload'))]);
  }
}
