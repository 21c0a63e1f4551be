/** How likely a cell defect is to spoil a given set of truth-table rows. */

import { logChoose } from '../../formats/logMath.ts';
import { stuckPinSets } from '../../simulation/blocks/cellInputs.ts';

/** By number of rows spoiled: a broken transistor or an inner short spoils few. Larger sets share the rest. */
const SHARE_BY_SIZE = [0, 0.45, 0.4];
const LARGER = 0.15;
const MOST_UNSEEN_ROWS = 8;

function chanceOfSet(rows: number, size: number): number {
  const share = SHARE_BY_SIZE[size] ?? LARGER / (rows - 2);
  return share * Math.exp(-logChoose(rows, size));
}

/** The log probability that, of the rows `seen`, just those `failing` are spoiled, whatever the unseen ones do. */
export function logRowPrior(
  table: Uint8Array,
  seen: ReadonlySet<number>,
  failing: readonly number[],
): number {
  const unseen = table.length - seen.size;
  let chance = 0;
  for (let extra = 0; extra <= Math.min(unseen, MOST_UNSEEN_ROWS); extra++) {
    chance += Math.exp(logChoose(unseen, extra)) * chanceOfSet(table.length, failing.length + extra);
  }
  let possible = 1;
  for (const set of stuckPinSets(table)) {
    possible -= chanceOfSet(table.length, set.length);
    const visible = set.filter((row) => seen.has(row));
    if (visible.length === failing.length && failing.every((row) => visible.includes(row)))
      chance -= chanceOfSet(table.length, set.length);
  }
  return chance > 1e-12 ? Math.log(chance / possible) : Number.NEGATIVE_INFINITY;
}
