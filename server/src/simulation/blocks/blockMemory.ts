/** The graph and the values of a block, as they lie in a kernel's memory. Sizes and places are in words. */
import { FIRST_FREE_NODE, nodeCount, nodeOf } from '../../design/logic.ts';
import { type Block, WORDS_PER_RAIL, WORDS_PER_SIGNAL } from '../../patterns/model.ts';

/** WebAssembly's unit of memory. */
export const WORDS_PER_WASM_PAGE = 16_384;
/** The unit in which shared values are copied, and the system's. */
export const WORDS_PER_PAGE = 1024;
export const NODES_PER_PAGE = WORDS_PER_PAGE / WORDS_PER_SIGNAL;

const roundUp = (count: number, unit: number): number => Math.ceil(count / unit) * unit;

/** Of the values. Each chunk starts a page. */
export const wordsPerChunk = ({ logic }: Block): number =>
  WORDS_PER_SIGNAL * roundUp(nodeCount(logic), NODES_PER_PAGE);

/** The nodes that an error can reach. */
export const observedNodes = ({ firstAuxiliary, compares }: Block): number => firstAuxiliary + compares.count;

export type BlockRegion = 'logic' | 'readerStart' | 'readers' | 'values';

export function blockRegionSizes(block: Block): Record<BlockRegion, number> {
  return {
    logic: block.logic.length,
    readerStart: nodeCount(block.logic) + 1,
    readers: 3 * observedNodes(block),
    values: block.chunks * wordsPerChunk(block),
  };
}

/** Puts the regions one after another, from word `first` on. */
export function layOut<Region extends string>(
  sizes: Record<Region, number>,
  first: number,
): { at: Record<Region, number>; wasmPages: number } {
  const at = {} as Record<Region, number>;
  let end = first;
  for (const region of Object.keys(sizes) as Region[]) {
    at[region] = roundUp(end, region === 'values' ? WORDS_PER_PAGE : 16);
    end = at[region] + sizes[region];
  }
  return { at, wasmPages: Math.ceil(end / WORDS_PER_WASM_PAGE) };
}

/** Writes the graph, and the values of its sources. */
export function loadBlock(block: Block, words: Int32Array, at: Record<BlockRegion, number>): void {
  const { logic, chunks, stimulus } = block;
  const nodes = nodeCount(logic);
  words.set(logic, at.logic);
  // Count each node's readers at its own entry, sum to find where each list ends, then fill backwards.
  const start = words.subarray(at.readerStart, at.readerStart + nodes + 1);
  forEachEdge(block, (input) => start[input]++);
  for (let node = 1; node <= nodes; node++) start[node] += start[node - 1];
  forEachEdge(block, (input, reader) => {
    words[at.readers + --start[input]] = reader;
  });

  const width = stimulus.count * WORDS_PER_SIGNAL;
  for (let chunk = 0; chunk < chunks; chunk++) {
    const base = at.values + chunk * wordsPerChunk(block);
    const firstStimulus = base + FIRST_FREE_NODE * WORDS_PER_SIGNAL;
    // Every rail of the two constants is set, but for FALSE's "may be 1".
    words.fill(-1, base + WORDS_PER_RAIL, firstStimulus);
    words.set(stimulus.values.subarray(chunk * width, (chunk + 1) * width), firstStimulus);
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
