/** Matches an SDF file to the circuit, and reports what either has that the other lacks. */
import { NameIndex } from '../../formats/names.ts';
import { ProblemList, plural, quoted } from '../../formats/problems.ts';
import {
  ABSENT,
  EITHER_EDGE,
  ENTRY_KINDS,
  FALL,
  RISE,
  type SdfCell,
  type SdfEntries,
  UNNAMED,
} from '../../formats/sdf/entries.ts';
import type { Location, Outcome } from '../../protocol/problem.ts';
import { type CellType, type Circuit, NONE } from '../circuit.ts';
import {
  cellOf,
  cellPinOf,
  findNet,
  instanceLocation,
  instanceName,
  pinOf,
  pinsOf,
  readersOf,
} from '../lookup.ts';
import { bitsNamed } from './busRanges.ts';
import { arcAt, type Delays, uniformDelays } from './delays.ts';
import { resolveStateArcs, type StateArc } from './stateArcs.ts';

const SAME_NETLIST = 'Check that the SDF was written from this netlist.';
const UNSEEN = -2;

/** Undefined when so little matches that the file must be of another design. */
export function bindSdf(circuit: Circuit, sdf: SdfEntries): Outcome<Delays | undefined> {
  const binder = new Binder(circuit, sdf);
  sdf.cells.forEach((cell, index) => {
    binder.bindCell(cell, sdf.cells[index + 1]?.firstRow ?? sdf.kind.length);
  });
  const { delays, problems, stateArcs } = binder;
  for (const [output, arcs] of stateArcs) resolveStateArcs(circuit, sdf, delays, output, arcs);
  const { timed, untimed } = reportUnannotated(circuit, delays, problems);
  if (untimed > timed) {
    const message = `This SDF file has delays for only ${timed} of the netlist's ${plural(timed + untimed, 'cell')}. ${SAME_NETLIST}`;
    const remedy = { kind: 'pick-file', role: 'sdf' } as const;
    const unmatched = problems.list().filter(({ file }) => file === sdf.file);
    return {
      value: undefined,
      problems: [{ file: sdf.file, line: 1, severity: 'error', message, remedy }, ...unmatched.slice(0, 3)],
    };
  }
  reportNegative(sdf, problems);
  // An effect cannot come before its cause, so negative delays count as none. Checks may be negative.
  for (const column of [delays.arcs, delays.wire, delays.portWire]) replaceBelow(column, 0);
  for (const column of [delays.setup, delays.hold]) replaceBelow(column, ABSENT + 1);
  return { value: delays, problems: problems.list() };
}

function reportNegative(
  { file, kind, rise, fall, line, isIncrement }: SdfEntries,
  problems: ProblemList,
): void {
  const isNegative = (ticks: number): boolean => ticks < 0 && ticks !== ABSENT;
  for (let row = 0; row < kind.length; row++) {
    if (!isNegative(rise.data[row]) && !isNegative(fall.data[row])) continue;
    if (isIncrement.data[row] || ['setup', 'hold'].includes(ENTRY_KINDS[kind.data[row]])) continue;
    problems.report('info', { file, line: line.data[row] }, 'This negative delay counts as 0.');
  }
}

function replaceBelow(column: Int32Array, least: number): void {
  for (let at = 0; at < column.length; at++) {
    if (column[at] < least) column[at] = 0;
  }
}

class Binder {
  readonly delays: Delays;
  readonly problems = new ProblemList();
  /** By output pin. */
  readonly stateArcs = new Map<number, StateArc[]>();
  private readonly instanceIndex: NameIndex;
  /** By the id of a name in the SDF, filled as they are met. */
  private readonly instanceOfName: Int32Array;
  private readonly texts: string[];
  private readonly ports: Map<string, number>;
  private readonly outputsOfNet = new Map<number, number[]>();
  private readonly scopes: Set<string>;

  constructor(
    private readonly circuit: Circuit,
    private readonly sdf: SdfEntries,
  ) {
    this.delays = uniformDelays(circuit, ABSENT);
    this.instanceIndex = new NameIndex(circuit.instances.names, circuit.instances.count);
    this.instanceOfName = new Int32Array(sdf.names.count).fill(UNSEEN);
    this.texts = new Array(sdf.names.count);
    this.ports = new Map(circuit.ports.map(({ name }, port) => [name, port]));
    circuit.ports.forEach(({ net, readNode }, port) => {
      if (readNode !== NONE) this.outputsOfNet.set(net, [...(this.outputsOfNet.get(net) ?? []), port]);
    });
    this.scopes = new Set(circuit.scopes.map(({ path }) => path));
  }

  bindCell(cell: SdfCell, endRow: number): void {
    const { sdf } = this;
    const own = this.instanceNamed(cell.instance);
    if (own !== NONE) this.checkType(cell, own);
    const paths = own === NONE ? this.pathsOf(cell) : [undefined];
    for (const path of paths) {
      for (let row = cell.firstRow; row < endRow; row++) {
        const below = sdf.below.data[row];
        const known =
          path === undefined && below === 0 ? own : path === '' ? this.instanceNamed(below) : NONE;
        if (known !== NONE) this.bindToInstance(row, known);
        else
          this.bindByName(
            row,
            [path ?? this.text(cell.instance), this.text(below)].filter(Boolean).join('/'),
          );
      }
    }
  }

  /** The levels of the design that a CELL stands for, when it is not one leaf instance. */
  private pathsOf(cell: SdfCell): string[] {
    const { circuit } = this;
    const name = this.text(cell.instance);
    if (this.scopes.has(name)) return [name];
    if (name !== '*') {
      this.reportUnmatched(this.at(cell.line), name);
      return [];
    }
    const type = this.text(cell.type);
    const paths = circuit.scopes.filter(({ module }) => module === type).map(({ path }) => path);
    for (let instance = 0; instance < circuit.instances.count; instance++) {
      if (cellOf(circuit, instance).name === type) paths.push(instanceName(circuit, instance));
    }
    return paths;
  }

  private checkType(cell: SdfCell, instance: number): void {
    const { name } = cellOf(this.circuit, instance);
    if (name === this.text(cell.type)) return;
    const message = (): string =>
      `${quoted(this.text(cell.instance))} is a ${quoted(this.text(cell.type))} here but a ${quoted(name)} in the netlist. ${SAME_NETLIST}`;
    this.problems.report('warning', this.at(cell.line), message, 'type');
  }

  private bindByName(row: number, path: string): void {
    const { circuit, sdf, delays } = this;
    const instance = this.instanceIndex.find(path);
    const kind = ENTRY_KINDS[sdf.kind.data[row]];
    const leaf = this.text(sdf.to.data[row]);
    const name = path === '' ? leaf : `${path}/${leaf}`;
    const location = this.at(sdf.line.data[row]);
    if (instance !== NONE) {
      this.bindToInstance(row, instance);
      return;
    }
    const ports = kind === 'wire' && path === '' ? bitsNamed(leaf, (bit) => this.ports.get(bit) ?? NONE) : [];
    const nets = kind === 'net' ? bitsNamed(name, (bit) => findNet(circuit, bit)) : [];
    if (ports.length > 0) for (const port of ports) this.write(delays.portWire, 2 * port, row);
    else if (nets.length > 0) for (const net of nets) this.writeNet(net, row);
    else if (!this.scopes.has(path)) this.reportUnmatched(location, path);
    else {
      const message = `${quoted(name)} is not a pin of a library cell or a port of the design, so its delay is not used. Write the SDF from the flattened design.`;
      this.problems.report('warning', location, message, 'boundary');
    }
  }

  private bindToInstance(row: number, instance: number): void {
    const { circuit, sdf, delays } = this;
    const kind = ENTRY_KINDS[sdf.kind.data[row]];
    if (kind === 'device' && sdf.to.data[row] === UNNAMED) {
      for (const output of pinsOf(circuit, instance, 'output')) this.writeDevice(output, row);
      return;
    }
    for (const pin of this.pinsNamed(instance, this.text(sdf.to.data[row]), row)) {
      if (kind === 'wire') this.write(delays.wire, 2 * pin, row);
      else if (kind === 'net') this.writeNet(circuit.pins.net[pin], row);
      else if (kind === 'device') this.writeDevice(pin, row);
      else if (kind !== 'path') this.writeCheck(delays[kind], pin, row);
      else
        for (const from of this.pinsNamed(instance, this.text(sdf.from.data[row]), row))
          this.writePath(from, pin, row);
    }
  }

  private writePath(from: number, output: number, row: number): void {
    const { circuit, sdf, delays } = this;
    if (cellPinOf(circuit, output).direction === 'input') {
      const message =
        'This IOPATH leads to an input, so its delay is not used. Check that the SDF and the library belong together.';
      this.problems.report('warning', this.at(sdf.line.data[row]), message);
      return;
    }
    const condition = sdf.condition.data[row];
    const isPlain =
      condition === UNNAMED && (sdf.edge.data[row] === EITHER_EDGE || !cellPinOf(circuit, output).truthTable);
    if (isPlain) this.write(delays.arcs, arcAt(circuit, delays, from, output), row);
    else if (sdf.isIncrement.data[row]) {
      const message = 'An INCREMENT to a conditional arc is not used. Write the SDF with ABSOLUTE delays.';
      this.problems.report('warning', this.at(sdf.line.data[row]), message);
    } else if (this.canEvaluate(circuit.pins.instance[output], row)) {
      this.stateArcs.set(output, [...(this.stateArcs.get(output) ?? []), { from, row }]);
    }
  }

  /** Conditions are evaluated only on combinational cells; those of others may name internal signals. */
  private canEvaluate(instance: number, row: number): boolean {
    if (cellOf(this.circuit, instance).kind !== 'combinational') return true;
    const names = this.sdf.conditions[this.sdf.condition.data[row]]?.pins ?? [];
    return names.every((name) => this.pinsNamed(instance, name, row).length === 1);
  }

  private writeDevice(output: number, row: number): void {
    const { circuit, delays } = this;
    if (cellPinOf(circuit, output).direction === 'input') return;
    for (const input of pinsOf(circuit, circuit.pins.instance[output], 'input')) {
      this.write(delays.arcs, arcAt(circuit, delays, input, output), row);
    }
  }

  private writeNet(net: number, row: number): void {
    if (net === NONE) return;
    for (const pin of readersOf(this.circuit, net)) this.write(this.delays.wire, 2 * pin, row);
    for (const port of this.outputsOfNet.get(net) ?? []) this.write(this.delays.portWire, 2 * port, row);
  }

  /** Of several checks on one edge, the strictest counts. */
  private writeCheck(column: Int32Array, pin: number, row: number): void {
    const { edge, rise } = this.sdf;
    for (const checked of edge.data[row] === EITHER_EDGE ? [FALL, RISE] : [edge.data[row]]) {
      column[2 * pin + checked] = Math.max(column[2 * pin + checked], rise.data[row]);
    }
  }

  private write(column: Int32Array, pair: number, row: number): void {
    const { rise, fall, isIncrement } = this.sdf;
    for (let edge = FALL; edge <= RISE; edge++) {
      const ticks = (edge === RISE ? rise : fall).data[row];
      if (ticks === ABSENT) continue;
      const adds = isIncrement.data[row] === 1 && column[pair + edge] !== ABSENT;
      column[pair + edge] = adds ? column[pair + edge] + ticks : ticks;
    }
  }

  private pinsNamed(instance: number, name: string, row: number): number[] {
    const pins = bitsNamed(name, (bit) => pinOf(this.circuit, instance, bit));
    const cell = cellOf(this.circuit, instance);
    if (pins.length > 0 || cell.kind === 'physical') return pins;
    const message = `The cell ${quoted(cell.name)} has no pin ${quoted(name)}, so this delay is not used. Check that the SDF and the library belong together.`;
    this.problems.report('warning', this.at(this.sdf.line.data[row]), message);
    return [];
  }

  private instanceNamed(id: number): number {
    if (this.instanceOfName[id] === UNSEEN) {
      const { bytes, start } = this.sdf.names;
      const found = this.instanceIndex.findBytes(bytes, start[id], start[id + 1]);
      // Some writers leave the dots of a flattened name unescaped, where they read as dividers.
      this.instanceOfName[id] =
        found === NONE ? this.instanceIndex.find(this.text(id).replaceAll('/', '.')) : found;
    }
    return this.instanceOfName[id];
  }

  private reportUnmatched(location: Location, name: string): void {
    const message = (): string =>
      `The netlist has no instance ${quoted(name)}, so its delays are not used. ${SAME_NETLIST}`;
    this.problems.report('warning', location, message, 'instance');
  }

  private text(id: number): string {
    if (id === UNNAMED) return '';
    this.texts[id] ??= this.sdf.names.text(id);
    return this.texts[id];
  }

  private at(line: number): Location {
    return { file: this.sdf.file, line };
  }
}

/** Pairs of pin indexes, from and to, that should have a delay; any input will do where `from` is NONE. */
function expectedArcs(cell: CellType): (readonly [number, number])[] {
  const inputs = cell.pins.flatMap((pin, index) => (pin.direction === 'input' ? [index] : []));
  return cell.pins.flatMap(({ direction, truthTable }, output): (readonly [number, number])[] => {
    if (direction === 'input') return [];
    if (!truthTable) return cell.kind === 'flip-flop' ? [[NONE, output]] : [];
    const matters = (bit: number): boolean =>
      truthTable.some((level, row) => level !== truthTable[row ^ (1 << bit)]);
    return inputs.filter((_, bit) => matters(bit)).map((input) => [input, output]);
  });
}

/** Returns how many instances have some of the delays that they need, and how many have none. */
function reportUnannotated(
  circuit: Circuit,
  delays: Delays,
  problems: ProblemList,
): { timed: number; untimed: number } {
  const { instances, pins } = circuit;
  const expected = circuit.cells.map(expectedArcs);
  const counts = { timed: 0, untimed: 0 };
  for (let instance = 0; instance < instances.count; instance++) {
    const cell = cellOf(circuit, instance);
    const first = instances.pinStart[instance];
    let given = 0;
    let missing = 0;
    for (const [from, to] of expected[instances.cell[instance]]) {
      if (pins.net[first + to] === NONE) continue;
      const start = delays.arcStart[first + to] + 2 * Math.max(0, from);
      const end = start + (from === NONE ? 2 * cell.pins.length : 2);
      let at = start;
      while (at < end && delays.arcs[at] === ABSENT) at++;
      if (at < end) {
        given++;
        continue;
      }
      missing++;
      const arc = `${from === NONE ? 'the clock' : cell.pins[from].name} to ${cell.pins[to].name}`;
      const message = (): string =>
        `The SDF has no delay from ${arc} of ${quoted(instanceName(circuit, instance))} (${cell.name}), so it counts as 0. ${SAME_NETLIST}`;
      problems.report('warning', instanceLocation(circuit, instance), message, `${cell.name} ${arc}`);
    }
    if (given > 0) counts.timed++;
    else if (missing > 0) counts.untimed++;
  }
  return counts;
}
