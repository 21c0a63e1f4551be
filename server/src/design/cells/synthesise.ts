/** Builds few multiplexers for a truth table. Splitting on inputs makes the result exact when some are X. */
import { FALSE, invert, type LogicBuilder, TRUE, UNKNOWN, X } from '../logic.ts';

/** A table entry, besides the three Levels. */
export const DONT_CARE = 3;

const LITERAL_OF_ENTRY = [FALSE, TRUE, UNKNOWN, UNKNOWN];

/** Bit k of a row is the value of inputs[k]. Functions built with the same `known` share their parts. */
export function synthesise(
  graph: LogicBuilder,
  inputs: readonly number[],
  table: Uint8Array,
  known = new Map<string, number>(),
): number {
  let reduced = table;
  const support: number[] = [];
  for (let bit = 0; bit < inputs.length; bit++) {
    const merged = withoutInput(reduced, bit);
    if (merged) reduced = merged;
    else support.push(bit);
  }
  if (support.length === 0) return LITERAL_OF_ENTRY[reduced[0]];
  const existing = known.get(reduced.join(''));
  if (existing !== undefined) return existing;

  const costs = support.map((bit) => splitCost(reduced, bit, support));
  const bit = support[costs.indexOf(Math.min(...costs))];
  const [low, high] = [0, 1].map((value) => synthesise(graph, inputs, cofactor(reduced, bit, value), known));
  const literal = graph.fold(inputs[bit], low, high);
  known.set(reduced.join(''), literal);
  known.set(reduced.map((entry) => (entry < X ? 1 - entry : entry)).join(''), invert(literal));
  return literal;
}

const cofactor = (table: Uint8Array, bit: number, value: number): Uint8Array =>
  table.map((_, row) => table[(row & ~(1 << bit)) | (value << bit)]);

/** The table with this input's two halves merged, or undefined when they conflict. */
function withoutInput(table: Uint8Array, bit: number): Uint8Array | undefined {
  const merged = table.map((entry, row) => (entry === DONT_CARE ? table[row ^ (1 << bit)] : entry));
  return merged.every((entry, row) => entry === merged[row ^ (1 << bit)]) ? merged : undefined;
}

/** How many inputs the two halves still need between them. */
function splitCost(table: Uint8Array, bit: number, support: readonly number[]): number {
  const halves = [0, 1].map((value) => cofactor(table, bit, value));
  return halves.flatMap((half) => support.filter((other) => !withoutInput(half, other))).length;
}
