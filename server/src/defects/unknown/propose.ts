/** Proposes a site that is wrong whenever that fits, by no rule. */

import { sumOf } from '../../diagnosis/evidence/change.ts';
import { fingerprint, helpful, patternsOf } from '../../diagnosis/evidence/flips.ts';
import { logSometimes, type Priors } from '../../diagnosis/evidence/priors.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import { UNKNOWN_AT_ITS_NET } from '../../diagnosis/parameters.ts';
import { siteModel } from '../common/siteModel.ts';

const kindPrior = (priors: Priors): number => priors.kind('unknown');

export const unknownModel = siteModel('cheap', kindPrior, (symptoms, site, proposals) => {
  const { circuit, priors, subject } = symptoms;
  const chances = symptoms.flips.inverted(site);
  const acted = helpful(chances);
  const change = sumOf(acted);
  const logPrior = kindPrior(priors) + priors.site(site) + logSometimes(acted.length, chances.length);
  if (!proposals.wants(change, logPrior)) return;
  proposals.add({
    defect: { kind: 'unknown', site, wrong: patternsOf(subject, acted) },
    kind: 'unknown',
    place: site.net,
    atPlace: UNKNOWN_AT_ITS_NET,
    change,
    logPrior,
    tie: `${fingerprint(acted)} of ${chances.length}`,
    describe: () => ({
      sites: [reportedSite(circuit, site, 'sometimes wrong')],
      summary: `A cause that no model fits, at or near this site, acting in ${acted.length} of the ${chances.length} patterns that would show it,`,
      details: { activity: acted.length / chances.length },
    }),
  });
});
