/** What a break in each piece of a net would cut off from its driver. */
import type { Circuit } from '../circuit.ts';
import type { Geometry, Piece } from './layout.ts';
import { type Reader, type RouteEdge, type RouteNode, routeGraph } from './routeGraph.ts';

/** The pieces whose break has one and the same effect. */
export interface Break {
  readonly pieces: readonly Piece[];
  /** For each end that is cut off, the readers that may be there: nearly always just one. */
  readonly cutOff: readonly (readonly Reader[])[];
}

interface Visit {
  readonly node: RouteNode;
  readonly entry?: RouteEdge;
  readonly order: number;
  readonly firstSink: number;
  /** The earliest node that this one's subtree reaches by another way. */
  low: number;
  nextEdge: number;
}

/** Undefined when the route does not reach every reader. A piece on a loop cuts nothing off, and is in no break. */
export function breaksOf(geometry: Geometry, circuit: Circuit, net: number): Break[] | undefined {
  const graph = routeGraph(geometry, circuit, net);
  if (!graph) return undefined;
  const sinks: (readonly Reader[])[] = [];
  const orders = new Map<RouteNode, number>();
  const stack: Visit[] = [];
  const enter = (node: RouteNode, entry?: RouteEdge): void => {
    stack.push({ node, entry, order: orders.size, low: orders.size, firstSink: sinks.length, nextEdge: 0 });
    orders.set(node, orders.size);
    if (node.readers) sinks.push(node.readers);
  };
  const breaks = new Map<string, { pieces: Piece[]; cutOff: Break['cutOff'] }>();
  const leave = ({ entry, low, order, firstSink }: Visit): void => {
    if (!entry?.piece || low < order || firstSink === sinks.length) return;
    const key = `${firstSink} ${sinks.length}`;
    if (!breaks.has(key)) breaks.set(key, { pieces: [], cutOff: sinks.slice(firstSink) });
    breaks.get(key)?.pieces.push(entry.piece);
  };

  enter(graph.root);
  while (stack.length > 0) {
    const visit = stack[stack.length - 1];
    const edge = visit.node.edges[visit.nextEdge++];
    if (!edge) {
      leave(visit);
      stack.pop();
      const parent = stack.at(-1);
      if (parent) parent.low = Math.min(parent.low, visit.low);
    } else if (edge !== visit.entry) {
      const far = edge.ends[edge.ends[0] === visit.node ? 1 : 0];
      const order = orders.get(far);
      if (order === undefined) enter(far, edge);
      else visit.low = Math.min(visit.low, order);
    }
  }
  return sinks.length === graph.sinks ? [...breaks.values()] : undefined;
}
