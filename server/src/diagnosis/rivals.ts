/** Turns the scores of rival hypotheses into probabilities for places, and decides which are worth a lab's time. */
import type { DefectKind } from '../protocol/report.ts';
import { type Hypothesis, scoreOf } from './hypothesis.ts';

export interface Rival {
  readonly kind: DefectKind;
  readonly probability: number;
  /** Hypotheses that the log cannot tell apart, likeliest first. */
  readonly tied: readonly Hypothesis[];
  /** Set when the place is probably bridged, but to any one of this many nets. */
  readonly partners?: number;
}

/** A further candidate is listed while each of its places has this chance, or the list is still short of COVERED. */
const WORTH_A_LOOK = 0.02;
const COVERED = 0.95;
const NEGLIGIBLE = 0.004;
const MAX_CANDIDATES = 12;
/** A bridge names its partner only when the best one holds this share of the victim's bridges. */
const PARTNER_KNOWN = 0.1;

interface Weighted {
  readonly hypothesis: Hypothesis;
  readonly weight: number;
}

const totalWeight = (list: readonly Weighted[]): number => list.reduce((sum, { weight }) => sum + weight, 0);

function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): T[][] {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups.values()];
}

const heaviestFirst = (groups: Weighted[][]): Weighted[][] =>
  groups.sort((a, b) => totalWeight(b) - totalWeight(a));

/** `ranked` is best first. A `temperature` above 1 flattens the odds, for when no model fits exactly. */
export function weighRivals(ranked: readonly Hypothesis[], temperature: number): Rival[] {
  const odds = ranked.map((hypothesis) => Math.exp((scoreOf(hypothesis) - scoreOf(ranked[0])) / temperature));
  const total = odds.reduce((sum, value) => sum + value, 0);
  const weighted = ranked.map((hypothesis, index) => ({ hypothesis, weight: odds[index] / total }));
  const byPlace = groupBy(weighted, ({ hypothesis }) => hypothesis.place).flatMap(rivalsAtPlace);
  const merged = groupBy(
    byPlace,
    ({ kind, tied, partners }) => `${kind} ${tied[0].tie} ${partners ? tied[0].place : ''}`,
  ).map(
    (group): Rival => ({
      ...group[0],
      probability: group.reduce((sum, { probability }) => sum + probability, 0),
      tied: group.flatMap(({ tied }) => tied),
    }),
  );
  return shortlist(merged.sort((a, b) => b.probability - a.probability));
}

/** All kinds at one place count towards its likeliest. Bridges stay apart, since each names a second net. */
function rivalsAtPlace(atPlace: Weighted[]): Rival[] {
  const [ofKind] = heaviestFirst(groupBy(atPlace, ({ hypothesis }) => hypothesis.defect.kind));
  const { kind } = ofKind[0].hypothesis.defect;
  const classes = heaviestFirst(groupBy(ofKind, ({ hypothesis }) => hypothesis.tie));
  const probability = totalWeight(atPlace);
  if (kind !== 'bridge') return [{ kind, probability, tied: classes[0].map(({ hypothesis }) => hypothesis) }];
  if (totalWeight(classes[0]) < PARTNER_KNOWN * totalWeight(ofKind)) {
    return [{ kind: 'unknown', probability, tied: [classes[0][0].hypothesis], partners: classes.length }];
  }
  return classes.map((pair) => ({ kind, probability: totalWeight(pair), tied: [pair[0].hypothesis] }));
}

function shortlist(rivals: readonly Rival[]): Rival[] {
  const listed: Rival[] = [];
  let covered = 0;
  for (const rival of rivals) {
    const perPlace = rival.probability / new Set(rival.tied.map(({ place }) => place)).size;
    const isWanted = listed.length === 0 || perPlace >= (covered < COVERED ? NEGLIGIBLE : WORTH_A_LOOK);
    if (!isWanted || listed.length === MAX_CANDIDATES) continue;
    listed.push(rival);
    covered += rival.probability;
  }
  return listed;
}
