/**
 * A net that oscillates, or rests between levels, so that each output that it reaches is captured right or wrong by
 * chance. No single wrong value fits such a log, and without this model it would be put down to dozens of defects.
 */
import { NONE } from '../../design/circuit.ts';
import { nodeCount, nodeOf } from '../../design/logic.ts';
import { patternsOf } from '../../diagnosis/evidence/flips.ts';
import type { DefectModel } from '../../diagnosis/evidence/hypothesis.ts';
import { KIND_PRIOR, logSometimes } from '../../diagnosis/evidence/priors.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import { tracedPatterns } from '../../diagnosis/evidence/screening.ts';
import type { Scene } from '../../diagnosis/evidence/symptoms.ts';
import { simulateWithChance } from '../../diagnosis/evidence/unsureBits.ts';
import { wrongBits } from '../../diagnosis/noise.ts';
import type { BlockEvidence } from '../../simulation/blocks/blockEvidence.ts';
import { bitCount } from '../../simulation/blocks/lanes.ts';
import type { Unknown } from '../../simulation/defect.ts';

/** Fewer failing bits are as well explained by a few plain defects. */
const FEWEST_BITS = 24;
/** The net must account for this share of the log, and no plain defect may. */
const MOST = 0.9;
const SAMPLED_BITS = 32;
const MAX_NETS = 150;

export const unsteadyModel: DefectModel = {
  effort: 'costly',
  propose(scene, proposals): void {
    const isExplained = (proposals.best?.gain ?? 0) >= scene.cost;
    if (scene.defects.length > 0 || isExplained || wrongBits(scene.agreement()) < FEWEST_BITS) return;
    const nets = netsBehindMostFailures(scene);
    const failing = nets.length > 0 ? scene.wrongLanes() : [];
    const wrong = patternsOf(scene, failing);
    const patterns = scene.simulators.reduce((sum, { block }) => sum + block.lanes, 0);
    for (const net of nets) {
      const defect: Unknown = { kind: 'unknown', site: { net }, wrong, isUnsteady: true };
      const { gain, logChance } = simulateWithChance(scene, defect);
      if (gain < MOST * scene.cost) continue;
      proposals.add({
        defect,
        place: net,
        gain,
        logPrior:
          KIND_PRIOR.unknown +
          scene.priors.site({ net }) +
          logSometimes(failing.length, patterns) +
          logChance,
        tie: `unsteady ${gain} ${logChance}`,
        describe: () => ({
          sites: [reportedSite(scene.circuit, { net }, 'unsteady')],
          summary: `Oscillating, or between levels, in ${failing.length} patterns`,
        }),
      });
    }
  },
};

/** Those that feed nearly all of a sample of the failing bits, most often traced first. */
function netsBehindMostFailures(scene: Scene): number[] {
  const { nets } = scene.circuit;
  const samples = scene.evidence.map(failingCompares);
  const most = samples.reduce(
    (best, sample, index) => (sample.length > samples[best].length ? index : best),
    0,
  );
  const { logic, firstCompare, origin } = scene.simulators[most].block;
  const reaches = new Int32Array(nodeCount(logic));
  for (let sample = 0; sample < SAMPLED_BITS; sample++)
    reaches[firstCompare + samples[most][Math.floor((sample * samples[most].length) / SAMPLED_BITS)]] |=
      1 << sample;
  const found = new Set<number>();
  for (let node = reaches.length - 1; node >= 0; node--) {
    if (reaches[node] === 0) continue;
    for (let slot = 0; slot < 3; slot++) reaches[nodeOf(logic[3 * node + slot])] |= reaches[node];
    if (origin[node] !== NONE && bitCount(reaches[node]) >= MOST * SAMPLED_BITS)
      found.add(scene.sites.stemAt(origin[node]));
  }
  found.delete(NONE);
  return [...found]
    .map((net) => ({ net, traced: tracedPatterns(scene.simulators, nets.node[net]) }))
    .filter(({ traced }) => traced >= scene.wrongPatterns / 2)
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
