/** A cell's truth-table rows: what the log says of each, and how likely a defect is to spoil a given set. */

import { nodeOf } from '../../design/logic.ts';
import type { Flip } from '../../diagnosis/evidence/flips.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { logChoose } from '../../formats/logMath.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { inputLiterals, rowIn, stuckPinSets } from '../../simulation/blocks/cellInputs.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';
import type { CellAt } from './cycles.ts';

/** By number of rows spoiled: a broken transistor or an inner short spoils few. Larger sets share the rest. */
const SHARE_BY_SIZE = [0, 0.45, 0.4];
const LARGER = 0.15;
const MOST_UNSEEN_ROWS = 8;

/** That a pattern with X on an input applies a spoiled row. */
export const UNSURE_ROW = 0.25;

function chanceOfSet(rows: number, size: number): number {
  const share = SHARE_BY_SIZE[size] ?? LARGER / (rows - 2);
  return share * Math.exp(-logChoose(rows, size));
}

/** That so many seen rows are spoiled, and no other that is seen, whatever the unseen ones do. */
function chanceOfSeen(rows: number, seen: number, failing: number): number {
  const unseen = rows - seen;
  let chance = 0;
  for (let extra = 0; extra <= Math.min(unseen, MOST_UNSEEN_ROWS); extra++) {
    chance += Math.exp(logChoose(unseen, extra)) * chanceOfSet(rows, failing + extra);
  }
  return chance;
}

/** The same for the rows in which an output floats. */
export const logFloatingPrior = (rows: number, seen: number, floating: number): number =>
  Math.log(chanceOfSeen(rows, seen, floating));

/** The log probability that, of the rows `seen`, just those `failing` are spoiled, unlike any stuck pin. */
export function logRowPrior(
  table: Uint8Array,
  seen: ReadonlySet<number>,
  failing: readonly number[],
): number {
  let chance = chanceOfSeen(table.length, seen.size, failing.length);
  let possible = 1;
  for (const set of stuckPinSets(table)) {
    possible -= chanceOfSet(table.length, set.length);
    const visible = set.filter((row) => seen.has(row));
    if (visible.length === failing.length && failing.every((row) => visible.includes(row)))
      chance -= chanceOfSet(table.length, set.length);
  }
  return chance > 1e-12 ? Math.log(chance / possible) : Number.NEGATIVE_INFINITY;
}

/** By the cell's row at the last capture; NONE has those with X on an input. */
export function flipsByRow(
  { circuit }: Symptoms,
  { instance, net }: CellAt,
  all: readonly Flip[],
): Map<number, Flip[]> {
  const byRow = new Map<number, Flip[]>();
  let literalsFor: BlockSimulator | undefined;
  let literals: number[] = [];
  for (const flip of all) {
    const { simulator, lane } = flip;
    if (simulator !== literalsFor) {
      const output = nodeOf(settledLiteral(simulator.block, circuit.nets.node[net]));
      literals = inputLiterals(circuit, simulator.block, instance, output);
      literalsFor = simulator;
    }
    const row = rowIn(simulator, literals, lane);
    const flips = byRow.get(row);
    if (flips) flips.push(flip);
    else byRow.set(row, [flip]);
  }
  return byRow;
}
