/** What a defect changes in the comparison with the log. */

import type { Counts } from '../../simulation/blocks/blockEvidence.ts';
import { type Misfit, wrongBits } from '../posterior.ts';

/**
 * The kernel ranks sites by a cost that adds up over patterns, which the likelihood does not. It only guides where
 * to look, and which choices a defect makes. These are near the likelihood's own price of a stray bit, in nats.
 */
export const COST_PER_PATTERN = 7;
export const COST_PER_BIT = 6;

/** The differences that it makes to the misfit. */
export interface Change extends Misfit {
  /** By how much it lowers the guiding cost. */
  readonly gain: number;
}

export const NO_CHANGE: Change = { unexplained: 0, mispredicted: 0, unsureCost: 0, gain: 0 };

export const costOf = (counts: Counts): number =>
  COST_PER_PATTERN * counts.wrongLanes + COST_PER_BIT * wrongBits(counts) + counts.unsureCost;

export const changeBetween = (before: Counts, after: Counts): Change => ({
  unexplained: after.unexplained - before.unexplained,
  mispredicted: after.mispredicted - before.mispredicted,
  unsureCost: after.unsureCost - before.unsureCost,
  gain: costOf(before) - costOf(after),
});

export function sumOf(changes: readonly Change[]): Change {
  let [unexplained, mispredicted, unsureCost, gain] = [0, 0, 0, 0];
  for (const change of changes) {
    unexplained += change.unexplained;
    mispredicted += change.mispredicted;
    unsureCost += change.unsureCost;
    gain += change.gain;
  }
  return { unexplained, mispredicted, unsureCost, gain };
}

/** For a change that hangs on an X, and so has only this chance of happening: whichever outcome suits the log. */
export function byChance(change: Change, chance = 0.5): Change {
  const happens = change.gain > 0;
  const cost = -Math.log(happens ? chance : 1 - chance);
  return sumOf([happens ? change : NO_CHANGE, { ...NO_CHANGE, unsureCost: cost, gain: -cost }]);
}

/** The most wrong bits that a gain can stand for. A pattern's last wrong bit gains more than its others. */
export function mostBitsFor(gain: number, counts: Counts): number {
  const cheap = Math.min(wrongBits(counts) - counts.wrongLanes, gain / COST_PER_BIT);
  return Math.ceil(cheap + (gain - COST_PER_BIT * cheap) / (COST_PER_BIT + COST_PER_PATTERN) - 1e-3);
}
