/** The common shape of models whose defect sits at one stem or branch. */
import type { Priors } from '../../diagnosis/evidence/priors.ts';
import type { DefectModel, Judge } from '../../diagnosis/evidence/proposals.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import type { Site } from '../../simulation/defect.ts';
import { sampleAllows } from './sampleFirst.ts';

/** `bestPrior` bounds the log prior of the model's proposals, apart from the choice of site. */
export function siteModel(
  effort: 'plain' | 'cheap',
  bestPrior: (priors: Priors) => number,
  proposeAt: (symptoms: Symptoms, site: Site, proposals: Judge) => void,
): DefectModel {
  return {
    effort,
    usesSuspects: true,
    propose(symptoms, proposals): void {
      const { priors, evidence } = symptoms;
      const most = bestPrior(priors) + priors.bestSite + (evidence.currents?.mostSupport ?? 0);
      if (!proposals.mayWant(symptoms.cost, most)) return;
      for (const { site, ceiling } of symptoms.suspects.slice(0, proposals.mostSites)) {
        if (!proposals.mayWant(ceiling, most)) break;
        if (sampleAllows(symptoms, proposals, most, (sampled, judge) => proposeAt(sampled, site, judge)))
          proposeAt(symptoms, site, proposals);
      }
    },
  };
}
