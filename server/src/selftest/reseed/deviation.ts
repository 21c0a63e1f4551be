/** Output deviation: how likely a vector is to show an error, if every gate is now and then wrong. */
import { NONE } from '../../design/circuit.ts';
import { FIRST_FREE_NODE, HIGH, LOW, nodeCount, nodeOf, SELECT, UNKNOWN } from '../../design/logic.ts';
import { cellPinOf } from '../../design/lookup.ts';
import type { SelfTestView } from '../view.ts';

/** The chance that a gate is right. It is lower for the rarer output, which all of its inputs must agree on. */
const CONFIDENCE = 0.95;
const RARE_CONFIDENCE = 0.85;

export class OutputDeviation {
  /** By node of the bench's block, then by the value that it should have: the chance that it has it. */
  private readonly confidence: Float32Array;
  /** By node: the chance of a 1, and the fault-free value. */
  private readonly chance: Float64Array;
  private readonly ideal: Float64Array;

  constructor(private readonly view: SelfTestView) {
    const { circuit } = view;
    const { logic, origin } = view.bench.block;
    const tableOf = new Map<number, Uint8Array | undefined>();
    for (const [net, pin] of circuit.nets.driver.entries()) {
      if (pin !== NONE) tableOf.set(circuit.nets.node[net], cellPinOf(circuit, pin).truthTable);
    }
    this.confidence = new Float32Array(2 * origin.length).fill(1);
    for (const [node, gate] of origin.entries()) {
      const table = tableOf.get(gate);
      for (const value of table ? [0, 1] : []) {
        const isRare = 2 * (table?.filter((level) => level === value).length ?? 0) < (table?.length ?? 0);
        this.confidence[2 * node + value] = isRare ? RARE_CONFIDENCE : CONFIDENCE;
      }
    }
    this.chance = new Float64Array(nodeCount(logic));
    this.ideal = new Float64Array(nodeCount(logic));
    for (const values of [this.chance, this.ideal]) values[nodeOf(UNKNOWN)] = 0.5;
  }

  /** By output. */
  of(vector: Uint8Array): number[] {
    const { chance, ideal, confidence, view } = this;
    const { logic, stimulus, firstCompare } = view.bench.block;
    for (const [input, { bit }] of view.inputs.entries()) {
      chance[FIRST_FREE_NODE + bit] = vector[input];
      ideal[FIRST_FREE_NODE + bit] = vector[input];
    }
    for (let node = FIRST_FREE_NODE + stimulus.count; node < chance.length; node++) {
      const one = chanceOfOne(logic, chance, node);
      chance[node] = one * confidence[2 * node + 1] + (1 - one) * (1 - confidence[2 * node]);
      ideal[node] = chanceOfOne(logic, ideal, node);
    }
    return view.outputs.map(({ bit }) => Math.abs(chance[firstCompare + bit] - ideal[firstCompare + bit]));
  }

  /** Summed over the outputs, each at the vector that is best for it. */
  ofRun(vectors: readonly Uint8Array[]): number {
    const best = vectors
      .map((vector) => this.of(vector))
      .reduce((most, own) => most.map((value, output) => Math.max(value, own[output])));
    return best.reduce((total, value) => total + value, 0);
  }
}

/** Takes a multiplexer's inputs to be independent. */
function chanceOfOne(logic: Int32Array, chances: Float64Array, node: number): number {
  const select = read(chances, logic[3 * node + SELECT]);
  return (1 - select) * read(chances, logic[3 * node + LOW]) + select * read(chances, logic[3 * node + HIGH]);
}

const read = (chances: Float64Array, literal: number): number =>
  literal & 1 ? 1 - chances[nodeOf(literal)] : chances[nodeOf(literal)];
