/** Numbers the routing layers, and finds which two each via joins: from its definition, or else from its uses. */
import { BEYOND_VIA, type Def, NO_VIA } from '../../formats/layout/def.ts';
import type { Lef } from '../../formats/layout/lef.ts';
import type { ProblemList } from '../../formats/problems.ts';
import { orderLayers } from './layerOrder.ts';
import type { Layer, Pieces } from './layout.ts';

/** Uses of one via that are looked at to tell whether it leads up or down. */
const SAMPLE = 50;
/** Layer 0 stands for the cells' pins, for a file that names no layer below its lowest via. */
const PIN_LAYER = 'pin';

export function stackLayers(
  def: Def,
  lef: Lef | undefined,
  problems: ProblemList,
): { layers: Layer[]; pieces: Pieces } {
  const { words, trackPitch } = def;
  const names = orderLayers(def, lef, problems);
  const levels = new Map(names.map((name, index) => [words.id(name), index + 1]));
  const pieces = resolvePieces(def, levels, viaSpans(def, lef, levels));
  const layers = names.map((name, index) => {
    const microns = lef?.routingLayers[index].pitch;
    const stated = trackPitch.get(words.id(name)) ?? (microns && Math.round(microns * def.unitsPerMicron));
    return { name, pitch: stated ?? estimatePitch(pieces, index + 1) };
  });
  return { layers: [{ name: PIN_LAYER, pitch: 0 }, ...layers], pieces };
}

type Span = readonly [lower: number, upper: number];

/** By via. One that leads up from the layer it is written on finds more of its net there; one to a pin does not. */
function viaSpans(def: Def, lef: Lef | undefined, levels: ReadonlyMap<number, number>): Map<number, Span> {
  const { wires, nets } = def;
  const votes = new Map<number, { level: number; up: number; seen: number }>();
  for (let net = 0; net < nets.name.length; net++) {
    const first = nets.firstWire.data[net];
    const end = net + 1 < nets.name.length ? nets.firstWire.data[net + 1] : wires.layer.length;
    for (let wire = first; wire < end; wire++) {
      const via = wires.via.data[wire];
      const level = via === NO_VIA ? undefined : levels.get(wires.layer.data[wire]);
      if (level === undefined) continue;
      const vote = votes.get(via) ?? { level, up: 0, seen: 0 };
      votes.set(via, vote);
      if (vote.level !== level)
        votes.set(via, { level: Math.min(level, vote.level), up: SAMPLE, seen: SAMPLE });
      else if (vote.seen < SAMPLE) {
        vote.seen++;
        const goesOn = wire + 1 < end && wires.layer.data[wire + 1] === BEYOND_VIA;
        const isUp = (other: number): boolean => levels.get(wires.layer.data[other]) === level + 1;
        if ((goesOn && level === 1) || meets(def, wire, first, end, isUp)) vote.up++;
      }
    }
  }
  const spans = new Map<number, Span>();
  for (const [via, { level, up, seen }] of votes)
    spans.set(via, up > 0.8 * seen && level < levels.size ? [level, level + 1] : [level - 1, level]);
  const idOf = (name: string): number => def.words.id(name);
  const inLef = [...(lef?.viaLayers ?? [])].map(([via, layers]) => [idOf(via), layers.map(idOf)] as const);
  for (const [via, layers] of [...inLef, ...def.viaLayers]) {
    const known = layers.flatMap((layer) => levels.get(layer) ?? []).sort((a, b) => a - b);
    if (known[0] < known[known.length - 1]) spans.set(via, [known[0], known[known.length - 1]]);
  }
  return spans;
}

/** Whether one of the chosen wires between `first` and `end` covers the via's point. */
function meets(
  { wires }: Def,
  via: number,
  first: number,
  end: number,
  isChosen: (wire: number) => boolean,
): boolean {
  const { x1, y1, x2, y2 } = wires;
  const [x, y] = [x1.data[via], y1.data[via]];
  for (let wire = first; wire < end; wire++) {
    const isOn =
      (x - x1.data[wire]) * (x - x2.data[wire]) <= 0 && (y - y1.data[wire]) * (y - y2.data[wire]) <= 0;
    if (isOn && isChosen(wire)) return true;
  }
  return false;
}

function resolvePieces(
  { wires }: Def,
  levels: ReadonlyMap<number, number>,
  spans: ReadonlyMap<number, Span>,
): Pieces {
  const layer = new Uint8Array(wires.layer.length);
  const upper = new Uint8Array(layer.length);
  let level = 0;
  let cameUp = true;
  for (let wire = 0; wire < layer.length; wire++) {
    level = levels.get(wires.layer.data[wire]) ?? level;
    const via = wires.via.data[wire];
    if (via === NO_VIA) {
      layer[wire] = upper[wire] = level;
      continue;
    }
    // A via that is only ever reached through another is taken to lead the same way.
    const onward: Span = cameUp && level < levels.size ? [level, level + 1] : [Math.max(0, level - 1), level];
    [layer[wire], upper[wire]] = spans.get(via) ?? onward;
    cameUp = level === layer[wire];
    level = cameUp ? upper[wire] : layer[wire];
  }
  const [x1, y1, x2, y2] = [wires.x1, wires.y1, wires.x2, wires.y2].map((column) => column.toArray());
  return { layer, upper, x1, y1, x2, y2 };
}

/** The usual step between the lines that a layer's wires lie on, in the direction that most of their length runs. */
function estimatePitch({ layer, upper, x1, y1, x2, y2 }: Pieces, level: number): number {
  const [rows, columns] = [new Set<number>(), new Set<number>()];
  let horizontalLead = 0;
  for (let piece = 0; piece < layer.length; piece++) {
    if (layer[piece] !== level || upper[piece] !== level) continue;
    if (y1[piece] === y2[piece]) rows.add(y1[piece]);
    else columns.add(x1[piece]);
    horizontalLead += Math.abs(x2[piece] - x1[piece]) - Math.abs(y2[piece] - y1[piece]);
  }
  return usualStep(horizontalLead > 0 ? rows : columns);
}

/** The median distance from one of the coordinates to the next; 0 if there are not two. */
export function usualStep(coordinates: ReadonlySet<number>): number {
  const sorted = Int32Array.from(coordinates).sort();
  const steps = sorted.subarray(1).map((value, index) => value - sorted[index]);
  return steps.sort()[(steps.length - 1) >> 1] ?? 0;
}
