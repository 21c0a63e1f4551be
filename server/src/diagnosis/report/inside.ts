/** Gives a candidate's sites the places inside their cells, by summing the posterior over the hypotheses that hold each. */
import { siteOnCell } from '../../defects/cell/describe.ts';
import { kindOf } from '../../defects/registry.ts';
import { groupBy } from '../../formats/grouping.ts';
import {
  type InsidePlace,
  type InsideSuspect,
  ONLY_INSIDE,
  type ReportedSite,
} from '../../protocol/report.ts';
import type { Subject } from '../../simulation/subject.ts';
import type { Hypothesis } from '../evidence/hypothesis.ts';
import type { Weighed } from '../posterior.ts';
import type { Listed } from './listing.ts';

/** A cell is named if it holds this share of the candidate. */
const WORTH_OPENING = 0.002;
/** Its places are listed until they hold this share of it, and then while they are as likely as the last. */
const COVERED = 0.99;
const MOST_PLACES = 40;

interface Share {
  readonly instance: number;
  /** Of the hypothesis. */
  readonly seenAt: number;
  readonly place: InsidePlace;
  readonly probability: number;
}

const totalOf = (list: readonly { readonly probability: number }[]): number =>
  list.reduce((sum, { probability }) => sum + probability, 0);

function shortlist(shares: readonly Share[]): InsideSuspect[] {
  const all = [...groupBy(shares, ({ place }) => JSON.stringify(place)).values()]
    .map((same) => ({ ...same[0].place, probability: Number(totalOf(same).toPrecision(3)) }))
    .sort((a, b) => b.probability - a.probability);
  let covered = 0;
  const last = all.find(({ probability }) => {
    covered += probability;
    return covered >= COVERED * totalOf(all);
  });
  return all.filter(({ probability }) => probability >= (last?.probability ?? 0)).slice(0, MOST_PLACES);
}

/** A cell that no site names yet is added after them. */
export function withInside(
  subject: Subject,
  sites: readonly ReportedSite[],
  { kind, tied, probability }: Listed,
  entries: readonly Weighed<Hypothesis>[],
): readonly ReportedSite[] {
  if (!subject.transistors) return sites;
  const { circuit } = subject;
  const [{ place: victim, partner, tie }] = tied;
  const isPair = partner !== undefined && sites.length === 2;
  const places = new Set(tied.map(({ place }) => place));
  const holds = (item: Hypothesis): boolean =>
    isPair
      ? item.kind === kind && item.tie === tie
      : places.has(item.place) || places.has(item.partner ?? Number.NaN);
  const shares = entries.flatMap(({ item, probability: whole }): Share[] =>
    (holds(item) ? (kindOf(item.defect).inside?.(subject, item.defect) ?? []) : []).map(
      ({ share, ...where }) => ({
        ...where,
        seenAt: places.has(item.place) ? item.place : (item.partner ?? victim),
        probability: whole * share,
      }),
    ),
  );
  const cells = [...groupBy(shares, ({ instance }) => instance).values()]
    .filter((cell) => totalOf(cell) >= WORTH_OPENING * probability)
    .sort((a, b) => totalOf(b) - totalOf(a));
  const result = [...sites];
  for (const own of cells) {
    const [{ instance, seenAt }] = own.toSorted((a, b) => b.probability - a.probability);
    const inside = shortlist(own);
    if (isPair) {
      // The sites of a short stay its two nets, of which one then names the cell's pin.
      const onPins = [victim, partner].map((net) => siteOnCell(circuit, instance, net, ''));
      const at = result.findIndex(
        (site) => !site.pin && onPins.some(({ net, pin }) => pin && net === site.net),
      );
      const site = onPins.find(({ net }) => net === result[at]?.net);
      if (site) result[at] = { ...site, behaviour: result[at].behaviour, inside };
    } else {
      const site = siteOnCell(circuit, instance, seenAt, ONLY_INSIDE);
      const at = result.findIndex((other) => other.pin === site.pin && other.instance === site.instance);
      result[at < 0 ? result.length : at] = { ...(result[at] ?? site), inside };
    }
  }
  return result;
}
