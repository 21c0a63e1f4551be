/** Gathers one defect's weighed hypotheses into candidates, and decides which are worth a lab's time. */

import { except, groupBy } from '../../formats/grouping.ts';
import type { DefectKind } from '../../protocol/report.ts';
import type { Hypothesis } from '../evidence/hypothesis.ts';
import { type Weighed, type WeighedDefect, wrongBits } from '../posterior.ts';

/** Hypotheses that are shown as one candidate. */
export interface Listed {
  readonly kind: DefectKind;
  /** The chance that one of its places is defective; for a short, that it joins these nets. */
  readonly probability: number;
  /** Those that the log cannot tell apart, likeliest first. */
  readonly tied: readonly Hypothesis[];
  /** Set when one of its places is shorted to any one of this many nets. Unless its kind is unknown, they are all in `tied`. */
  readonly partners?: number;
}

/** Both are likeliest first. */
export interface Listing {
  readonly candidates: readonly Listed[];
  readonly longShots: readonly Listed[];
}

/** A further candidate is listed if each of its places is `worthALook`; until the list has `covered` the odds, if not NEGLIGIBLE. */
interface Policy {
  readonly worthALook: number;
  readonly covered: number;
  /** In place of both, for a short on a listed net, which a lab that probes that net finds anyway. */
  readonly worthASecondEnd: number;
}
const THOROUGH: Policy = { worthALook: 0.04, covered: 0.9, worthASecondEnd: 0.04 };
/** With so few failing bits the order rests on the priors, which are only judgements. */
const FAINT: Policy = { worthALook: 0.04, covered: 0.95, worthASecondEnd: 0.015 };
const FAINT_BITS = 5;
/** Where a die has several defects, a lab turns to the next defect sooner than to a long shot. */
const BRIEF: Policy = { worthALook: 0.08, covered: 0.9, worthASecondEnd: 0.04 };
const SEVERAL_DEFECTS = 4;

const NEGLIGIBLE = 0.005;
const MAX_CANDIDATES = 12;
const MAX_LONG_SHOTS = 8;
/** The search does not look for all that is less likely than this, so such a list would be arbitrary. */
const LONGEST_SHOT = 0.0025;
/** A short names one partner when that holds this share of its net's shorts. */
const PARTNER_KNOWN = 0.1;
/** Otherwise, if a short is likelier than not, it names up to this many as a set. */
const MAX_PARTNERS_NAMED = 96;
/** A place ties with others under any explanation that is this likely, against its own best. */
const NEARLY_AS_LIKELY = 0.4;

type Entry = Weighed<Hypothesis>;

/** A place with all its probability, and the explanations under which it could be reported. */
interface Place {
  readonly probability: number;
  readonly readings: ReadonlyMap<string, Entry[]>;
  /** It then makes no candidate of another kind, but still joins those that it ties with. */
  readonly isShownAsShort?: boolean;
}

/** `probability` is here the share that no other group has. */
interface Group extends Listed {
  /** A short whose share is already that of a place, which is reported under another kind. */
  readonly isWithinPlace?: boolean;
}

const totalOf = (list: readonly { readonly probability: number }[]): number =>
  list.reduce((sum, { probability }) => sum + probability, 0);
const isShort = ({ item }: Entry): boolean => item.partner !== undefined;
const kindOf = ({ item }: Entry): DefectKind => item.kind;
const readingOf = ({ item }: Entry): string => `${item.kind} ${item.tie}`;

function likeliestFirst(list: readonly Entry[], keyOf: (entry: Entry) => string): Entry[][] {
  return [...groupBy(list, keyOf).values()].sort((a, b) => totalOf(b) - totalOf(a));
}

/** `defects` is how many the die has. */
export function listCandidates({ own, shared, most }: WeighedDefect<Hypothesis>, defects: number): Listing {
  const entries = own.toSorted((a, b) => b.probability - a.probability);
  const isShortLikely = totalOf(entries.filter(isShort)) > totalOf(entries) / 2;
  const sets: Group[] = [];
  const paired = new Set<Entry>();
  const places: Place[] = [];
  for (const atPlace of groupBy(entries, ({ item }) => item.place).values()) {
    const form = formOfShorts(atPlace, isShortLikely);
    if (form === 'pairs') for (const entry of atPlace.filter(isShort)) paired.add(entry);
    else if (form) sets.push(form);
    const rest = form ? atPlace.filter((entry) => !isShort(entry)) : atPlace;
    if (rest.length > 0) places.push({ ...placeOf(rest), isShownAsShort: form !== undefined });
  }
  const inSets = new Set(sets.map(({ tied }) => tied[0].place));
  const pairs = likeliestFirst(
    entries.filter((entry) => isShort(entry) && !inSets.has(entry.item.place)),
    readingOf,
  ).map(
    (same): Group => ({
      kind: kindOf(same[0]),
      probability: totalOf(same),
      tied: [same[0].item],
      isWithinPlace: !same.some((entry) => paired.has(entry)),
    }),
  );
  const groups = [...pairs, ...mergeSets(sets), ...mergeTies(places)].sort(
    (a, b) => b.probability - a.probability,
  );
  const all = [...own, ...shared];
  const listed = shortlist(groups, totalOf(entries), policyFor(entries[0].item, defects));
  // A net of the likeliest short is likelier still, but must not lead the report under another kind.
  const highest = namesShort(listed[0]) ? Math.min(chanceOf(listed[0], all), most) : most;
  const weighed = (list: readonly Group[]): Listed[] =>
    list
      .map((group) => ({ ...group, probability: Math.min(chanceOf(group, all), highest) }))
      .sort((a, b) => b.probability - a.probability);
  const leftWrong = ({ tied }: Group): number => wrongBits(tied[0].misfit);
  const asGood = except(groups, listed).filter(
    (group) => group.kind !== 'unknown' && leftWrong(group) <= leftWrong(listed[0]),
  );
  const longShots = weighed(asGood.slice(0, MAX_LONG_SHOTS)).filter(
    ({ probability }) => probability >= LONGEST_SHOT,
  );
  return { candidates: weighed(listed), longShots };
}

function policyFor({ change }: Hypothesis, defects: number): Policy {
  if (defects >= SEVERAL_DEFECTS) return BRIEF;
  return defects === 1 && -change.unexplained <= FAINT_BITS ? FAINT : THOROUGH;
}

/** How the shorts at a place are shown; undefined when it is better reported under another kind. */
function formOfShorts(atPlace: readonly Entry[], isShortLikely: boolean): 'pairs' | Group | undefined {
  const [ofKind] = likeliestFirst(atPlace, kindOf);
  if (!isShort(ofKind[0])) return undefined;
  const pairs = likeliestFirst(ofKind, readingOf);
  const probability = totalOf(ofKind);
  if (totalOf(pairs[0]) >= PARTNER_KNOWN * probability) return 'pairs';
  const tied = pairs.map(([first]) => first.item);
  if (isShortLikely && pairs.length <= MAX_PARTNERS_NAMED)
    return { kind: kindOf(ofKind[0]), probability, tied, partners: pairs.length };
  return atPlace.every(isShort)
    ? { kind: 'unknown', probability, tied: [tied[0]], partners: pairs.length }
    : undefined;
}

/** Nets in series fail alike, so they are shorted to much the same partners, and make one set. */
function mergeSets(sets: readonly Group[]): Group[] {
  const partnersOf = ({ tied }: Group): Set<number | undefined> =>
    new Set(tied.map(({ partner }) => partner));
  const merged: Group[] = [];
  for (const set of sets) {
    const own = [...partnersOf(set)];
    const index = merged.findIndex((other) => {
      const theirs = partnersOf(other);
      const shared = own.filter((net) => theirs.has(net)).length;
      return other.kind === set.kind && 2 * shared > own.length;
    });
    if (index < 0) {
      merged.push(set);
      continue;
    }
    const { kind, probability, tied, partners = 0 } = merged[index];
    const both = { kind, probability: probability + set.probability, tied: [...tied, ...set.tied] };
    merged[index] = { ...both, partners: Math.max(partners, partnersOf(both).size) };
  }
  return merged;
}

/** All kinds at one place count towards it. */
function placeOf(atPlace: readonly Entry[]): Place {
  const others = atPlace.filter((entry) => !isShort(entry));
  const [best] = likeliestFirst(likeliestFirst(others, kindOf)[0], readingOf);
  const readings = [...groupBy(others, readingOf)].filter(
    ([, list]) => totalOf(list) >= NEARLY_AS_LIKELY * totalOf(best),
  );
  return { probability: totalOf(atPlace), readings: new Map(readings) };
}

/** The likeliest explanation takes every place that shares it, then the next likeliest, and so on. */
function mergeTies(places: readonly Place[]): Group[] {
  const left = new Set(places);
  const sharing = groupBy(
    places.flatMap((place) => [...place.readings.keys()].map((key) => ({ key, place }))),
    ({ key }) => key,
  );
  const all = places.flatMap(({ readings }) => [...readings.values()].flat());
  return likeliestFirst(all, readingOf).flatMap(([first]): Group[] => {
    const key = readingOf(first);
    const members = (sharing.get(key) ?? []).map(({ place }) => place).filter((place) => left.has(place));
    if (members.every(({ isShownAsShort }) => isShownAsShort)) return [];
    for (const place of members) left.delete(place);
    const tied = members.flatMap(({ readings }) => readings.get(key) ?? []).map(({ item }) => item);
    return [{ kind: kindOf(first), probability: totalOf(members), tied }];
  });
}

const namesShort = ({ kind, tied }: Listed): boolean =>
  tied[0].partner !== undefined && kind === tied[0].kind;

function shortlist(groups: readonly Group[], total: number, policy: Policy): Group[] {
  const listed: Group[] = [];
  const probed = new Set<number | undefined>();
  const isProbed = (group: Group): boolean =>
    namesShort(group) && (probed.has(group.tied[0].place) || probed.has(group.tied[0].partner));
  const isCovered = (group: Group): boolean =>
    !group.isWithinPlace && (listed.includes(group) || isProbed(group));
  let covered = 0;
  for (const group of groups) {
    const isPair = namesShort(group);
    const places = new Set(group.tied.flatMap((one) => (isPair ? [one.place, one.partner] : one.place))).size;
    const usual = covered < policy.covered && !group.isWithinPlace ? NEGLIGIBLE : policy.worthALook;
    const least = isProbed(group) ? policy.worthASecondEnd : usual;
    if (listed.length > 0 && group.probability / total / places < least) continue;
    listed.push(group);
    if (listed.length === MAX_CANDIDATES) break;
    if (!isPair) for (const one of group.tied) probed.add(one.place);
    covered = totalOf(groups.filter(isCovered)) / total;
  }
  return listed;
}

/** A place is right under every explanation that holds it, a short to it included. A short is right only as that short. */
function chanceOf(group: Listed, entries: readonly Entry[]): number {
  const ties = new Set(group.tied.map(({ tie }) => tie));
  const places = new Set<number | undefined>(group.tied.map(({ place }) => place));
  const isRight = ({ item }: Entry): boolean =>
    namesShort(group)
      ? item.kind === group.kind && ties.has(item.tie)
      : places.has(item.place) || places.has(item.partner);
  return entries
    .filter(isRight)
    .reduce((sum, { item, probability }) => sum + probability * (item.atPlace ?? 1), 0);
}
