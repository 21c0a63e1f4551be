/**
 * A chip of many processor cores. Up to seven share a bus, which feeds the inputs of all of them. Each drives it from a
 * port register when the arbiter grants it, and so does a bridge register from the bus before. The scan chains, clock
 * gates, trees and codec are those of the gated chip, whose random logic gives way to the cores.
 */
import { type Chip, gatedChip, numbered } from '../scan/gatedChip.ts';
import type { Cell } from '../scan/randomLogic.ts';
import { type Core, gate } from './core.ts';

export interface LargeChip {
  /** Its netlist has all but the gates of the cores. */
  readonly frame: Chip;
  /** One core at a time, as millions of cells do not fit in the heap. */
  coreGates(): Iterable<readonly Cell[]>;
}

const BUS_BITS = 40;
const ARBITER_BITS = 3;
const CORES_PER_BUS = 2 ** ARBITER_BITS - 1;
const CHAINS_PER_CHANNEL = 32;
const LONGEST_CHAIN = 200;

/** Hands out the frame's scan cells in chain order, so that those of a core stay together. */
class Wiring {
  readonly gates: Cell[] = [];
  /** By scan cell's output: what it captures. */
  readonly captured = new Map<string, string>();
  private taken = 0;

  constructor(private readonly cellsPerChain: number) {}

  register(bits: number): string[] {
    return Array.from({ length: bits }, () => {
      const index = this.taken++;
      return `q${Math.floor(index / this.cellsPerChain)}_${index % this.cellsPerChain}`;
    });
  }

  capture(register: readonly string[], sources: readonly string[]): void {
    for (const [bit, output] of register.entries()) this.captured.set(output, sources[bit % sources.length]);
  }

  add(family: string, output: string, inputs: readonly string[]): string {
    this.gates.push(gate(family, output, inputs));
    return output;
  }

  tree(family: string, output: string, terms: readonly string[]): string {
    if (terms.length === 1) return terms[0];
    const half = terms.length >> 1;
    const low = this.tree(family, `${output}l`, terms.slice(0, half));
    return this.add(family, output, [low, this.tree(family, `${output}h`, terms.slice(half))]);
  }
}

/** With fewer masters than grants, each has several. The arbiter's next state comes from the bus. */
function addBus(wiring: Wiring, name: string, masters: readonly (readonly string[])[]): string[] {
  const arbiter = wiring.register(ARBITER_BITS);
  const inverse = arbiter.map((net, bit) => wiring.add('NOT', `${name}_arbiter_n${bit}`, [net]));
  const grants = numbered(`${name}_grant`, 2 ** ARBITER_BITS).map((grant, code) =>
    wiring.add(
      'AND',
      grant,
      arbiter.map((net, bit) => ((code >> bit) & 1 ? net : inverse[bit])),
    ),
  );
  const bus = numbered(`${name}_bit`, BUS_BITS).map((net, bit) => {
    const driven = grants.map((grant, code) =>
      wiring.add('AND', `${net}_from${code}`, [grant, masters[code % masters.length][bit]]),
    );
    return wiring.tree('OR', net, driven);
  });
  wiring.capture(arbiter, bus);
  return bus;
}

/** Returns the chip's name for each net of the core. Outputs beyond the width of the port are folded onto it. */
function placeCore(
  wiring: Wiring,
  core: Core,
  name: string,
  bus: readonly string[],
  port: readonly string[],
): (net: string) => string {
  const state = wiring.register(core.flipFlops.length);
  const outer = new Map([
    ...core.inputs.map((net, bit) => [net, bus[bit]] as const),
    ...core.flipFlops.map(({ output }, bit) => [output, state[bit]] as const),
  ]);
  const netOf = (net: string): string => outer.get(net) ?? `${name}_${net}`;
  wiring.capture(
    state,
    core.flipFlops.map(({ data }) => netOf(data)),
  );
  const folded = numbered(`${name}_port`, Math.min(BUS_BITS, core.outputs.length)).map((net, bit) =>
    wiring.tree('XOR', net, core.outputs.filter((_, output) => output % BUS_BITS === bit).map(netOf)),
  );
  wiring.capture(port, folded);
  return netOf;
}

function renamed({ type, pins }: Cell, netOf: (net: string) => string): Cell {
  const connections = Object.entries(pins).map(([pin, net]) => [pin, netOf(net)]);
  return { type, name: `u_${netOf(pins.Y)}`, pins: Object.fromEntries(connections) };
}

export function largeChip(cores: readonly Core[]): LargeChip {
  const buses = Math.ceil(cores.length / CORES_PER_BUS);
  const flipFlops = cores.reduce(
    (sum, core) => sum + core.flipFlops.length + BUS_BITS,
    buses * (BUS_BITS + ARBITER_BITS),
  );
  const channels = Math.ceil(flipFlops / LONGEST_CHAIN / CHAINS_PER_CHANNEL);
  const chains = channels * CHAINS_PER_CHANNEL;
  const cells = 2 * Math.ceil(flipFlops / chains / 2);
  const frame = gatedChip({ channels, chains, cells, gatesPerCell: 1, layers: 1 });

  const wiring = new Wiring(cells);
  const placed: [Core, (net: string) => string][] = [];
  // The other inputs enable the clock gates.
  let upstream = frame.inputs.filter((_, index) => index % 2 === 1);
  for (const name of numbered('bus', buses)) {
    const members = cores.slice(placed.length, placed.length + CORES_PER_BUS);
    const bridge = wiring.register(BUS_BITS);
    wiring.capture(bridge, upstream);
    const ports = members.map(() => wiring.register(BUS_BITS));
    const bus = addBus(wiring, name, [bridge, ...ports]);
    for (const [index, core] of members.entries())
      placed.push([core, placeCore(wiring, core, `core${placed.length}`, bus, ports[index])]);
    upstream = bus;
  }
  // The scan cells that are left over only delay the last bus.
  const spare = wiring.register(chains * cells - flipFlops);
  wiring.capture(spare, [...upstream, ...spare]);

  const rewired = frame.netlist.flatMap((cell): Cell[] => {
    const { pins } = cell;
    if (/^b\d+_g/.test(cell.name)) return [];
    if (wiring.captured.has(pins.Q))
      return [{ ...cell, pins: { ...pins, D: wiring.captured.get(pins.Q) as string } }];
    const output = frame.outputs.indexOf(pins.Y);
    return [output < 0 ? cell : { ...cell, pins: { ...pins, A: upstream[output % BUS_BITS] } }];
  });
  return {
    frame: { ...frame, netlist: [...rewired, ...wiring.gates] },
    *coreGates() {
      for (const [core, netOf] of placed) yield core.gates.map((cell) => renamed(cell, netOf));
    },
  };
}
