/** Places inside a cell, in words. */
import type { InsidePlace, InsideSuspect } from '../../protocol/report.ts';

export const placeText = (place: InsidePlace): string =>
  place.type === 'short'
    ? `short of ${place.nodes.join(' and ')}`
    : `open ${place.terminals.join(' or ')} of ${place.transistor}`;

/** Many places share one cell's probability, so small ones keep a decimal. */
export const smallPercent = (probability: number): string =>
  probability < 0.001 ? '<0.1%' : `${(100 * probability).toFixed(probability < 0.095 ? 1 : 0)}%`;

export const insideText = (suspect: InsideSuspect): string =>
  `${placeText(suspect)} (${smallPercent(suspect.probability)})`;
