/** A site whose rising or falling edge always misses the capture. */
import { X } from '../../design/logic.ts';
import { type Flip, fingerprint } from '../../diagnosis/evidence/flips.ts';
import { KIND_PRIOR, logSum } from '../../diagnosis/evidence/priors.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import { siteModel } from '../common/siteModel.ts';

export const transitionModel = siteModel(
  KIND_PRIOR.transitionAtSpeed - Math.LN2,
  (scene, site, proposals) => {
    const node = scene.circuit.nets.node[site.net];
    const before = ({ simulator, lane }: Flip): number =>
      simulator.level(simulator.block.launchLiteral[node], lane);
    for (const [from, edge] of [
      [0, 'rise'],
      [1, 'fall'],
    ] as const) {
      const flips = scene.responses
        .late(site)
        .filter(
          (flip) =>
            flip.wrong === from && flip.simulator.block.launch !== 'none' && before(flip) !== 1 - from,
        );
      let gain = 0;
      for (const flip of flips) gain += before(flip) === X ? logSum(flip.gain, 0) - Math.LN2 : flip.gain;
      const isAtSpeed = flips.some(({ simulator }) => simulator.block.launch === 'capture');
      const kindPrior = isAtSpeed ? KIND_PRIOR.transitionAtSpeed : KIND_PRIOR.transitionWhenSlow;
      const logPrior = kindPrior - Math.LN2 + scene.priors.site(site);
      if (!proposals.wants(gain, logPrior)) continue;
      proposals.add({
        defect: { kind: 'transition', site, edge },
        place: site.net,
        gain,
        logPrior,
        tie: fingerprint(flips),
        describe: () => ({
          sites: [reportedSite(scene.circuit, site, `slow to ${edge}`)],
          summary: `Slow to ${edge}`,
        }),
      });
    }
  },
);
