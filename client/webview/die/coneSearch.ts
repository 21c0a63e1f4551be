/** Finding one's way among the nodes of a cone, by name and by arrow key. */
import type { ConeLayout, PlacedNode } from '../../../server/src/views/drawing/layout.ts';
import { centreOf } from './camera.ts';

/** A net is found at its driver or, when that is not drawn, at its readers. From left to right. */
export function searchCone({ cone, nodes, wires }: ConeLayout, query: string): PlacedNode[] {
  const wanted = query.trim().toLowerCase();
  if (wanted === '') return [];
  const driven = new Set(wires.map(({ net }) => net));
  return nodes
    .filter(({ node }) => {
      const pins = [...node.outputs, ...node.inputs.filter(({ net }) => !driven.has(net))];
      const names = [
        node.name,
        node.caption,
        node.observation?.place ?? '',
        ...pins.map(({ net }) => cone.nets[net].name),
      ];
      return names.some((name) => name.toLowerCase().includes(wanted));
    })
    .sort((a, b) => a.x - b.x || a.y - b.y);
}

/** Left and right follow a wire, on the error path if there is one; up and down go to the nearest node that way. */
export function neighbour(
  { nodes, wires }: ConeLayout,
  from: PlacedNode,
  dx: number,
  dy: number,
): PlacedNode | undefined {
  const { id } = from.node;
  const origin = centreOf(from);
  const wired = new Set(
    wires
      .filter((wire) => (dx > 0 ? wire.from : wire.to) === id)
      .map((wire) => (dx > 0 ? wire.to : wire.from)),
  );
  const offsetOf = (placed: PlacedNode): [number, number] => [
    centreOf(placed).x - origin.x,
    centreOf(placed).y - origin.y,
  ];
  const cost = (placed: PlacedNode): number => {
    const [x, y] = offsetOf(placed).map(Math.abs);
    if (dx === 0) return 3 * x + y;
    const preference = wired.has(placed.node.id) ? Number(!placed.node.onErrorPath) : 2;
    return 1e6 * preference + x + 3 * y;
  };
  const ahead = nodes.filter((placed) => dx * offsetOf(placed)[0] + dy * offsetOf(placed)[1] > 8);
  return ahead.sort((a, b) => cost(a) - cost(b)).at(0);
}
