/** Writes up one defect of a solution: its rivals, each confirmed by simulation among the other defects. */
import type { Candidate, ReportedSite } from '../../protocol/report.ts';
import type { Defect } from '../../simulation/defect.ts';
import { type Hypothesis, scoreOf } from '../evidence/hypothesis.ts';
import { reportedSite } from '../evidence/reportedSite.ts';
import type { Agreement, Scene } from '../evidence/symptoms.ts';
import { noiseCost, wrongBits } from '../noise.ts';
import type { Search } from '../search/search.ts';
import { BRIEF, type Rival, weighRivals } from './rivals.ts';
import { wiresOfRival } from './wires.ts';

export interface Finding {
  readonly candidates: readonly Candidate[];
  /** Parallel to `candidates`. */
  readonly tied: readonly (readonly Defect[])[];
  /** The log odds that there is a defect here, rather than noise. */
  readonly evidence: number;
  /** False when the other defects leave no more bits wrong without it. */
  readonly isNeeded: boolean;
}

/** Simulation cannot vouch for more: real defects need follow none of the models. */
export const MOST_CERTAIN = 0.995;

/** A defect that only hides what another would fail may just as well be a flaw in the other's model. */
const ONLY_MASKS = 0.5;

export const rounded = (probability: number): number => Number(probability.toPrecision(3));

export function writeUp(
  scene: Scene,
  search: Search,
  chosen: Hypothesis,
  others: readonly Hypothesis[],
): Finding {
  const found = search.proposer.rivals(others);
  search.proposer.assume(others);
  // The search may have reached its choice by another way than these proposals.
  const isProposed = found.some(
    ({ place, tie }) => tie === chosen.tie && (place === chosen.place || chosen.defect.kind === 'bridge'),
  );
  const all = isProposed ? found : [...found, { ...chosen, gain: scene.exactGain(chosen.defect) }];
  const ranked = all.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  const without = scene.agreement();
  const fitOf = (defect: Defect): Agreement => scene.suppose([defect], () => scene.agreement());
  const best = fitOf(ranked[0].defect);
  const explained = without.unexplained - best.unexplained;
  const evidence =
    noiseCost(search.comparedBits, wrongBits(without)) -
    noiseCost(search.comparedBits, wrongBits(best)) +
    ranked[0].logPrior;

  // What is left wrong shows that the models miss something, which may be this defect's true nature.
  const misfit = wrongBits(best) / Math.max(1, wrongBits(best) + explained);
  const completesTheLog = wrongBits(best) === 0 && wrongBits(without) > 0;
  const isReal = completesTheLog ? 1 : 1 / (1 + Math.exp(-evidence));
  const confidence = MOST_CERTAIN * isReal * (1 - misfit / 2) * (explained > 0 ? 1 : ONLY_MASKS);
  const rivals = weighRivals(ranked, 1 + 2 * misfit, others.length >= 3 ? BRIEF : undefined);
  return {
    candidates: rivals.map((rival) => {
      const fit = rival.tied[0] === ranked[0] ? best : fitOf(rival.tied[0].defect);
      const wires = wiresOfRival(scene, rival, ranked);
      return {
        ...candidateOf(scene, rival, confidence, without, fit),
        ...(wires.length > 0 ? { wires } : {}),
      };
    }),
    tied: rivals.map((rival) => rival.tied.map(({ defect }) => defect)),
    evidence,
    isNeeded: wrongBits(best) < wrongBits(without),
  };
}

function candidateOf(
  scene: Scene,
  rival: Rival,
  confidence: number,
  without: Agreement,
  fit: Agreement,
): Candidate {
  const descriptions = rival.tied.map((hypothesis) => hypothesis.describe());
  const { summary, details } = descriptions[0];
  const sites = distinct(descriptions.flatMap((description) => description.sites));
  const counts = {
    explained: Math.max(0, without.unexplained - fit.unexplained),
    unexplained: fit.unexplained,
    mispredicted: fit.mispredicted,
  };
  const isAlone = scene.defects.length === 0;
  return {
    kind: rival.kind,
    probability: rounded(rival.probability * confidence),
    sites: rival.partners ? sitesOfOpenBridge(scene, rival, sites) : sites,
    ...counts,
    match: wrongBits(fit) === 0 && rival.kind !== 'unknown' ? 'exact' : 'stand-in',
    reason: reasonFor(
      rival.partners
        ? `A short to one of ${rival.partners}${rival.kind === 'bridge' ? '' : ' or more'} nets`
        : summary,
      counts,
      isAlone,
    ),
    ...details,
  };
}

/** The net that goes wrong, then, where they are few enough to name, those that it could be shorted to. */
function sitesOfOpenBridge(
  { circuit }: Scene,
  { kind, tied }: Rival,
  sites: readonly ReportedSite[],
): ReportedSite[] {
  const victim = reportedSite(
    circuit,
    { net: tied[0].place },
    kind === 'bridge' ? 'victim' : 'bridged to an unknown net',
  );
  const partners = kind === 'bridge' ? sites.filter(({ net }) => net !== victim.net) : [];
  return [victim, ...partners.map((site) => ({ ...site, behaviour: 'possible partner' }))];
}

function distinct(sites: readonly ReportedSite[]): ReportedSite[] {
  const byName = new Map(
    sites.toReversed().map((site) => [`${site.net} ${site.pin} ${site.instance}`, site]),
  );
  return sites.filter((site) => byName.get(`${site.net} ${site.pin} ${site.instance}`) === site);
}

const bits = (count: number, which: string): string => `${count} ${which} bit${count === 1 ? '' : 's'}`;

export function reasonFor(
  summary: string,
  { explained, unexplained, mispredicted }: Pick<Candidate, 'explained' | 'unexplained' | 'mispredicted'>,
  isAlone: boolean,
): string {
  const whole = explained === 1 ? 'the one failing bit' : `all ${bits(explained, 'failing')}`;
  const share = isAlone && unexplained === 0 ? whole : bits(explained, 'failing');
  const harm =
    mispredicted === 0
      ? 'and contradicts no passing bit'
      : `but would also fail ${bits(mispredicted, 'passing')}`;
  return `${summary} explains ${share}${isAlone ? '' : ' that the other defects do not'}, ${harm}.`;
}
