/** When the clock reaches each flip-flop, and through which cells. */
import { LIMITS } from '../../formats/limits.ts';
import { type Circuit, NONE } from '../circuit.ts';
import { cellPinOf, driverOf, netName, pinsOf } from '../lookup.ts';
import { arcAt, type Delays } from './delays.ts';
import type { FlipFlop } from './flipFlops.ts';

export interface ClockTree {
  /** By flip-flop instance, in ticks after `latency`. */
  readonly arrival: ReadonlyMap<number, number>;
  /** The median arrival. It is time 0 everywhere else, and the moment at which inputs are taken to change. */
  readonly latency: number;
  /** By instance: the buffer or gate that clocks it, where there is one. */
  readonly parent: ReadonlyMap<number, number>;
}

const CLOCK_NAME = /clk|clock|tck/i;

export function traceClockTree(
  circuit: Circuit,
  delays: Delays,
  flipFlops: ReadonlyMap<number, FlipFlop>,
): ClockTree {
  const { pins, nets } = circuit;
  const parent = new Map<number, number>();
  const clocked = [...flipFlops.values()].filter(({ clockPin }) => clockPin !== NONE);
  const roots = new Set(
    [...new Set(clocked.map(({ clockPin }) => pins.net[clockPin]))].map((net) => behindBuffers(circuit, net)),
  );

  /** Of a gate's inputs, the one that clocks other flip-flops directly, or failing that is named like a clock. */
  function clockInput(instance: number): number {
    const storage = flipFlops.get(instance);
    if (storage) return storage.clockPin;
    const inputs = pinsOf(circuit, instance, 'input').filter((pin) => pins.net[pin] !== NONE);
    const rootOf = (pin: number): number => behindBuffers(circuit, pins.net[pin]);
    const byName = (pin: number): boolean => CLOCK_NAME.test(netName(circuit, rootOf(pin)));
    return inputs.find((pin) => roots.has(rootOf(pin))) ?? inputs.find(byName) ?? inputs[0] ?? NONE;
  }

  const known = new Map<number, number>();
  const onTheWay = new Set<number>();
  function arrivalAt(pin: number, edge: number): number {
    const net = pins.net[pin];
    const driver = driverOf(circuit, net);
    const wire = delays.wire[2 * pin + edge];
    if (driver === NONE || onTheWay.has(driver) || onTheWay.size > LIMITS.nesting) return wire;
    parent.set(pins.instance[pin], driver);
    if (!known.has(2 * net + edge)) {
      onTheWay.add(driver);
      known.set(2 * net + edge, arrivalOut(driver, nets.driver[net], edge));
      onTheWay.delete(driver);
    }
    return wire + (known.get(2 * net + edge) ?? 0);
  }

  function arrivalOut(instance: number, output: number, edge: number): number {
    const input = clockInput(instance);
    if (input === NONE) return 0;
    const inputEdge = inverts(circuit, input, output) ? 1 - edge : edge;
    return arrivalAt(input, inputEdge) + delays.arcs[arcAt(circuit, delays, input, output) + edge];
  }

  const times = clocked.map(({ instance, clockPin, clockEdge }) => {
    onTheWay.add(instance);
    const time = arrivalAt(clockPin, clockEdge);
    onTheWay.delete(instance);
    return time;
  });
  const latency = times.toSorted((a, b) => a - b)[times.length >> 1] ?? 0;
  return {
    arrival: new Map(clocked.map(({ instance }, index) => [instance, times[index] - latency])),
    latency,
    parent,
  };
}

/** The instance and the cells above it, nearest first. */
export function clockPathOf({ parent }: ClockTree, instance: number): Set<number> {
  const path = new Set([instance]);
  for (const cell of path) path.add(parent.get(cell) ?? cell);
  return path;
}

function behindBuffers(circuit: Circuit, start: number): number {
  let net = start;
  for (let depth = 0; depth < LIMITS.nesting; depth++) {
    const driver = driverOf(circuit, net);
    const inputs = driver === NONE ? [] : pinsOf(circuit, driver, 'input');
    if (inputs.length !== 1 || circuit.pins.net[inputs[0]] === NONE) break;
    net = circuit.pins.net[inputs[0]];
  }
  return net;
}

function inverts(circuit: Circuit, input: number, output: number): boolean {
  const table = cellPinOf(circuit, output).truthTable;
  const bit = 1 << pinsOf(circuit, circuit.pins.instance[input], 'input').indexOf(input);
  return (
    table !== undefined &&
    !table.some((level, row) => (row & bit) !== 0 && level === 1 && table[row ^ bit] === 0)
  );
}
