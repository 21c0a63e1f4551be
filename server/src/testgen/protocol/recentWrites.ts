/**
 * For the search, a memory is replaced by a list of its latest writes. A test that starts from unknown contents can
 * read nothing else, and comparing a few addresses is far easier for the solver than decoding them all.
 *
 * The read multiplexers stay, with every word showing whatever the list gives for the address being read. They then
 * fold away, except for the one word in which a fault sits. All ids of the original circuit stay valid.
 */
import type { Circuit, MemoryPins } from '../../design/circuit.ts';
import {
  FALSE,
  HIGH,
  invert,
  LOW,
  LogicBuilder,
  literalOf,
  nodeOf,
  TRUE,
  UNKNOWN,
} from '../../design/logic.ts';

/** Older writes are forgotten, and read as X. */
const WRITES_KEPT = 8;

interface AddedState {
  readonly node: number;
  readonly instance: number;
  readonly clock: number;
  readonly data: number;
}

export function withRecentWrites(circuit: Circuit): Circuit {
  const { cells, instances, states } = circuit;
  const graph = LogicBuilder.from(circuit.logic);
  const [node, clock] = [states.node.slice(), states.clock.slice()];
  const added: AddedState[] = [];
  for (const instance of new Set(states.instance)) {
    const { memory } = cells[instances.cell[instance]];
    if (!memory) continue;
    const first = states.instance.indexOf(instance);
    const delayed = (data: number): number => {
      const source = graph.addSource();
      added.push({ node: nodeOf(source), instance, clock: states.clock[first], data });
      return source;
    };
    const pins = pinLiterals(circuit, instance, memory);
    if (!pins) continue;
    const words = 2 ** memory.writeAddress.length;
    readFromList(graph, pins, delayed).forEach((value, column) => {
      const start = first + column * (words + Number(memory.isReadRegistered));
      for (let state = start; state < start + words; state++) {
        graph.set(nodeOf(states.data[state]), value ^ (states.data[state] & 1), FALSE, TRUE);
        graph.set(states.node[state], states.data[state], FALSE, TRUE);
        node[state] = nodeOf(graph.addSource());
        clock[state] = FALSE;
      }
    });
  }
  const extended = (column: Int32Array, key?: keyof AddedState): Int32Array =>
    Int32Array.from([...column, ...added.map((state) => (key ? state[key] : FALSE))]);
  return {
    ...circuit,
    logic: graph.view(),
    states: {
      count: states.count + added.length,
      node: extended(node, 'node'),
      instance: extended(states.instance, 'instance'),
      isLatch: Uint8Array.from([...states.isLatch, ...added.map(() => 0)]),
      clock: extended(clock, 'clock'),
      data: extended(states.data, 'data'),
      clear: extended(states.clear),
      preset: extended(states.preset),
    },
  };
}

interface PinLiterals {
  readonly enable: number;
  readonly writeAddress: readonly number[];
  readonly writeData: readonly number[];
  readonly readAddress: readonly number[];
}

/** The buffers on which pin faults sit. A memory too small to have them all is left as it is. */
function pinLiterals(
  { instances, pins, logic }: Circuit,
  instance: number,
  memory: MemoryPins,
): PinLiterals | undefined {
  const [[enable], writeAddress, writeData, readAddress] = [
    [memory.writeEnable],
    memory.writeAddress,
    memory.writeData,
    memory.readAddress,
  ].map((list) => list.map((pin) => literalOf(pins.node[instances.pinStart[instance] + pin])));
  const isBuffer = (literal: number): boolean =>
    logic[3 * nodeOf(literal) + LOW] === FALSE && logic[3 * nodeOf(literal) + HIGH] === TRUE;
  if (![enable, ...writeAddress, ...writeData, ...readAddress].every(isBuffer)) return undefined;
  return { enable: memory.isEnableLow ? invert(enable) : enable, writeAddress, writeData, readAddress };
}

/** By column: the data of the latest write to the address being read. `delayed` gives a signal one clock later. */
function readFromList(
  graph: LogicBuilder,
  pins: PinLiterals,
  delayed: (literal: number) => number,
): number[] {
  const writes: PinLiterals[] = [];
  for (let write = pins; writes.length < WRITES_KEPT; writes.push(write)) {
    write = {
      ...write,
      enable: delayed(write.enable),
      writeAddress: write.writeAddress.map(delayed),
      writeData: write.writeData.map(delayed),
    };
  }
  return writes.reduceRight(
    (older, { enable, writeAddress, writeData }) => {
      const isHit = writeAddress.reduce(
        (all, bit, index) => graph.and(all, invert(graph.xor(bit, pins.readAddress[index]))),
        enable,
      );
      return writeData.map((bit, column) => graph.fold(isHit, older[column], bit));
    },
    pins.writeData.map(() => UNKNOWN),
  );
}
