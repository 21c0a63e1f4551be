/** Expands a module's hierarchy down to cells. */
import { type Assign, type Expression, type Module, POSITIONAL } from '../../formats/netlist.ts';
import { InputError, type ProblemList, quoted } from '../../formats/problems.ts';
import { didYouMean } from '../../formats/suggest.ts';
import { powerLevelOf } from '../cells/definition.ts';
import { isPhysicalOnly } from '../cells/physical.ts';
import type { CellTemplate } from '../cells/template.ts';
import { NONE } from '../circuit.ts';
import type { CellLibrary } from './cellLibrary.ts';
import { FlatNetlist } from './flatNetlist.ts';
import { indexesOf, ModuleScope } from './moduleScope.ts';
import { lowerProcess } from './processes.ts';
import { checkSize } from './size.ts';

/** One member of an array of instances. */
interface Element {
  readonly suffix: string;
  /** From the left. */
  readonly position: number;
  readonly count: number;
}

const SINGLE: Element = { suffix: '', position: 0, count: 1 };

/** Inside a cell model, `opensCells` expands other models too, rather than stopping at them. */
export function flatten(
  top: Module,
  library: CellLibrary,
  problems: ProblemList,
  opensCells: boolean,
): FlatNetlist {
  library.refuseUnread(top);
  const flattener = new Flattener(library, problems, opensCells);
  const scope = flattener.enter(top, '', NONE);
  flattener.addTopPorts(scope);
  checkSize(top, library, opensCells);
  flattener.expand(scope);
  return flattener.flat;
}

class Flattener {
  readonly flat = new FlatNetlist();
  /** By cell, then by the id of a port's name. */
  private readonly portPins = new Map<CellTemplate, Map<number, readonly number[] | undefined>>();

  constructor(
    private readonly library: CellLibrary,
    private readonly problems: ProblemList,
    private readonly opensCells: boolean,
  ) {}

  enter(module: Module, path: string, parent: number): ModuleScope {
    const id =
      this.flat.scopes.push({
        path,
        module: this.library.names.text(module.name),
        parent,
        location: module.location,
      }) - 1;
    return new ModuleScope(this.flat, this.library, module, id);
  }

  addTopPorts(scope: ModuleScope): void {
    const { module } = scope;
    for (const { name, inner } of module.ports) {
      if (inner === undefined) continue;
      const first = firstNameIn(inner);
      const declared = module.directions.get(first);
      const bus = this.library.names.text(name === POSITIONAL ? Math.max(0, first) : name);
      if (!declared)
        throw new InputError(
          module.location,
          `Port ${quoted(bus)} is not declared as input, output or inout.`,
        );
      scope.line = declared.line;
      const bits = scope.bitsOf(inner);
      const range =
        typeof inner === 'number'
          ? module.ranges.get(inner)
          : bits.length > 1
            ? ([bits.length - 1, 0] as const)
            : undefined;
      const names = range ? indexesOf(...range).map((index) => `${bus}[${index}]`) : [bus];
      for (const [index, bit] of bits.entries())
        this.flat.ports.push({ name: names[index], bus, direction: declared.direction, bit });
    }
  }

  expand(scope: ModuleScope): void {
    const { module } = scope;
    const attempt = (line: number, elaborate: () => void): void => {
      scope.line = line;
      try {
        elaborate();
      } catch (error) {
        if (!(error instanceof InputError) || error.isFatal) throw error;
        this.problems.report('error', error.location, error.message, error.message.replace(/".*"|\d+/g, ''));
      }
    };
    for (let instance = 0; instance < module.instances.type.length; instance++) {
      attempt(module.instances.line.data[instance], () => this.instantiate(scope, instance));
    }
    for (const assign of module.assigns) attempt(assign.line, () => this.assign(scope, assign));
    for (const process of module.processes) attempt(process.line, () => lowerProcess(scope, process));
  }

  private assign(scope: ModuleScope, { target, value, strengths }: Assign): void {
    const targets = scope.bitsOf(target);
    const values = scope.fitted(value, targets.length);
    const isConstant = typeof value !== 'number' && value.kind === 'constant';
    targets.forEach((bit, index) => {
      if (bit === NONE || values[index] === NONE) return;
      // Nets tied to one constant are still separate wires.
      if (strengths || isConstant) scope.gate(strengths ?? 'buf', [values[index]], bit);
      else this.flat.join(bit, values[index]);
    });
  }

  private instantiate(scope: ModuleScope, instance: number): void {
    const { module } = scope;
    const type = module.instances.type.data[instance];
    if (module.overridden.has(instance) && this.library.usesParameters(type)) {
      const message = `Module ${quoted(this.library.names.text(type))} is given other parameter values. Only its defaults are supported; give the netlist after synthesis.`;
      throw new InputError(scope.location, message);
    }
    const child = this.library.submodule(type, this.opensCells);
    const range = module.arrays.get(instance);
    const elements = range
      ? indexesOf(...range).map((index, position, all) => ({
          suffix: `[${index}]`,
          position,
          count: all.length,
        }))
      : [SINGLE];
    for (const element of elements) {
      if (child) this.instantiateModule(scope, instance, child, element);
      else this.instantiateCell(scope, instance, element);
    }
  }

  private reportUnknown(scope: ModuleScope, instance: number): void {
    const { module } = scope;
    const { names } = this.library;
    const type = names.text(module.instances.type.data[instance]);
    const ports = module.connections.port.data.subarray(
      module.instances.firstConnection.data[instance],
      module.connectionsEnd(instance),
    );
    const isSignal = (port: number): boolean =>
      port === POSITIONAL || powerLevelOf(names.text(port)) === undefined;
    if (isPhysicalOnly(type, ports.filter(isSignal).length)) return;
    this.library.misfit(type, scope.location, () => this.library.describeUnknown(type));
  }

  private instantiateCell(scope: ModuleScope, instance: number, element: Element): void {
    const { module } = scope;
    const first = module.instances.firstConnection.data[instance];
    const end = module.connectionsEnd(instance);
    const template = this.library.cell(module.instances.type.data[instance], end - first, scope);
    if (template === 'unknown') this.reportUnknown(scope, instance);
    if (template === 'unknown' || !template) return;
    scope.writeName(this.flat.instances.names, module.instances.name.data[instance], template.type.name);
    if (element.suffix) this.flat.instances.names.appendText(element.suffix);
    const firstPin = this.flat.addInstance(template, scope.id, scope.file, scope.line);
    for (let connection = first; connection < end; connection++) {
      const value = module.connectionValue(connection);
      if (value === undefined) continue;
      const pins = this.pinsOf(scope, template, module.connections.port.data[connection], connection - first);
      if (pins.length > 0 && this.flat.pinBit.data[firstPin + pins[0]] !== NONE)
        throw connectedTwice(scope, template.type.pins[pins[0]].name);
      if (pins.length === 1 && typeof value === 'number' && !module.ranges.has(value)) {
        const bit = scope.net(value);
        this.flat.pinBit.data[firstPin + pins[0]] = bit;
      } else if (pins.length > 0) {
        const bits = this.connected(scope, value, pins.length, template.type.name, element);
        for (const [index, pin] of pins.entries()) this.flat.pinBit.data[firstPin + pin] = bits[index];
      }
    }
    const strengths = module.strengths.get(instance);
    if (strengths) this.weaken(scope, template, firstPin, strengths);
  }

  /** Puts the stage that has the strengths between each output and its net. */
  private weaken(scope: ModuleScope, template: CellTemplate, firstPin: number, strengths: string): void {
    for (const [pin, { direction }] of template.type.pins.entries()) {
      const net = this.flat.pinBit.data[firstPin + pin];
      if (direction !== 'output' || net === NONE) continue;
      const own = scope.newBit(template.type.name);
      this.flat.pinBit.data[firstPin + pin] = own;
      scope.gate(strengths, [own], net);
    }
  }

  private pinsOf(
    scope: ModuleScope,
    template: CellTemplate,
    port: number,
    position: number,
  ): readonly number[] {
    const known = this.portPins.get(template) ?? new Map<number, readonly number[] | undefined>();
    this.portPins.set(template, known);
    const key = port === POSITIONAL ? -1 - position : port;
    let pins = known.get(key);
    if (pins) return pins;
    const name = port === POSITIONAL ? undefined : this.library.names.text(port);
    pins = name === undefined ? [...template.ports.values()][position] : template.ports.get(name);
    if (name !== undefined && powerLevelOf(name) !== undefined) pins ??= [];
    pins ??= this.pinsInOtherCase(scope, template, name);
    if (!pins) {
      const { name: cell, location } = template.type;
      const message = noSuchPort(`Cell "${cell}"`, name, [...template.ports.keys()]);
      if (!location) throw new InputError(scope.location, message);
      this.library.misfit(cell, scope.location, () => message);
      pins = [];
    }
    if (name === undefined && this.library.unordered.has(template)) {
      const message = `Cell "${template.type.name}" is connected by position, which Liberty does not define. The order is taken as ${[...template.ports.keys()].join(', ')}; if that is wrong, add a Verilog declaration of the cell to "libraries".`;
      this.problems.report('warning', scope.location, message, 'positional');
    }
    known.set(key, pins);
    return pins;
  }

  private pinsInOtherCase(
    scope: ModuleScope,
    { ports, type }: CellTemplate,
    name: string | undefined,
  ): readonly number[] | undefined {
    const [match, rival] = [...ports.keys()].filter((port) => port.toLowerCase() === name?.toLowerCase());
    if (match === undefined || rival !== undefined) return undefined;
    const message = `Pin "${name}" of cell "${type.name}" is taken to be "${match}", which differs only in letter case.`;
    this.problems.report('warning', scope.location, message, 'pin case');
    return ports.get(match);
  }

  /** The bits for a port of this width. As in Verilog, they meet at the least significant end. */
  private connected(
    scope: ModuleScope,
    value: Expression,
    width: number,
    owner: string,
    element: Element,
  ): number[] {
    const bits = scope.bitsOf(value, width);
    if (bits.length === width) return bits;
    if (bits.length === width * element.count)
      return bits.slice(width * element.position, width * (element.position + 1));
    const message = `A ${width}-bit port of "${owner}" is connected to ${bits.length} bits. Their low ends are joined.`;
    this.problems.report('warning', scope.location, message, 'port width');
    return Array.from({ length: width }, (_, index) => bits[index + bits.length - width] ?? NONE);
  }

  private instantiateModule(scope: ModuleScope, instance: number, child: Module, element: Element): void {
    const { module } = scope;
    const { names } = this.library;
    const name = module.instances.name.data[instance];
    const { path } = this.flat.scopes[scope.id];
    const local = (name >= 0 ? names.text(name) : `$${names.text(child.name)}${instance}`) + element.suffix;
    this.library.refuseUnread(child);
    const inner = this.enter(child, path === '' ? local : `${path}/${local}`, scope.id);
    const byName = new Map(child.ports.map((port) => [port.name, port]));
    const seen = new Set<number>();
    const first = module.instances.firstConnection.data[instance];
    for (let connection = first; connection < module.connectionsEnd(instance); connection++) {
      const portName = module.connections.port.data[connection];
      const port = portName === POSITIONAL ? child.ports[connection - first] : byName.get(portName);
      const text = portName === POSITIONAL ? undefined : names.text(portName);
      if (text !== undefined && seen.has(portName)) throw connectedTwice(scope, text);
      seen.add(portName);
      if (!port && powerLevelOf(text ?? '') === undefined) {
        const known = child.ports
          .filter((other) => other.name !== POSITIONAL)
          .map((other) => names.text(other.name));
        throw new InputError(scope.location, noSuchPort(`Module "${names.text(child.name)}"`, text, known));
      }
      const value = module.connectionValue(connection);
      if (port?.inner === undefined || value === undefined) continue;
      const inside = inner.bitsOf(port.inner);
      this.connected(scope, value, inside.length, names.text(child.name), element).forEach((bit, index) => {
        if (bit !== NONE && inside[index] !== NONE) this.flat.join(bit, inside[index]);
      });
    }
    this.expand(inner);
  }
}

const connectedTwice = (scope: ModuleScope, port: string): InputError =>
  new InputError(scope.location, `Port ${quoted(port)} is connected twice. Remove one of the connections.`);

function noSuchPort(owner: string, name: string | undefined, known: readonly string[]): string {
  if (name === undefined) return `${owner} has only ${known.length} ports. Connect them by name.`;
  return `${owner} has no port ${quoted(name)}.${didYouMean(name, known) || ' Check that the library is the one that the netlist was made for.'}`;
}

function firstNameIn(expression: Expression): number {
  if (typeof expression === 'number') return expression;
  if (expression.kind === 'select') return expression.name;
  return expression.kind === 'concatenation' ? firstNameIn(expression.parts[0]) : NONE;
}
