/** Spares a model the simulation of every pattern, for a place that a sample of them refutes. */

import { NO_CHANGE } from '../../diagnosis/evidence/change.ts';
import type { Judge, Proposals } from '../../diagnosis/evidence/proposals.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';

/** More patterns mostly mean more choices to pay for. They can also show a likelier set of rows or branches. */
const PRIOR_SLACK = 2;

/** Whether `propose` offers anything on the sample that could be wanted. `bestPrior` bounds its log priors. */
export function sampleAllows(
  symptoms: Symptoms,
  proposals: Proposals,
  bestPrior: number,
  propose: (sampled: Symptoms, judge: Judge) => void,
): boolean {
  const { sample } = symptoms.flips;
  // A model offers nothing that mends nothing, though the failures outside the sample may be enough.
  if (!sample || proposals.wants(sample.atBest(NO_CHANGE), bestPrior)) return true;
  let isAllowed = false;
  const wants: Judge['wants'] = (change, logPrior) =>
    !isAllowed && proposals.wants(sample.atBest(change), logPrior + PRIOR_SLACK);
  const judge: Judge = {
    best: undefined,
    wants,
    mayWant: (ceiling, logPrior) =>
      !isAllowed && proposals.mayWant(sample.mostGain(ceiling), logPrior + PRIOR_SLACK),
    wouldLead: () => false,
    add({ change, logPrior, alike = 1 }): void {
      isAllowed ||= wants(change, logPrior + Math.log(alike));
    },
  };
  symptoms.inSample(sample, (sampled) => propose(sampled, judge));
  return isAllowed;
}
