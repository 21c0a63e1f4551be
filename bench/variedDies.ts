/** Simulated dies whose timing is not the SDF's, for measuring timing diagnosis. */
import type { TesterBit } from '../server/src/patterns/die.ts';
import type { Defect } from '../server/src/simulation/defect.ts';
import type { Random } from '../server/src/simulation/random.ts';
import { predictFailures } from '../server/src/simulation/replay.ts';
import { timingInjector } from '../server/src/simulation/timing/injector.ts';
import { Timing } from '../server/src/simulation/timing/timing.ts';

export interface Variation {
  /** The deviation of each delay, as a share of it. No delay falls below half of its nominal value. */
  readonly spread: number;
  readonly pulseRejection?: number;
  /** Multiplies the setup times. */
  readonly setupScale?: number;
}

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction());
}

export function drawVariedDie({ subject, delays, options }: Timing, random: Random, { spread, pulseRejection, setupScale = 1 }: Variation): Timing {
  const vary = (column: Int32Array): Int32Array => column.map((ticks) => Math.round(ticks * Math.max(0.5, 1 + spread * normal(random))));
  const varied = {
    ...delays,
    arcs: vary(delays.arcs),
    wire: vary(delays.wire),
    byRow: new Map([...delays.byRow].map(([pin, table]) => [pin, vary(table)])),
    setup: delays.setup.map((ticks) => ticks * setupScale),
  };
  return new Timing(subject, varied, { ...options, pulseRejection });
}

export function variedFailures(die: Timing, defects: readonly Defect[], test: number): TesterBit[] {
  const { circuit, tests } = die.subject;
  return predictFailures({ circuit, tests, injectors: [timingInjector(die)] }, defects, test);
}
