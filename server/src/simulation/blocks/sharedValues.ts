/**
 * A block's graph and good values, in a memory that any number of threads read. Auxiliary nodes are simulated there
 * when first needed. Threads that do so at once write the same bits, so there is no lock.
 */
import encoded from '#kernel/logic-shared';
import { nodeCount } from '../../design/logic.ts';
import type { Block } from '../../patterns/model.ts';
import { type BlockRegion, blockRegionSizes, layOut, loadBlock } from './blockMemory.ts';

/** Addresses are in bytes. */
interface SharedExports {
  setGraph(nodes: number, chunks: number, firstCompare: number, ...addresses: number[]): void;
  simulateNodes(first: number, end: number): void;
  /** Only WebAssembly can call it. */
  readonly sharedRail: WebAssembly.ImportValue;
}

let compiled: WebAssembly.Module | undefined;

export class SharedValues {
  readonly memory: WebAssembly.Memory;
  readonly run: SharedExports;
  readonly at: Record<BlockRegion, number>;
  readonly words: Int32Array;

  /** Simulates the block, unless it is given the memory in which another thread did. */
  constructor(
    private readonly block: Block,
    simulated?: WebAssembly.Memory,
  ) {
    const { at, wasmPages } = layOut(blockRegionSizes(block), 0);
    this.at = at;
    this.memory =
      simulated ?? new WebAssembly.Memory({ initial: wasmPages, maximum: wasmPages, shared: true });
    this.words = new Int32Array(this.memory.buffer);
    compiled ??= new WebAssembly.Module(Buffer.from(encoded, 'base64'));
    this.run = new WebAssembly.Instance(compiled, { env: { memory: this.memory } })
      .exports as unknown as SharedExports;
    const nodes = nodeCount(block.logic);
    // It has no forces and no evidence.
    const regions = [at.logic, at.readerStart, at.readers, 0, at.values, 0];
    this.run.setGraph(nodes, block.chunks, block.firstCompare, ...regions.map((word) => 4 * word));
    if (simulated) return;
    loadBlock(block, this.words, at);
    this.run.simulateNodes(0, block.firstAuxiliary);
    this.run.simulateNodes(block.firstCompare, nodes);
  }

  /** Leaves out the auxiliary gates, which only this memory simulates. */
  copyGraph(words: Int32Array, at: Record<BlockRegion, number>): void {
    const { logic, firstAuxiliary, firstCompare } = this.block;
    const copy = (region: BlockRegion, first: number, end: number): void =>
      words.set(this.words.subarray(this.at[region] + first, this.at[region] + end), at[region] + first);
    copy('logic', 0, 3 * firstAuxiliary);
    copy('logic', 3 * firstCompare, logic.length);
    copy('readerStart', 0, nodeCount(logic) + 1);
    copy('readers', 0, this.words[this.at.readerStart + nodeCount(logic)]);
  }
}
