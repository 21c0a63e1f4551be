/** A combinational graph to search in, with what the search needs to know of its structure. */
import { NONE } from '../../design/circuit.ts';
import {
  FIRST_FREE_NODE,
  HIGH,
  invert,
  LOW,
  type Logic,
  nodeCount,
  nodeOf,
  SELECT,
  UNKNOWN,
} from '../../design/logic.ts';
import type { Effect } from '../../simulation/blocks/effects.ts';

/** Numbered as a Block is: constants, inputs, logic, auxiliary logic, compares. */
export interface Graph {
  readonly logic: Logic;
  readonly inputs: number;
  readonly firstAuxiliary: number;
  readonly firstCompare: number;
  /** By compare: 1 when it counts. */
  readonly isCompared: Uint8Array;
}

function findUnknowns({ logic, inputs }: Graph): Uint8Array {
  const isUnknown = new Uint8Array(nodeCount(logic));
  isUnknown[nodeOf(UNKNOWN)] = 1;
  for (let node = FIRST_FREE_NODE + inputs; node < isUnknown.length; node++) {
    const [select, low, high] = [logic[3 * node + SELECT], logic[3 * node + LOW], logic[3 * node + HIGH]];
    isUnknown[node] =
      (isUnknown[nodeOf(low)] & isUnknown[nodeOf(high)]) |
      (low === invert(high) ? isUnknown[nodeOf(select)] : 0);
  }
  return isUnknown;
}

export class Topology {
  readonly nodes: number;
  /** Node n feeds readers[readerStart[n]] up to readers[readerStart[n + 1]]. */
  readonly readerStart: Int32Array;
  readonly readers: Int32Array;
  /** By node: 1 when it is X whatever the inputs are. */
  readonly isAlwaysUnknown: Uint8Array;
  /** By node: the nearest node on all of its paths to the compares, or `nodes` if there is none. */
  private readonly dominator: Int32Array;

  constructor(readonly graph: Graph) {
    const { logic, inputs } = graph;
    const nodes = nodeCount(logic);
    this.nodes = nodes;
    const slots = logic.subarray(3 * (FIRST_FREE_NODE + inputs));
    const ends = new Int32Array(nodes + 1);
    for (const literal of slots) ends[nodeOf(literal)]++;
    for (let node = 1; node <= nodes; node++) ends[node] += ends[node - 1];
    this.readers = new Int32Array(slots.length);
    slots.forEach((literal, slot) => {
      this.readers[--ends[nodeOf(literal)]] = FIRST_FREE_NODE + inputs + Math.floor(slot / 3);
    });
    this.readerStart = ends;
    this.isAlwaysUnknown = findUnknowns(graph);

    this.dominator = new Int32Array(nodes).fill(nodes);
    for (let node = graph.firstAuxiliary - 1; node >= FIRST_FREE_NODE; node--) {
      let common = NONE;
      for (let edge = ends[node]; edge < ends[node + 1]; edge++) {
        if (this.isObserved(this.readers[edge])) common = this.meeting(common, this.readers[edge]);
      }
      if (common !== NONE) this.dominator[node] = common;
    }
  }

  isObserved(node: number): boolean {
    return node < this.graph.firstAuxiliary || node >= this.graph.firstCompare;
  }

  /** The nodes through which every error from these effects must pass, nearest first. */
  dominatorsOf(effects: readonly Effect[]): number[] {
    const chain: number[] = [];
    const nearest = effects.reduce((common, { node }) => this.meeting(common, node), NONE);
    for (let node = nearest; node !== NONE && node < this.nodes; node = this.dominator[node])
      chain.push(node);
    return chain;
  }

  private meeting(first: number, second: number): number {
    let [a, b] = [first === NONE ? second : first, second];
    while (a !== b) {
      if (a < b) a = this.dominator[a];
      else b = this.dominator[b];
    }
    return a;
  }
}
