/** Turns a ranking of blocks into a prior for scan diagnosis. */
import type { Circuit } from '../../design/circuit.ts';
import type { BlockRanking } from '../../protocol/blockRanking.ts';
import { blocksOf } from './blocks.ts';

/** Beliefs are not calibrated, so this share of the prior stays even, and a log can always overrule a ranking. */
const EVEN_SHARE = 0.25;

/** By net: the log of how much likelier than average it is to be defective. */
export function netLogWeightsOf(
  circuit: Circuit,
  { depth, blocks, uncommitted }: BlockRanking,
): Float32Array {
  const beliefs = new Map(blocks.map(({ block, belief }) => [block, belief]));
  const weightOf = (density: number): number =>
    Math.log(EVEN_SHARE + (1 - EVEN_SHARE) * (uncommitted + density));
  const weights = new Float32Array(circuit.nets.count).fill(weightOf(0));
  for (const { block, nets } of blocksOf(circuit, depth)) {
    const density = ((beliefs.get(block) ?? 0) * circuit.nets.count) / nets.length;
    for (const net of nets) weights[net] = weightOf(density);
  }
  return weights;
}
