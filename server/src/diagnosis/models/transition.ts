/** A site whose rising or falling edge always misses the capture. */
import { X } from '../../design/logic.ts';
import { KIND_PRIOR, logSum } from '../priors.ts';
import { reportedSite } from '../reportedSite.ts';
import { type Effect, fingerprint } from '../responses.ts';
import { siteModel } from './siteModel.ts';

export const transitionModel = siteModel(
  KIND_PRIOR.transitionAtSpeed - Math.LN2,
  (scene, site, proposals) => {
    const node = scene.circuit.nets.node[site.net];
    const before = ({ simulator, lane }: Effect): number =>
      simulator.level(simulator.block.launchLiteral[node], lane);
    for (const [from, edge] of [
      [0, 'rise'],
      [1, 'fall'],
    ] as const) {
      const effects = scene.responses
        .late(site)
        .filter(
          (effect) =>
            effect.wrong === from && effect.simulator.block.launch !== 'none' && before(effect) !== 1 - from,
        );
      let gain = 0;
      for (const effect of effects)
        gain += before(effect) === X ? logSum(effect.gain, 0) - Math.LN2 : effect.gain;
      const isAtSpeed = effects.some(({ simulator }) => simulator.block.launch === 'capture');
      const kindPrior = isAtSpeed ? KIND_PRIOR.transitionAtSpeed : KIND_PRIOR.transitionWhenSlow;
      const logPrior = kindPrior - Math.LN2 + scene.priors.site(site);
      if (!proposals.wants(gain, logPrior)) continue;
      proposals.add({
        defect: { kind: 'transition', site, edge },
        place: site.net,
        gain,
        logPrior,
        tie: fingerprint(effects),
        describe: () => ({
          sites: [reportedSite(scene.circuit, site, `slow to ${edge}`)],
          summary: `Slow to ${edge}`,
        }),
      });
    }
  },
);
