/** A short between two nets. The log points to a victim; its partner is whichever net carries the right values. */

import { type Flip, fingerprint, helpful, isKnown, totalGain } from '../../diagnosis/evidence/flips.ts';
import type { DefectModel, Proposals } from '../../diagnosis/evidence/hypothesis.ts';
import { depthOf, STEM_SHARE, tracedPatterns } from '../../diagnosis/evidence/screening.ts';
import { netsOfSingleShorts } from '../../diagnosis/evidence/shorts.ts';
import type { Scene } from '../../diagnosis/evidence/symptoms.ts';
import { simulateWithChance } from '../../diagnosis/evidence/unsureBits.ts';
import { isStem } from '../../simulation/defect.ts';
import { proposeLoops } from './feedback.ts';
import { describeBridge, keyOf, pairPriorOf, tieOf } from './hypothesis.ts';
import { findPartners } from './partners.ts';
import { dominantEstimate, type Estimate, mutualEstimates, pullOn, realise } from './rules.ts';

const MAX_VICTIMS = 60;
/** Behind a narrow compactor, hundreds of nets could explain half of a log. These are tried if few partners fit them. */
const MAX_FURTHER_VICTIMS = 800;
const FEW_PARTNERS = 16;
const MAX_PARTNERS = 150;
/** Of a victim's partners, how many are simulated as victims in their turn. */
const MAX_MUTUAL_PARTNERS = 32;
/** Of a victim's pairings, how many are simulated in full. The rest fit no better, and add only to its probability. */
const MAX_CONFIRMED = 12;
/** One of a bridge's two nets explains at least half of its failures; other defects blur that. */
const VICTIM_SHARE = 0.35;
/** Feedback and further capture cycles can make an estimate too low, by about these shares. */
const FEEDBACK_SLACK = 0.08;
const SEVERAL_CYCLES_SLACK = 0.5;

export const bridgeModel: DefectModel = {
  effort: 'costly',
  propose(scene, proposals): void {
    new BridgeSearch(scene, proposals).run();
  },
};

class BridgeSearch {
  /** By net: the most that its own errors could gain. */
  private readonly ceilings: ReadonlyMap<number, number>;
  private readonly slack: number;
  private readonly proposed = new Set<string>();
  /** Nets in series ask the same of a partner. */
  private readonly partnersByDemand = new Map<string, number[]>();

  constructor(
    private readonly scene: Scene,
    private readonly proposals: Proposals,
  ) {
    const stems = scene.suspects.filter(({ site }) => isStem(site));
    this.ceilings = new Map(stems.map(({ site, ceiling }) => [site.net, ceiling]));
    this.slack = scene.simulators.some(({ block }) => depthOf(block) > 1)
      ? SEVERAL_CYCLES_SLACK
      : FEEDBACK_SLACK;
  }

  run(): void {
    const { scene, proposals } = this;
    const all = [...this.ceilings];
    const shorted = scene.currents ? netsOfSingleShorts(scene.currents) : new Set<number>();
    const strongest = all.slice(0, MAX_VICTIMS).filter(([, ceiling]) => ceiling >= VICTIM_SHARE * all[0][1]);
    const first = new Map([...all.filter(([net]) => shorted.has(net)).slice(0, MAX_VICTIMS), ...strongest]);
    for (const [victim, ceiling] of first) this.tryVictim(victim, ceiling, () => this.partnersOf(victim));
    const further = all.filter(([net, ceiling]) => 2 * ceiling >= scene.cost && !first.has(net));
    for (const [victim, ceiling] of further.slice(0, MAX_FURTHER_VICTIMS))
      this.tryVictim(victim, ceiling, () => this.fewPartnersOf(victim));
    proposeLoops(scene, proposals, strongest, this.proposed);
  }

  private tryVictim(victim: number, ceiling: number, partners: () => Set<number>): void {
    const { scene } = this;
    const pairPrior = pairPriorOf(scene, victim);
    if (
      this.proposals.wants(Math.min(scene.cost, 2 * ceiling), pairPrior + (scene.currents?.mostSupport ?? 0))
    )
      this.confirm(victim, this.estimatesFor(victim, partners(), pairPrior));
  }

  /** The net that goes wrong less often may be too faint to have been screened. Its share is then estimated. */
  private ceilingOf(partner: number): number {
    const { scene } = this;
    const screened = this.ceilings.get(partner);
    // While most of the log awaits other defects, a faint share makes no difference.
    if (screened !== undefined || 2 * scene.suspects[0].ceiling < scene.cost) return screened ?? 0;
    const patterns = tracedPatterns(scene.simulators, scene.circuit.nets.node[partner]);
    return Math.min((patterns * scene.cost) / scene.wrongPatterns, STEM_SHARE * scene.suspects[0].ceiling);
  }

  private isWanted(gain: number, logPrior: number): boolean {
    return this.proposals.wants(Math.min(this.scene.cost, gain * (1 + this.slack)), logPrior);
  }

  private search(victim: number, demands: readonly Flip[], among: ArrayLike<number> | undefined): number[] {
    if (!demands.some(({ gain }) => gain > 0)) return [];
    const key = `${fingerprint(demands)} ${demands[0].wrong} ${fingerprint(demands.filter(({ wrong }) => wrong === 1))}`;
    const partners =
      (among ? undefined : this.partnersByDemand.get(key)) ??
      this.shortlist(findPartners(this.scene, demands, among));
    if (!among) this.partnersByDemand.set(key, partners);
    return partners.filter((net) => net !== victim);
  }

  /** A partner that the log itself points to comes first, since it can explain more. */
  private shortlist(partners: readonly number[]): number[] {
    const traced = partners.filter((net) => this.ceilingOf(net) > 0).slice(0, MAX_PARTNERS);
    return traced.concat(partners.slice(0, MAX_PARTNERS));
  }

  /** The partners that fit as a dominant net, in a wired AND, and in a wired OR. */
  private byFixedRule(victim: number): number[][] {
    const flips = this.scene.responses.inverted({ net: victim }).filter(isKnown);
    const neighbours = this.scene.subject.layout?.neighboursOf(victim);
    const pulledTo = (value: number): Flip[] => flips.filter(({ wrong }) => wrong === value);
    return [flips, pulledTo(0), pulledTo(1)].map((demands) => this.search(victim, demands, neighbours));
  }

  private fewPartnersOf(victim: number): Set<number> {
    const telling = this.byFixedRule(victim).filter((partners) => partners.length <= FEW_PARTNERS);
    return new Set(telling.flat());
  }

  private partnersOf(victim: number): Set<number> {
    const { scene } = this;
    const flips = scene.responses.inverted({ net: victim }).filter(isKnown);
    const neighbours = scene.subject.layout?.neighboursOf(victim);
    const traced = neighbours ?? (scene.subject.driveStrengths ? undefined : [...this.ceilings.keys()]);
    const byCurrent = scene.currents?.partnersOf(victim).slice(0, MAX_MUTUAL_PARTNERS) ?? [];
    const byFixedRule = this.byFixedRule(victim);
    // Where the winner varies, the nets need only differ in the failing patterns.
    return new Set(byCurrent.concat(...byFixedRule, this.search(victim, helpful(flips), traced)));
  }

  private estimatesFor(victim: number, partners: ReadonlySet<number>, pairPrior: number): Estimate[] {
    const { scene } = this;
    const ownCeiling = totalGain(helpful(scene.responses.inverted({ net: victim })));
    const pairs = [...partners].flatMap((partner) => {
      const logPrior = pairPrior + (scene.currents?.support(victim, partner) ?? 0);
      const theirs = this.ceilingOf(partner);
      if (!this.isWanted(ownCeiling + theirs, logPrior)) return [];
      const pull = pullOn(scene, victim, partner);
      const varying = pull.atBest - (scene.subject.driveStrengths ? 0 : pull.fights * Math.LN2);
      return [
        {
          partner,
          logPrior,
          pull,
          promise: Math.max(...pull.toward, varying) + Math.min(theirs, scene.cost - pull.atBest),
        },
      ];
    });
    pairs.sort((a, b) => b.promise + b.logPrior - (a.promise + a.logPrior));
    return pairs.flatMap(({ partner, logPrior, pull, promise }, rank) => {
      const isMutual = rank < MAX_MUTUAL_PARTNERS && this.isWanted(promise, logPrior);
      const estimates = [
        dominantEstimate(scene, victim, partner, pull),
        ...(isMutual ? mutualEstimates(scene, [victim, partner], pull) : []),
      ];
      return estimates
        .filter((estimate) => this.isWanted(estimate.gain, estimate.logPrior + logPrior))
        .map((estimate) => ({ ...estimate, logPrior: estimate.logPrior + logPrior }));
    });
  }

  /** The estimates take each net's value as given. Full simulation adds feedback, and the other capture cycles. */
  private confirm(victim: number, estimates: Estimate[]): void {
    const { scene } = this;
    let confirmed = 0;
    let shortfall = 0;
    for (const estimate of estimates.sort((a, b) => b.gain + b.logPrior - (a.gain + a.logPrior))) {
      const tie = tieOf(estimate);
      const key = keyOf(estimate);
      if (this.proposed.has(key) || !this.isWanted(estimate.gain, estimate.logPrior)) continue;
      this.proposed.add(key);
      const { defect, logPrior } = realise(scene, estimate);
      const isConfirmed = confirmed++ < MAX_CONFIRMED;
      const { gain, logChance } = isConfirmed
        ? simulateWithChance(scene, defect)
        : { gain: estimate.gain - shortfall, logChance: 0 };
      const missed = estimate.gain - gain - logChance;
      if (isConfirmed) shortfall = confirmed === 1 ? missed : Math.min(shortfall, missed);
      shortfall = Math.max(0, shortfall);
      this.proposals.add({
        defect,
        place: victim,
        gain,
        logPrior: logPrior + logChance,
        tie,
        describe: () => describeBridge(scene, defect),
      });
    }
  }
}
