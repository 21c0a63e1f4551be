/** A short between two nets. The log points to a victim; its partner is whichever net carries the right values. */
import { netName } from '../../design/lookup.ts';
import type { Bridge } from '../../simulation/defect.ts';
import type { DefectModel, Description, Proposals } from '../hypothesis.ts';
import { KIND_PRIOR } from '../priors.ts';
import { reportedSite } from '../reportedSite.ts';
import { type Effect, helpful, isKnown, totalGain } from '../responses.ts';
import type { Scene } from '../scene.ts';
import { dominantEstimate, type Estimate, mutualEstimates, victimGains } from './bridgeRules.ts';
import { findPartners } from './partners.ts';

const MAX_VICTIMS = 60;
const MAX_PARTNERS = 200;
/** Of those, how many are simulated as victims in their turn. */
const MAX_MUTUAL_PARTNERS = 24;
const MAX_CONFIRMED = 60;
/** One of a bridge's two nets explains at least half of its failures; other defects blur that. */
const VICTIM_SHARE = 0.35;
/** Feedback can make the estimate too low, so those this far below the floor are still simulated. */
const ESTIMATE_SLACK = 0.15;

interface Pairing extends Estimate {
  readonly victim: number;
}

export const bridgeModel: DefectModel = {
  effort: 'costly',
  propose(scene, proposals): void {
    const stems = scene.suspects.filter(({ site }) => site.pin === undefined && site.port === undefined);
    const ceilings = new Map(stems.map(({ site, ceiling }) => [site.net, ceiling]));
    const pairings = new Map<string, Pairing>();
    for (const { site, ceiling } of stems.slice(0, MAX_VICTIMS)) {
      const together = Math.min(scene.cost, 2 * ceiling);
      if (ceiling < VICTIM_SHARE * stems[0].ceiling) break;
      if (!proposals.wants(together, pairPrior(scene, site.net) + (scene.currents?.mostSupport ?? 0)))
        continue;
      for (const pairing of pairingsOf(scene, site.net, ceilings, proposals)) {
        const { rule, nets } = pairing.defect;
        const key = `${rule} ${rule === 'dominant' ? nets : nets.toSorted((a, b) => a - b)}`;
        if (!pairings.has(key)) pairings.set(key, pairing);
      }
    }
    confirm(scene, [...pairings.values()], proposals);
  },
};

/** That the bridge joins this net to one given other: a neighbour in the layout, or else any net. */
function pairPrior(scene: Scene, victim: number): number {
  const partners = scene.subject.layout?.neighboursOf(victim)?.length ?? scene.circuit.nets.count;
  return KIND_PRIOR.bridge + scene.priors.net(victim) + Math.LN2 - Math.log(Math.max(1, partners));
}

function pairingsOf(
  scene: Scene,
  victim: number,
  ceilings: ReadonlyMap<number, number>,
  proposals: Proposals,
): Pairing[] {
  const effects = scene.responses.inverted({ net: victim }).filter(isKnown);
  const neighbours = scene.subject.layout?.neighboursOf(victim);
  const search = (demands: readonly Effect[], among = neighbours): number[] =>
    helpful(demands).length === 0 ? [] : findPartners(scene, demands, among).filter((net) => net !== victim);
  const logPrior = pairPrior(scene, victim);
  const estimates: Estimate[] = search(effects)
    .slice(0, MAX_PARTNERS)
    .map((aggressor) => dominantEstimate(scene, victim, aggressor));

  const traced = neighbours
    ? Array.from(neighbours).filter((net) => ceilings.has(net))
    : [...ceilings.keys()];
  const promise = new Map<number, number>();
  const consider = (partners: readonly number[], own: (partner: number) => number): void => {
    const tracedFirst = [
      ...partners.filter((net) => ceilings.has(net)),
      ...partners.filter((net) => !ceilings.has(net)),
    ];
    for (const partner of tracedFirst.slice(0, MAX_PARTNERS)) {
      const ceiling = Math.min(scene.cost, own(partner) + (ceilings.get(partner) ?? 0));
      promise.set(partner, Math.max(promise.get(partner) ?? 0, ceiling));
    }
  };
  for (const value of [0, 1]) {
    const wired = search(effects.filter(({ wrong }) => wrong === value));
    consider(wired, (partner) => victimGains(scene, victim, partner)[value]);
  }
  // Where the winner varies, the nets need only differ in the failing patterns.
  const ownCeiling = totalGain(helpful(effects));
  const varying = search(helpful(effects), scene.subject.driveStrengths ? neighbours : traced);
  const mutual = new Set(mostPromising(promise, logPrior, proposals));
  promise.clear();
  consider(varying, () => ownCeiling);
  for (const partner of mostPromising(promise, logPrior, proposals)) mutual.add(partner);
  for (const partner of scene.currents?.partnersOf(victim).slice(0, MAX_MUTUAL_PARTNERS) ?? []) {
    mutual.add(partner);
    estimates.push(dominantEstimate(scene, victim, partner));
  }
  for (const partner of mutual) estimates.push(...mutualEstimates(scene, victim, partner));

  return estimates
    .map((estimate) => {
      const fromCurrents = scene.currents?.support(...estimate.defect.nets) ?? 0;
      return { ...estimate, victim, logPrior: estimate.logPrior + logPrior + fromCurrents };
    })
    .filter(({ gain, logPrior: total }) => proposals.wants(gain * (1 + ESTIMATE_SLACK), total));
}

function mostPromising(
  promise: ReadonlyMap<number, number>,
  logPrior: number,
  proposals: Proposals,
): number[] {
  return [...promise]
    .filter(([, ceiling]) => proposals.wants(ceiling, logPrior))
    .sort((a, b) => b[1] - a[1])
    .slice(0, MAX_MUTUAL_PARTNERS)
    .map(([partner]) => partner);
}

/** The estimates take each net's value as given. Full simulation adds feedback, and the other capture cycles. */
function confirm(scene: Scene, pairings: readonly Pairing[], proposals: Proposals): void {
  const ranked = pairings.toSorted((a, b) => b.gain + b.logPrior - (a.gain + a.logPrior));
  let confirmed = 0;
  for (const { defect, victim, logPrior, gain: estimate } of ranked) {
    if (!proposals.wants(Math.min(scene.cost, estimate * (1 + ESTIMATE_SLACK)), logPrior)) continue;
    if (confirmed++ === MAX_CONFIRMED) return;
    const gain = scene.exactGain(defect);
    const tie = `${defect.nets.toSorted((a, b) => a - b)}`;
    proposals.add({
      defect,
      place: victim,
      gain,
      logPrior,
      tie,
      describe: () => describeBridge(scene, defect),
    });
  }
}

export function describeBridge({ circuit }: Pick<Scene, 'circuit'>, { nets, rule }: Bridge): Description {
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
