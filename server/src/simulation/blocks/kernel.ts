/** Loads a block into an instance of the SIMD kernel (server/kernel/logic), and lays out its memory. */
import encoded from '#kernel/logic';
import { NONE } from '../../design/circuit.ts';
import { FIRST_FREE_NODE, nodeCount } from '../../design/logic.ts';
import { type Block, LANES_PER_CHUNK, WORDS_PER_RAIL } from '../../patterns/model.ts';
import {
  blockRegionSizes,
  layOut,
  loadBlock,
  observedNodes,
  WORDS_PER_PAGE,
  WORDS_PER_WASM_PAGE,
} from './blockMemory.ts';
import type { SharedValues } from './sharedValues.ts';

/** Addresses are in bytes. */
interface KernelExports {
  setGraph(nodes: number, chunks: number, firstCompare: number, ...addresses: number[]): void;
  setChunks(first: number, end: number): void;
  setPropagation(trail: number, events: number): void;
  setTally(counts: number, changes: number): void;
  setNotable(failed: number, changed: number, bytesPerChunk: number): void;
  nextNotable(chunk: number, from: number): number;
  setTrace(marks: number, backlog: number, firstSite: number): void;
  setScreen(...addresses: number[]): void;
  simulateAll(): void;
  simulateNodes(first: number, end: number): void;
  settle(list: number, count: number): void;
  readFollowing(from: number, to: number, out: number): void;
  readDriven(node: number, out: number): void;
  setCosts(perPattern: number, perBit: number): void;
  recount(): void;
  totalUnsureCost(): number;
  takeWork(): number;
  copiedBytes(): number;
  probe(list: number, count: number, out: number): number;
  compareKey(compare: number): number;
  forgetResponses(onlyLane: number): void;
  respondToFault(
    chunk: number,
    node: number,
    slots: number,
    value: number,
    when: number,
    out: number,
  ): number;
  respondToForces(chunk: number, list: number, count: number, out: number): number;
  match(literals: number, count: number, demands: number, allowed: number, near: number, out: number): number;
  trace(): number;
  scoreStems(share: number, workLeft: number): void;
}

export const WORDS_PER_EVIDENCE = 3 * WORDS_PER_RAIL;
export const WORDS_PER_CHANGE = 8;
export const WORDS_PER_RECORD = 8;
const WORDS_PER_TRAIL_ENTRY = 12;
const PAGE_SHIFT = Math.log2(WORDS_PER_PAGE);
const PAGE_READY = 2;

type Region = keyof ReturnType<typeof regionSizes>;

/** Of a table with a bit for each compare. The kernel reads 64 at a time. */
export const compareBitWords = ({ compares }: Block): number => 2 * Math.ceil(compares.count / 64);

/** In words. Pages that are never touched, such as most of the trail, take no real memory. */
function regionSizes(block: Block) {
  const nodes = nodeCount(block.logic);
  const observed = observedNodes(block);
  const { values, ...graph } = blockRegionSizes(block);
  const lanes = block.chunks * LANES_PER_CHUNK;
  const queue = 4 + 2 * Math.ceil(nodes / 4096);
  const queueBits = 2 * Math.ceil(nodes / 64);
  return {
    /** First, where the kernel expects it: a byte for each page up to the end of the values, with room to spare. */
    pageStates: 64 + values / WORDS_PER_PAGE,
    values,
    ...graph,
    firstForce: nodes,
    list: observed,
    events: queue,
    eventBits: queueBits,
    backlog: queue,
    backlogBits: queueBits,
    counts: 4 * lanes,
    changes: 4 * LANES_PER_CHUNK,
    failedCompares: block.chunks * compareBitWords(block),
    changedCompares: block.chunks * compareBitWords(block),
    laneGains: LANES_PER_CHUNK,
    results: WORDS_PER_CHANGE * lanes,
    records: WORDS_PER_RECORD * nodes,
    reached: observed,
    marks: WORDS_PER_RAIL * nodes,
    regionStack: 8 * observed,
    trail: WORDS_PER_TRAIL_ENTRY * observed,
    evidence: WORDS_PER_EVIDENCE * block.compares.count * block.chunks,
    /** Last, so that it can grow. */
    forces: WORDS_PER_WASM_PAGE,
  };
}

let compiled: WebAssembly.Module | undefined;

export class Kernel {
  readonly run: KernelExports;
  /** Where each region starts, in words. */
  readonly at: Record<Region, number>;
  /** Views of the whole memory. `reserve` replaces them. */
  words: Int32Array;
  floats: Float32Array;
  private readonly memory: WebAssembly.Memory;
  private readonly sizes: Record<Region, number>;

  /** With `shared`, it starts with no values of its own, and copies a page of those when it first changes one. */
  constructor(
    block: Block,
    private readonly shared?: SharedValues,
  ) {
    this.sizes = regionSizes(block);
    // The first page holds the kernel's own constants, and keeps address 0 free to mean "none".
    const { at, wasmPages } = layOut(this.sizes, WORDS_PER_WASM_PAGE);
    this.at = at;
    this.memory = new WebAssembly.Memory({ initial: wasmPages });
    compiled ??= new WebAssembly.Module(Buffer.from(encoded, 'base64'));
    const imports = {
      env: { memory: this.memory },
      layout: { sharedRail: shared?.run.sharedRail ?? (() => {}) },
    };
    this.run = new WebAssembly.Instance(compiled, imports).exports as unknown as KernelExports;
    this.words = new Int32Array(this.memory.buffer);
    this.floats = new Float32Array(this.memory.buffer);
    this.connect(block);
    if (shared) shared.copyGraph(this.words, at);
    else {
      loadBlock(block, this.words, at);
      const pageStates = new Uint8Array(this.memory.buffer, this.address('pageStates'));
      pageStates.fill(
        PAGE_READY,
        at.values / WORDS_PER_PAGE,
        (at.values + this.sizes.values) / WORDS_PER_PAGE,
      );
    }
  }

  /** The word of the values that belongs at this index of `words`, wherever it is now. */
  valueAt(index: number): number {
    const { words, at, shared } = this;
    const page = index >>> PAGE_SHIFT;
    const state = (words[at.pageStates + (page >> 2)] >> (8 * (page & 3))) & 0xff;
    return state === 0 && shared ? shared.words[shared.at.values + index - at.values] : words[index];
  }

  address(region: Region): number {
    return 4 * this.at[region];
  }

  clear(region: Region): void {
    this.words.fill(0, this.at[region], this.at[region] + this.sizes[region]);
  }

  /** Makes sure that the memory reaches word `end`. */
  reserve(end: number): void {
    if (end <= this.words.length) return;
    this.memory.grow(Math.ceil((end - this.words.length) / WORDS_PER_WASM_PAGE) + 4);
    this.words = new Int32Array(this.memory.buffer);
    this.floats = new Float32Array(this.memory.buffer);
  }

  private connect(block: Block): void {
    const addresses = (...regions: Region[]): number[] => regions.map((region) => this.address(region));
    const graph = addresses('logic', 'readerStart', 'readers', 'firstForce', 'values', 'evidence');
    this.run.setGraph(nodeCount(block.logic), block.chunks, block.firstCompare, ...graph);
    this.run.setPropagation(this.address('trail'), this.address('events'));
    this.run.setTally(this.address('counts'), this.address('changes'));
    const [failed, changed] = addresses('failedCompares', 'changedCompares');
    this.run.setNotable(failed, changed, 4 * compareBitWords(block));
    this.run.setScreen(...addresses('records', 'reached', 'regionStack', 'laneGains'));
    const firstSite = block.origin.findIndex((origin) => origin !== NONE);
    this.run.setTrace(this.address('marks'), this.address('backlog'), Math.max(FIRST_FREE_NODE, firstSite));
    this.words[this.at.events + 2] = this.address('eventBits');
    this.words[this.at.backlog + 2] = this.address('backlogBits');
  }
}
