/** The words for a suspect. Each phrase leads with the place. */
import { type Candidate, type DefectKind, isOnlyInside, type ReportedSite } from '../../protocol/report.ts';
import { NO_SITE, percent, plural, siteName } from './wording.ts';

const KIND_NAMES: Partial<Record<DefectKind, string>> = {
  cell: 'cell defect',
  chain: 'chain defect',
  hold: 'hold violation',
  'small-delay': 'small delay',
  unknown: 'unknown cause',
};

export const kindName = (kind: DefectKind): string => KIND_NAMES[kind] ?? kind;

/** The report's own `behaviour` keeps its spelling, because programs read the polarity from it. */
export const behaviourText = ({ behaviour = '' }: ReportedSite): string =>
  behaviour.replace(/\bstuck at ([01])/g, 'stuck-at-$1');

/** What other tools know the site by. */
export const pathOf = ({ instance, pin, net }: ReportedSite): string => instance ?? pin ?? net ?? '';

const LONGEST_LEAF = 20;

/** Without its hierarchy. A pin keeps its gate. */
export function leafName(site: ReportedSite): string {
  const levels = site.pin !== undefined && site.instance === undefined ? 2 : 1;
  const leaf = pathOf(site).split('/').slice(-levels).join('/');
  return leaf.length > LONGEST_LEAF ? `…${leaf.slice(1 - LONGEST_LEAF)}` : leaf;
}

/** Sites that are defective together. */
export interface SuspectPlace {
  /** Indexes into the candidate's sites. */
  readonly sites: readonly number[];
  /** Of the net or instance that stands for them all. */
  readonly path: string;
  readonly name: string;
  readonly shortName: string;
  readonly behaviour: string;
}

/** The alternatives within a candidate, of which one is true. An open's branches all float, and a bridge has two nets. */
export function placesOf({ kind, sites: all }: Candidate): SuspectPlace[] {
  const sites = all.filter((site) => !isOnlyInside(site));
  if (sites.length === 0) return [];
  if (kind === 'bridge') return [bridgePlace(sites)];
  if (kind === 'open') return [...new Set(sites.map(({ net }) => net))].map((net) => openPlace(sites, net));
  return sites.map((site, index) => ({
    sites: [index],
    path: pathOf(site),
    name: siteName(site),
    shortName: leafName(site),
    behaviour: behaviourText(site) || kindName(kind),
  }));
}

function bridgePlace(sites: readonly ReportedSite[]): SuspectPlace {
  const isPair = sites.length === 2;
  const named = isPair ? sites : sites.slice(0, 1);
  const partner = sites.length > 2 ? `one of ${sites.length - 1} nets` : 'an unknown net';
  return {
    sites: [...sites.keys()],
    path: pathOf(sites[0]),
    name: named.map(siteName).join(' and '),
    shortName: leafName(sites[0]),
    behaviour: isPair ? 'bridged' : `bridged to ${partner}`,
  };
}

function openPlace(sites: readonly ReportedSite[], net = ''): SuspectPlace {
  const own = [...sites.keys()].filter((index) => sites[index].net === net);
  const branches = own.filter((index) => sites[index].pin !== undefined).length;
  const floating = branches === 1 ? '1 branch' : `${branches} branches`;
  return {
    sites: own,
    path: net,
    name: net,
    shortName: leafName({ net }),
    behaviour: branches === 0 ? 'open' : `open, cutting off ${floating}`,
  };
}

/** How many other places these patterns cannot tell from the one named, or nothing. */
export function equivalentsText(candidate: Candidate): string {
  const others = placesOf(candidate).length - 1;
  return others > 0 ? `+${plural(others, 'equivalent site')}` : '';
}

export function candidateName(candidate: Candidate, place = placesOf(candidate).at(0)): string {
  return place ? `${place.name} ${place.behaviour}` : `${kindName(candidate.kind)}, ${NO_SITE}`;
}

/** The probability is that of all the equivalent sites together, so it never stands beside one of them alone. */
export function suspectText(candidate: Candidate, place?: SuspectPlace): string {
  const named = [candidateName(candidate, place), equivalentsText(candidate)].filter(Boolean).join(', ');
  return `${named} · ${percent(candidate.probability)}`;
}

/** In a word or two. */
export function shortBehaviour(candidate: Candidate, place = placesOf(candidate).at(0)): string {
  const { kind, activity } = candidate;
  if (activity !== undefined) return `intermittent ${kind}`;
  return (['stuck-at', 'transition', 'chain'].includes(kind) && place?.behaviour) || kindName(kind);
}

export const shortPlace = (candidate: Candidate): string => placesOf(candidate).at(0)?.shortName ?? NO_SITE;

/** For a lens or a narrow row. */
export const shortName = (candidate: Candidate): string =>
  `${shortPlace(candidate)} ${shortBehaviour(candidate)}`;

export const APPROXIMATE = 'The fit is approximate: the defect may be nearby, or of another kind.';
