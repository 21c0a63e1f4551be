/** A design with its delays, under its tests. */

import { toTicks } from '../../formats/sdf/entries.ts';
import type { BlockSimulator } from '../blocks/blockSimulator.ts';
import type { SimulatedTest } from '../blocks/simulatedTest.ts';
import { TimingEngine } from './engine.ts';
import { TimedBlock } from './timedBlock.ts';

export class Timing extends TimingEngine {
  private readonly blocks = new Map<BlockSimulator, TimedBlock>();

  blockOf(simulator: BlockSimulator): TimedBlock {
    const block = this.blocks.get(simulator) ?? new TimedBlock(this, simulator, this.periodOf(simulator));
    this.blocks.set(simulator, block);
    return block;
  }

  /** From launch to capture, in ticks; infinite when none of the tests launches anything. */
  shortestPeriod(tests: readonly SimulatedTest[]): number {
    const periods = tests.flatMap(({ simulators }) =>
      simulators.map((simulator) => this.blockOf(simulator).period),
    );
    return Math.min(...periods.filter((period) => period > 0));
  }

  /** In a test with two-pulse patterns, the given period is theirs alone, and the others are slow top-ups. */
  private periodOf({ block, test }: BlockSimulator): number {
    if (block.launch === 'none') return 0;
    const hasTwoPulses = this.subject.tests[test]?.model.blocks.some(({ launch }) => launch === 'capture');
    const given = block.launch === 'capture' || !hasTwoPulses ? this.options.periodsNs?.[test] : undefined;
    return toTicks(given ?? block.capturePeriodNs);
  }
}
