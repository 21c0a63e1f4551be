/** A short between two nets. The log points to a victim; its partner is whichever net carries the right values. */
import { netName } from '../../design/lookup.ts';
import type { Bridge } from '../../simulation/defect.ts';
import { netsOfSingleShorts } from '../currents/shorts.ts';
import {
  type DefectModel,
  type Description,
  type Hypothesis,
  type Proposals,
  scoreOf,
} from '../hypothesis.ts';
import { KIND_PRIOR } from '../priors.ts';
import { reportedSite } from '../reportedSite.ts';
import { type Effect, fingerprint, helpful, isKnown, totalGain } from '../responses.ts';
import type { Scene } from '../scene.ts';
import { depthOf } from '../screening.ts';
import {
  dominantEstimate,
  type Estimate,
  mutualEstimates,
  pullOn,
  realise,
  rulePrior,
} from './bridgeRules.ts';
import { relativesOf } from './feedback.ts';
import { findPartners } from './partners.ts';

const MAX_VICTIMS = 60;
const MAX_PARTNERS = 150;
const MAX_FEEDBACK_VICTIMS = 6;
const MAX_FEEDBACK_PARTNERS = 10;
/** Loops are tried only where one could beat the best so far by this much. */
const LOOP_WORTH = 6;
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

/** That a bridge joins this net to one given other: a neighbour in the layout, or else any net. */
function pairPriorOf(scene: Scene, victim: number): number {
  const partners = scene.subject.layout?.neighboursOf(victim)?.length ?? scene.circuit.nets.count;
  return KIND_PRIOR.bridge + scene.priors.net(victim) + Math.LN2 - Math.log(Math.max(1, partners));
}

const tieOf = ({ nets }: Pick<Bridge, 'nets'>): string => `${nets.toSorted((a, b) => a - b)}`;

const keyOf = (bridge: Pick<Bridge, 'nets' | 'rule'>): string =>
  `${bridge.rule} ${bridge.rule === 'dominant' ? bridge.nets : tieOf(bridge)}`;

/** For a bridge that was not found through its victim's partners. */
export function bridgeHypothesis(scene: Scene, defect: Bridge, gain: number): Hypothesis | undefined {
  const [place, partner] = defect.nets;
  const neighbours = scene.subject.layout?.neighboursOf(place);
  if (neighbours && !Array.from(neighbours).includes(partner)) return undefined;
  const logPrior =
    pairPriorOf(scene, place) +
    rulePrior(scene, defect.rule) +
    (scene.currents?.support(place, partner) ?? 0);
  return { defect, place, gain, logPrior, tie: tieOf(defect), describe: () => describeBridge(scene, defect) };
}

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
    const stems = scene.suspects.filter(({ site }) => site.pin === undefined && site.port === undefined);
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
    for (const [victim, ceiling] of new Map([
      ...all.filter(([net]) => shorted.has(net)).slice(0, MAX_VICTIMS),
      ...strongest,
    ])) {
      const pairPrior = pairPriorOf(scene, victim);
      if (!proposals.wants(Math.min(scene.cost, 2 * ceiling), pairPrior + (scene.currents?.mostSupport ?? 0)))
        continue;
      this.confirm(victim, this.estimatesFor(victim, pairPrior));
    }
    for (const [victim] of strongest.slice(0, MAX_FEEDBACK_VICTIMS)) this.proposeLoops(victim);
  }

  /**
   * In a loop, a pull changes the value that pulls, so estimates say little. All that is sure is that the nets
   * differ where the victim first goes wrong; the nearest relatives that do are simulated in full.
   */
  private proposeLoops(victim: number): void {
    const { scene, proposals } = this;
    const logPrior =
      pairPriorOf(scene, victim) + rulePrior(scene, 'dominant') + scene.priors.shiftPath({ net: victim });
    // With other defects still to find, or a rule that already fits, no loop can do much better.
    const isSettled =
      proposals.best !== undefined && scoreOf(proposals.best) + LOOP_WORTH > scene.cost + logPrior;
    if (isSettled || 3 * (this.ceilings.get(victim) as number) < scene.cost) return;
    const demands = helpful(scene.responses.inverted({ net: victim }).filter(isKnown));
    if (demands.length === 0) return;
    const neighbours = scene.subject.layout?.neighboursOf(victim);
    const nearby = neighbours && new Set(Array.from(neighbours));
    const relatives = relativesOf(scene.circuit, victim).filter((net) => !nearby || nearby.has(net));
    const partners = findPartners(scene, demands, relatives, 'any that fit').slice(0, MAX_FEEDBACK_PARTNERS);
    const rules = (['wired-and', 'wired-or', 'dominant'] as const).filter(
      (rule) => rule === 'dominant' || demands.some(({ wrong }) => wrong === Number(rule === 'wired-or')),
    );
    for (const partner of partners) {
      for (const rule of rules) {
        const defect: Bridge = { kind: 'bridge', nets: [partner, victim], rule };
        if (this.proposed.has(keyOf(defect))) continue;
        this.proposed.add(keyOf(defect));
        this.proposeLoop(victim, defect);
      }
    }
  }

  /** A loop that oscillates makes X, which fits any log. Like an open, it pays for each bit that it leaves to chance. */
  private proposeLoop(victim: number, defect: Bridge): void {
    const { scene } = this;
    const { cost, unsureBits } = scene.suppose([defect], () => ({
      cost: scene.cost,
      unsureBits: scene.unsureBits,
    }));
    const hypothesis = bridgeHypothesis(scene, defect, scene.cost - cost);
    if (!hypothesis) return;
    const logPrior = hypothesis.logPrior - Math.max(0, unsureBits - scene.unsureBits) * Math.LN2;
    this.proposals.add({ ...hypothesis, place: victim, logPrior });
  }

  private isWanted(gain: number, logPrior: number): boolean {
    return this.proposals.wants(Math.min(this.scene.cost, gain * (1 + this.slack)), logPrior);
  }

  private search(victim: number, demands: readonly Effect[], among: ArrayLike<number> | undefined): number[] {
    if (!demands.some(({ gain }) => gain > 0)) return [];
    const key = `${fingerprint(demands)} ${demands[0].wrong} ${fingerprint(demands.filter(({ wrong }) => wrong === 1))}`;
    const partners =
      (among ? undefined : this.partnersByDemand.get(key)) ?? findPartners(this.scene, demands, among);
    if (!among) this.partnersByDemand.set(key, partners);
    // A partner that the log itself points to comes first, since it can explain more.
    const traced = partners.filter((net) => this.ceilings.has(net)).slice(0, MAX_PARTNERS);
    return [...traced, ...partners.slice(0, MAX_PARTNERS)].filter((net) => net !== victim);
  }

  private partnersOf(victim: number): Set<number> {
    const { scene } = this;
    const effects = scene.responses.inverted({ net: victim }).filter(isKnown);
    const neighbours = scene.subject.layout?.neighboursOf(victim);
    const traced = neighbours ?? (scene.subject.driveStrengths ? undefined : [...this.ceilings.keys()]);
    return new Set([
      ...(scene.currents?.partnersOf(victim).slice(0, MAX_MUTUAL_PARTNERS) ?? []),
      ...this.search(victim, effects, neighbours),
      ...[0, 1].flatMap((value) =>
        this.search(
          victim,
          effects.filter(({ wrong }) => wrong === value),
          neighbours,
        ),
      ),
      // Where the winner varies, the nets need only differ in the failing patterns.
      ...this.search(victim, helpful(effects), traced),
    ]);
  }

  private estimatesFor(victim: number, pairPrior: number): Estimate[] {
    const { scene } = this;
    const ownCeiling = totalGain(helpful(scene.responses.inverted({ net: victim })));
    const pairs = [...this.partnersOf(victim)].flatMap((partner) => {
      const logPrior = pairPrior + (scene.currents?.support(victim, partner) ?? 0);
      const theirs = this.ceilings.get(partner) ?? 0;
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
      const gain = isConfirmed ? scene.exactGain(defect) : estimate.gain - shortfall;
      if (isConfirmed)
        shortfall = confirmed === 1 ? estimate.gain - gain : Math.min(shortfall, estimate.gain - gain);
      shortfall = Math.max(0, shortfall);
      this.proposals.add({
        defect,
        place: victim,
        gain,
        logPrior,
        tie,
        describe: () => describeBridge(scene, defect),
      });
    }
  }
}

function describeBridge({ circuit }: Scene, { nets, rule }: Bridge): Description {
  const [first, second] = nets.map((net) => netName(circuit, net));
  const summaries = {
    'wired-and': `A short between ${first} and ${second} in which 0 wins`,
    'wired-or': `A short between ${first} and ${second} in which 1 wins`,
    dominant: `A short through which ${first} overdrives ${second}`,
    voting: `A short between ${first} and ${second} in which the stronger driver wins`,
    'pattern-dependent': `A short between ${first} and ${second} whose winner varies with the pattern`,
  };
  const roles = rule === 'dominant' ? ['aggressor', 'victim'] : [`${rule} bridge`, `${rule} bridge`];
  const sites = nets.map((net, side) => reportedSite(circuit, { net }, roles[side]));
  return { sites: rule === 'dominant' ? sites.reverse() : sites, summary: summaries[rule] };
}
