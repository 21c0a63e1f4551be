/** Turns the scores of rival hypotheses into probabilities for places, and decides which are worth a lab's time. */
import { groupBy } from '../../formats/grouping.ts';
import type { DefectKind } from '../../protocol/report.ts';
import { type Hypothesis, scoreOf } from '../evidence/hypothesis.ts';

export interface Rival {
  readonly kind: DefectKind;
  readonly probability: number;
  /** Hypotheses that the log cannot tell apart, likeliest first. */
  readonly tied: readonly Hypothesis[];
  /** Set when the place is bridged to any one of this many nets. As kind `bridge` they are all in `tied`. */
  readonly partners?: number;
}

/** A further candidate is listed if each of its places is `worthALook`; until the list has `covered` the odds, if not NEGLIGIBLE. */
interface Listing {
  readonly worthALook: number;
  readonly covered: number;
}
const THOROUGH: Listing = { worthALook: 0.03, covered: 0.95 };
/** Where a die has several defects, a lab turns to the next defect sooner than to a long shot. */
export const BRIEF: Listing = { worthALook: 0.08, covered: 0.92 };

const NEGLIGIBLE = 0.003;
const MAX_CANDIDATES = 12;
/** A bridge names one partner when that holds this share of the victim's bridges. */
const PARTNER_KNOWN = 0.1;
/** Otherwise, if a bridge is likelier than not, it names up to this many as a set. */
const MAX_PARTNERS_NAMED = 32;
/** A place ties with others under any explanation that is this likely, against its own best. */
const NEARLY_AS_LIKELY = 0.4;

interface Weighted {
  readonly hypothesis: Hypothesis;
  readonly weight: number;
}

/** A place with all its probability, and the explanations under which it could be reported. */
interface Place {
  readonly probability: number;
  readonly readings: ReadonlyMap<string, Weighted[]>;
}

const totalWeight = (list: readonly Weighted[]): number => list.reduce((sum, { weight }) => sum + weight, 0);
const isBridge = ({ hypothesis }: Weighted): boolean => hypothesis.defect.kind === 'bridge';
const kindOf = ({ hypothesis }: Weighted): DefectKind => hypothesis.defect.kind;
const readingOf = (weighted: Weighted): string => `${kindOf(weighted)} ${weighted.hypothesis.tie}`;

function heaviestFirst(list: readonly Weighted[], keyOf: (weighted: Weighted) => string): Weighted[][] {
  return [...groupBy(list, keyOf).values()].sort((a, b) => totalWeight(b) - totalWeight(a));
}

/** `ranked` is best first. A `temperature` above 1 flattens the odds, for when no model fits exactly. */
export function weighRivals(ranked: readonly Hypothesis[], temperature: number, listing = THOROUGH): Rival[] {
  const odds = ranked.map((hypothesis) => Math.exp((scoreOf(hypothesis) - scoreOf(ranked[0])) / temperature));
  const total = odds.reduce((sum, value) => sum + value, 0);
  const weighted = ranked.map((hypothesis, index) => ({ hypothesis, weight: odds[index] / total }));
  const isBridgeLikely = totalWeight(weighted.filter(isBridge)) > 0.5;

  const bridges: Rival[] = [];
  const places: Place[] = [];
  for (const atPlace of groupBy(weighted, ({ hypothesis }) => hypothesis.place).values()) {
    const named = bridgesAt(atPlace, isBridgeLikely);
    if (named) bridges.push(...named);
    else places.push(placeOf(atPlace));
  }
  const pairs = [
    ...groupBy(bridges, ({ tied, partners }) => (partners ? tied[0] : tied[0].tie)).values(),
  ].map(
    (same): Rival => ({
      ...same[0],
      probability: same.reduce((sum, { probability }) => sum + probability, 0),
    }),
  );
  const rivals = [...pairs, ...mergeTies(places)].sort((a, b) => b.probability - a.probability);
  return shortlist(rivals, listing);
}

/** Undefined when the place is better reported under another kind. */
function bridgesAt(atPlace: readonly Weighted[], isBridgeLikely: boolean): Rival[] | undefined {
  const [ofKind] = heaviestFirst(atPlace, kindOf);
  if (!isBridge(ofKind[0])) return undefined;
  const pairs = heaviestFirst(ofKind, readingOf);
  const probability = totalWeight(ofKind);
  if (totalWeight(pairs[0]) >= PARTNER_KNOWN * probability) {
    return pairs.map((pair) => ({
      kind: 'bridge',
      probability: totalWeight(pair),
      tied: [pair[0].hypothesis],
    }));
  }
  const tied = pairs.map(([first]) => first.hypothesis);
  if (isBridgeLikely && pairs.length <= MAX_PARTNERS_NAMED)
    return [{ kind: 'bridge', probability, tied, partners: pairs.length }];
  return atPlace.every(isBridge)
    ? [{ kind: 'unknown', probability, tied: [tied[0]], partners: pairs.length }]
    : undefined;
}

/** All kinds at one place count towards it. */
function placeOf(atPlace: readonly Weighted[]): Place {
  const others = atPlace.filter((weighted) => !isBridge(weighted));
  const [best] = heaviestFirst(heaviestFirst(others, kindOf)[0], readingOf);
  const readings = [...groupBy(others, readingOf)].filter(
    ([, list]) => totalWeight(list) >= NEARLY_AS_LIKELY * totalWeight(best),
  );
  return { probability: totalWeight(atPlace), readings: new Map(readings) };
}

/** The heaviest explanation takes every place that shares it, then the next heaviest, and so on. */
function mergeTies(places: readonly Place[]): Rival[] {
  const left = new Set(places);
  const sharing = groupBy(
    places.flatMap((place) => [...place.readings.keys()].map((key) => ({ key, place }))),
    ({ key }) => key,
  );
  const all = places.flatMap(({ readings }) => [...readings.values()].flat());
  return heaviestFirst(all, readingOf).flatMap(([first]): Rival[] => {
    const key = readingOf(first);
    const members = (sharing.get(key) ?? []).map(({ place }) => place).filter((place) => left.delete(place));
    const tied = members
      .flatMap(({ readings }) => readings.get(key) ?? [])
      .map(({ hypothesis }) => hypothesis);
    const probability = members.reduce((sum, place) => sum + place.probability, 0);
    return tied.length === 0 ? [] : [{ kind: kindOf(first), probability, tied }];
  });
}

function shortlist(rivals: readonly Rival[], listing: Listing): Rival[] {
  const listed: Rival[] = [];
  let covered = 0;
  for (const rival of rivals) {
    const places =
      rival.kind === 'bridge' ? rival.tied.length : new Set(rival.tied.map(({ place }) => place)).size;
    const least = covered < listing.covered ? NEGLIGIBLE : listing.worthALook;
    const isWanted = listed.length === 0 || rival.probability / places >= least;
    if (!isWanted || listed.length === MAX_CANDIDATES) continue;
    listed.push(rival);
    covered += rival.probability;
  }
  return listed;
}
