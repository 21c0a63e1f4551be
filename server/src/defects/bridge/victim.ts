/** Finds the partners of one victim: whichever nets carry the values that its errors demand. */

import { COST_PER_BIT, COST_PER_PATTERN } from '../../diagnosis/evidence/change.ts';
import {
  type Flip,
  fingerprint,
  helpful,
  helpfulGain,
  isKnown,
  totalGain,
} from '../../diagnosis/evidence/flips.ts';
import { neighbourhoodOf, netsByDistance } from '../../diagnosis/evidence/neighbours.ts';
import type { Judge } from '../../diagnosis/evidence/proposals.ts';
import { type ScreenedSite, STEM_SHARE } from '../../diagnosis/evidence/screening.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { readBranches } from '../common/branchReadings.ts';
import { type End, PairTrials, type Partner, SEVERAL_CYCLES_SLACK, victimPrior } from './pairs.ts';
import { type Demands, demandsOf, findPartners, inEveryFailure, isDemanding } from './partners.ts';
import { relativesOf } from './relatives.ts';
import { BEST_RULE } from './rules.ts';

const FEW_PARTNERS = 16;
const MAX_PARTNERS = 150;
const MAX_PARTNERS_BY_CURRENT = 32;
/** Only the search for a quiet partner looks at the whole design. In a large one, just the first victims get it. */
const MAX_NETS_SCANNED = 12_000_000;
const MOVED_GATES = 3;
/** For loops whose outputs are captured at random. */
const MAX_LOOP_PARTNERS = 10;

const tracedNets = (symptoms: Symptoms): number[] => [...symptoms.traced.keys()];
/** Nets in series ask the same of a partner. */
const partnersByDemand = (): Map<string, number[]> => new Map();
const suspectedNets = (symptoms: Symptoms): number[] => [...symptoms.once(bestSites).keys()];

/** By net, best first: its stem or the branch of it that could gain most. */
export function bestSites({ suspects }: Symptoms): Map<number, ScreenedSite> {
  const byNet = new Map<number, ScreenedSite>();
  for (const suspect of suspects) if (!byNet.has(suspect.site.net)) byNet.set(suspect.site.net, suspect);
  return byNet;
}

/** The most that its stem or its best branch gains. */
function ceilingOf(symptoms: Symptoms, net: number): number {
  const { site = { net } } = symptoms.once(bestSites).get(net) ?? {};
  return Math.max(helpfulGain(symptoms.flips.inverted({ net })), helpfulGain(symptoms.flips.inverted(site)));
}

/** No short of this victim has a higher log prior, apart from the choice of its partner. */
export const bestPriorOf = (symptoms: Symptoms, victim: number): number =>
  victimPrior(symptoms, victim) + BEST_RULE + (symptoms.evidence.currents?.mostSupport ?? 0);

export class VictimTrials {
  private readonly trials: PairTrials;

  constructor(
    private readonly symptoms: Symptoms,
    private readonly proposals: Judge,
  ) {
    this.trials = new PairTrials(symptoms, proposals);
  }

  /** A long shot is tried only with partners that few others rival. */
  tryVictim(victim: number, isLongShot: boolean): void {
    const { symptoms, proposals } = this;
    const { currents } = symptoms.evidence;
    const logPrior = bestPriorOf(symptoms, victim);
    const { rings, nearest, far } = neighbourhoodOf(symptoms.subject, victim);
    const farPrior = logPrior + far + Math.log(FEW_PARTNERS);
    const nearWithin = (gain: number): number[] =>
      ([] as number[]).concat(
        ...rings.map((ring) => (proposals.mayWant(gain, logPrior + ring.logPrior) ? ring.nets : [])),
      );
    const mayBeFar = currents !== undefined || proposals.mayWant(symptoms.cost, farPrior);
    if (!mayBeFar && this.ableToExplainEnough(victim, nearWithin(symptoms.cost)).length === 0) return;

    const slack = this.trials.hasSeveralCycles ? 1 + SEVERAL_CYCLES_SLACK : 1;
    const most = Math.min(symptoms.cost, 2 * slack * symptoms.oncePerNet(ceilingOf, victim));
    if (!proposals.mayWant(most, logPrior + nearest)) return;
    // Whoever wins, the nets must differ wherever the victim goes wrong.
    const wherever = this.whereWrong(victim);
    const own = { net: victim, ceiling: totalGain(wherever) };
    const demands = demandsOf(symptoms, wherever);
    const lists = [findPartners(symptoms, demands, nearWithin(most))];
    if (proposals.mayWant(most, farPrior)) lists.push(...this.failingPartners(own, demands));
    lists.push(...this.quietPartners(victim, wherever, farPrior));
    if (currents && !isLongShot) lists.push(currents.partnersOf(victim).slice(0, MAX_PARTNERS_BY_CURRENT));
    const tried = lists.filter(({ length }) => !isLongShot || length <= FEW_PARTNERS);
    this.tryPartners(own, ([] as number[]).concat(...tried.map((list) => list.slice(0, MAX_PARTNERS))));
  }

  private tryPartners(victim: End, partners: readonly number[]): void {
    const { symptoms } = this;
    const leavesSome = victim.ceiling < symptoms.cost;
    const suspected = symptoms.once(bestSites);
    const ends = this.ableToExplainEnough(victim.net, [...new Set(partners)])
      .filter((net) => net !== victim.net)
      .map((net, rank): Partner => {
        // The net that goes wrong less often may be too faint to have been screened.
        const isTraced = leavesSome && rank < MAX_PARTNERS && symptoms.tracedPatterns(net) > 0;
        const ceiling = suspected.get(net)?.ceiling ?? (isTraced ? victim.ceiling : 0);
        return { net, ceiling, exactCeiling: () => (ceiling > 0 ? symptoms.oncePerNet(ceilingOf, net) : 0) };
      });
    this.trials.tryPartners(victim, ends);
  }

  /** A short acts only where its nets differ. So where no failure may be left over, they differ in every failing pattern. */
  private ableToExplainEnough(victim: number, partners: number[]): number[] {
    const { symptoms, proposals } = this;
    const mostPrior = bestPriorOf(symptoms, victim) + neighbourhoodOf(symptoms.subject, victim).nearest;
    const mayLeaveSome = proposals.mayWant(symptoms.cost - COST_PER_BIT - COST_PER_PATTERN, mostPrior);
    if (mayLeaveSome || this.trials.hasSeveralCycles || partners.length === 0) return partners;
    const demands = inEveryFailure(symptoms, victim);
    return isDemanding(demands) ? findPartners(symptoms, demands, partners, 0) : partners;
  }

  /** Lists of far nets that could explain what the victim does not. */
  private failingPartners(victim: End, demands: Demands): number[][] {
    const { symptoms } = this;
    if (victim.ceiling >= symptoms.cost) return [];
    const suspected = findPartners(symptoms, demands, symptoms.once(suspectedNets));
    if (2 * victim.ceiling < symptoms.cost || symptoms.tracedPatterns(victim.net) === 0) return [suspected];
    // One too faint to have been screened must still differ from the victim wherever it goes wrong itself.
    return [
      findPartners(symptoms, inEveryFailure(symptoms, victim.net), symptoms.once(tracedNets)),
      suspected,
    ];
  }

  /** Lists of far nets whose own errors need not show, each for one way in which the short could act. */
  private quietPartners(victim: number, wherever: readonly Flip[], logPrior: number): number[][] {
    const { symptoms, proposals } = this;
    const flips = symptoms.flips.inverted({ net: victim }).filter(isKnown);
    const byFixedRule = [flips, ...[0, 1].map((value) => flips.filter(({ wrong }) => wrong === value))];
    // So few patterns leave more partners than could be named.
    const fewest = Math.log2(symptoms.circuit.nets.count / MAX_PARTNERS);
    const mayBeEnough = (list: readonly Flip[]): boolean =>
      proposals.mayWant(Math.min(symptoms.cost, helpfulGain(list) * (1 + STEM_SHARE)), logPrior);
    return [...byFixedRule, wherever]
      .filter((list) => list.length >= fewest && mayBeEnough(list))
      .map((list) => this.anywhere(list));
  }

  /** By the victim's stem, or by its branches if they explain more. */
  private whereWrong(victim: number): Flip[] {
    const { symptoms } = this;
    const byStem = helpful(symptoms.flips.inverted({ net: victim })).filter(isKnown);
    const isStemBest =
      symptoms.sites.fanOut(victim) < 2 || totalGain(byStem) >= symptoms.oncePerNet(ceilingOf, victim);
    return isStemBest ? byStem : [...readBranches(symptoms, victim).reached.values()].filter(isKnown);
  }

  private anywhere(flips: readonly Flip[]): number[] {
    const { symptoms } = this;
    const key = `${fingerprint(flips)} ${fingerprint(flips.filter(({ wrong }) => wrong === 1))}`;
    const known = symptoms.once(partnersByDemand);
    if (!known.has(key) && known.size * symptoms.circuit.nets.count > MAX_NETS_SCANNED) return [];
    const partners = known.get(key) ?? findPartners(symptoms, demandsOf(symptoms, flips));
    known.set(key, partners);
    return partners;
  }

  /** Where the partners are too many to try, those beside the best pair's own nets are the likeliest to fit as well. */
  moveEnds(nets: readonly number[]): void {
    const { symptoms } = this;
    for (const [side, kept] of nets.entries()) {
      const wherever = this.whereWrong(kept);
      const beside = netsByDistance(symptoms.circuit, nets[1 - side], MOVED_GATES).flat();
      const fitting = findPartners(symptoms, demandsOf(symptoms, wherever), beside);
      this.tryPartners({ net: kept, ceiling: totalGain(wherever) }, fitting);
    }
  }

  /** No wrong value fits a loop whose outputs are captured at random. All that is sure is that its nets differ. */
  tryUnsteadyLoops(victim: number): void {
    const { symptoms } = this;
    const partners = findPartners(symptoms, inEveryFailure(symptoms, victim), [
      ...relativesOf(symptoms.circuit, victim),
    ]);
    for (const partner of partners.slice(0, MAX_LOOP_PARTNERS)) this.trials.tryLoop(victim, partner);
  }
}
