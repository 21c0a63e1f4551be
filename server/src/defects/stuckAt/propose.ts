/** Proposes a site held at one value: always, or in some of the patterns. */

import { sumOf } from '../../diagnosis/evidence/change.ts';
import { GROUND, SUPPLY } from '../../diagnosis/evidence/currents.ts';
import { fingerprint, helpful, patternsOf } from '../../diagnosis/evidence/flips.ts';
import { logSometimes, type Priors } from '../../diagnosis/evidence/priors.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import { siteModel } from '../common/siteModel.ts';

const VALUES = [0, 1] as const;

const permanentPrior = (priors: Priors): number => priors.kind('stuckAt') - Math.LN2;
const intermittentPrior = (priors: Priors): number => priors.kind('intermittent') - Math.LN2;

export const stuckAtModel = siteModel('plain', permanentPrior, (symptoms, site, proposals) => {
  const { circuit, priors, evidence } = symptoms;
  for (const value of VALUES) {
    const flips = symptoms.flips.stuck(site).filter(({ wrong }) => wrong === value);
    const change = sumOf(flips);
    if (change.unexplained >= 0 && change.mispredicted >= 0) continue;
    const fromCurrents = evidence.currents?.support(site.net, value === 0 ? GROUND : SUPPLY) ?? 0;
    const logPrior = permanentPrior(priors) + priors.site(site, value) + Math.max(0, fromCurrents);
    if (!proposals.wants(change, logPrior)) continue;
    proposals.add({
      defect: { kind: 'stuck-at', site, value },
      kind: 'stuck-at',
      place: site.net,
      change,
      logPrior,
      tie: fingerprint(flips),
      describe: () => ({
        sites: [reportedSite(circuit, site, `stuck at ${value}`)],
        summary: `A stuck-at-${value} fault`,
        summaryOfTie: () => 'A stuck-at fault at any one of these sites',
      }),
    });
  }
});

export const intermittentModel = siteModel('cheap', intermittentPrior, (symptoms, site, proposals) => {
  const { circuit, priors, subject } = symptoms;
  for (const value of VALUES) {
    const chances = symptoms.flips.stuck(site).filter(({ wrong }) => wrong === value);
    const acted = helpful(chances);
    const change = sumOf(acted);
    const logPrior =
      intermittentPrior(priors) + priors.site(site, value) + logSometimes(acted.length, chances.length);
    if (!proposals.wants(change, logPrior)) continue;
    const often = `in ${acted.length} of the ${chances.length} patterns that would show it`;
    proposals.add({
      defect: { kind: 'stuck-at', site, value, only: patternsOf(subject, acted) },
      kind: 'stuck-at',
      place: site.net,
      change,
      logPrior,
      tie: `${fingerprint(acted)} of ${chances.length}`,
      describe: () => ({
        sites: [reportedSite(circuit, site, `intermittently stuck at ${value}`)],
        summary: `A stuck-at-${value} fault that acts ${often}`,
        summaryOfTie: () => `A stuck-at fault at any one of these sites, acting ${often},`,
        details: { activity: acted.length / chances.length },
      }),
    });
  }
});
