/** Between the circuit's ids and the user's names and lines. */
import { NameIndex, type Names, nameAt } from '../formats/names.ts';
import type { Location } from '../protocol/problem.ts';
import { type CellPin, type CellType, type Circuit, NONE } from './circuit.ts';

const indexes = new WeakMap<Names, NameIndex>();

function find(names: Names, text: string): number {
  const index = indexes.get(names) ?? new NameIndex(names, names.start.length - 1);
  indexes.set(names, index);
  return index.find(text);
}

/** By any of its names; NONE when there is none. */
export function findNet({ nets, aliases }: Circuit, name: string): number {
  const net = find(nets.names, name);
  return net === NONE ? (aliases.net[find(aliases.names, name)] ?? NONE) : net;
}

export const findInstance = ({ instances }: Circuit, name: string): number => find(instances.names, name);

export function pinOf(circuit: Circuit, instance: number, name: string): number {
  const index = cellOf(circuit, instance).pins.findIndex((pin) => pin.name === name);
  return index < 0 ? NONE : circuit.instances.pinStart[instance] + index;
}

/** From `instance/pin`. */
export function findPin(circuit: Circuit, path: string): number {
  const divider = path.lastIndexOf('/');
  const instance = divider < 0 ? NONE : findInstance(circuit, path.slice(0, divider));
  return instance === NONE ? NONE : pinOf(circuit, instance, path.slice(divider + 1));
}

export const netName = ({ nets }: Circuit, net: number): string => nameAt(nets.names, net);
export const instanceName = ({ instances }: Circuit, instance: number): string =>
  nameAt(instances.names, instance);
export const cellOf = ({ cells, instances }: Circuit, instance: number): CellType =>
  cells[instances.cell[instance]];

export function cellPinOf(circuit: Circuit, pin: number): CellPin {
  const instance = circuit.pins.instance[pin];
  return cellOf(circuit, instance).pins[pin - circuit.instances.pinStart[instance]];
}

export function pinName(circuit: Circuit, pin: number): string {
  return `${instanceName(circuit, circuit.pins.instance[pin])}/${cellPinOf(circuit, pin).name}`;
}

/** An instance's pins of one direction, in the cell's order. An inout counts as an output. */
export function pinsOf(circuit: Circuit, instance: number, direction: 'input' | 'output'): number[] {
  const first = circuit.instances.pinStart[instance];
  return cellOf(circuit, instance).pins.flatMap((pin, index) =>
    (pin.direction === 'input') === (direction === 'input') ? [first + index] : [],
  );
}

export const readersOf = ({ nets }: Circuit, net: number): Int32Array =>
  nets.readers.subarray(nets.readerStart[net], nets.readerStart[net + 1]);

/** The instance that drives the net, or NONE. */
export const driverOf = ({ nets, pins }: Circuit, net: number): number =>
  pins.instance[nets.driver[net]] ?? NONE;

export function instanceLocation({ files, instances }: Circuit, instance: number): Location {
  return { file: files[instances.file[instance]], line: instances.line[instance] };
}

/** Where the net is driven, or else where it is declared. */
export function netLocation(circuit: Circuit, net: number): Location {
  const driver = driverOf(circuit, net);
  return driver === NONE
    ? { file: circuit.files[circuit.nets.file[net]], line: circuit.nets.line[net] }
    : instanceLocation(circuit, driver);
}
