/** Proposes shorts. The log points to a victim, and its partner is whichever net carries the right values. */

import { neighbourhoodOf } from '../../diagnosis/evidence/neighbours.ts';
import type { DefectModel, Proposals } from '../../diagnosis/evidence/proposals.ts';
import { netsOfSingleShorts } from '../../diagnosis/evidence/shorts.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { wrongBits } from '../../diagnosis/posterior.ts';
import { netsBehindMostFailures } from '../common/commonCone.ts';
import { sampleAllows } from '../common/sampleFirst.ts';
import { bestPriorOf, bestSites, VictimTrials } from './victim.ts';

const MAX_VICTIMS = 60;
const MAX_VICTIMS_AMONG_SEVERAL = 10;
/** Behind a narrow compactor, hundreds of nets could explain half of a log. These are tried if few partners fit them. */
const MAX_FURTHER_VICTIMS = 800;
/** One of a bridge's two nets explains at least half of its failures; other defects blur that. */
const VICTIM_SHARE = 0.35;
/** For loops whose outputs are captured at random. */
const MAX_LOOP_VICTIMS = 8;

interface Victim {
  readonly net: number;
  readonly ceiling: number;
  readonly isLongShot: boolean;
}

export const bridgeModel: DefectModel = {
  effort: 'costly',
  usesSuspects: true,
  joinsTwoNets: true,
  propose(symptoms, proposals): void {
    const mostSupport = symptoms.evidence.currents?.mostSupport ?? 0;
    if (!proposals.mayWant(symptoms.cost, symptoms.priors.bestSite + mostSupport)) return;
    const trials = new VictimTrials(symptoms, proposals);
    for (const victim of victimsOf(symptoms)) {
      if (isPromising(symptoms, proposals, victim)) trials.tryVictim(victim.net, victim.isLongShot);
    }
    const { place, partner } = proposals.best ?? {};
    if (place !== undefined && partner !== undefined) trials.moveEnds([place, partner]);
    if (symptoms.defects.length > 0 || (proposals.best && wrongBits(proposals.best.misfit) === 0)) return;
    for (const net of symptoms.once(netsBehindMostFailures).slice(0, MAX_LOOP_VICTIMS))
      trials.tryUnsteadyLoops(net);
  },
};

function victimsOf(symptoms: Symptoms): Victim[] {
  const { cost, evidence } = symptoms;
  const all = Array.from(symptoms.once(bestSites), ([net, { ceiling }]) => ({
    net,
    ceiling,
    isLongShot: false,
  }));
  const highest = all[0]?.ceiling ?? 0;
  const shorted = evidence.currents ? netsOfSingleShorts(evidence.currents) : new Set<number>();
  // While several defects remain, any of them will do as the next.
  const most = 2 * highest < cost ? MAX_VICTIMS_AMONG_SEVERAL : MAX_VICTIMS;
  const first = new Set([
    ...all.filter(({ net }) => shorted.has(net)).slice(0, MAX_VICTIMS),
    ...all.slice(0, most).filter(({ ceiling }) => ceiling >= VICTIM_SHARE * highest),
  ]);
  const further = all.filter((victim) => 2 * victim.ceiling >= cost && !first.has(victim));
  return [
    ...first,
    ...further.slice(0, MAX_FURTHER_VICTIMS).map((victim) => ({ ...victim, isLongShot: true })),
  ];
}

function isPromising(
  symptoms: Symptoms,
  proposals: Proposals,
  { net, ceiling, isLongShot }: Victim,
): boolean {
  const most = Math.min(symptoms.cost, 2 * ceiling);
  if (!proposals.mayWant(most, bestPriorOf(symptoms, net))) return false;
  const logPrior = bestPriorOf(symptoms, net) + neighbourhoodOf(symptoms.subject, net).nearest;
  return (
    proposals.mayWant(most, logPrior) &&
    sampleAllows(symptoms, proposals, logPrior, (sampled, judge) =>
      new VictimTrials(sampled, judge).tryVictim(net, isLongShot),
    )
  );
}
