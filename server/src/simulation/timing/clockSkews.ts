/**
 * Silicon's clock skews differ from its SDF's, which are one corner of a tree that may not yet have been balanced.
 * What is known is that a good die passes. So a race is simulated with a share of each skew that lets it.
 */

import { endpointOf } from '../../design/delays/timingGraph.ts';
import { prefixLength } from '../../formats/sorted.ts';
import type { Site } from '../defect.ts';
import { type TimingDefect, violationsIn } from './faultyTiming.ts';
import type { Check } from './timedBlock.ts';
import { Timing } from './timing.ts';

const STEPS = 10;
/** Enough to meet nearly every short path. */
const PATTERNS_TRIED = 1024;

const scaled = new WeakMap<Timing, Map<number, Timing>>();
const passingShares = new WeakMap<Timing, number>();

/** The same design, with this share of each clock skew. */
export function withSkewShare(timing: Timing, skewShare: number): Timing {
  if (skewShare === 1) return timing;
  const known = scaled.get(timing) ?? new Map<number, Timing>();
  scaled.set(timing, known);
  if (!known.has(skewShare))
    known.set(skewShare, new Timing(timing.subject, timing.delays, { ...timing.options, skewShare }));
  return known.get(skewShare) as Timing;
}

export const hasSkews = ({ design }: Timing): boolean =>
  [...design.clockTree.arrival.values()].some((time) => time !== 0);

export interface Violation {
  readonly test: number;
  readonly pattern: number;
  readonly site: Site;
}

/** The first capture that a die with no defect would get wrong. */
export function firstViolation(timing: Timing, check: Check): Violation | undefined {
  for (const { simulators, index: test } of timing.subject.tests) {
    for (const simulator of simulators) {
      const block = timing.blockOf(simulator);
      if (check === 'setup' && (block.period === 0 || block.period >= timing.paths.longestPath)) continue;
      for (const [lane, pattern] of simulator.block.pattern.subarray(0, PATTERNS_TRIED).entries()) {
        const [endpoint] = violationsIn(block, lane, check, new Map()).keys();
        if (endpoint !== undefined) return { test, pattern, site: endpointOf(timing.design.graph, endpoint) };
      }
    }
  }
  return undefined;
}

/** The largest share of the SDF's skews, in tenths, with which a good die meets its hold times. */
export function passingSkewShare(timing: Timing): number {
  if (!passingShares.has(timing)) {
    const passes = (step: number): boolean =>
      !firstViolation(withSkewShare(timing, (step + 1) / STEPS), 'hold');
    const isSound = !hasSkews(timing) || passes(STEPS - 1);
    passingShares.set(timing, isSound ? 1 : prefixLength(STEPS - 1, passes) / STEPS);
    scaled.delete(timing);
  }
  return passingShares.get(timing) as number;
}

/** The timing under which these defects, all of one kind, act. */
export function timingFor(timing: Timing, [first]: readonly TimingDefect[]): Timing {
  return first?.kind === 'hold' ? withSkewShare(timing, first.skewShare ?? passingSkewShare(timing)) : timing;
}
