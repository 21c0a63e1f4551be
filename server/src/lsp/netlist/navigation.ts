/** Definitions, references, and fan-in and fan-out as a call hierarchy. */
import {
  type CallHierarchyItem,
  type Location as EditorLocation,
  type Position,
  SymbolKind,
} from 'vscode-languageserver';
import { type Circuit, NONE } from '../../design/circuit.ts';
import {
  cellOf,
  cellPinOf,
  driverOf,
  findInstance,
  findNet,
  instanceLocation,
  instanceName,
  netLocation,
  netName,
  pinName,
  pinsOf,
  readersOf,
} from '../../design/lookup.ts';
import type { Location } from '../../protocol/problem.ts';
import type { Context, OpenDesign } from '../context.ts';
import { type Entity, resolveAt } from './resolve.ts';

/** A clock or a cell type has more than anyone would read. */
const MOST_RESULTS = 2000;

function definitionOf(circuit: Circuit, { kind, id }: Entity): Location | undefined {
  if (kind === 'net') return netLocation(circuit, id);
  if (kind === 'instance') return instanceLocation(circuit, id);
  if (kind === 'pin') return cellOf(circuit, circuit.pins.instance[id]).location;
  return kind === 'cell' ? circuit.cells[id].location : circuit.scopes[id].location;
}

export function netlistDefinition(context: Context, uri: string, position: Position): EditorLocation[] {
  const resolved = resolveAt(context, uri, position);
  const location = resolved && definitionOf(resolved.design.circuit, resolved);
  return location ? [context.documents.editorLocation(location)] : [];
}

function referencesOf(circuit: Circuit, { kind, id }: Entity): Location[] {
  const { nets, pins, instances, files } = circuit;
  const locate = (found: Int32Array): Location[] =>
    Array.from(found.subarray(0, MOST_RESULTS), (instance) => instanceLocation(circuit, instance));
  if (kind === 'cell')
    return locate(
      instances.cell
        .map((cell, instance) => (cell === id ? instance : NONE))
        .filter((instance) => instance !== NONE),
    );
  if (kind === 'instance') return [instanceLocation(circuit, id)];
  const net = kind === 'pin' ? pins.net[id] : id;
  if (kind === 'scope' || net === NONE) return [];
  const declaration = { file: files[nets.file[net]], line: nets.line[net] };
  return [
    declaration,
    netLocation(circuit, net),
    ...locate(readersOf(circuit, net).map((pin) => pins.instance[pin])),
  ];
}

export function netlistReferences(context: Context, uri: string, position: Position): EditorLocation[] {
  const resolved = resolveAt(context, uri, position);
  const locations = resolved ? referencesOf(resolved.design.circuit, resolved) : [];
  const distinct = new Map(locations.map((location) => [`${location.file}:${location.line}`, location]));
  return [...distinct.values()].map((location) => context.documents.editorLocation(location));
}

/** By name, as an item may outlive the design that it came from. A net stands for a port, which has no gate. */
interface ItemData {
  readonly project: string;
  readonly instance?: string;
  readonly net?: string;
}

function gateItem(
  context: Context,
  { circuit, session }: OpenDesign,
  instance: number,
  through = '',
): CallHierarchyItem {
  const { uri, range } = context.documents.editorLocation(instanceLocation(circuit, instance));
  const cell = cellOf(circuit, instance);
  const name = instanceName(circuit, instance);
  const kind = cell.kind === 'combinational' ? SymbolKind.Operator : SymbolKind.Struct;
  const data: ItemData = { project: session.file, instance: name };
  return { name, kind, detail: cell.name + through, uri, range, selectionRange: range, data };
}

function portItem(
  context: Context,
  { circuit, session }: OpenDesign,
  net: number,
  name: string,
  detail: string,
): CallHierarchyItem {
  const { uri, range } = context.documents.editorLocation(netLocation(circuit, net));
  const data: ItemData = {
    project: session.file,
    net: detail === 'output' ? undefined : netName(circuit, net),
  };
  return { name, kind: SymbolKind.Interface, detail, uri, range, selectionRange: range, data };
}

function driverItem(context: Context, design: OpenDesign, net: number, through = ''): CallHierarchyItem {
  const driver = driverOf(design.circuit, net);
  if (driver !== NONE) return gateItem(context, design, driver, through);
  const isInput = design.circuit.ports.some((port) => port.net === net);
  return portItem(
    context,
    design,
    net,
    netName(design.circuit, net),
    (isInput ? 'input' : 'no gate') + through,
  );
}

export function prepareHierarchy(context: Context, uri: string, position: Position): CallHierarchyItem[] {
  const resolved = resolveAt(context, uri, position);
  if (!resolved) return [];
  const { design, kind, id } = resolved;
  if (kind === 'net') return [driverItem(context, design, id)];
  if (kind === 'pin') return [gateItem(context, design, design.circuit.pins.instance[id])];
  return kind === 'instance' ? [gateItem(context, design, id)] : [];
}

export function neighbours(
  context: Context,
  item: CallHierarchyItem,
  side: 'fan-in' | 'fan-out',
): CallHierarchyItem[] {
  const data = item.data as ItemData;
  const session = context.projects.all.find(({ file }) => file === data.project);
  if (!session?.design) return [];
  const design = { ...session.design, session };
  const { circuit } = design;
  const instance = data.instance === undefined ? NONE : findInstance(circuit, data.instance);
  const connected = (direction: 'input' | 'output'): number[] =>
    instance === NONE
      ? []
      : pinsOf(circuit, instance, direction).filter((pin) => circuit.pins.net[pin] !== NONE);
  const through = (pin: number): string =>
    ` · ${netName(circuit, circuit.pins.net[pin])} → ${cellPinOf(circuit, pin).name}`;
  if (side === 'fan-in')
    return connected('input').map((pin) => driverItem(context, design, circuit.pins.net[pin], through(pin)));

  const nets =
    data.net === undefined
      ? connected('output').map((pin) => circuit.pins.net[pin])
      : [findNet(circuit, data.net)];
  return nets
    .filter((net) => net !== NONE)
    .flatMap((net) => [
      ...Array.from(readersOf(circuit, net).subarray(0, MOST_RESULTS), (pin) =>
        gateItem(context, design, circuit.pins.instance[pin], through(pin)),
      ),
      ...circuit.ports
        .filter((port) => port.net === net && port.direction === 'output')
        .map((port) => portItem(context, design, net, port.name, 'output')),
    ]);
}

/** What other tools know the thing under the cursor by. */
export function netlistPath(context: Context, uri: string, position: Position): string | undefined {
  const resolved = resolveAt(context, uri, position);
  if (!resolved) return undefined;
  const {
    design: { circuit },
    kind,
    id,
  } = resolved;
  if (kind === 'net') return netName(circuit, id);
  if (kind === 'pin') return pinName(circuit, id);
  if (kind === 'instance') return instanceName(circuit, id);
  return kind === 'cell' ? circuit.cells[id].name : circuit.scopes[id].path || circuit.scopes[id].module;
}
