/** Resolves the arcs into one output that depend on a condition, or on which way the input moves. */
import {
  ABSENT,
  EITHER_EDGE,
  FALL,
  OTHERWISE,
  RISE,
  type SdfEntries,
  UNNAMED,
} from '../../formats/sdf/entries.ts';
import type { Circuit } from '../circuit.ts';
import { cellPinOf, pinsOf } from '../lookup.ts';
import { arcAt, type Delays } from './delays.ts';

export interface StateArc {
  readonly from: number;
  /** Its row in the SDF. */
  readonly row: number;
}

/** A wider cell takes the slowest of its arcs in every state. */
const MAX_INPUTS = 8;

/** Call once the unconditional arcs are in `delays`, which serve the states that no entry names. */
export function resolveStateArcs(
  circuit: Circuit,
  sdf: SdfEntries,
  delays: Delays,
  output: number,
  stateArcs: readonly StateArc[],
): void {
  const inputs = pinsOf(circuit, circuit.pins.instance[output], 'input');
  const { truthTable } = cellPinOf(circuit, output);
  const ticksOf = (row: number, edge: number): number => (edge === RISE ? sdf.rise : sdf.fall).data[row];
  const plain = inputs.map((pin) => {
    const at = arcAt(circuit, delays, pin, output);
    return delays.arcs.slice(at, at + 2);
  });
  for (const { from, row } of stateArcs) {
    const at = arcAt(circuit, delays, from, output);
    for (const edge of [FALL, RISE])
      delays.arcs[at + edge] = Math.max(delays.arcs[at + edge], ticksOf(row, edge));
  }
  if (!truthTable || inputs.length > MAX_INPUTS) return;

  const names = inputs.map((pin) => cellPinOf(circuit, pin).name);
  const table = new Int32Array(inputs.length << inputs.length);
  inputs.forEach((pin, input) => {
    const own = stateArcs.filter(({ from }) => from === pin).map(({ row }) => row);
    for (let state = 0; state < truthTable.length; state++) {
      const edge = truthTable[state] & 1;
      const moving = own.filter((row) => [EITHER_EDGE, (state >> input) & 1].includes(sdf.edge.data[row]));
      const levelOf = (name: string): number => (state >> names.indexOf(name)) & 1;
      const row = matchingRow(
        sdf,
        moving.filter((row) => ticksOf(row, edge) !== ABSENT),
        levelOf,
      );
      const fallback =
        plain[input][edge] === ABSENT
          ? delays.arcs[arcAt(circuit, delays, pin, output) + edge]
          : plain[input][edge];
      table[(input << inputs.length) + state] = Math.max(
        0,
        row === undefined ? fallback : ticksOf(row, edge),
      );
    }
  });
  delays.byRow.set(output, table);
}

/** A later entry replaces an earlier one. */
function matchingRow(
  sdf: SdfEntries,
  rows: readonly number[],
  levelOf: (pin: string) => number,
): number | undefined {
  const conditionOf = (row: number): number => sdf.condition.data[row];
  return (
    rows.findLast((row) => sdf.conditions[conditionOf(row)]?.holds(levelOf)) ??
    rows.findLast((row) => conditionOf(row) === OTHERWISE) ??
    rows.findLast((row) => conditionOf(row) === UNNAMED)
  );
}
