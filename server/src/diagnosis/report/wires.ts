/** Gives a candidate its layers and coordinates. */

import { wiresOf } from '../../defects/registry.ts';
import type { WireSegment } from '../../protocol/report.ts';
import { mayHideIn } from '../evidence/flips.ts';
import { type Hypothesis, scoreOf } from '../evidence/hypothesis.ts';
import type { Scene } from '../evidence/symptoms.ts';
import type { Rival } from './rivals.ts';

/** In log odds: one in twenty. */
const CLOSE_BEHIND = 3;

/** A candidate stands for every kind of defect at its places, so it has the wires of those that are not far behind. */
export function wiresOfRival(
  scene: Scene,
  { kind, tied, partners }: Rival,
  ranked: readonly Hypothesis[],
): WireSegment[] {
  const { layout } = scene.subject;
  if (!layout) return [];
  if (partners) return layout.wiresOfNet(tied[0].place);
  const places = new Set(tied.map(({ place }) => place));
  const isCloseBehind = (other: Hypothesis): boolean =>
    places.has(other.place) &&
    other.defect.kind !== kind &&
    scoreOf(other) >= scoreOf(tied[0]) - CLOSE_BEHIND;
  const wires = [...tied, ...ranked.filter(isCloseBehind)].flatMap(({ defect }) =>
    wiresOf(scene.subject, layout, defect, mayHideIn(scene)),
  );
  return [
    ...new Map(wires.map((wire) => [`${wire.net} ${wire.layer} ${wire.from} ${wire.to}`, wire])).values(),
  ];
}
