/** The plain TypeScript simulator: the reference that the SIMD kernel is tested and timed against. */
import { FIRST_FREE_NODE, HIGH, LOW, nodeCount, SELECT } from '../../design/logic.ts';
import { type Block, WORDS_PER_RAIL, WORDS_PER_SIGNAL } from '../../patterns/model.ts';
import type { Force } from './blockSimulator.ts';

/** Simulates lanes 32 × `word` and up. Literal l's "may be 1" word is entry l of the result. */
export function simulateWord(block: Block, word: number, forces: readonly Force[] = []): Int32Array {
  const { logic, stimulus } = block;
  const rails = new Int32Array(2 * nodeCount(logic)).fill(-1, 1, 2 * FIRST_FREE_NODE);
  for (let bit = 0; bit < stimulus.count; bit++) {
    const from = ((word >> 2) * stimulus.count + bit) * WORDS_PER_SIGNAL + (word & 3);
    rails[2 * (FIRST_FREE_NODE + bit)] = stimulus.values[from];
    rails[2 * (FIRST_FREE_NODE + bit) + 1] = stimulus.values[from + WORDS_PER_RAIL];
  }
  let next = FIRST_FREE_NODE + stimulus.count;
  for (const node of [...new Set(forces.map((force) => force.node))].sort((a, b) => a - b)) {
    simulateRange(logic, rails, next, node);
    simulateForced(
      logic,
      rails,
      node,
      word,
      forces.filter((force) => force.node === node),
    );
    next = node + 1;
  }
  simulateRange(logic, rails, next, nodeCount(logic));
  return rails;
}

function simulateRange(logic: Int32Array, rails: Int32Array, first: number, end: number): void {
  for (let node = first; node < end; node++) {
    const select = logic[3 * node + SELECT];
    const low = logic[3 * node + LOW];
    const high = logic[3 * node + HIGH];
    rails[2 * node] = (rails[select ^ 1] & rails[low]) | (rails[select] & rails[high]);
    rails[2 * node + 1] = (rails[select ^ 1] & rails[low ^ 1]) | (rails[select] & rails[high ^ 1]);
  }
}

type Pair = readonly [mayBeOne: number, mayBeZero: number];

function simulateForced(
  logic: Int32Array,
  rails: Int32Array,
  node: number,
  word: number,
  forces: readonly Force[],
): void {
  const apply = ([one, zero]: Pair, { action, lanes }: Force): Pair => {
    const mask = lanes[word];
    if (action === 'zero') return [one & ~mask, zero | mask];
    if (action === 'one') return [one | mask, zero & ~mask];
    if (action === 'unknown') return [one | mask, zero | mask];
    return [(one & ~mask) | (zero & mask), (zero & ~mask) | (one & mask)];
  };
  const [select, low, high] = [SELECT, LOW, HIGH].map((slot): Pair => {
    const literal = logic[3 * node + slot];
    const arriving: Pair = [rails[literal & ~1], rails[literal | 1]];
    const [one, zero] = forces.filter((force) => force.slots & (1 << slot)).reduce(apply, arriving);
    return literal & 1 ? [zero, one] : [one, zero];
  });
  const driven: Pair = [
    (select[1] & low[0]) | (select[0] & high[0]),
    (select[1] & low[1]) | (select[0] & high[1]),
  ];
  rails.set(forces.filter((force) => force.slots === 0).reduce(apply, driven), 2 * node);
}
