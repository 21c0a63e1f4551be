/** Gives a candidate its layers and coordinates. */
import type { WireSegment } from '../protocol/report.ts';
import type { Site } from '../simulation/defect.ts';
import type { Rival } from './rivals.ts';
import type { Scene } from './scene.ts';

/** A floating branch reads the right value about half of the time, so it can pass this many patterns by luck. */
const LUCKY_PASSES = 5;

export function wiresOfRival(scene: Scene, { tied, partners }: Rival): WireSegment[] {
  const { layout } = scene.subject;
  if (!layout) return [];
  if (partners) return layout.wiresOfNet(tied[0].place);
  const mayHide = (site: Site): boolean =>
    scene.responses.inverted(site).filter(({ gain }) => gain < 0).length <= LUCKY_PASSES;
  const wires = tied.flatMap(({ defect }) => layout.wiresOf(defect, mayHide));
  return [
    ...new Map(wires.map((wire) => [`${wire.net} ${wire.layer} ${wire.from} ${wire.to}`, wire])).values(),
  ];
}
