/** A maze router on a grid of tracks. Even layers run vertically, and odd ones horizontally. */

export type GridPoint = readonly [x: number, y: number, layer: number];

const VIA_COST = 3;

/** For each net's terminals: paths from each further terminal to what is already routed. Throws if one is walled in. */
export function route(
  nets: readonly (readonly GridPoint[])[],
  [width, height, layers]: GridPoint,
): GridPoint[][][] {
  const keyOf = ([x, y, layer]: GridPoint): number => (layer * height + y) * width + x;
  const owner = new Map<number, number>();
  for (const [net, terminals] of nets.entries())
    for (const terminal of terminals) owner.set(keyOf(terminal), net);

  const stepsFrom = ([x, y, layer]: GridPoint): [GridPoint, number][] =>
    [-1, 1].flatMap((step): [GridPoint, number][] => [
      [layer % 2 === 0 ? [x, y + step, layer] : [x + step, y, layer], 1],
      [[x, y, layer + step], VIA_COST],
    ]);
  const isOnGrid = (point: GridPoint): boolean =>
    point.every((value, axis) => value >= 0 && value < [width, height, layers][axis]);

  const pathFrom = (start: GridPoint, net: number, tree: ReadonlySet<number>): GridPoint[] => {
    const cameFrom = new Map<number, GridPoint | undefined>();
    const byCost: [GridPoint, GridPoint | undefined][][] = [[[start, undefined]]];
    for (let cost = 0; cost < byCost.length; cost++) {
      for (const [point, before] of byCost[cost] ?? []) {
        if (cameFrom.has(keyOf(point))) continue;
        cameFrom.set(keyOf(point), before);
        if (tree.has(keyOf(point))) {
          const path = [point];
          for (let at = before; at; at = cameFrom.get(keyOf(at))) path.push(at);
          return path;
        }
        for (const [next, price] of stepsFrom(point)) {
          if (!isOnGrid(next) || (owner.get(keyOf(next)) ?? net) !== net) continue;
          byCost[cost + price] ??= [];
          byCost[cost + price].push([next, point]);
        }
      }
    }
    throw new Error(`The terminal at ${start} cannot be routed.`);
  };

  // A terminal keeps the track above it, so that no earlier net can wall it in.
  for (const [net, terminals] of nets.entries())
    for (const [x, y] of terminals) owner.set(keyOf([x, y, 1]), net);
  return nets.map(([first, ...rest], net) => {
    const tree = new Set(first ? [keyOf(first)] : []);
    const distance = ([x, y]: GridPoint): number => Math.abs(x - first[0]) + Math.abs(y - first[1]);
    return rest
      .sort((a, b) => distance(a) - distance(b))
      .map((terminal) => {
        const path = pathFrom(terminal, net, tree);
        for (const key of path.map(keyOf)) {
          tree.add(key);
          owner.set(key, net);
        }
        return path;
      });
  });
}
