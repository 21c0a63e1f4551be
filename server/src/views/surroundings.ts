/** The wires, cells and pins that lie near a candidate's own. */
import { NONE } from '../design/circuit.ts';
import { type Box, boxOf, cellBox, gapBetween, pieceAt } from '../design/layout/layout.ts';
import { pinShapes } from '../design/layout/placement.ts';
import { pinName, pinsOf } from '../design/lookup.ts';
import type { Choice } from '../protocol/pages.ts';
import type { Surroundings } from '../protocol/physical.ts';
import type { WireSegment } from '../protocol/report.ts';
import type { DieCase } from './dieCase.ts';

/** In the pitch of the finest layer. */
const REACH = 40;
/** More would make the map slow. The nearest are kept. */
const MOST = { wires: 2500, cells: 150 };
/** Of a long net's pieces, only so many are measured from. */
const MOST_ANCHORS = 64;

export function buildSurroundings(
  { subject, diagnosis }: DieCase,
  { defect, candidate }: Choice,
): Surroundings {
  const { layout, circuit } = subject;
  const own = diagnosis.report.defects[defect]?.candidates[candidate]?.wires ?? [];
  if (!layout?.geometry || own.length === 0) return { layers: [], wires: [], cells: [], pins: [] };
  const { geometry } = layout;
  const units = geometry.unitsPerMicron;
  const pitches = geometry.layers.map(({ pitch }) => pitch).filter((pitch) => pitch > 0);
  const reach = REACH * Math.min(units, ...pitches);
  const anchors = own
    .filter((_, index) => index % Math.ceil(own.length / MOST_ANCHORS) === 0)
    .map(({ from, to }) =>
      boxOf({ from: [from[0] * units, from[1] * units], to: [to[0] * units, to[1] * units] }),
    );
  const bounds = boxOf({
    from: [Math.min(...anchors.map(({ left }) => left)), Math.min(...anchors.map(({ bottom }) => bottom))],
    to: [Math.max(...anchors.map(({ right }) => right)), Math.max(...anchors.map(({ top }) => top))],
  });

  /** Of the indexes below `count`. */
  const nearest = (count: number, boxAt: (index: number) => Box | undefined, most: number): number[] => {
    const near: { index: number; gap: number }[] = [];
    for (let index = 0; index < count; index++) {
      const box = boxAt(index);
      if (!box || gapBetween(box, bounds) > reach) continue;
      const gap = Math.min(...anchors.map((anchor) => gapBetween(box, anchor)));
      if (gap <= reach) near.push({ index, gap });
    }
    return near
      .sort((a, b) => a.gap - b.gap)
      .slice(0, most)
      .map(({ index }) => index);
  };

  const { pieces, firstPiece, endPiece, placement } = geometry;
  const netOfPiece = new Int32Array(pieces.layer.length).fill(NONE);
  for (const [net, first] of firstPiece.entries()) netOfPiece.fill(net, first, endPiece[net]);
  const pieceBox = (index: number): Box | undefined =>
    netOfPiece[index] === NONE ? undefined : boxOf(pieceAt(pieces, index));
  const instances = nearest(circuit.instances.count, (instance) => cellBox(placement, instance), MOST.cells);
  const shapesOf = (pin: number): WireSegment[] =>
    pinShapes(geometry, circuit, pin).map(({ layer, box }) => ({
      net: '',
      layer,
      instance: pinName(circuit, pin),
      from: [box.left / units, box.bottom / units],
      to: [box.right / units, box.top / units],
    }));
  return {
    layers: layout.layers,
    wires: nearest(netOfPiece.length, pieceBox, MOST.wires)
      .sort((a, b) => pieces.layer[a] - pieces.layer[b])
      .flatMap((index) => layout.segments(netOfPiece[index], [pieceAt(pieces, index)])),
    cells: instances.flatMap((instance) => layout.outlineOfCell(instance)),
    pins: instances
      .flatMap((instance) => [...pinsOf(circuit, instance, 'input'), ...pinsOf(circuit, instance, 'output')])
      .flatMap(shapesOf),
  };
}
