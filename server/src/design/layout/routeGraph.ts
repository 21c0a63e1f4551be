/** One net's route as a graph: wires split at every junction, with the net's pins attached. */
import type { Point } from '../../formats/layout/def.ts';
import { type Circuit, NONE } from '../circuit.ts';
import { readersOf } from '../lookup.ts';
import { type Box, boxOf, cellBox, type Geometry, gapBetween, type Piece, piecesOf } from './layout.ts';

/** A reader of a net: an input pin, or an output of the design. */
export type Reader = { readonly pin: number } | { readonly port: number };

export interface RouteNode {
  readonly edges: RouteEdge[];
  /** The reader here. Where one cell reads the net on several pins, DEF does not say which is where, so all are listed. */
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
  const lowest = junctions.reduce((least, { layer }) => Math.min(least, layer), Number.POSITIVE_INFINITY);
  const deadEnds = junctions.filter(({ edges }) => edges.length === 1);
  const contacts = junctions.filter(
    ({ layer, edges }) =>
      layer === lowest && (edges.length === 1 || edges.some(({ piece }) => piece?.upper !== layer)),
  );
  const { root, readers } = terminalsOf(geometry, circuit, net);
  let sinks = 0;
  let rootNode: RouteNode | undefined;
  for (const terminal of [root, ...readers]) {
    const { box, isCell } = terminal;
    if (!box) return undefined;
    const distance = ({ point }: Junction): number => gapBetween(box, boxOf({ from: point, to: point }));
    const inside = isCell ? contacts.filter((contact) => distance(contact) === 0) : [];
    const choices = isCell && deadEnds.length > 0 ? deadEnds : junctions;
    const touched =
      inside.length > 0 ? inside : [choices.reduce((a, b) => (distance(b) < distance(a) ? b : a))];
    // A router may use one pin as a jumper between two contacts, which then belong together.
    for (const group of terminal.readers.length > 1 ? touched.map((contact) => [contact]) : [touched]) {
      const node: RouteNode = { edges: [] };
      for (const contact of group) link(node, contact);
      if (terminal === root) rootNode = node;
      else {
        node.readers = terminal.readers;
        sinks++;
      }
    }
  }
  return rootNode && { root: rootNode, sinks };
}

interface Terminal {
  readonly box: Box | undefined;
  readonly isCell: boolean;
  readonly readers: readonly Reader[];
}

function terminalsOf(
  geometry: Geometry,
  circuit: Circuit,
  net: number,
): { root: Terminal; readers: Terminal[] } {
  const { pins, nets, ports } = circuit;
  const atCell = (instance: number, readers: Reader[]): Terminal => {
    return { box: cellBox(geometry.placement, instance), isCell: true, readers };
  };
  const atPort = (port: number, readers: Reader[]): Terminal => {
    const point = geometry.portPlaces[port];
    return { box: point && boxOf({ from: point, to: point }), isCell: false, readers };
  };
  const byInstance = new Map<number, Reader[]>();
  for (const pin of readersOf(circuit, net))
    byInstance.set(pins.instance[pin], [...(byInstance.get(pins.instance[pin]) ?? []), { pin }]);
  const outputs = ports.flatMap((port, index) =>
    port.net === net && port.readNode !== NONE ? [atPort(index, [{ port: index }])] : [],
  );
  const input = ports.findIndex((port) => port.net === net && port.driveNode !== NONE);
  return {
    root: nets.driver[net] === NONE ? atPort(input, []) : atCell(pins.instance[nets.driver[net]], []),
    readers: [...Array.from(byInstance, ([instance, readers]) => atCell(instance, readers)), ...outputs],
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
