/** Gives a candidate its layers and coordinates. */
import type { WireSegment } from '../protocol/report.ts';
import { type Hypothesis, scoreOf } from './hypothesis.ts';
import type { MayHide } from './layoutKnowledge.ts';
import type { Rival } from './rivals.ts';
import type { Scene } from './scene.ts';

/** A floating branch reads the right value about half of the time, so it can pass this many patterns by luck. */
const LUCKY_PASSES = 5;
/** In log odds: one in twenty. */
const CLOSE_BEHIND = 3;

export function mayHideIn({ responses }: Scene): MayHide {
  return (site) => responses.inverted(site).filter(({ gain }) => gain < 0).length <= LUCKY_PASSES;
}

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
    layout.wiresOf(defect, mayHideIn(scene)),
  );
  return [
    ...new Map(wires.map((wire) => [`${wire.net} ${wire.layer} ${wire.from} ${wire.to}`, wire])).values(),
  ];
}
