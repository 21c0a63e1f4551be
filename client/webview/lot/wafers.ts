import type { LotDie } from '../../../server/src/protocol/lot.ts';
import { identityText } from '../../../server/src/views/drawing/wording.ts';

/** `die` is an index into the lot's dies. Positions count from the wafer map's top left corner. */
export interface Spot {
  readonly die: number;
  readonly x: number;
  readonly y: number;
}

export interface Wafer {
  readonly name: string;
  readonly columns: number;
  readonly rows: number;
  /** The logs' own coordinates of the top left corner. */
  readonly left: number;
  readonly top: number;
  /** False for the dies whose logs give no position, which are just tiled. */
  readonly isPlaced: boolean;
  readonly spots: readonly Spot[];
}

/** All wafers share one frame, so that a position looks the same on each. */
export function wafersOf(dies: readonly LotDie[]): Wafer[] {
  const byName = new Map<string, Spot[]>();
  const unplaced: number[] = [];
  for (const [die, { lot, wafer, x, y }] of dies.entries()) {
    const name = identityText({ lot, wafer }) || 'wafer';
    if (x === undefined || y === undefined) unplaced.push(die);
    else if (byName.has(name)) byName.get(name)?.push({ die, x, y });
    else byName.set(name, [{ die, x, y }]);
  }
  const all = [...byName.values()].flat();
  const extreme = (axis: 'x' | 'y', pick: typeof Math.min): number =>
    all.reduce((most, spot) => pick(most, spot[axis]), all[0]?.[axis] ?? 0);
  const [left, top] = [extreme('x', Math.min), extreme('y', Math.min)];
  const frame = {
    columns: extreme('x', Math.max) - left + 1,
    rows: extreme('y', Math.max) - top + 1,
    left,
    top,
    isPlaced: true,
  };
  const wafers = [...byName]
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
    .map(([name, spots]) => ({
      name,
      ...frame,
      spots: spots.map(({ die, x, y }) => ({ die, x: x - left, y: y - top })),
    }));
  if (unplaced.length === 0) return wafers;

  const columns = Math.max(12, Math.ceil(Math.sqrt(unplaced.length)));
  const spots = unplaced.map((die, index) => ({ die, x: index % columns, y: Math.floor(index / columns) }));
  return [
    ...wafers,
    {
      name: 'no position in the log',
      columns,
      rows: Math.ceil(spots.length / columns),
      left: 0,
      top: 0,
      isPlaced: false,
      spots,
    },
  ];
}
