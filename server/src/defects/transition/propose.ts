/** Proposes a site whose rising or falling edge always misses the capture. */

import { X } from '../../design/logic.ts';
import { byChance, sumOf } from '../../diagnosis/evidence/change.ts';
import { type Flip, fingerprint } from '../../diagnosis/evidence/flips.ts';
import type { Priors } from '../../diagnosis/evidence/priors.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import { siteModel } from '../common/siteModel.ts';

const EDGES_FROM = [
  [0, 'rise'],
  [1, 'fall'],
] as const;

const bestPrior = (priors: Priors): number => priors.kind('transitionAtSpeed') - Math.LN2;

export const transitionModel = siteModel('plain', bestPrior, (symptoms, site, proposals) => {
  const { circuit, priors } = symptoms;
  const node = circuit.nets.node[site.net];
  const before = ({ simulator, lane }: Flip): number =>
    simulator.level(simulator.block.launchLiteral[node], lane);
  for (const [from, edge] of EDGES_FROM) {
    const flips = symptoms.flips
      .late(site)
      .filter(
        (flip) => flip.wrong === from && flip.simulator.block.launch !== 'none' && before(flip) !== 1 - from,
      );
    const change = sumOf(flips.map((flip) => (before(flip) === X ? byChance(flip) : flip)));
    const isAtSpeed = flips.some(({ simulator }) => simulator.block.launch === 'capture');
    const logPrior =
      priors.kind(isAtSpeed ? 'transitionAtSpeed' : 'transitionWhenSlow') -
      Math.LN2 +
      priors.site(site, from);
    if (!proposals.wants(change, logPrior)) continue;
    proposals.add({
      defect: { kind: 'transition', site, edge },
      kind: 'transition',
      place: site.net,
      change,
      logPrior,
      tie: fingerprint(flips),
      describe: () => ({
        sites: [reportedSite(circuit, site, `slow to ${edge}`)],
        summary: `A slow-to-${edge} fault`,
        summaryOfTie: () => 'A transition fault at any one of these sites',
      }),
    });
  }
});
