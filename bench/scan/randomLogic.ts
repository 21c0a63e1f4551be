/** Blocks of random gates, for the designs that the benchmarks make. */
import type { Random } from '../../server/src/formats/random.ts';

export interface Cell {
  readonly type: string;
  readonly name: string;
  /** The net on each pin. The output is Y or Q. */
  readonly pins: Readonly<Record<string, string>>;
}

const TYPES = ['NAND2', 'NAND2', 'NAND2', 'NOR2', 'NOR2', 'AND2', 'OR2', 'XOR2', 'XOR2', 'INV'];

export function cellText({ type, name, pins }: Cell): string {
  const connections = Object.entries(pins).map(([pin, net]) => `.${pin}(${net})`);
  return `${type} ${name} (${connections.join(', ')});`;
}

/** Every net of a layer feeds the next, so that none is left unobserved. */
export function randomLogic(
  block: string,
  sources: readonly string[],
  { gates, outputs, layers }: { readonly gates: number; readonly outputs: number; readonly layers: number },
  random: Random,
): { cells: Cell[]; last: readonly string[] } {
  const cells: Cell[] = [];
  const earlier = [...sources];
  let last = sources;
  for (let layer = 0; layer < layers; layer++) {
    const width = layer === layers - 1 ? outputs : Math.round((gates - outputs) / (layers - 1));
    const previous = last;
    last = Array.from({ length: width }, (_, index) => {
      const Y = `${block}_n${layer}_${index}`;
      const second = previous[index + width];
      const type = second ? random.pick(TYPES.slice(0, -1)) : random.pick(TYPES);
      const A = previous[index % previous.length];
      const pins: Cell['pins'] = type === 'INV' ? { A, Y } : { A, B: second ?? random.pick(earlier), Y };
      cells.push({ type, name: `${block}_g${layer}_${index}`, pins });
      return Y;
    });
    earlier.push(...last);
  }
  return { cells, last };
}
