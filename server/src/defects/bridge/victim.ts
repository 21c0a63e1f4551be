/** Finds the partners of one victim: whichever nets carry the values that its errors demand. */

import { X } from '../../design/logic.ts';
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
import type { PatternAddress, Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { readBranches } from '../common/branchReadings.ts';
import { levelsOf } from './fights.ts';
import { type End, PairTrials, type Partner, SEVERAL_CYCLES_SLACK, victimPrior } from './pairs.ts';
import { type Demand, findPartners } from './partners.ts';
import { relativesOf } from './relatives.ts';
import { BEST_RULE } from './rules.ts';

const FEW_PARTNERS = 16;
const MAX_PARTNERS = 150;
const MAX_PARTNERS_BY_CURRENT = 32;
const MOVED_GATES = 3;
/** For loops whose outputs are captured at random. */
const MAX_LOOP_PARTNERS = 10;

const wrongPatternsOf = (symptoms: Symptoms): PatternAddress[] => symptoms.wrongPatterns();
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
    const { symptoms } = this;
    const { currents } = symptoms.evidence;
    const logPrior = bestPriorOf(symptoms, victim);
    const slack = this.trials.hasSeveralCycles ? 1 + SEVERAL_CYCLES_SLACK : 1;
    const ceiling = slack * symptoms.oncePerNet(ceilingOf, victim);
    const mayWant = (logPartner: number): boolean =>
      this.proposals.mayWant(Math.min(symptoms.cost, 2 * ceiling), logPrior + logPartner);
    const { rings, nearest, far } = neighbourhoodOf(symptoms.subject, victim);
    if (!mayWant(nearest)) return;
    const flips = symptoms.flips.inverted({ net: victim }).filter(isKnown);
    // Whoever wins, the nets must differ wherever the victim goes wrong.
    const wherever = this.whereWrong(victim, flips);
    const own = { net: victim, ceiling: totalGain(wherever) };
    const nearby = findPartners(
      symptoms,
      wherever,
      rings.flatMap((ring) => (mayWant(ring.logPrior) ? ring.nets : [])),
    ).slice(0, MAX_PARTNERS);
    const farPrior = logPrior + far + Math.log(FEW_PARTNERS);
    const lists = [nearby];
    if (mayWant(farPrior - logPrior)) lists.push(...this.failingPartners(own, wherever));
    if (this.proposals.mayWant(Math.min(symptoms.cost, own.ceiling * (1 + STEM_SHARE)), farPrior))
      lists.push(...this.quietPartners(flips, wherever));
    if (currents && !isLongShot) lists.push(currents.partnersOf(victim).slice(0, MAX_PARTNERS_BY_CURRENT));
    this.tryPartners(own, lists.filter(({ length }) => !isLongShot || length <= FEW_PARTNERS).flat());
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
    const demands = this.inEveryFailure(victim);
    return demands.length > 0 ? findPartners(symptoms, demands, partners, 0) : partners;
  }

  /** Lists of far nets that could explain what the victim does not. */
  private failingPartners(victim: End, wherever: readonly Flip[]): number[][] {
    const { symptoms } = this;
    if (victim.ceiling >= symptoms.cost) return [];
    const suspected = findPartners(symptoms, wherever, symptoms.once(suspectedNets)).slice(0, MAX_PARTNERS);
    if (2 * victim.ceiling < symptoms.cost || symptoms.tracedPatterns(victim.net) === 0) return [suspected];
    // One too faint to have been screened must still differ from the victim wherever it goes wrong itself.
    const faint = findPartners(symptoms, this.inEveryFailure(victim.net)).filter(
      (net) => symptoms.tracedPatterns(net) > 0,
    );
    return [faint.slice(0, MAX_PARTNERS), suspected];
  }

  /** Lists of far nets whose own errors need not show, each for one way in which the short could act. */
  private quietPartners(flips: readonly Flip[], wherever: readonly Flip[]): number[][] {
    const byFixedRule = [flips, ...[0, 1].map((value) => flips.filter(({ wrong }) => wrong === value))];
    // So few patterns leave more partners than could be named.
    const fewest = Math.log2(this.symptoms.circuit.nets.count / MAX_PARTNERS);
    const telling = [...byFixedRule, wherever].filter(({ length }) => length >= fewest);
    return telling.map((demands) => this.anywhere(demands).slice(0, MAX_PARTNERS));
  }

  /** By the victim's stem, or by its branches if they explain more. */
  private whereWrong(victim: number, flips: readonly Flip[]): Flip[] {
    const byStem = helpful(flips);
    const { symptoms } = this;
    const isStemBest =
      symptoms.sites.fanOut(victim) < 2 || totalGain(byStem) >= symptoms.oncePerNet(ceilingOf, victim);
    return isStemBest ? byStem : [...readBranches(symptoms, victim).reached.values()].filter(isKnown);
  }

  private anywhere(demands: readonly Flip[]): number[] {
    const key = `${fingerprint(demands)} ${fingerprint(demands.filter(({ wrong }) => wrong === 1))}`;
    const known = this.symptoms.once(partnersByDemand);
    const partners = known.get(key) ?? findPartners(this.symptoms, demands);
    known.set(key, partners);
    return partners;
  }

  /** That the partner differs from this net in each pattern that is still wrong. */
  private inEveryFailure(net: number): Demand[] {
    const patterns = this.symptoms.once(wrongPatternsOf);
    const levelIn = levelsOf(this.symptoms.circuit, net);
    return patterns
      .filter((pattern) => levelIn(pattern) !== X)
      .map((pattern): Demand => ({ ...pattern, gain: 1, wrong: levelIn(pattern) === 1 ? 0 : 1 }));
  }

  /** Where the partners are too many to try, those beside the best pair's own nets are the likeliest to fit as well. */
  moveEnds(nets: readonly number[]): void {
    const { symptoms } = this;
    for (const [side, kept] of nets.entries()) {
      const wherever = this.whereWrong(kept, symptoms.flips.inverted({ net: kept }).filter(isKnown));
      const beside = netsByDistance(symptoms.circuit, nets[1 - side], MOVED_GATES).flat();
      const fitting = wherever.length > 0 ? findPartners(symptoms, wherever, beside) : [];
      this.tryPartners({ net: kept, ceiling: totalGain(wherever) }, fitting);
    }
  }

  /** No wrong value fits a loop whose outputs are captured at random. All that is sure is that its nets differ. */
  tryUnsteadyLoops(victim: number): void {
    const { symptoms } = this;
    const partners = findPartners(symptoms, this.inEveryFailure(victim), [
      ...relativesOf(symptoms.circuit, victim),
    ]);
    for (const partner of partners.slice(0, MAX_LOOP_PARTNERS)) this.trials.tryLoop(victim, partner);
  }
}
