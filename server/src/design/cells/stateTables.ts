/** Turns the rows of a UDP or a Liberty statetable into gates, a latch or a flip-flop, by what they do on binary inputs. */
import type { TableRow } from '../../formats/netlist.ts';
import { InputError, quoted } from '../../formats/problems.ts';
import { X } from '../logic.ts';
import type { CellDefinition, DefinedState } from './definition.ts';
import { DONT_CARE, synthesise } from './synthesise.ts';

export const MAX_TABLE_INPUTS = 10;

/** The Level stored once a change of input `changed` has led to the inputs `row`. */
export type NextState = (row: number, changed: number, stored: number) => number;

/** In a UDP, level rows outrank edge rows. */
function lookUp(rows: readonly TableRow[], row: number, changed: number, state: number): number {
  const matches = ({ inputs, state: from }: TableRow): boolean =>
    (from?.includes(`${state}`) ?? true) &&
    inputs.every((entry, bit) => {
      const now = (row >> bit) & 1;
      const [before, after] = entry.split('>');
      return after === undefined
        ? before.includes(`${now}`)
        : bit === changed && before.includes(`${1 - now}`) && after.includes(`${now}`);
    });
  const found = rows.filter(matches);
  const output =
    (found.find(({ inputs }) => !inputs.some((entry) => entry.includes('>'))) ?? found[0])?.output ?? 'x';
  if (output === '-') return state;
  return output === 'x' ? X : Number(output);
}

export const nextStateOfUdp =
  (rows: readonly TableRow[]): NextState =>
  (row, changed, stored) =>
    lookUp(rows, row, changed, stored);

export function combinationalTable(
  cell: CellDefinition,
  inputs: readonly number[],
  rows: readonly TableRow[],
): number {
  return synthesise(
    cell.graph,
    inputs,
    new Uint8Array(1 << inputs.length).map((_, row) => lookUp(rows, row, -1, 0)),
  );
}

export function sequentialTable(
  cell: CellDefinition,
  inputs: readonly number[],
  nextState: NextState,
  state: DefinedState,
): void {
  const size = 1 << inputs.length;
  /** By row, changed input and stored bit. */
  const next = Array.from({ length: size }, (_, row) =>
    inputs.map((_input, bit) => [0, 1].map((stored) => nextState(row, bit, stored))),
  );
  const forced = forcedValues(next);
  const build = (entry: (row: number) => number, of = inputs): number =>
    synthesise(
      cell.graph,
      of,
      new Uint8Array(1 << of.length).map((_, row) => entry(row)),
    );
  // Rows that no change of input defines, such as with the power off, are never met.
  const isDefined = (row: number): boolean => next[row].flat().some((value) => value !== X);
  const when = (holds: (row: number) => boolean): number =>
    build((row) => (isDefined(row) ? Number(holds(row)) : DONT_CARE));

  const edges = activeEdges(next, forced);
  if (edges.length > 1) {
    throw new InputError(
      cell.location ?? { file: '', line: 1 },
      `The table of ${quoted(cell.name)} stores on more than one clock edge, which is not supported. If its logic is not needed, list the cell under "blackBoxes" in the project file.`,
    );
  }
  if (edges.length === 1) {
    const [{ clock, level }] = edges;
    state.clock = inputs[clock] ^ (1 - level);
    state.clear = when((at) => forced[at] === 0);
    state.preset = when((at) => forced[at] === 1);
    state.data = build(
      (at) => {
        const clocked = ((at % size) & ~(1 << clock)) | (level << clock);
        const value = next[clocked][clock][at >> inputs.length];
        return forced[clocked] !== X || !isDefined(clocked) ? DONT_CARE : value;
      },
      [...inputs, state.source],
    );
    return;
  }
  state.isLatch = true;
  state.clock = when((row) => forced[row] !== X);
  state.data = build((row) => (forced[row] === X ? DONT_CARE : forced[row]));
}

/** The changes of an input that alter the stored bit, other than by leading to inputs that force it. */
function activeEdges(
  next: readonly number[][][],
  forced: readonly number[],
): { clock: number; level: number }[] {
  const edges = new Set<number>();
  next.forEach((byInput, row) => {
    byInput.forEach((values, bit) => {
      const before = forced[row ^ (1 << bit)];
      const alters = values.some((value, stored) => value === 1 - stored && before !== value);
      if (forced[row] === X && alters) edges.add(2 * bit + ((row >> bit) & 1));
    });
  });
  return [...edges].map((edge) => ({ clock: edge >> 1, level: edge & 1 }));
}

/** By row: the value that those inputs hold the bit at, however they were reached; X where it depends on the past. */
function forcedValues(next: readonly number[][][]): number[] {
  const forced = next.map((byInput): number => {
    const set = byInput.find(([fromZero, fromOne]) => fromZero === 1 || fromOne === 0);
    return set ? Number(set[0] === 1) : X;
  });
  for (let isSettled = false; !isSettled; ) {
    isSettled = true;
    next.forEach((byInput, row) => {
      const isEscaped = byInput.some((values, bit) =>
        values.some((value, stored) => value === 1 - forced[row] && forced[row ^ (1 << bit)] !== 1 - stored),
      );
      if (forced[row] === X || !isEscaped) return;
      forced[row] = X;
      isSettled = false;
    });
  }
  return forced;
}
