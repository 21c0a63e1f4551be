/** A Liberty cell: functions; ff, latch and their banks; statetables; and how its pins drive. */
import type { LibertyGroup } from '../../formats/liberty/parser.ts';
import { LIMITS } from '../../formats/limits.ts';
import { InputError, quoted } from '../../formats/problems.ts';
import type { Direction } from '../circuit.ts';
import { FALSE, invert, TRUE, UNKNOWN } from '../logic.ts';
import { CellDefinition, type DefinedPin, type DefinedState } from './definition.ts';
import { parseFunction } from './libertyFunction.ts';
import { type Attributes, LibertyPins, type Member, textOf } from './libertyPins.ts';
import { StateTable, wordsOf } from './libertyStateTable.ts';

/** The attribute of a cell whose function was inferred from its name. */
export const INFERRED = 'inferred';

const WHEN_BOTH: Readonly<Record<string, number>> = { L: FALSE, H: TRUE, X: UNKNOWN, T: UNKNOWN };

export function cellFromLiberty(group: LibertyGroup, library: LibertyGroup): CellDefinition {
  return new Builder(group, new LibertyPins(group, library)).build();
}

class Builder {
  private readonly cell: CellDefinition;
  /** By the name of a pin, bus, bundle or state: its literals, worked out when first needed. */
  private readonly signals = new Map<string, (() => number)[]>();
  private readonly values = new Map<Member, number>();
  private readonly tables: readonly StateTable[];

  constructor(
    private readonly group: LibertyGroup,
    private readonly pins: LibertyPins,
  ) {
    this.cell = new CellDefinition(group.names[0], { file: group.file, line: group.line });
    this.cell.isInferred = textOf(group.attributes, INFERRED) === 'true';
    this.tables = group.groups
      .filter(({ type }) => type === 'statetable')
      .map((table) => new StateTable(this.cell, table));
  }

  build(): CellDefinition {
    const { cell, group } = this;
    const outputs: [DefinedPin, Member][] = [];
    const bitPorts: [string, number][] = [];
    for (const member of this.pins.members()) {
      const direction = textOf(member.attributes, 'direction')?.toLowerCase();
      const pin = /^(input|output|inout)$/.test(direction ?? '')
        ? cell.addPin(member.name, direction as Direction, member.port)
        : undefined;
      if (pin) for (const name of [member.name, member.written]) bitPorts.push([name, cell.pins.length - 1]);
      if (pin && pin.direction !== 'input') outputs.push([pin, member]);
      const read = pin && pin.direction !== 'output' ? () => pin.source : () => this.valueOf(member);
      for (const name of new Set([member.name, member.port])) this.define(name, read);
    }
    for (const [name, index] of bitPorts) if (!cell.ports.has(name)) cell.ports.set(name, [index]);
    for (const { type, names } of group.groups) if (type === 'pg_pin') cell.ports.set(names[0], []);

    const storage = group.groups.filter(({ type }) => /^(ff|latch)/.test(type));
    for (const finish of storage.flatMap((child) => this.declareStorage(child))) finish();
    for (const [pin, member] of outputs) this.drive(pin, member);
    if (outputs.length > 0 && outputs.every(([pin]) => pin.value === UNKNOWN && pin.enable !== FALSE))
      cell.kind = 'black-box';
    return cell;
  }

  private drive(pin: DefinedPin, member: Member): void {
    const { graph } = this.cell;
    const { attributes, index } = member;
    const driver = textOf(attributes, 'driver_type') ?? '';
    const isUnknown = this.evaluate(attributes, 'x_function', index) ?? FALSE;
    pin.value = graph.fold(isUnknown, this.valueOf(member), UNKNOWN);
    const pull = /pull_(up|down)/.exec(driver)?.[1];
    if (pull) pin.weak = { enable: TRUE, value: pull === 'up' ? TRUE : FALSE };

    const floats = this.evaluate(attributes, 'three_state', index);
    if (floats !== undefined) pin.enable = invert(floats);
    else if (pin.value === UNKNOWN && (pin.direction === 'inout' || pull)) pin.enable = FALSE;
    if (driver.includes('open_drain')) pin.enable = graph.and(pin.enable ?? TRUE, invert(pin.value));
    if (driver.includes('open_source')) pin.enable = graph.and(pin.enable ?? TRUE, pin.value);
    if (pin.enable === undefined) pin.weak = undefined;
  }

  private define(name: string, read: () => number): void {
    this.signals.set(name, [...(this.signals.get(name) ?? []), read]);
  }

  private resolve(name: string, index: number): number | undefined {
    const reads = this.signals.get(name);
    return (reads?.[index] ?? reads?.[0])?.() ?? this.tableNode(name, index, []);
  }

  private evaluate(attributes: Attributes, name: string, index: number): number | undefined {
    const attribute = attributes.get(name);
    if (!attribute) return undefined;
    const respelt = { ...attribute, value: this.pins.respelt(attribute.value) };
    return parseFunction(this.cell.graph, respelt, (signal) => this.resolve(signal, index));
  }

  private valueOf(member: Member): number {
    const known = this.values.get(member);
    if (known !== undefined) return known;
    const { attributes, index } = member;
    const formula = ['function', 'state_function'].find((name) => attributes.has(name));
    if (!formula) return this.nodeOf(member) ?? UNKNOWN;
    // A function that names its own pin means the statetable's node of that name, or else is X.
    this.values.set(member, this.tableNode(member.name, index, []) ?? UNKNOWN);
    const value = this.evaluate(attributes, formula, index) as number;
    this.values.set(member, value);
    return value;
  }

  private nodeOf({ name, attributes, index }: Member): number | undefined {
    const node = attributes.get('internal_node');
    const inputMap = wordsOf(this.pins.respelt(textOf(attributes, 'input_map') ?? ''));
    const literal = this.tableNode(node?.value.trim() ?? name, index, inputMap);
    if (literal !== undefined || !node) return literal;
    const isStored = this.group.groups.some(
      ({ type, names }) => /^(ff|latch)/.test(type) && names.includes(node.value),
    );
    if (isStored) return this.resolve(node.value, index);
    throw new InputError(node, `The internal_node ${quoted(node.value)} is in no statetable of the cell.`);
  }

  /** Pins that wire the table's inputs alike share one copy of it. `-` in the map is an input that is not used. */
  private tableNode(name: string, index: number, inputMap: readonly string[]): number | undefined {
    const table = this.tables.find(({ nodes }) => nodes.includes(name));
    if (!table) return undefined;
    const inputs = table.inputs.map((input, column) => inputMap[column] ?? input);
    const isPerMember = inputs.some((input) => (this.signals.get(input)?.length ?? 0) > 1);
    return table.read(table.nodes.indexOf(name), `${inputs} ${isPerMember ? index : ''}`, (column) => {
      const wired = inputs[column] ?? inputMap[column];
      if (wired === '-') return column < inputs.length ? UNKNOWN : undefined;
      return wired === undefined ? undefined : this.resolve(wired, index);
    });
  }

  /** States are named first and defined afterwards, since their functions may name each other. */
  private declareStorage({ type, names, attributes }: LibertyGroup): (() => void)[] {
    const { graph } = this.cell;
    const bits = type.endsWith('bank') ? Math.min(Number(names[2]) || 1, LIMITS.memoryBits) : 1;
    const isLatch = type.startsWith('latch');
    const clockName = isLatch ? 'enable' : 'clocked_on';
    const slaveClock = textOf(attributes, `${clockName}_also`);
    const [whenBoth, invertedWhenBoth] = [1, 2].map((place) =>
      textOf(attributes, `clear_preset_var${place}`)?.toUpperCase(),
    );
    return Array.from({ length: bits }, (_, index) => {
      const master = this.cell.addState();
      const hasSlave = slaveClock !== undefined && slaveClock !== textOf(attributes, clockName);
      const output = hasSlave ? this.cell.addState() : master;
      const of = (name: string, otherwise: number): number =>
        this.evaluate(attributes, name, index) ?? otherwise;
      const both = (): number => graph.and(of('clear', FALSE), of('preset', FALSE));
      this.define(names[0], () => output.source);
      this.define(names[1], () => {
        const forced = WHEN_BOTH[invertedWhenBoth ?? ''];
        const isComplement = forced === undefined || forced === invert(WHEN_BOTH[whenBoth ?? ''] ?? UNKNOWN);
        return isComplement ? invert(output.source) : graph.fold(both(), invert(output.source), forced);
      });
      return () => {
        const data = of(isLatch ? 'data_in' : 'next_state', UNKNOWN);
        Object.assign(master, { isLatch, clock: of(clockName, FALSE), data });
        if (hasSlave)
          Object.assign(output, {
            isLatch: true,
            clock: of(`${clockName}_also`, FALSE),
            data: master.source,
          });
        for (const state of new Set([master, output]))
          this.setAndClear(state, of('clear', FALSE), of('preset', FALSE), whenBoth);
      };
    });
  }

  private setAndClear(state: DefinedState, clear: number, preset: number, whenBoth = 'L'): void {
    const { graph } = this.cell;
    const holds = whenBoth === 'N';
    const clearsWhenBoth = holds ? FALSE : invert(WHEN_BOTH[whenBoth] ?? FALSE);
    state.clear = graph.and(clear, graph.fold(preset, TRUE, clearsWhenBoth));
    state.preset = holds ? graph.and(preset, invert(clear)) : preset;
    if (holds) state.data = graph.fold(graph.and(clear, preset), state.data, state.source);
  }
}
