/** The rival to every explanation: that the failing bits fell at random. */
import { logChoose } from './evidence/priors.ts';
import type { Agreement } from './evidence/symptoms.ts';

/** A log with no stray bit at all is this much likelier than one with any given number of them. */
const NO_NOISE = Math.log(1000);

export const wrongBits = ({ unexplained, mispredicted }: Agreement): number => unexplained + mispredicted;

/** Minus the log probability that exactly these bits, of all those compared, are noise. */
export function noiseCost(comparedBits: number, strayBits: number): number {
  return strayBits === 0 ? 0 : NO_NOISE + logChoose(comparedBits, Math.min(strayBits, comparedBits >> 1));
}
