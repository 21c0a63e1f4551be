/** One net's route as a graph: wires split at every junction, with the net's pins attached. */
import { groupBy } from '../../formats/grouping.ts';
import type { Point } from '../../formats/layout/def.ts';
import { type Circuit, NONE } from '../circuit.ts';
import { readersOf } from '../lookup.ts';
import { type Box, boxOf, cellBox, type Geometry, gapBetween, type Piece, piecesOf } from './layout.ts';
import { pinShapes } from './placement.ts';

/** A reader of a net: an input pin, or an output of the design. */
export type Reader = { readonly pin: number } | { readonly port: number };

export interface RouteNode {
  readonly edges: RouteEdge[];
  /** The reader here. Without the shapes of the pins on which one cell reads the net, all of them are listed. */
  readers?: readonly Reader[];
}

export interface RouteEdge {
  readonly ends: readonly [RouteNode, RouteNode];
  /** Absent for the link from a wire to a pin. */
  readonly piece?: Piece;
}

interface Junction extends RouteNode {
  readonly layer: number;
  readonly point: Point;
}

function link(first: RouteNode, second: RouteNode, piece?: Piece): void {
  const edge: RouteEdge = { ends: [first, second], piece };
  first.edges.push(edge);
  second.edges.push(edge);
}

/** The driver's node, and how many nodes have readers. Undefined when the net has no route, or an end is not placed. */
export function routeGraph(
  geometry: Geometry,
  circuit: Circuit,
  net: number,
): { root: RouteNode; sinks: number } | undefined {
  const junctions = junctionsOf(piecesOf(geometry, net));
  if (junctions.length === 0) return undefined;
  const { root, readers } = terminalsOf(geometry, circuit, net, junctions);
  const unclaimed = new Set(junctions.filter(({ edges }) => edges.length === 1));
  const cellsFirst = [root, ...readers].sort((a, b) => Number(b.isCell) - Number(a.isCell));
  const contacts = new Map<Terminal, Junction[]>();
  for (const terminal of cellsFirst) {
    if (!terminal.box) return undefined;
    const inside = terminal.onPin ?? (terminal.isCell ? contactsIn(terminal.box, junctions) : []);
    const found =
      inside.length > 0 ? inside : [nearestTo(terminal.box, unclaimed.size > 0 ? [...unclaimed] : junctions)];
    for (const contact of found) unclaimed.delete(contact);
    contacts.set(terminal, found);
  }
  const rootNode: RouteNode = { edges: [] };
  let sinks = 0;
  for (const [terminal, touched] of contacts) {
    // A router may use one pin as a jumper between two contacts, which then belong together.
    for (const group of terminal.readers.length > 1 ? touched.map((contact) => [contact]) : [touched]) {
      const node = terminal === root ? rootNode : { edges: [], readers: terminal.readers };
      for (const contact of group) link(node, contact);
      if (terminal !== root) sinks++;
    }
  }
  return { root: rootNode, sinks };
}

const distance = (box: Box, { point }: Junction): number =>
  gapBetween(box, boxOf({ from: point, to: point }));

const nearestTo = (box: Box, junctions: readonly Junction[]): Junction =>
  junctions.reduce((best, next) => (distance(box, next) < distance(box, best) ? next : best));

/** Pins lie lowest in a cell, and the route ends there; or else it runs over the pin, somewhere on that layer. */
function contactsIn(box: Box, junctions: readonly Junction[]): Junction[] {
  const inside = junctions.filter((junction) => distance(box, junction) === 0);
  const lowest = Math.min(...inside.map(({ layer }) => layer));
  const low = inside.filter(({ layer }) => layer === lowest);
  const ends = low.filter(({ edges }) => edges.length === 1);
  return ends.length > 0 ? ends : low.slice(0, 1);
}

function contactsOn(
  geometry: Geometry,
  circuit: Circuit,
  pin: number,
  junctions: readonly Junction[],
): Junction[] {
  const shapes = pinShapes(geometry, circuit, pin);
  return junctions.filter((junction) =>
    shapes.some(
      ({ layer, box }) => layer === geometry.layers[junction.layer].name && distance(box, junction) === 0,
    ),
  );
}

interface Terminal {
  readonly box: Box | undefined;
  readonly isCell: boolean;
  /** Where the route meets the pin's own shapes. */
  readonly onPin?: Junction[];
  readonly readers: readonly Reader[];
}

function terminalsOf(
  geometry: Geometry,
  circuit: Circuit,
  net: number,
  junctions: readonly Junction[],
): { root: Terminal; readers: Terminal[] } {
  const { pins, nets, ports } = circuit;
  const atCell = (own: readonly number[], readersOn: (pins: readonly number[]) => Reader[]): Terminal[] => {
    const box = cellBox(geometry.placement, pins.instance[own[0]]);
    const contacts = own.map((pin) => contactsOn(geometry, circuit, pin, junctions));
    return contacts.every(({ length }) => length > 0)
      ? own.map((pin, index) => ({ box, isCell: true, onPin: contacts[index], readers: readersOn([pin]) }))
      : [{ box, isCell: true, readers: readersOn(own) }];
  };
  const atPort = (port: number, readers: Reader[]): Terminal => {
    const point = geometry.portPlaces[port];
    return { box: point && boxOf({ from: point, to: point }), isCell: false, readers };
  };
  const byInstance = groupBy(readersOf(circuit, net), (pin) => pins.instance[pin]);
  const outputs = ports.flatMap((port, index) =>
    port.net === net && port.readNode !== NONE ? [atPort(index, [{ port: index }])] : [],
  );
  const input = ports.findIndex((port) => port.net === net && port.driveNode !== NONE);
  return {
    root: nets.driver[net] === NONE ? atPort(input, []) : atCell([nets.driver[net]], () => [])[0],
    readers: [
      ...[...byInstance.values()].flatMap((own) => atCell(own, (list) => list.map((pin) => ({ pin })))),
      ...outputs,
    ],
  };
}

function junctionsOf(pieces: readonly Piece[]): Junction[] {
  const byPlace = new Map<string, Junction>();
  const byLine = new Map<string, Junction[]>();
  const junctionAt = (layer: number, point: Point): Junction => {
    const known = byPlace.get(`${layer} ${point}`);
    if (known) return known;
    const junction: Junction = { layer, point, edges: [] };
    byPlace.set(`${layer} ${point}`, junction);
    for (const axis of [0, 1]) {
      const line = `${layer} ${axis} ${point[axis]}`;
      byLine.set(line, [...(byLine.get(line) ?? []), junction]);
    }
    return junction;
  };
  const ends = pieces.map(({ layer, upper, from, to }) => [junctionAt(layer, from), junctionAt(upper, to)]);
  pieces.forEach((piece, index) => {
    const { layer, upper, from, to } = piece;
    const fixed = from[0] === to[0] ? 0 : 1;
    const along = ({ point }: Junction): number => point[1 - fixed];
    const [start, end] = ends[index];
    const stops =
      layer !== upper || from[fixed] !== to[fixed]
        ? ends[index]
        : (byLine.get(`${layer} ${fixed} ${from[fixed]}`) ?? [])
            .filter((stop) => (along(stop) - along(start)) * (along(stop) - along(end)) <= 0)
            .sort((a, b) => along(a) - along(b));
    for (let at = 1; at < stops.length; at++) {
      const [first, second] = [stops[at - 1], stops[at]];
      // Overlapping wires are one piece of metal, not a loop.
      if (!first.edges.some((edge) => edge.ends.includes(second)))
        link(first, second, { layer, upper, from: first.point, to: second.point });
    }
  });
  return [...byPlace.values()];
}
