/** A site that is wrong whenever that fits: the last resort, and the dearest. */

import { fingerprint, helpful, patternsOf, totalGain } from '../../diagnosis/evidence/flips.ts';
import { KIND_PRIOR, logSometimes } from '../../diagnosis/evidence/priors.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import { siteModel } from '../common/siteModel.ts';

export const unknownModel = siteModel(KIND_PRIOR.unknown, (scene, site, proposals) => {
  const chances = scene.responses.inverted(site);
  const acted = helpful(chances);
  const gain = totalGain(acted);
  const logPrior = KIND_PRIOR.unknown + scene.priors.site(site) + logSometimes(acted.length, chances.length);
  if (!proposals.wants(gain, logPrior)) return;
  proposals.add({
    defect: { kind: 'unknown', site, wrong: patternsOf(scene, acted) },
    place: site.net,
    gain,
    logPrior,
    tie: `${fingerprint(acted)} of ${chances.length}`,
    describe: () => ({
      sites: [reportedSite(scene.circuit, site, 'sometimes wrong')],
      summary: `Wrong, by no known rule, in ${acted.length} of the ${chances.length} patterns that would show it`,
      details: { activity: acted.length / chances.length },
    }),
  });
});
