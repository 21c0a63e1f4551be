/** Loads a block into an instance of the SIMD kernel (server/kernel/logic), and lays out its memory. */
import encoded from '#kernel/logic';
import { FIRST_FREE_NODE, nodeCount, nodeOf } from '../../design/logic.ts';
import { type Block, LANES_PER_CHUNK, WORDS_PER_RAIL, WORDS_PER_SIGNAL } from '../../patterns/model.ts';

/** Addresses are in bytes. */
interface KernelExports {
  setGraph(nodes: number, chunks: number, firstCompare: number, ...addresses: number[]): void;
  setPropagation(trail: number, events: number): void;
  setTally(counts: number, changes: number): void;
  setNotable(failed: number, changed: number, bytesPerChunk: number): void;
  nextNotable(chunk: number, from: number): number;
  setScreen(...addresses: number[]): void;
  simulateAll(): void;
  simulateNodes(first: number, end: number): void;
  settle(list: number, count: number): void;
  readDriven(node: number, out: number): void;
  setCosts(perPattern: number, perBit: number): void;
  recount(): void;
  totalUnsureCost(): number;
  takeWork(): number;
  probe(list: number, count: number, out: number): number;
  compareKey(compare: number): number;
  forgetResponses(): void;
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
  scoreStems(share: number): void;
}

export const WORDS_PER_EVIDENCE = 3 * WORDS_PER_RAIL;
export const WORDS_PER_CHANGE = 8;
export const WORDS_PER_RECORD = 6;
const WORDS_PER_TRAIL_ENTRY = 12;
const WORDS_PER_PAGE = 16_384;

type Region = keyof ReturnType<typeof regionSizes>;

/** Of a table with a bit for each compare. The kernel reads 64 at a time. */
export const compareBitWords = ({ compares }: Block): number => 2 * Math.ceil(compares.count / 64);

/** In words. Pages that are never touched, such as most of the trail, take no real memory. */
function regionSizes(block: Block) {
  const nodes = nodeCount(block.logic);
  const lanes = block.chunks * LANES_PER_CHUNK;
  const queue = 4 + 2 * Math.ceil(nodes / 4096);
  const queueBits = 2 * Math.ceil(nodes / 64);
  return {
    logic: 3 * nodes,
    readerStart: nodes + 1,
    readers: 3 * nodes,
    firstForce: nodes,
    list: nodes,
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
    reached: nodes,
    marks: WORDS_PER_RAIL * nodes,
    regionStack: 8 * nodes,
    trail: WORDS_PER_TRAIL_ENTRY * nodes,
    evidence: WORDS_PER_EVIDENCE * block.compares.count * block.chunks,
    values: WORDS_PER_SIGNAL * nodes * block.chunks,
    /** Last, so that it can grow. */
    forces: WORDS_PER_PAGE,
  };
}

let compiled: WebAssembly.Module | undefined;

export class Kernel {
  readonly run: KernelExports;
  /** Where each region starts, in words. */
  readonly at = {} as Record<Region, number>;
  /** Views of the whole memory. `reserve` replaces them. */
  words: Int32Array;
  floats: Float32Array;
  private readonly memory: WebAssembly.Memory;
  private readonly sizes: Record<Region, number>;

  constructor(block: Block) {
    // The first page holds the kernel's own constants, and keeps address 0 free to mean "none".
    let end = WORDS_PER_PAGE;
    this.sizes = regionSizes(block);
    for (const [region, size] of Object.entries(this.sizes)) {
      this.at[region as Region] = end;
      end += Math.ceil(size / 16) * 16;
    }
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(end / WORDS_PER_PAGE) });
    compiled ??= new WebAssembly.Module(Buffer.from(encoded, 'base64'));
    this.run = new WebAssembly.Instance(compiled, { env: { memory: this.memory } })
      .exports as unknown as KernelExports;
    this.words = new Int32Array(this.memory.buffer);
    this.floats = new Float32Array(this.memory.buffer);
    this.connect(block);
    this.loadGraph(block);
    this.loadStimulus(block);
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
    this.memory.grow(Math.ceil((end - this.words.length) / WORDS_PER_PAGE) + 4);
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
    this.run.setScreen(...addresses('records', 'reached', 'marks', 'backlog', 'regionStack', 'laneGains'));
    this.words[this.at.events + 2] = this.address('eventBits');
    this.words[this.at.backlog + 2] = this.address('backlogBits');
  }

  private loadGraph(block: Block): void {
    const { words, at } = this;
    const nodes = nodeCount(block.logic);
    words.set(block.logic, at.logic);
    // Count each node's readers at its own entry, sum to find where each list ends, then fill backwards.
    const start = words.subarray(at.readerStart, at.readerStart + nodes + 1);
    forEachEdge(block, (input) => start[input]++);
    for (let node = 1; node <= nodes; node++) start[node] += start[node - 1];
    forEachEdge(block, (input, reader) => {
      words[at.readers + --start[input]] = reader;
    });
  }

  private loadStimulus({ logic, chunks, stimulus }: Block): void {
    const width = stimulus.count * WORDS_PER_SIGNAL;
    for (let chunk = 0; chunk < chunks; chunk++) {
      const base = this.at.values + chunk * nodeCount(logic) * WORDS_PER_SIGNAL;
      const firstStimulus = base + FIRST_FREE_NODE * WORDS_PER_SIGNAL;
      // Every rail of the two constants is set, but for FALSE's "may be 1".
      this.words.fill(-1, base + WORDS_PER_RAIL, firstStimulus);
      this.words.set(stimulus.values.subarray(chunk * width, (chunk + 1) * width), firstStimulus);
    }
  }
}

/** Visits each pair of a node and an observed reader once. */
function forEachEdge(block: Block, visit: (input: number, reader: number) => void): void {
  const { logic, firstAuxiliary, firstCompare } = block;
  const nodes = nodeCount(logic);
  for (let node = FIRST_FREE_NODE + block.stimulus.count; node < nodes; node++) {
    if (node >= firstAuxiliary && node < firstCompare) continue;
    const select = nodeOf(logic[3 * node]);
    const low = nodeOf(logic[3 * node + 1]);
    const high = nodeOf(logic[3 * node + 2]);
    if (select >= FIRST_FREE_NODE) visit(select, node);
    if (low >= FIRST_FREE_NODE && low !== select) visit(low, node);
    if (high >= FIRST_FREE_NODE && high !== select && high !== low) visit(high, node);
  }
}
