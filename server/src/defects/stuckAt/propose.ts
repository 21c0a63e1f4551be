/** A site held at one value: always, or in some of the patterns. */
import { GROUND, SUPPLY } from '../../diagnosis/evidence/currents.ts';
import { fingerprint, helpful, patternsOf, totalGain } from '../../diagnosis/evidence/flips.ts';
import { KIND_PRIOR, logSometimes } from '../../diagnosis/evidence/priors.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import { siteModel } from '../common/siteModel.ts';

const VALUES = [0, 1] as const;
const EITHER_VALUE = -Math.LN2;

export const stuckAtModel = siteModel(KIND_PRIOR.stuckAt + EITHER_VALUE, (scene, site, proposals) => {
  for (const value of VALUES) {
    const effects = scene.responses.stuck(site).filter(({ wrong }) => wrong === value);
    const gain = totalGain(effects);
    const fromCurrents =
      gain > 0 ? (scene.currents?.support(site.net, value === 0 ? GROUND : SUPPLY) ?? 0) : 0;
    const logPrior = KIND_PRIOR.stuckAt + EITHER_VALUE + scene.priors.site(site) + Math.max(0, fromCurrents);
    if (!proposals.wants(gain, logPrior)) continue;
    proposals.add({
      defect: { kind: 'stuck-at', site, value },
      place: site.net,
      gain,
      logPrior,
      tie: fingerprint(effects),
      describe: () => ({
        sites: [reportedSite(scene.circuit, site, `stuck at ${value}`)],
        summary: `Stuck at ${value}`,
      }),
    });
  }
});

export const intermittentModel = siteModel(
  KIND_PRIOR.intermittent + EITHER_VALUE,
  (scene, site, proposals) => {
    for (const value of VALUES) {
      const chances = scene.responses.stuck(site).filter(({ wrong }) => wrong === value);
      const acted = helpful(chances);
      const gain = totalGain(acted);
      const logPrior =
        KIND_PRIOR.intermittent +
        EITHER_VALUE +
        scene.priors.site(site) +
        logSometimes(acted.length, chances.length);
      if (!proposals.wants(gain, logPrior)) continue;
      proposals.add({
        defect: { kind: 'stuck-at', site, value, only: patternsOf(scene, acted) },
        place: site.net,
        gain,
        logPrior,
        tie: `${fingerprint(acted)} of ${chances.length}`,
        describe: () => ({
          sites: [reportedSite(scene.circuit, site, `intermittently stuck at ${value}`)],
          summary: `Stuck at ${value} in ${acted.length} of the ${chances.length} patterns that would show it`,
          details: { activity: acted.length / chances.length },
        }),
      });
    }
  },
);
