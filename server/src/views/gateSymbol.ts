/** Chooses a cell's symbol from its truth table, since every library names its cells differently. */
import { X } from '../design/logic.ts';
import type { GateSymbol } from '../protocol/cone.ts';

export interface SymbolPlan {
  readonly symbol: GateSymbol;
  /** Indexes of the cell's inputs, from top to bottom. */
  readonly order: readonly number[];
  /** Bit k is set when input k has a bubble. */
  readonly invertedInputs: number;
  readonly invertedOutput: boolean;
}

type Table = readonly number[];

const bitsOf = (mask: number): number[] =>
  [...Array(32 - Math.clz32(mask)).keys()].filter((bit) => (mask >> bit) & 1);
const rowsWhere = (table: Table, value: number): number[] =>
  [...table.keys()].filter((row) => table[row] === value);

/** Without a table, or with one that no standard symbol has, the cell is a box. */
export function planSymbol(inputs: number, truthTable?: ArrayLike<number>): SymbolPlan {
  const order = [...Array(inputs).keys()];
  const box: SymbolPlan = { symbol: { shape: 'box' }, order, invertedInputs: 0, invertedOutput: false };
  const table = Array.from(truthTable ?? []);
  if (inputs === 0 || table.length === 0 || table.includes(X)) return box;
  return { ...box, ...(asParity(table) ?? asAndOr(table) ?? asMultiplexer(table) ?? asTwoLevel(table)) };
}

function asParity(table: Table): Partial<SymbolPlan> | undefined {
  if (table.some((value, row) => value !== (table[0] ^ (bitsOf(row).length & 1)))) return undefined;
  return { symbol: { shape: table.length === 2 ? 'buffer' : 'xor' }, invertedOutput: table[0] === 1 };
}

/** One row differs from all others. Of De Morgan's two drawings, takes that with fewer input bubbles. */
function asAndOr(table: Table): Partial<SymbolPlan> | undefined {
  const odd = [0, 1].map((value) => rowsWhere(table, value)).find((rows) => rows.length === 1);
  if (!odd) return undefined;
  const [ones] = odd;
  const zeros = ones ^ (table.length - 1);
  return bitsOf(zeros).length <= bitsOf(ones).length
    ? { symbol: { shape: 'and' }, invertedInputs: zeros, invertedOutput: table[ones] === 0 }
    : { symbol: { shape: 'or' }, invertedInputs: ones, invertedOutput: table[ones] === 1 };
}

function asMultiplexer(table: Table): Partial<SymbolPlan> | undefined {
  if (table.length !== 8) return undefined;
  for (const select of [0, 1, 2]) {
    for (const low of [(select + 1) % 3, (select + 2) % 3]) {
      const high = 3 - select - low;
      const chosen = (row: number): number => (row >> ((row >> select) & 1 ? high : low)) & 1;
      if (table.some((value, row) => value !== (chosen(row) ^ table[0]))) continue;
      return { symbol: { shape: 'mux' }, order: [low, high, select], invertedOutput: table[0] === 1 };
    }
  }
  return undefined;
}

/** AND-OR, OR-AND and their inverses. An OR-AND is the dual of an AND-OR, whose table is the same read backwards. */
function asTwoLevel(table: Table): Partial<SymbolPlan> | undefined {
  const forms = [
    { shape: 'and-or', terms: disjointTerms(table) },
    { shape: 'or-and', terms: disjointTerms(table.toReversed()) },
  ] as const;
  const form = forms.find(({ terms }) => terms);
  if (!form?.terms) return undefined;
  const groups = form.terms.map(bitsOf).sort((a, b) => a[0] - b[0]);
  return {
    symbol: { shape: form.shape, groups: groups.map((group) => group.length) },
    order: groups.flat(),
    invertedOutput: table[0] === 1,
  };
}

/** The products, if the table leaves its first value exactly on a sum of products that use each input once. */
function disjointTerms(table: Table): number[] | undefined {
  const terms: number[] = [];
  let used = 0;
  for (const [row, value] of table.entries()) {
    const isCovered = terms.some((term) => (row & term) === term);
    if (isCovered === (value !== table[0])) continue;
    if (isCovered || row & used) return undefined;
    terms.push(row);
    used |= row;
  }
  return used === table.length - 1 ? terms : undefined;
}
