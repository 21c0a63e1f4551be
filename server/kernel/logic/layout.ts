/**
 * Where everything lies in one block's memory; simulation/blocks/kernel.ts allocates it. A signal is two vectors of 128
 * lanes, "may be 1" then "may be 0", so literal l's "may be 1" rail is at 16 × l and its other rail at 16 × (l ^ 1).
 */

/**
 * The address of a byte for each page of the memory. A page of values is 0 while only the shared memory has it, OWN
 * once it is copied, and READY once the inputs of its gates are too.
 */
export const PAGE_STATES: usize = 65536;
export const PAGE_SHIFT = 12;
export const OWN: u8 = 1;
export const READY: u8 = 2;

/** A rail of the good circuit, by its distance from the start of the values. */
export declare function sharedRail(offset: usize): v128;

export let nodes: i32 = 0;
export let chunks: i32 = 0;
/** The chunks that changes are simulated in. */
export let firstChunk: i32 = 0;
export let endChunk: i32 = 0;
export let firstCompare: i32 = 0;
/** Three literals per node. */
export let logic: usize = 0;
/** Node n feeds readers[readerStart[n]] up to readers[readerStart[n + 1]], each named once. */
export let readerStart: usize = 0;
export let readers: usize = 0;
/** By node: the address of its first force, or 0. */
export let firstForce: usize = 0;
/** By chunk and node. Each chunk starts a page. */
export let values: usize = 0;
let chunkBytes: usize = 0;
/** By chunk and compare, three vectors: lanes with a known outcome, lanes that read 1, lanes that failed. */
let evidence: usize = 0;

export function setGraph(
  nodeCount: i32,
  chunkCount: i32,
  firstCompareNode: i32,
  logicAt: usize,
  readerStartAt: usize,
  readersAt: usize,
  firstForceAt: usize,
  valuesAt: usize,
  evidenceAt: usize,
): void {
  nodes = nodeCount;
  chunks = chunkCount;
  endChunk = chunkCount;
  firstCompare = firstCompareNode;
  logic = logicAt;
  readerStart = readerStartAt;
  readers = readersAt;
  firstForce = firstForceAt;
  values = valuesAt;
  chunkBytes = (((usize(nodeCount) << 5) + (1 << PAGE_SHIFT) - 1) >> PAGE_SHIFT) << PAGE_SHIFT;
  evidence = evidenceAt;
}

export function setChunks(first: i32, end: i32): void {
  firstChunk = first;
  endChunk = end;
}

export function valuesOf(chunk: i32): usize {
  return values + usize(chunk) * chunkBytes;
}

export function evidenceOf(chunk: i32, node: i32): usize {
  return evidence + usize(chunk * (nodes - firstCompare) + node - firstCompare) * 48;
}

export function at(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

export function put(array: usize, index: i32, value: i32): void {
  store<i32>(array + (usize(index) << 2), value);
}

export function isOwn(address: usize): bool {
  return load<u8>(address >> PAGE_SHIFT, PAGE_STATES) !== 0;
}

export function rail(base: usize, literal: i32): v128 {
  const address = base + (usize(literal) << 4);
  return isOwn(address) ? v128.load(address) : sharedRail(address - values);
}

/** Quicker, for a page that is known to be in this memory: one that is ready, or has a node on the trail. */
export function ownRail(base: usize, literal: i32): v128 {
  return v128.load(base + (usize(literal) << 4));
}

/** Gates evaluated, or the like, since it was last taken. */
export let work: f64 = 0;

export function addWork(steps: i32): void {
  work += f64(steps);
}

export function takeWork(): f64 {
  const taken = work;
  work = 0;
  return taken;
}
