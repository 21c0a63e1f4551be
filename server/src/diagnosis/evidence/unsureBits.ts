/** X fits any log, so a defect that makes X must pay for the bits that it leaves to chance. */

import { logSequence, logSum } from '../../formats/logMath.ts';
import type { Counts } from '../../simulation/blocks/blockEvidence.ts';

/** The share of unsteady nets that hover near their good values, and so fail nothing. */
const HARMLESS = 0.5;

/** The bits that a defect turns to X, by what the tester saw, and what the likelihood charges for them. */
export type UnsureBits = Pick<Counts, 'unsureFailed' | 'unsurePassed' | 'unsureCost'>;

export const unsureBetween = (before: Counts, after: Counts): UnsureBits => ({
  unsureFailed: Math.max(0, after.unsureFailed - before.unsureFailed),
  unsurePassed: Math.max(0, after.unsurePassed - before.unsurePassed),
  unsureCost: Math.max(0, after.unsureCost - before.unsureCost),
});

/**
 * To add to the defect's log prior: its bits fail never, or at one unknown rate. This takes the place of the
 * likelihood's own charge, which suits only X from the patterns.
 */
export function logChanceOf({ unsureFailed, unsurePassed, unsureCost }: UnsureBits): number {
  const atAnyRate = Math.log(1 - HARMLESS) + logSequence(unsureFailed, unsurePassed, 1, 1);
  return unsureCost + (unsureFailed > 0 ? atAnyRate : logSum(atAnyRate, Math.log(HARMLESS)));
}
