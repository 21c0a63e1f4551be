/** A block is simulated in one WebAssembly memory, of at most 4 GB. A larger one becomes several with the same graph. */
import { nodeCount } from '../../design/logic.ts';
import { type BitColumns, type Block, LANES_PER_CHUNK, WORDS_PER_SIGNAL } from '../model.ts';

/** What is left of 4 GB is for forces. */
const MEMORY_BYTES = 4e9;
/** The logic kernel's tables, whatever the number of lanes. */
const BYTES_PER_NODE = 164;
/** In each chunk. */
const BYTES_PER_VALUE = 4 * WORDS_PER_SIGNAL;
const BYTES_PER_EVIDENCE = 48;

export function splitBlock(block: Block, memoryBytes = MEMORY_BYTES): Block[] {
  const nodes = nodeCount(block.logic);
  const chunkBytes = nodes * BYTES_PER_VALUE + block.compares.count * BYTES_PER_EVIDENCE;
  const mostChunks = Math.max(1, Math.floor((memoryBytes - nodes * BYTES_PER_NODE) / chunkBytes));
  if (block.chunks <= mostChunks) return [block];
  return Array.from({ length: Math.ceil(block.chunks / mostChunks) }, (_, part) =>
    chunksOf(block, part * mostChunks, Math.min(block.chunks, (part + 1) * mostChunks)),
  );
}

function chunksOf(block: Block, first: number, end: number): Block {
  const [firstLane, endLane] = [first * LANES_PER_CHUNK, Math.min(block.lanes, end * LANES_PER_CHUNK)];
  const columnsOf = (bits: BitColumns): BitColumns => {
    const width = bits.count * WORDS_PER_SIGNAL;
    return { ...bits, values: bits.values.subarray(first * width, end * width) };
  };
  return {
    ...block,
    lanes: endLane - firstLane,
    chunks: end - first,
    pattern: block.pattern.subarray(firstLane, endLane),
    firstCycle: block.firstCycle.subarray(firstLane, endLane),
    stimulus: columnsOf(block.stimulus),
    compares: columnsOf(block.compares),
  };
}
