/** Gives a candidate its layers and coordinates. */

import { wiresOf } from '../../defects/registry.ts';
import type { WireSegment } from '../../protocol/report.ts';
import type { Hypothesis } from '../evidence/hypothesis.ts';
import type { Symptoms } from '../evidence/symptoms.ts';
import type { Weighed } from '../posterior.ts';
import type { Listed } from './listing.ts';

/** Of the likeliest explanation at its places. */
const CLOSE_BEHIND = 0.05;

/**
 * A candidate stands for every kind of defect at its places, so it has the wires of those that are not far behind.
 * The symptoms are those that the die's other defects leave.
 */
export function wiresOfCandidate(
  { subject, flips }: Symptoms,
  { kind, tied, partners }: Listed,
  entries: readonly Weighed<Hypothesis>[],
): WireSegment[] {
  const { layout } = subject;
  if (!layout) return [];
  if (partners) return layout.wiresOfNet(tied[0].place);
  const places = new Set(tied.map(({ place }) => place));
  const least = CLOSE_BEHIND * (entries.find(({ item }) => item === tied[0])?.probability ?? 0);
  const behind = entries.filter(
    ({ item, probability }) => places.has(item.place) && item.kind !== kind && probability >= least,
  );
  const wires = [...tied, ...behind.map(({ item }) => item)].flatMap(({ defect }) =>
    wiresOf(subject, layout, defect, flips.mayHide),
  );
  return [
    ...new Map(wires.map((wire) => [`${wire.net} ${wire.layer} ${wire.from} ${wire.to}`, wire])).values(),
  ];
}
