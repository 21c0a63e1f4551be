/** The nets from which most of the failures could start, however little a wrong value there would mend. */

import { NONE } from '../../design/circuit.ts';
import { nodeCount, nodeOf } from '../../design/logic.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { wrongBits } from '../../diagnosis/posterior.ts';
import type { BlockEvidence } from '../../simulation/blocks/blockEvidence.ts';
import { bitCount } from '../../simulation/blocks/lanes.ts';

/** Fewer failing bits are as well explained by a plain defect or two. */
const FEWEST_BITS = 8;
export const MOST = 0.9;
const SAMPLED_BITS = 32;
const MAX_NETS = 150;

/** Those that feed nearly all of a sample of the failing bits, most often traced first. */
export function netsBehindMostFailures(symptoms: Symptoms): number[] {
  if (wrongBits(symptoms.counts) < FEWEST_BITS) return [];
  const samples = symptoms.blocks.map(failingCompares);
  const most = samples.reduce(
    (best, sample, index) => (sample.length > samples[best].length ? index : best),
    0,
  );
  const { logic, firstCompare, origin } = symptoms.simulators[most].block;
  const reaches = new Int32Array(nodeCount(logic));
  for (let sample = 0; sample < SAMPLED_BITS; sample++)
    reaches[firstCompare + samples[most][Math.floor((sample * samples[most].length) / SAMPLED_BITS)]] |=
      1 << sample;
  const found = new Set<number>();
  for (let node = reaches.length - 1; node >= 0; node--) {
    if (reaches[node] === 0) continue;
    for (let slot = 0; slot < 3; slot++) reaches[nodeOf(logic[3 * node + slot])] |= reaches[node];
    if (origin[node] !== NONE && bitCount(reaches[node]) >= MOST * SAMPLED_BITS)
      found.add(symptoms.sites.stemAt(origin[node]));
  }
  symptoms.evidence.checkpoint(reaches.length >> 2);
  found.delete(NONE);
  return [...found]
    .map((net) => ({ net, traced: symptoms.tracedPatterns(net) }))
    .filter(({ traced }) => traced >= symptoms.counts.wrongLanes / 2)
    .sort((a, b) => b.traced - a.traced)
    .slice(0, MAX_NETS)
    .map(({ net }) => net);
}

/** One entry for each failing bit. */
function failingCompares(evidence: BlockEvidence): number[] {
  const compares: number[] = [];
  evidence.forEachPicked(
    (_failed, wrong) => wrong,
    (compare) => compares.push(compare),
  );
  return compares;
}
