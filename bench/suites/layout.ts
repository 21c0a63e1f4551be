/** How far a real layout shrinks what the lab must inspect, and whether the true spot survives. */

import { predictFailures } from '../../server/src/defects/replay.ts';
import { boxOf, type Geometry, gapBetween } from '../../server/src/design/layout/layout.ts';
import { findNet, netName } from '../../server/src/design/lookup.ts';
import type { LayoutKnowledge } from '../../server/src/diagnosis/evidence/layoutKnowledge.ts';
import { Random } from '../../server/src/formats/random.ts';
import type { Candidate, WireSegment } from '../../server/src/protocol/report.ts';
import { lengthOf } from '../../server/src/volume/blame.ts';
import type { LoadedProject } from '../../server/src/workspace/project/loadProject.ts';
import { diagnoseDefect } from '../diagnoseDefect.ts';
import { writeCaravelProject } from '../layout/caravel.ts';
import { type PhysicalDefect, PhysicalDefects } from '../layout/physicalDefects.ts';
import { hasCorpus, loadOrFail, mean, median, printTable } from '../support.ts';

const DIES = 300;

interface Score {
  readonly candidates: number;
  readonly nets: number;
  readonly microns: number;
  readonly isNamed: boolean;
  readonly isNamedFirst: boolean;
  readonly holdsSpot: boolean;
}

export async function run(): Promise<void> {
  if (!hasCorpus()) return;
  const loaded = loadOrFail(writeCaravelProject());
  const { layout } = loaded;
  if (!layout?.geometry) throw new Error('The layout did not load.');
  const source = new PhysicalDefects(loaded, layout.geometry, new Random(2));
  const draws = { bridge: () => source.bridge(), open: () => source.open() };
  const rows = Object.entries(draws).flatMap(([kind, draw]) => {
    const defects: PhysicalDefect[] = [];
    while (defects.length < DIES) {
      const drawn = draw();
      if (drawn && predictFailures(loaded, [drawn.defect], 0).length > 0) defects.push(drawn);
    }
    return [false, true].map((usesLayout) => {
      const scores = defects.map((defect) => score(loaded, layout, defect, usesLayout));
      const share = (key: keyof Score): number => mean(scores.map((entry) => Number(entry[key])));
      const sizes = [
        share('candidates'),
        share('nets'),
        share('microns'),
        median(scores.map(({ microns }) => microns)),
      ];
      return [
        kind,
        usesLayout ? 'yes' : 'no',
        ...sizes,
        share('isNamed'),
        share('isNamedFirst'),
        share('holdsSpot'),
      ];
    });
  });
  console.log(
    `caravel_clocking as full scan, ${DIES} dies of each kind. A bridge is named when one candidate has both nets.`,
  );
  printTable(
    [
      'defect',
      'layout',
      'candidates',
      'nets',
      'wire, mean µm',
      'median µm',
      'named',
      'named first',
      'spot kept',
    ],
    rows,
  );
}

/** Without the layout, the lab has to follow every listed net from end to end. */
function score(
  loaded: LoadedProject,
  layout: LayoutKnowledge,
  truth: PhysicalDefect,
  usesLayout: boolean,
): Score {
  const { circuit } = loaded;
  const report = diagnoseDefect({ ...loaded, layout: usesLayout ? layout : undefined }, truth.defect);
  const candidates = report.defects.flatMap((defect) => defect.candidates);
  const nets = new Set(candidates.flatMap(({ sites }) => sites.flatMap(({ net }) => net ?? [])));
  const listed = usesLayout
    ? candidates.flatMap((candidate) => candidate.wires ?? [])
    : [...nets].flatMap((net) => layout.wiresOfNet(findNet(circuit, net)));
  const wires = [...new Map(listed.map((wire) => [JSON.stringify(wire), wire])).values()];
  const names = ({ sites }: Candidate): boolean =>
    truth.nets.every((wanted) => sites.some(({ net }) => net === netName(circuit, wanted)));
  return {
    candidates: candidates.length,
    nets: nets.size,
    microns: wires.reduce((sum, wire) => sum + lengthOf(wire), 0),
    isNamed: candidates.some(names),
    isNamedFirst: candidates.slice(0, 1).some(names),
    holdsSpot: wires.some((wire) => passesThrough(wire, truth, layout)),
  };
}

function passesThrough(
  wire: WireSegment,
  { nets, spot, radius }: PhysicalDefect,
  layout: LayoutKnowledge,
): boolean {
  const margin = radius / (layout.geometry as Geometry).unitsPerMicron;
  return nets
    .flatMap((net) => layout.segments(net, [spot]))
    .some(
      (at) => at.net === wire.net && at.layer === wire.layer && gapBetween(boxOf(at), boxOf(wire)) <= margin,
    );
}
