/** Places a circuit's cells in rows, by simulated annealing. Lengths are in routing tracks. */
import type { Circuit } from '../../server/src/design/circuit.ts';
import { readersOf } from '../../server/src/design/lookup.ts';
import { Random } from '../../server/src/formats/random.ts';

export const ROW_HEIGHT = 8;
export const MARGIN = 4;
const CELLS_PER_ROW = 18;
const MOVES = 60_000;

export interface Floorplan {
  /** By instance: its lower left corner. */
  readonly corners: readonly (readonly [number, number])[];
  readonly rows: number;
  readonly width: number;
  readonly height: number;
}

/** `widths` is by instance. Each row holds as many cells as the next, spread over its length. */
export function place(circuit: Circuit, widths: readonly number[]): Floorplan {
  const { nets, pins } = circuit;
  const rows = Math.ceil(widths.length / CELLS_PER_ROW);
  const order = [...widths.keys()];
  const rowOf = (row: number): number[] => order.slice(row * CELLS_PER_ROW, (row + 1) * CELLS_PER_ROW);
  const usedBy = (row: number): number => rowOf(row).reduce((sum, instance) => sum + widths[instance], 0);
  const length = Math.ceil((1.3 * widths.reduce((sum, width) => sum + width)) / rows);
  const corners = widths.map((): [number, number] => [0, 0]);
  const spread = (row: number): void => {
    const gap = (length - usedBy(row)) / rowOf(row).length;
    let x = MARGIN + gap / 2;
    for (const instance of rowOf(row)) {
      corners[instance] = [Math.floor(x), MARGIN + row * ROW_HEIGHT];
      x += widths[instance] + gap;
    }
  };
  const members = Array.from(nets.driver, (driver, net) =>
    [driver, ...readersOf(circuit, net)].filter((pin) => pin >= 0).map((pin) => pins.instance[pin]),
  ).filter(({ length: count }) => count > 1);
  const span = (values: readonly number[]): number => Math.max(...values) - Math.min(...values);
  const cost = (): number => {
    let total = 0;
    for (let row = 0; row < rows; row++) {
      spread(row);
      total += 100 * Math.max(0, usedBy(row) - length);
    }
    for (const net of members)
      for (const axis of [0, 1]) total += span(net.map((instance) => corners[instance][axis]));
    return total;
  };

  const random = new Random(1);
  let present = cost();
  for (let move = 0; move < MOVES; move++) {
    const [first, second] = [random.below(order.length), random.below(order.length)];
    const swap = (): void => {
      [order[first], order[second]] = [order[second], order[first]];
    };
    swap();
    const next = cost();
    const temperature = 30 * 0.02 ** (move / MOVES);
    if (random.chance(Math.exp((present - next) / temperature))) present = next;
    else swap();
  }
  cost();
  return { corners, rows, width: length + 2 * MARGIN, height: rows * ROW_HEIGHT + 2 * MARGIN };
}
