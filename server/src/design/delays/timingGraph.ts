/**
 * The circuit between its flip-flops, cell by cell. Each net is one gate, and each place that samples a net is one
 * more. Gates are in evaluation order: the sources, the logic, the endpoints. Gate 0 is a constant for open pins.
 */
import { IntList } from '../../formats/intList.ts';
import { type Circuit, NONE } from '../circuit.ts';
import { cellOf, cellPinOf, pinName } from '../lookup.ts';
import { type FlipFlop, findFlipFlops } from './flipFlops.ts';

/** A data pin of a flip-flop, or an output port. */
export interface Endpoint {
  readonly net: number;
  readonly pin?: number;
  readonly port?: number;
}

export interface TimingGraph {
  readonly count: number;
  /** Sources are inputs, flip-flop outputs, and whatever else has no truth table. */
  readonly firstLogic: number;
  readonly firstEndpoint: number;
  /** By gate: the net that it drives, or that an endpoint samples. */
  readonly net: Int32Array;
  readonly gateOfNet: Int32Array;
  /** By gate; empty for a source. */
  readonly table: readonly Uint8Array[];
  /** Gate g's inputs are the slots from slotStart[g] up to slotStart[g + 1], in the order of its table's bits. */
  readonly slotStart: Int32Array;
  /** By slot: the gate that it reads, the gate that it belongs to, and its pin (NONE at a port). */
  readonly slotSource: Int32Array;
  readonly slotGate: Int32Array;
  readonly slotPin: Int32Array;
  /** Gate g is read by the slots readers[readerStart[g]] up to readers[readerStart[g + 1]]. */
  readonly readerStart: Int32Array;
  readonly readers: Int32Array;
  /** By gate, less `firstEndpoint`. */
  readonly endpoints: readonly Endpoint[];
  /** By instance. */
  readonly flipFlops: ReadonlyMap<number, FlipFlop>;
}

const NO_TABLE = new Uint8Array(0);
const BUFFER = Uint8Array.of(0, 1);

export function buildTimingGraph(circuit: Circuit): TimingGraph {
  const { nets, pins, instances, ports } = circuit;
  const flipFlops = findFlipFlops(circuit);
  const { sources, logic } = orderNets(circuit);
  const endpoints: Endpoint[] = [
    ...[...flipFlops.values()].flatMap(({ dataPins }) =>
      dataPins.map((pin) => ({ net: pins.net[pin], pin })),
    ),
    ...ports.flatMap(({ net, readNode }, port) => (readNode === NONE ? [] : [{ net, port }])),
  ];
  const firstLogic = 1 + sources.length;
  const firstEndpoint = firstLogic + logic.length;
  const net = Int32Array.from(
    [NONE].concat(
      sources,
      logic,
      endpoints.map((endpoint) => endpoint.net),
    ),
  );
  const gateOfNet = new Int32Array(nets.count);
  for (let gate = 1; gate < firstEndpoint; gate++) gateOfNet[net[gate]] = gate;

  const table = new Array<Uint8Array>(net.length).fill(NO_TABLE);
  const slotStart = new Int32Array(net.length + 1);
  const [slotSource, slotGate, slotPin] = [new IntList(), new IntList(), new IntList()];
  const addSlot = (gate: number, read: number, pin: number): void => {
    slotSource.push(read === NONE ? 0 : gateOfNet[read]);
    slotGate.push(gate);
    slotPin.push(pin);
  };
  for (let gate = firstLogic; gate < net.length; gate++) {
    if (gate >= firstEndpoint) {
      table[gate] = BUFFER;
      addSlot(gate, net[gate], endpoints[gate - firstEndpoint].pin ?? NONE);
    } else {
      const output = nets.driver[net[gate]];
      const first = instances.pinStart[pins.instance[output]];
      table[gate] = cellPinOf(circuit, output).truthTable ?? NO_TABLE;
      cellOf(circuit, pins.instance[output]).pins.forEach(({ direction }, index) => {
        if (direction === 'input') addSlot(gate, pins.net[first + index], first + index);
      });
    }
    slotStart[gate + 1] = slotSource.length;
  }
  const slots = {
    slotStart,
    slotSource: slotSource.toArray(),
    slotGate: slotGate.toArray(),
    slotPin: slotPin.toArray(),
  };
  const readers = indexReaders(slots.slotSource, net.length);
  return {
    count: net.length,
    firstLogic,
    firstEndpoint,
    net,
    gateOfNet,
    table,
    ...slots,
    ...readers,
    endpoints,
    flipFlops,
  };
}

/** Depth first, which keeps a cone together in memory. A net that closes a loop becomes a source. */
function orderNets(circuit: Circuit): { sources: number[]; logic: number[] } {
  const { nets, pins, instances } = circuit;
  const [UNSEEN, OPENED, PLACED] = [0, 1, 2];
  const state = new Uint8Array(nets.count);
  const sources: number[] = [];
  const logic: number[] = [];
  const stack: number[] = [];
  const place = (net: number, list: number[]): void => {
    state[net] = PLACED;
    list.push(net);
  };
  for (let root = 0; root < nets.count; root++) {
    for (stack.push(root); stack.length > 0; ) {
      const net = stack[stack.length - 1];
      const output = nets.driver[net];
      if (state[net] === UNSEEN && (output === NONE || !cellPinOf(circuit, output).truthTable))
        place(net, sources);
      if (state[net] === OPENED) place(net, logic);
      if (state[net] === PLACED) {
        stack.pop();
        continue;
      }
      state[net] = OPENED;
      const first = instances.pinStart[pins.instance[output]];
      cellOf(circuit, pins.instance[output]).pins.forEach(({ direction }, index) => {
        const input = pins.net[first + index];
        if (direction !== 'input' || input === NONE) return;
        if (state[input] === OPENED) place(input, sources);
        if (state[input] === UNSEEN) stack.push(input);
      });
    }
  }
  return { sources, logic };
}

function indexReaders(slotSource: Int32Array, gates: number): Pick<TimingGraph, 'readerStart' | 'readers'> {
  const readerStart = new Int32Array(gates + 1);
  for (const source of slotSource) readerStart[source]++;
  for (let gate = 1; gate <= gates; gate++) readerStart[gate] += readerStart[gate - 1];
  const readers = new Int32Array(slotSource.length);
  for (let slot = slotSource.length - 1; slot >= 0; slot--) readers[--readerStart[slotSource[slot]]] = slot;
  return { readerStart, readers };
}

export const endpointOf = (graph: TimingGraph, gate: number): Endpoint =>
  graph.endpoints[gate - graph.firstEndpoint];

export function endpointName(circuit: Circuit, { pin, port }: Endpoint): string {
  return pin === undefined ? circuit.ports[port ?? 0].name : pinName(circuit, pin);
}

/** The slots through which a pin reads its net: one for each output of its cell. */
export function slotsOf(graph: TimingGraph, { net, pin, port }: Endpoint): number[] {
  const gate = graph.gateOfNet[net];
  const readers = Array.from(graph.readers.subarray(graph.readerStart[gate], graph.readerStart[gate + 1]));
  if (pin !== undefined) return readers.filter((slot) => graph.slotPin[slot] === pin);
  return readers.filter(
    (slot) => graph.slotPin[slot] === NONE && endpointOf(graph, graph.slotGate[slot]).port === port,
  );
}

/** The gates that these depend on, themselves included, in evaluation order. */
export function fanInCone(graph: TimingGraph, roots: Iterable<number>): Int32Array {
  const cone = new Set(roots);
  for (const gate of cone) {
    for (let slot = graph.slotStart[gate]; slot < graph.slotStart[gate + 1]; slot++)
      cone.add(graph.slotSource[slot]);
  }
  return Int32Array.from(cone).sort();
}
