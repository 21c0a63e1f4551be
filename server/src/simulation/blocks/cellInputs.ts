/** The values on a cell's inputs, in the cycle to which one copy of its output belongs. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { literalOf, nodeOf, UNKNOWN } from '../../design/logic.ts';
import { pinsOf } from '../../design/lookup.ts';
import type { Block } from '../../patterns/model.ts';
import type { BlockSimulator } from './blockSimulator.ts';

/** One literal per input pin; UNKNOWN for a pin on which the output does not depend. */
export function inputLiterals(
  circuit: Circuit,
  block: Block,
  instance: number,
  outputCopy: number,
): number[] {
  const inputs = pinsOf(circuit, instance, 'input').map(
    (pin) => circuit.nets.node[circuit.pins.net[pin]] ?? NONE,
  );
  const literals = inputs.map(() => UNKNOWN);
  const inside = new Set([outputCopy]);
  for (const node of inside) {
    for (let slot = 0; slot < 3; slot++) {
      const source = nodeOf(block.logic[3 * node + slot]);
      const origin = block.origin[source];
      if (origin === NONE) continue;
      if (!inputs.includes(origin)) inside.add(source);
      for (const [index, input] of inputs.entries()) {
        if (input === origin) literals[index] = literalOf(source);
      }
    }
  }
  return literals;
}

/** The truth-table row that a lane applies, or NONE when an input is X. Ignored pins count as 0. */
export function rowIn(simulator: BlockSimulator, literals: readonly number[], lane: number): number {
  let row = 0;
  for (let bit = 0; bit < literals.length; bit++) {
    const level = literals[bit] === UNKNOWN ? 0 : simulator.level(literals[bit], lane);
    if (level > 1) return NONE;
    row |= level << bit;
  }
  return row;
}

const stuckSetsByTable = new WeakMap<Uint8Array, number[][]>();

/** The sets of rows that a stuck pin spoils. Those are stuck-at defects, not cell defects. */
export function stuckPinSets(table: Uint8Array): number[][] {
  let sets = stuckSetsByTable.get(table);
  if (!sets) {
    const rows = [...table.keys()];
    const all = [0, 1].map((value) => rows.filter((row) => table[row] !== value));
    for (let bit = 1; bit < table.length; bit <<= 1) {
      all.push(
        rows.filter((row) => table[row] !== table[row | bit]),
        rows.filter((row) => table[row] !== table[row & ~bit]),
      );
    }
    sets = [...new Map(all.filter((set) => set.length > 0).map((set) => [set.join(), set])).values()];
    stuckSetsByTable.set(table, sets);
  }
  return sets;
}
