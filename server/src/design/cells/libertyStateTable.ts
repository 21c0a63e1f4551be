/** A Liberty statetable. Unlike a UDP's, its rows are in order of priority, and it may have several nodes. */
import type { LibertyGroup } from '../../formats/liberty/parser.ts';
import { InputError, quoted } from '../../formats/problems.ts';
import { invert, X } from '../logic.ts';
import type { CellDefinition } from './definition.ts';
import { MAX_TABLE_INPUTS, type NextState, sequentialTable } from './stateTables.ts';

interface Row {
  readonly inputs: readonly string[];
  /** Both by node. */
  readonly now: readonly string[];
  readonly next: readonly string[];
}

const ENTRIES: Readonly<Record<keyof Row, RegExp>> = {
  inputs: /^([LH-]|~?[RF])$/,
  now: /^[LH-]$/,
  next: /^[LHNX-]$/,
};
const OPPOSITE: Readonly<Record<string, string>> = { L: 'H', H: 'L' };

export const wordsOf = (text = ''): string[] => text.match(/\S+/g) ?? [];

function matches(entry: string, level: number, hasChanged: boolean): boolean {
  if (entry === '-') return true;
  if (entry === 'L' || entry === 'H') return level === Number(entry === 'H');
  const isThatEdge = hasChanged && level === Number(entry.endsWith('R'));
  return isThatEdge !== entry.startsWith('~');
}

export class StateTable {
  readonly inputs: readonly string[];
  readonly nodes: readonly string[];
  private readonly rows: readonly Row[];
  /** By node and what it is wired to. */
  private readonly stored = new Map<string, number>();

  constructor(
    private readonly cell: CellDefinition,
    private readonly group: LibertyGroup,
  ) {
    this.inputs = wordsOf(group.names[0]);
    this.nodes = wordsOf(group.names[1]);
    const rows = (group.attributes.get('table')?.value ?? '').split(',');
    this.rows = rows.filter((row) => row.trim() !== '').flatMap((row) => this.parseRow(row));
  }

  /**
   * The literal of a node in one copy of the table, which `copy` names. `wire` gives what that copy reads for a
   * column, inputs then nodes; for a node, undefined means the copy's own.
   */
  read(node: number, copy: string, wire: (column: number) => number | undefined): number {
    const complement = this.nodes.findIndex((_, other) => other < node && this.areOpposite(node, other));
    if (complement >= 0) return invert(this.read(complement, copy, wire));
    const key = `${node} ${copy}`;
    const known = this.stored.get(key);
    if (known !== undefined) return known;

    const state = this.cell.addState();
    this.stored.set(key, state.source);
    const others = [...this.nodes.keys()].filter(
      (other) => other !== node && this.rows.some(({ now }) => now[other] !== '-'),
    );
    if (this.inputs.length + others.length > MAX_TABLE_INPUTS)
      throw new InputError(this.group, `A statetable may read at most ${MAX_TABLE_INPUTS} inputs and nodes.`);
    const literals = [
      ...this.inputs.map((name, column) => wire(column) ?? this.refuseInput(name)),
      ...others.map((other) => wire(this.inputs.length + other) ?? this.read(other, copy, wire)),
    ];
    sequentialTable(this.cell, literals, this.nextStateOf(node, others), state);
    return state.source;
  }

  private refuseInput(name: string): never {
    throw new InputError(this.group, `The statetable's input ${quoted(name)} is not a pin of the cell.`);
  }

  /** Q and QN are one stored bit, if nothing tells them apart. */
  private areOpposite(node: number, other: number): boolean {
    return this.rows.every(({ next }) => next[node] === (OPPOSITE[next[other]] ?? next[other]));
  }

  private nextStateOf(node: number, others: readonly number[]): NextState {
    const width = this.inputs.length;
    const complements = others.filter((other) => this.areOpposite(node, other));
    return (levels, changed, stored) => {
      const levelOf = (other: number): number =>
        complements.includes(other) ? 1 - stored : (levels >> (width + others.indexOf(other))) & 1;
      const row = this.rows.find(
        ({ inputs, now }) =>
          inputs.every((entry, bit) => matches(entry, (levels >> bit) & 1, bit === changed)) &&
          matches(now[node], stored, false) &&
          others.every((other) => matches(now[other], levelOf(other), false)),
      );
      const next = row?.next[node];
      if (next === 'N') return stored;
      return next === 'L' || next === 'H' ? Number(next === 'H') : X;
    };
  }

  /** `L/H` and `H/L` write two rows as one. */
  private parseRow(text: string): Row[] {
    const fields = text.toUpperCase().split(':').map(wordsOf);
    return (text.includes('/') ? [0, 1] : [0]).map((half) => {
      const [inputs = [], now = [], next = []] = fields.map((field) =>
        field.map((entry) => entry.split('/')[half] ?? entry),
      );
      const row = { inputs, now, next };
      const isWellFormed = (['inputs', 'now', 'next'] as const).every(
        (field) =>
          row[field].length === (field === 'inputs' ? this.inputs : this.nodes).length &&
          row[field].every((entry) => ENTRIES[field].test(entry)),
      );
      if (isWellFormed) return row;
      throw new InputError(
        this.group,
        `The statetable's row ${quoted(text.trim())} does not give ${this.inputs.length} inputs, then the present and next value of each node.`,
      );
    });
  }
}
