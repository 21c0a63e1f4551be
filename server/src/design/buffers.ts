import type { Circuit } from './circuit.ts';
import { FALSE, HIGH, isSource, LOW, nodeOf, SELECT, TRUE } from './logic.ts';

/** The literal that this one repeats through buffers and inverters. */
export function throughBuffers({ logic }: Circuit, literal: number): number {
  for (let at = literal; ; ) {
    const node = nodeOf(at);
    const low = logic[3 * node + LOW];
    if (isSource(logic, node) || low > TRUE || logic[3 * node + HIGH] !== (low ^ 1)) return at;
    at = logic[3 * node + SELECT] ^ (at & 1) ^ (low === FALSE ? 0 : 1);
  }
}
