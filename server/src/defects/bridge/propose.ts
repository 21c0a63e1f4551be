/** Proposes shorts. The log points to a victim, and its partner is whichever net carries the right values. */

import { X } from '../../design/logic.ts';
import { COST_PER_BIT, COST_PER_PATTERN } from '../../diagnosis/evidence/change.ts';
import { type Flip, fingerprint, helpful, isKnown, totalGain } from '../../diagnosis/evidence/flips.ts';
import { neighbourhoodOf, netsByDistance } from '../../diagnosis/evidence/neighbours.ts';
import type { DefectModel, Proposals } from '../../diagnosis/evidence/proposals.ts';
import { STEM_SHARE } from '../../diagnosis/evidence/screening.ts';
import { netsOfSingleShorts } from '../../diagnosis/evidence/shorts.ts';
import type { PatternAddress, Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { wrongBits } from '../../diagnosis/posterior.ts';
import { readBranches } from '../common/branchReadings.ts';
import { netsBehindMostFailures } from '../common/commonCone.ts';
import { levelsOf } from './fights.ts';
import { type End, PairTrials, victimPrior } from './pairs.ts';
import { type Demand, findPartners } from './partners.ts';
import { relativesOf } from './relatives.ts';
import { BEST_RULE } from './rules.ts';

const MAX_VICTIMS = 60;
const MAX_VICTIMS_AMONG_SEVERAL = 10;
/** Behind a narrow compactor, hundreds of nets could explain half of a log. These are tried if few partners fit them. */
const MAX_FURTHER_VICTIMS = 800;
const FEW_PARTNERS = 16;
const MAX_PARTNERS = 150;
const MAX_PARTNERS_BY_CURRENT = 32;
/** One of a bridge's two nets explains at least half of its failures; other defects blur that. */
const VICTIM_SHARE = 0.35;
const MOVED_GATES = 3;
/** For loops whose outputs are captured at random. */
const MAX_LOOP_VICTIMS = 8;
const MAX_LOOP_PARTNERS = 10;

export const bridgeModel: DefectModel = {
  effort: 'costly',
  usesSuspects: true,
  joinsTwoNets: true,
  propose(symptoms, proposals): void {
    const mostSupport = symptoms.evidence.currents?.mostSupport ?? 0;
    if (proposals.mayWant(symptoms.cost, symptoms.priors.bestSite + mostSupport))
      new BridgeSearch(symptoms, proposals).run();
  },
};

const wrongPatternsOf = (symptoms: Symptoms): PatternAddress[] => symptoms.wrongPatterns();

class BridgeSearch {
  /** By net, best first: the most that its stem, or one of its branches, could gain. */
  private readonly ceilings = new Map<number, number>();
  private readonly trials: PairTrials;
  /** Nets in series ask the same of a partner. */
  private readonly partnersByDemand = new Map<string, number[]>();

  constructor(
    private readonly symptoms: Symptoms,
    private readonly proposals: Proposals,
  ) {
    for (const { site, ceiling } of symptoms.suspects)
      if (!this.ceilings.has(site.net)) this.ceilings.set(site.net, ceiling);
    this.trials = new PairTrials(symptoms, proposals);
  }

  run(): void {
    const { symptoms, proposals } = this;
    const { currents } = symptoms.evidence;
    const all = [...this.ceilings];
    const shorted = currents ? netsOfSingleShorts(currents) : new Set<number>();
    // While several defects remain, any of them will do as the next.
    const most = 2 * (all[0]?.[1] ?? 0) < symptoms.cost ? MAX_VICTIMS_AMONG_SEVERAL : MAX_VICTIMS;
    const strongest = all.slice(0, most).filter(([, ceiling]) => ceiling >= VICTIM_SHARE * all[0][1]);
    const first = new Map([...all.filter(([net]) => shorted.has(net)).slice(0, MAX_VICTIMS), ...strongest]);
    for (const [victim, ceiling] of first) this.tryVictim(victim, ceiling, false);
    const further = all.filter(([net, ceiling]) => 2 * ceiling >= symptoms.cost && !first.has(net));
    for (const [victim, ceiling] of further.slice(0, MAX_FURTHER_VICTIMS))
      this.tryVictim(victim, ceiling, true);
    const { place, partner } = proposals.best ?? {};
    if (place !== undefined && partner !== undefined) this.moveEnds([place, partner]);
    if (symptoms.defects.length > 0 || (proposals.best && wrongBits(proposals.best.misfit) === 0)) return;
    for (const victim of symptoms.once(netsBehindMostFailures).slice(0, MAX_LOOP_VICTIMS))
      this.tryUnsteadyLoops(victim);
  }

  private tryVictim(victim: number, ceiling: number, isLongShot: boolean): void {
    const { symptoms } = this;
    const { currents } = symptoms.evidence;
    const logPrior = victimPrior(symptoms, victim) + BEST_RULE + (currents?.mostSupport ?? 0);
    const mayWant = (logPartner: number): boolean =>
      this.proposals.mayWant(Math.min(symptoms.cost, 2 * ceiling), logPrior + logPartner);
    if (!mayWant(0)) return;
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
    const ends = this.ableToExplainEnough(victim.net, [...new Set(partners)])
      .filter((net) => net !== victim.net)
      .map((net, rank): End => {
        // The net that goes wrong less often may be too faint to have been screened.
        const isTraced = leavesSome && rank < MAX_PARTNERS && symptoms.tracedPatterns(net) > 0;
        const byStem = isTraced ? totalGain(helpful(symptoms.flips.inverted({ net }))) : 0;
        return { net, ceiling: Math.max(byStem, this.ceilings.get(net) ?? 0) };
      });
    this.trials.tryPartners(victim, ends);
  }

  /** A short acts only where its nets differ. So where no failure may be left over, they differ in every failing pattern. */
  private ableToExplainEnough(victim: number, partners: number[]): number[] {
    const { symptoms, proposals } = this;
    const mostPrior =
      victimPrior(symptoms, victim) +
      BEST_RULE +
      neighbourhoodOf(symptoms.subject, victim).nearest +
      (symptoms.evidence.currents?.mostSupport ?? 0);
    const mayLeaveSome = proposals.mayWant(symptoms.cost - COST_PER_BIT - COST_PER_PATTERN, mostPrior);
    if (mayLeaveSome || this.trials.hasSeveralCycles || partners.length === 0) return partners;
    const demands = this.inEveryFailure(victim);
    return demands.length > 0 ? findPartners(symptoms, demands, partners, 0) : partners;
  }

  /** Lists of far nets that could explain what the victim does not. */
  private failingPartners(victim: End, wherever: readonly Flip[]): number[][] {
    const { symptoms } = this;
    if (victim.ceiling >= symptoms.cost) return [];
    const suspected = findPartners(symptoms, wherever, [...this.ceilings.keys()]).slice(0, MAX_PARTNERS);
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
    const isStemBest =
      this.symptoms.sites.fanOut(victim) < 2 || totalGain(byStem) >= (this.ceilings.get(victim) ?? 0);
    return isStemBest ? byStem : [...readBranches(this.symptoms, victim).reached.values()].filter(isKnown);
  }

  private anywhere(demands: readonly Flip[]): number[] {
    const key = `${fingerprint(demands)} ${fingerprint(demands.filter(({ wrong }) => wrong === 1))}`;
    const partners = this.partnersByDemand.get(key) ?? findPartners(this.symptoms, demands);
    this.partnersByDemand.set(key, partners);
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
  private moveEnds(nets: readonly number[]): void {
    const { symptoms } = this;
    for (const [side, kept] of nets.entries()) {
      const wherever = this.whereWrong(kept, symptoms.flips.inverted({ net: kept }).filter(isKnown));
      const beside = netsByDistance(symptoms.circuit, nets[1 - side], MOVED_GATES).flat();
      const fitting = wherever.length > 0 ? findPartners(symptoms, wherever, beside) : [];
      this.tryPartners({ net: kept, ceiling: totalGain(wherever) }, fitting);
    }
  }

  /** No wrong value fits a loop whose outputs are captured at random. All that is sure is that its nets differ. */
  private tryUnsteadyLoops(victim: number): void {
    const { symptoms } = this;
    const partners = findPartners(
      symptoms,
      this.inEveryFailure(victim),
      relativesOf(symptoms.circuit, victim),
    );
    for (const partner of partners.slice(0, MAX_LOOP_PARTNERS)) this.trials.tryLoop(victim, partner);
  }
}
