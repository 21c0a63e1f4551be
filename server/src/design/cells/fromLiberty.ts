/** A Liberty cell: pins, buses and bundles; functions; ff, latch, their banks, and statetables. */
import type { LibertyGroup } from '../../formats/liberty/parser.ts';
import { LIMITS } from '../../formats/limits.ts';
import type { TableRow } from '../../formats/netlist.ts';
import { InputError } from '../../formats/problems.ts';
import type { Direction } from '../circuit.ts';
import { FALSE, invert, TRUE, UNKNOWN } from '../logic.ts';
import { CellDefinition, type DefinedPin, type DefinedState } from './definition.ts';
import { parseFunction } from './libertyFunction.ts';
import { MAX_TABLE_INPUTS, sequentialTable } from './stateTables.ts';

type Attributes = LibertyGroup['attributes'];

interface Member {
  readonly name: string;
  readonly port: string;
  /** Its place in its bus or bundle, which picks the matching member of any other that its function names. */
  readonly index: number;
  readonly attributes: Attributes;
}

const textOf = (attributes: Attributes, name: string): string | undefined => attributes.get(name)?.value;

const PULLS = new Map<string | undefined, number>([
  ['pull_up', TRUE],
  ['pull_down', FALSE],
]);

/** Whether a pin group such as `D[7:4]` holds the member `D[5]`. */
function spans(group: string, member: string): boolean {
  const [, from, to] = /\[(\d+):(\d+)\]$/.exec(group) ?? [];
  const index = Number(/\[(\d+)\]$/.exec(member)?.[1]);
  return (index - Number(from)) * (index - Number(to)) <= 0;
}

export function cellFromLiberty(group: LibertyGroup, library: LibertyGroup): CellDefinition {
  return new Builder(group, library).build();
}

class Builder {
  private readonly cell: CellDefinition;
  /** By the name of a pin, bus, bundle or state: its literals, worked out when first needed. */
  private readonly signals = new Map<string, (() => number)[]>();
  private readonly underway = new Set<Member>();

  constructor(
    private readonly group: LibertyGroup,
    private readonly library: LibertyGroup,
  ) {
    this.cell = new CellDefinition(group.names[0], { file: group.file, line: group.line });
  }

  build(): CellDefinition {
    const { cell, group } = this;
    const outputs: [DefinedPin, Member][] = [];
    for (const member of group.groups.flatMap((child) => this.membersOf(child))) {
      const direction = textOf(member.attributes, 'direction')?.toLowerCase();
      const pin = /^(input|output|inout)$/.test(direction ?? '')
        ? cell.addPin(member.name, direction as Direction, member.port)
        : undefined;
      if (pin && pin.direction !== 'input') outputs.push([pin, member]);
      const read = pin && pin.direction !== 'output' ? () => pin.source : () => this.valueOf(member);
      for (const name of new Set([member.name, member.port])) this.define(name, read);
    }
    const members = new Map(cell.pins.map(({ name }, index) => [name, index]));
    for (const [name, index] of members) if (!cell.ports.has(name)) cell.ports.set(name, [index]);
    for (const { type, names } of group.groups) if (type === 'pg_pin') cell.ports.set(names[0], []);

    const finishers = group.groups.flatMap((child) => {
      if (child.type === 'statetable') return this.declareTable(child);
      return /^(ff|latch)/.test(child.type) ? this.declareStorage(child) : [];
    });
    for (const finish of finishers) finish();
    for (const [pin, member] of outputs) {
      pin.value = this.valueOf(member);
      const floats = this.evaluate(member.attributes, 'three_state', member.index);
      if (floats !== undefined) pin.enable = invert(floats);
      else if (pin.direction === 'inout' && pin.value === UNKNOWN) pin.enable = FALSE;
      if (pin.enable !== undefined) pin.pull = PULLS.get(textOf(member.attributes, 'driver_type'));
    }
    if (outputs.length > 0 && outputs.every(([pin]) => pin.value === UNKNOWN && pin.enable !== FALSE))
      cell.kind = 'black-box';
    return cell;
  }

  private define(name: string, read: () => number): void {
    this.signals.set(name, [...(this.signals.get(name) ?? []), read]);
  }

  private membersOf(child: LibertyGroup): Member[] {
    const { type, names, attributes } = child;
    if (type === 'pin') return names.map((name) => ({ name, port: name, index: 0, attributes }));
    if (type !== 'bus' && type !== 'bundle') return [];
    const members =
      type === 'bundle' ? (textOf(attributes, 'members') ?? '').split(',') : this.busMembers(child);
    return members.map((name, index) => {
      const own =
        child.groups.find((pin) => pin.names.includes(name)) ??
        child.groups.find((pin) => pin.names.some((range) => spans(range, name)));
      return {
        name,
        port: names[0],
        index,
        attributes: new Map([...attributes, ...(own?.attributes ?? [])]),
      };
    });
  }

  private busMembers(bus: LibertyGroup): string[] {
    const wanted = textOf(bus.attributes, 'bus_type');
    const type = [...this.group.groups, ...this.library.groups].find(
      (child) => child.type === 'type' && child.names[0] === wanted,
    );
    const [from, to] = ['bit_from', 'bit_to'].map((name) =>
      Number(type && (textOf(type.attributes, name) ?? 0)),
    );
    if (!(Math.abs(from - to) < LIMITS.memoryBits))
      throw new InputError(bus, `Bus "${bus.names[0]}" has no usable bus_type.`);
    return Array.from(
      { length: Math.abs(from - to) + 1 },
      (_, index) => `${bus.names[0]}[${from + Math.sign(to - from) * index}]`,
    );
  }

  private resolve(name: string, index: number): number | undefined {
    const reads = this.signals.get(name);
    return (reads?.[index] ?? reads?.[0])?.();
  }

  private evaluate(attributes: Attributes, name: string, index: number): number | undefined {
    const attribute = attributes.get(name);
    return attribute && parseFunction(this.cell.graph, attribute, (signal) => this.resolve(signal, index));
  }

  private valueOf(member: Member): number {
    if (this.underway.has(member)) return UNKNOWN;
    this.underway.add(member);
    const names = ['function', 'state_function', 'internal_node'];
    const name = names.find((candidate) => member.attributes.has(candidate));
    const value = name ? this.evaluate(member.attributes, name, member.index) : undefined;
    this.underway.delete(member);
    return value ?? UNKNOWN;
  }

  /** States are named first and defined afterwards, since their functions may name each other. */
  private declareStorage({ type, names, attributes }: LibertyGroup): (() => void)[] {
    const { graph } = this.cell;
    const bits = type.endsWith('bank') ? Math.min(Number(names[2]) || 1, LIMITS.memoryBits) : 1;
    return Array.from({ length: bits }, (_, index) => {
      const state = this.cell.addState();
      const of = (name: string, otherwise: number): number =>
        this.evaluate(attributes, name, index) ?? otherwise;
      const [whenBoth, invertedWhenBoth] = ['clear_preset_var1', 'clear_preset_var2'].map((name) =>
        textOf(attributes, name),
      );
      this.define(names[0], () => state.source);
      this.define(names[1], () => {
        if (whenBoth === undefined || whenBoth !== invertedWhenBoth || !'LH'.includes(whenBoth))
          return invert(state.source);
        return graph.fold(
          graph.and(of('clear', FALSE), of('preset', FALSE)),
          invert(state.source),
          whenBoth === 'H' ? TRUE : FALSE,
        );
      });
      return () => {
        state.isLatch = type.startsWith('latch');
        state.clock = of(state.isLatch ? 'enable' : 'clocked_on', FALSE);
        state.data = of(state.isLatch ? 'data_in' : 'next_state', UNKNOWN);
        state.preset = of('preset', FALSE);
        state.clear = graph.and(of('clear', FALSE), whenBoth === 'H' ? invert(state.preset) : TRUE);
      };
    });
  }

  private declareTable(table: LibertyGroup): (() => void)[] {
    const [inputs, nodes] = [0, 1].map((index) => (table.names[index] ?? '').trim().split(/\s+/));
    if (inputs.length > MAX_TABLE_INPUTS) return [];
    return nodes.map((node, column) => {
      const state: DefinedState = this.cell.addState();
      this.signals.set(node, [() => state.source]);
      return () => {
        const rows = (textOf(table.attributes, 'table') ?? '')
          .split(',')
          .flatMap((row) => rowsOf(row, column, inputs.length, table));
        sequentialTable(
          this.cell,
          inputs.map((name) => this.resolve(name, 0) ?? UNKNOWN),
          rows,
          state,
        );
      };
    });
  }
}

const ENTRIES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    L: '0',
    H: '1',
    '-': '01x',
    R: '0>1',
    F: '1>0',
    '~R': '1>0',
    '~F': '0>1',
  }),
);
const NEXT: ReadonlyMap<string, string> = new Map(Object.entries({ L: '0', H: '1', N: '-' }));

/** `L/H` and `H/L` write two rows as one. */
function rowsOf(text: string, column: number, width: number, table: LibertyGroup): TableRow[] {
  const [inputs, states, nexts] = text.split(':').map((field) => field.trim().split(/\s+/));
  if (inputs.length !== width || !nexts?.[column])
    throw new InputError(
      table,
      `A row of this statetable does not have ${width} inputs, a state and a next state.`,
    );
  return (text.includes('/') ? [0, 1] : [0]).map((half) => {
    const pick = (entry: string): string => entry.split('/')[half] ?? entry;
    return {
      inputs: inputs.map((entry) => ENTRIES.get(pick(entry)) ?? ''),
      state: ENTRIES.get(pick(states[column] ?? '-')),
      output: NEXT.get(pick(nexts[column])) ?? 'x',
    };
  });
}
