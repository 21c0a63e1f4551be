/** A short between two given nets as a hypothesis: its prior, its identity and its words. */
import { netName } from '../../design/lookup.ts';
import type { Description, Hypothesis } from '../../diagnosis/evidence/hypothesis.ts';
import { KIND_PRIOR } from '../../diagnosis/evidence/priors.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import type { Scene } from '../../diagnosis/evidence/symptoms.ts';
import type { Bridge } from '../../simulation/defect.ts';
import { rulePrior } from './rules.ts';

/** That a bridge joins this net to one given other: a neighbour in the layout, or else any net. */
export function pairPriorOf(scene: Scene, victim: number): number {
  const partners = scene.subject.layout?.neighboursOf(victim)?.length ?? scene.circuit.nets.count;
  return KIND_PRIOR.bridge + scene.priors.net(victim) + Math.LN2 - Math.log(Math.max(1, partners));
}

export const tieOf = ({ nets }: Pick<Bridge, 'nets'>): string => `${nets.toSorted((a, b) => a - b)}`;

export const keyOf = (bridge: Pick<Bridge, 'nets' | 'rule'>): string =>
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

export function describeBridge({ circuit }: Scene, { nets, rule }: Bridge): Description {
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
