/** Tries a victim with each of its possible partners, under every rule. */

import {
  type Change,
  COST_PER_BIT,
  changeBetween,
  NO_CHANGE,
  sumOf,
} from '../../diagnosis/evidence/change.ts';
import { neighbourhoodOf } from '../../diagnosis/evidence/neighbours.ts';
import type { Judge } from '../../diagnosis/evidence/proposals.ts';
import { depthOf } from '../../diagnosis/evidence/screening.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { logChanceOf, unsureBetween } from '../../diagnosis/evidence/unsureBits.ts';
import { type Bridge, isStem } from '../../simulation/defect.ts';
import { describeBridge } from './describe.ts';
import { type Loop, loopBetween, oscillating, upstreamOf } from './feedback.ts';
import { type Pull, pullOn } from './fights.ts';
import { relativesOf } from './relatives.ts';
import { leastCostOfChoices, MOST_FOR_CHOICES, resistiveEstimate } from './resistive.ts';
import {
  BEST_RULE,
  dominantEstimate,
  type Estimate,
  FIXED_RULES,
  mutualEstimates,
  rulePrior,
} from './rules.ts';

/** Of a victim's partners, how many are simulated as victims in their turn, and how many with readers that disagree. */
const MAX_MUTUAL_PARTNERS = 100;
const MAX_BY_READER = 6;
/** Of far partners that suit the victim, about this share can be pulled in their turn without contradicting the log. */
const HARMLESS_SHARE = 0.03;
/** Further capture cycles, and loops, can make an estimate too low, by about these shares. */
export const SEVERAL_CYCLES_SLACK = 0.5;
const LOOP_SLACK = 0.3;
/** Of loops that oscillate: those whose outputs are each captured at random, rather than in one state of the loop. */
const CAPTURED_AT_RANDOM = 0.3;

/** A net, and the most that its own errors could gain. */
export interface End {
  readonly net: number;
  readonly ceiling: number;
}

/** `ceiling` needs no simulation, and `exactCeiling` does. */
export interface Partner extends End {
  exactCeiling(): number;
}

interface Pairing {
  readonly nets: Bridge['nets'];
  readonly logPrior: number;
  /** How many partners are as far from the victim, and fit about as well. */
  readonly alike: number;
  readonly mayLoop: boolean;
  /** On the victim, and on the partner if it could mend anything. */
  readonly pulls: readonly Pull[];
  /** The most that the two nets could gain. */
  readonly ceiling: number;
  /** How far a loop could raise any estimate of theirs. */
  readonly slack: number;
  /** The most in their fights alone, less the least that their choices could cost. */
  readonly promise: number;
}

/** That this net is in a short, from either end. */
export const victimPrior = ({ priors }: Symptoms, victim: number): number =>
  priors.kind('bridge') + priors.net(victim) + Math.LN2;

const byFixedRule = ({ toward }: Pull): number => Math.max(toward[0].gain, toward[1].gain);
const looseCostOf = ({ costByPattern }: Pull): number => Math.min(costByPattern, MOST_FOR_CHOICES);
const totalOf = (pulls: readonly Pull[], partOf: (pull: Pull) => number): number =>
  pulls.reduce((sum, pull) => sum + partOf(pull), 0);

export class PairTrials {
  readonly hasSeveralCycles: boolean;
  private readonly proposed = new Set<string>();
  private readonly loops = new Map<string, Loop | undefined>();

  constructor(
    private readonly symptoms: Symptoms,
    private readonly proposals: Judge,
  ) {
    this.hasSeveralCycles = symptoms.simulators.some(({ block }) => depthOf(block) > 1);
  }

  tryPartners(victim: End, partners: readonly Partner[]): void {
    const { near } = neighbourhoodOf(this.symptoms.subject, victim.net);
    const far = partners.filter(({ net }) => !near.has(net)).length;
    const pairings: Pairing[] = [];
    for (const partner of partners) {
      const pairing = this.pair(victim, partner, near.has(partner.net) ? 1 : far);
      if (pairing) pairings.push(pairing);
    }
    pairings.sort((a, b) => b.promise + b.logPrior - (a.promise + a.logPrior));
    for (const [rank, pairing] of pairings.entries()) this.tryRules(pairing, rank);
  }

  /** By full simulation alone, for a loop to which no estimate applies. */
  tryLoop(victim: number, partner: number): void {
    const logPrior = this.pairPrior(victim, partner) + Math.log(CAPTURED_AT_RANDOM);
    for (const rule of FIXED_RULES) {
      const defect: Bridge = { kind: 'bridge', nets: [partner, victim], rule };
      if (!this.proposed.has(keyOf(defect)))
        this.offer({ nets: [victim, partner], logPrior, alike: 1 }, this.simulated(defect));
    }
  }

  private pairPrior(victim: number, partner: number): number {
    const { subject, evidence } = this.symptoms;
    const support = evidence.currents?.support(victim, partner) ?? 0;
    return (
      victimPrior(this.symptoms, victim) + neighbourhoodOf(subject, victim).logPriorOf(partner) + support
    );
  }

  private mayWant(gain: number, logPrior: number): boolean {
    const slack = this.hasSeveralCycles ? SEVERAL_CYCLES_SLACK : 0;
    return this.proposals.mayWant(Math.min(this.symptoms.cost, gain * (1 + slack)), logPrior);
  }

  private pair(victim: End, partner: Partner, alike: number): Pairing | undefined {
    const { symptoms } = this;
    const nets = [victim.net, partner.net] as const;
    const logPrior = this.pairPrior(...nets);
    const bestPrior = logPrior + BEST_RULE + Math.log(alike);
    if (!this.mayWant((victim.ceiling + partner.ceiling) * (1 + LOOP_SLACK), bestPrior)) return undefined;
    const pulls = [pullOn(symptoms, victim.net, partner.net)];
    const mayLoop = relativesOf(symptoms.circuit, victim.net).has(partner.net);
    // Where a loop oscillates both nets are wrong at once, which neither's own flips show.
    const slack = mayLoop ? 1 + LOOP_SLACK : 1;
    const alone = { nets, pulls, slack, logPrior: logPrior + Math.log(alike) };
    const mayDisagree = symptoms.sites.fanOut(victim.net) > 1 && pulls[0].atBest.gain < victim.ceiling;
    if (!mayLoop && !mayDisagree && !this.mayRival(alone, partner.ceiling)) return undefined;

    const further = partner.exactCeiling();
    const ceiling = (victim.ceiling + further) * slack;
    if (!this.mayWant(ceiling, bestPrior)) return undefined;
    if (further > 0 && this.mayRival({ ...alone, logPrior }, further))
      pulls.push(pullOn(symptoms, partner.net, victim.net));
    const own = (pull: Pull): number => Math.max(byFixedRule(pull), pull.atBest.gain - looseCostOf(pull));
    const promise = Math.min(symptoms.cost, slack * totalOf(pulls, own));
    return { nets, logPrior, alike, mayLoop, pulls, ceiling, slack, promise };
  }

  /** By a fixed rule, or by giving way only where that helps. `further` is what a net without a pull may add. */
  private mayRival(
    { nets, pulls, slack, logPrior }: Pick<Pairing, 'nets' | 'pulls' | 'slack' | 'logPrior'>,
    further = 0,
  ): boolean {
    const { symptoms } = this;
    const bestPrior = logPrior + BEST_RULE;
    const unharmed = symptoms.cost - totalOf(pulls, ({ leastHarm }) => leastHarm);
    if (this.mayWant(slack * Math.min(unharmed, totalOf(pulls, byFixedRule) + further), bestPrior))
      return true;
    const atBest = slack * (totalOf(pulls, (pull) => pull.atBest.gain) + further);
    const loosePrior = bestPrior - totalOf(pulls, looseCostOf);
    if (!this.mayWant(atBest, loosePrior)) return false;
    // In a loop, some fights end at random whatever the inputs.
    if (slack > 1) return true;
    const cost = leastCostOfChoices(symptoms, nets, pulls[0].costByPattern);
    return this.mayWant(atBest, loosePrior + looseCostOf(pulls[0]) - cost);
  }

  private tryRules(pairing: Pairing, rank: number): void {
    const { symptoms, proposals } = this;
    const { nets, logPrior, alike, ceiling } = pairing;
    const [victim, partner] = nets;
    const [pull, known] = pairing.pulls;
    const harmless = Math.log(Math.max(1, HARMLESS_SHARE * alike));
    const isMutual =
      rank < MAX_MUTUAL_PARTNERS && this.mayRival({ ...pairing, logPrior: logPrior + harmless });
    const pulls = isMutual ? [pull, known ?? pullOn(symptoms, partner, victim)] : pairing.pulls;
    const fixed = [
      dominantEstimate(symptoms, victim, partner, pull),
      ...(isMutual ? mutualEstimates(symptoms, nets, pulls) : []),
    ];
    for (const estimate of fixed)
      this.offerFixed(pairing, estimate, isMutual && this.mayOscillate(pairing, estimate, pulls));

    const atBest = sumOf(pulls.map((one) => one.atBest));
    const bestPrior = pulls.reduce(
      (sum, one) => sum - looseCostOf(one),
      logPrior + rulePrior(symptoms, { rule: 'resistive', nets }),
    );
    const isWanted = (change: Change, ownPrior: number): boolean =>
      proposals.wants(change, logPrior + ownPrior + Math.log(alike));
    if (isMutual && proposals.wants(atBest, bestPrior))
      this.offer(pairing, resistiveEstimate(symptoms, nets, false, isWanted));
    const leavesSome = atBest.gain < Math.min(symptoms.cost, ceiling + COST_PER_BIT);
    if (leavesSome && rank < MAX_BY_READER && this.mayWant(ceiling, bestPrior))
      this.offer(pairing, resistiveEstimate(symptoms, nets, true, isWanted));
  }

  /** Only the upstream net's fights can end otherwise than the estimate says. */
  private mayOscillate(
    { nets, mayLoop, logPrior }: Pairing,
    estimate: Estimate,
    pulls: readonly Pull[],
  ): boolean {
    if (!mayLoop) return false;
    const { rule } = estimate.defect;
    const up = nets.indexOf(upstreamOf(this.symptoms, nets));
    if (rule === 'voting' || (rule === 'dominant' && up === 1)) return false;
    const down = rule === 'dominant' ? NO_CHANGE : pulls[1 - up].toward[rule === 'wired-or' ? 1 : 0];
    const helped = pulls[0].atBest.gain + pulls[1].atBest.gain;
    const harm = COST_PER_BIT * Math.max(0, down.mispredicted);
    return this.mayWant(
      Math.min(this.symptoms.cost, helped * (1 + LOOP_SLACK)) - harm,
      logPrior + estimate.logPrior,
    );
  }

  /** An estimate takes each net's value as given, which holds unless the short closes a loop or acts in several cycles. */
  private offerFixed(pairing: Pairing, estimate: Estimate, mayOscillate: boolean): void {
    const { defect, change } = estimate;
    const logPrior = pairing.logPrior + estimate.logPrior + Math.log(pairing.alike);
    const isWanted = this.hasSeveralCycles
      ? this.mayWant(change.gain, logPrior)
      : this.proposals.wants(change, logPrior);
    if (!(isWanted || mayOscillate) || this.proposed.has(keyOf(defect))) return;
    const loop = pairing.mayLoop && defect.rule !== 'voting' ? this.loopOf(pairing.nets) : undefined;
    const swinging = loop && oscillating(this.symptoms, loop, defect);
    this.offer(pairing, swinging);
    const mayBeRandom =
      swinging &&
      swinging.change.unexplained <= (this.proposals.best?.change.unexplained ?? 0) &&
      this.proposals.wants(swinging.atRandom, logPrior + Math.log(CAPTURED_AT_RANDOM));
    if (!isWanted && !mayBeRandom) return;
    const exact = swinging || this.hasSeveralCycles ? this.simulated(defect) : estimate;
    this.offer(pairing, {
      ...exact,
      logPrior: exact.logPrior + (swinging ? Math.log(CAPTURED_AT_RANDOM) : 0),
    });
  }

  private loopOf(nets: Bridge['nets']): Loop | undefined {
    const { symptoms, loops } = this;
    if (!loops.has(tieOf(nets))) loops.set(tieOf(nets), loopBetween(symptoms, nets));
    return loops.get(tieOf(nets));
  }

  /** Where a loop is X, it pays for each bit that it reaches. */
  private simulated(defect: Bridge): Estimate {
    const { symptoms } = this;
    const after = symptoms.countsWith(defect);
    const forUnsure = logChanceOf(unsureBetween(symptoms.counts, after));
    const logPrior = rulePrior(symptoms, defect) + forUnsure;
    return { defect, change: changeBetween(symptoms.counts, after), logPrior, forUnsure };
  }

  private offer(pairing: Pick<Pairing, 'nets' | 'logPrior' | 'alike'>, estimate: Estimate | undefined): void {
    if (!estimate || this.proposed.has(keyOf(estimate.defect))) return;
    const { symptoms, proposals } = this;
    const {
      nets: [victim, partner],
      alike,
    } = pairing;
    const { defect, change } = estimate;
    const logPrior = pairing.logPrior + estimate.logPrior;
    if (!proposals.wants(change, logPrior + Math.log(alike))) return;
    this.proposed.add(keyOf(defect));
    // Misreadings of the two nets in one pattern, or in several cycles, act on each other.
    const isLeading = proposals.wouldLead(change, logPrior);
    const needsSimulation = defect.misreads !== undefined && (this.hasSeveralCycles || isLeading);
    proposals.add({
      defect,
      kind: 'bridge',
      place: victim,
      partner,
      change: needsSimulation ? symptoms.changeBy(defect) : change,
      logPrior,
      forUnsure: estimate.forUnsure,
      alike,
      tie: tieOf(defect.nets),
      describe: () => describeBridge(symptoms.circuit, defect),
    });
  }
}

const tieOf = (nets: Bridge['nets']): string => `${nets.toSorted((a, b) => a - b)}`;

function keyOf({ nets, rule, misreads }: Bridge): string {
  const form = misreads?.every(({ site }) => isStem(site));
  return `${rule} ${rule === 'dominant' ? nets : tieOf(nets)} ${form}`;
}
