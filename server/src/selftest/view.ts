/** A design as self-test sees it: a row of inputs that an LFSR fills, and a row of outputs. Both include scan cells. */
import { type Circuit, NONE } from '../design/circuit.ts';
import { FIRST_FREE_NODE, nodeOf, SELECT } from '../design/logic.ts';
import { instanceName } from '../design/lookup.ts';
import { type BitColumns, type Block, LANES_PER_CHUNK } from '../patterns/model.ts';
import type { TesterProgram } from '../patterns/program.ts';
import { type FaultList, listFaults } from '../testgen/faultList.ts';
import { benchesOf, type Protocol, shapesFor } from '../testgen/protocol/protocol.ts';
import {
  programOf,
  type TestBench,
  type TestPattern,
  UnsupportedError,
} from '../testgen/protocol/testBench.ts';

export interface Terminal {
  /** A port, a flip-flop, or else `pin@cycle`. */
  readonly name: string;
  /** Its stimulus bit or compare, in the bench's block. */
  readonly bit: number;
  /** 1 when the chain inverts between the flip-flop and the tester. */
  readonly inverted: number;
}

export class SelfTestView {
  readonly circuit: Circuit;
  readonly bench: TestBench;
  readonly faults: FaultList;
  /** In the order in which the LFSR's bits reach them. Those that affect no output are left out. */
  readonly inputs: readonly Terminal[];
  readonly outputs: readonly Terminal[];

  /** Throws UnsupportedError. */
  constructor(readonly protocol: Protocol) {
    this.circuit = protocol.circuit;
    [this.bench] = benchesOf(protocol, shapesFor(protocol).slice(0, 1));
    const { block, model, miter } = this.bench;
    this.faults = listFaults(this.circuit, 'stuck-at', model);
    const { logic, stimulus, compares, loadNode, unloadNode, firstCompare } = block;
    const loaded = cellsByNode(
      loadNode.map((node) => (node === NONE ? NONE : nodeOf(logic[3 * node + SELECT]))),
    );
    const unloaded = cellsByNode(unloadNode);
    const isRead = nodesRead(block);
    // What is shifted in is the LFSR's bit itself, whatever the chain does to it.
    this.inputs = this.terminals(
      stimulus,
      (bit) => isRead[FIRST_FREE_NODE + bit] === 1,
      (bit) => [loaded.get(FIRST_FREE_NODE + bit), 0],
    );
    this.outputs = this.terminals(
      compares,
      (bit) => miter.graph.isCompared[bit] === 1,
      (bit) => {
        const source = logic[3 * (firstCompare + bit) + SELECT];
        return [unloaded.get(nodeOf(source)), source & 1];
      },
    );
    if (this.inputs.length === 0 || this.outputs.length === 0)
      throw new UnsupportedError(
        'No input of this design reaches an output, so there is nothing for a self-test to do.',
      );
  }

  /** Simulates the vectors 128 at a time. `visit` gets the number of each batch's first, and its size. */
  simulate(vectors: readonly Uint8Array[], visit: (first: number, lanes: number) => void): void {
    for (let first = 0; first < vectors.length; first += LANES_PER_CHUNK) {
      const batch = vectors.slice(first, first + LANES_PER_CHUNK);
      this.bench.simulatePatterns(batch.map((vector) => this.patternOf(vector)));
      visit(first, batch.length);
    }
  }

  /** The literal, in the bench's block, of an output as the design holds it. */
  literalOf({ bit, inverted }: Terminal): number {
    return 2 * (this.bench.block.firstCompare + bit) + inverted;
  }

  /** The vectors as scan patterns, with the good circuit's answers. */
  program(vectors: readonly Uint8Array[], file: string): TesterProgram {
    return programOf(
      this.protocol.preamble,
      vectors.map((vector) => this.patternOf(vector)),
      file,
    );
  }

  private patternOf(vector: Uint8Array): TestPattern {
    const { bench, inputs } = this;
    const bits = new Uint8Array(bench.block.stimulus.count);
    for (let input = 0; input < inputs.length; input++) bits[inputs[input].bit] = vector[input];
    return { bench, bits };
  }

  private terminals(
    { count, cycle, signal }: BitColumns,
    isUsed: (bit: number) => boolean,
    cellOf: (bit: number) => [state: number | undefined, inverted: number],
  ): Terminal[] {
    const taken = new Set<string>();
    return [...new Array(count).keys()].filter(isUsed).map((bit) => {
      const [state, inverted] = cellOf(bit);
      const pin = this.protocol.preamble.signals[signal[bit]].name;
      const plain =
        state === undefined ? pin : instanceName(this.circuit, this.circuit.states.instance[state]);
      const name = taken.has(plain) ? `${plain}@${cycle[bit]}` : plain;
      taken.add(plain);
      return { name, bit, inverted: state === undefined ? 0 : inverted };
    });
  }
}

const cellsByNode = (nodes: Int32Array): Map<number, number> =>
  new Map(Array.from(nodes, (node, state) => [node, state]));

/** By node: 1 when a compare depends on it. */
function nodesRead({ logic, stimulus, firstAuxiliary, firstCompare }: Block): Uint8Array {
  const isRead = new Uint8Array(logic.length / 3);
  const observed = [
    logic.subarray(3 * (FIRST_FREE_NODE + stimulus.count), 3 * firstAuxiliary),
    logic.subarray(3 * firstCompare),
  ];
  for (const literals of observed) for (const literal of literals) isRead[nodeOf(literal)] = 1;
  return isRead;
}
