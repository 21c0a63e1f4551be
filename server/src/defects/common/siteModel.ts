/** The common shape of models whose defect sits at one stem or branch. */

import type { DefectModel, Proposals } from '../../diagnosis/evidence/hypothesis.ts';
import type { Scene } from '../../diagnosis/evidence/symptoms.ts';
import type { Site } from '../../simulation/defect.ts';

/** Bounds the time on a log with so few failures that nearly every traced site fits. */
const MAX_SITES = 3000;

/** `bestKindPrior` bounds the prior of the model's hypotheses, apart from the choice of site. */
export function siteModel(
  bestKindPrior: number,
  proposeAt: (scene: Scene, site: Site, proposals: Proposals) => void,
): DefectModel {
  return {
    effort: 'cheap',
    propose(scene, proposals): void {
      const bestPrior = bestKindPrior + scene.priors.bestSite + (scene.currents?.mostSupport ?? 0);
      for (const { site, ceiling } of scene.suspects.slice(0, MAX_SITES)) {
        if (!proposals.wants(ceiling, bestPrior)) break;
        proposeAt(scene, site, proposals);
      }
    },
  };
}
