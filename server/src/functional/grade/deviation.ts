/** Register deviation: a score of activity that stands in for fault coverage. */
import { sum } from '../rank/belief.ts';
import { KINDS } from './transitions.ts';

/** A test has done nearly all that it can once it has made this share of its new transitions. */
const SATURATION = 0.98;

/** The count past which more transitions of one register and kind add nothing. */
export function saturationThreshold(totalsAtNews: readonly (readonly number[])[], registers: number): number {
  const totals = totalsAtNews.map(
    (totalAtNews) => totalAtNews[Math.ceil(SATURATION * totalAtNews.length) - 1] ?? 0,
  );
  return sum(totals) / totals.length / registers;
}

export function relativeWeights(sizes: readonly number[]): number[] {
  const largest = sizes.reduce((most, size) => Math.max(most, size), 1);
  return sizes.map((size) => size / largest);
}

/** From 0 to 1. `counts` has the four kinds for each register, and `worth` its observability times its weight. */
export function deviationOf(
  counts: readonly (readonly number[])[],
  worth: readonly number[],
  threshold: number,
): number {
  const capped = counts.map(
    (kinds, register) => worth[register] * sum(kinds.map((count) => Math.min(count, threshold))),
  );
  return sum(capped) / (KINDS * counts.length * threshold) || 0;
}
