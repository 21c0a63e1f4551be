/** What the searches for a power-up state share. */

import type { Level } from '../../../design/logic.ts';
import type { Tried } from '../trial.ts';

/** A level for each of the stored bits that are solved for. */
export type Waking = readonly Level[];

export interface Played extends Tried {
  readonly waking: Waking;
}

export interface Request {
  readonly wakings: readonly Waking[];
  /** Whether the results must list their `misses`. */
  readonly listsMisses?: boolean;
}

/** It yields what it wants simulated, so that several searches can share the lanes of one run. */
export type Search<Result> = Generator<Request, Result, Played[]>;

export const withLevel = (waking: Waking, bits: readonly number[], level: Level): Waking =>
  waking.map((old, bit) => (bits.includes(bit) ? level : old));
