/** Simulates a fault list on one block, in the SIMD kernel (server/kernel/logic/responses.ts). */
import { NONE } from '../design/circuit.ts';
import { nodeCount, TRUE } from '../design/logic.ts';
import { LANES_PER_CHUNK, WORDS_PER_RAIL } from '../patterns/model.ts';
import type { BlockSimulator } from '../simulation/blocks/blockSimulator.ts';
import { copiesOf } from '../simulation/blocks/sites.ts';
import type { FaultList } from './faultList.ts';

/**
 * Called for a fault that fails in some of a chunk's lanes. For each of the `count`, `rows` has the lane within the
 * chunk, then its response: a number that is equal for equal sets of failing bits.
 */
export type ResponseVisitor = (fault: number, rows: Int32Array, count: number) => void;

/** The fault acts in several capture cycles. */
const SEVERAL = -2;

/** The faults whose entry in `wanted` is above 0. `filter` is several times slower. */
export function stillWanted(faults: Int32Array, wanted: Uint8Array | Int32Array): Int32Array {
  const result = new Int32Array(faults.length);
  let count = 0;
  for (let index = 0; index < faults.length; index++)
    if (wanted[faults[index]] > 0) result[count++] = faults[index];
  return result.subarray(0, count);
}

export class FaultSimulator {
  /** By fault: its node in the block, NONE or SEVERAL. */
  private readonly site: Int32Array;
  /** The faults that are in the block, with those behind one fan-out stem together. */
  private readonly order: Int32Array;
  /** By fault: its place in that order, or NONE. */
  private rank: Int32Array | undefined;

  /** The simulator must hold the good circuit, and its evidence says which bits count. */
  constructor(
    private readonly simulator: BlockSimulator,
    private readonly faults: FaultList,
  ) {
    const { copyStart, copies, captureNode, launch } = simulator.block;
    this.site = faults.node.map((node) => {
      if (faults.model === 'transition') return launch === 'none' ? NONE : captureNode[node];
      const count = copyStart[node + 1] - copyStart[node];
      return count === 1 ? copies[copyStart[node]] : count === 0 ? NONE : SEVERAL;
    });
    this.order = this.byStem();
    if (faults.model === 'transition') simulator.simulateAuxiliary();
  }

  /** With `isWanted`, only the faults marked in it. */
  run(chunk: number, visit: ResponseVisitor, isWanted?: Uint8Array): void {
    this.runInOrder(chunk, isWanted ? stillWanted(this.order, isWanted) : this.order, visit);
  }

  /** Those of the faults that are in the block, as `runInOrder` takes them. */
  inOrder(faults: ArrayLike<number>): Int32Array {
    const { order } = this;
    this.rank ??= this.ranks();
    const ranks = new Int32Array(faults.length);
    let count = 0;
    for (let index = 0; index < faults.length; index++) {
      if (this.rank[faults[index]] !== NONE) ranks[count++] = this.rank[faults[index]];
    }
    const sorted = ranks.subarray(0, count).sort();
    for (let index = 0; index < count; index++) sorted[index] = order[sorted[index]];
    return sorted;
  }

  runInOrder(chunk: number, order: Int32Array, visit: ResponseVisitor, onlyLane = NONE): void {
    const { faults, site } = this;
    const { kernel, block } = this.simulator;
    const { respondToFault } = kernel.run;
    const out = kernel.address('results');
    kernel.reserve(kernel.at.forces + WORDS_PER_RAIL * (1 + block.chunks));
    const rows = kernel.words.subarray(kernel.at.results, kernel.at.results + 2 * LANES_PER_CHUNK);
    const isTransition = faults.model === 'transition';
    kernel.run.forgetResponses(onlyLane);
    for (let index = 0; index < order.length; index++) {
      const fault = order[index];
      const value = faults.value[fault];
      const when = isTransition ? block.launchLiteral[faults.stem[fault]] ^ value ^ 1 : TRUE;
      const count =
        site[fault] === SEVERAL
          ? this.forceEverywhere(chunk, fault)
          : respondToFault(chunk, site[fault], faults.slots[fault], value, when, out);
      if (count > 0) visit(fault, rows, count);
    }
  }

  /** All copies share one force record, since none has another to link to. */
  private forceEverywhere(chunk: number, fault: number): number {
    const { kernel, block } = this.simulator;
    const { words, at } = kernel;
    const copies = copiesOf(block, this.faults.node[fault]);
    const lanes = at.forces + WORDS_PER_RAIL * (1 + chunk);
    words.set([0, this.faults.slots[fault], this.faults.value[fault]], at.forces);
    words.fill(-1, lanes, lanes + WORDS_PER_RAIL);
    words.set(copies, at.list);
    for (const copy of copies) words[at.firstForce + copy] = kernel.address('forces');
    const count = kernel.run.respondToForces(
      chunk,
      kernel.address('list'),
      copies.length,
      kernel.address('results'),
    );
    for (const copy of copies) words[at.firstForce + copy] = 0;
    return count;
  }

  private ranks(): Int32Array {
    const rank = new Int32Array(this.faults.count).fill(NONE);
    for (let index = 0; index < this.order.length; index++) rank[this.order[index]] = index;
    return rank;
  }

  private byStem(): Int32Array {
    const { site } = this;
    const { words, at } = this.simulator.kernel;
    const nodes = nodeCount(this.simulator.block.logic);
    const stemOf = new Int32Array(nodes);
    for (let node = nodes - 1; node >= 0; node--) {
      const edge = words[at.readerStart + node];
      stemOf[node] = words[at.readerStart + node + 1] === edge + 1 ? stemOf[words[at.readers + edge]] : node;
    }
    const ends = new Int32Array(nodes);
    for (let fault = 0; fault < site.length; fault++)
      if (site[fault] !== NONE) ends[stemOf[Math.max(0, site[fault])]]++;
    for (let node = 1; node < nodes; node++) ends[node] += ends[node - 1];
    const order = new Int32Array(ends[nodes - 1]);
    for (let fault = 0; fault < site.length; fault++)
      if (site[fault] !== NONE) order[--ends[stemOf[Math.max(0, site[fault])]]] = fault;
    return order;
  }
}
