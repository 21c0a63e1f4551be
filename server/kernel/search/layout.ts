/**
 * The memory of the structural search. Its variables are multiplexers over literals, as in design/logic.ts: first
 * the graph's nodes, then the gates of the miter in hand. Zero is every array's resting value, so the pages that a
 * search does not reach take no real memory.
 */

export const FALSE = 0;
export const TRUE = 1;
export const UNKNOWN_NODE = 1;
export const FIRST_FREE_NODE = 2;
export const NONE = -1;

/** A variable's record: its three literals, then these. */
export const SELECT = 0;
export const LOW = 4;
export const HIGH = 8;
/** The first gate that is awake and reads it, as an index into `links`. */
export const FIRST_LINK = 12;
export const LEVEL = 16;
/** The two literals that implied it; or the negated address of a learnt clause, and nothing. */
export const REASON = 20;
export const SECOND_REASON = 24;
/** Bytes. */
export const IS_SEEN = 28;
export const IS_NEEDED = 29;
export const LAST_SIGN = 30;
/** 0 while it sleeps; otherwise how far behind it the graph has been woken. */
export const DEPTH_AWAKE = 31;

export const OPEN: u8 = 0;
export const HOLDS: u8 = 1;
export const FAILS: u8 = 2;

/** A larger miter is left to the general solver. */
const MOST_MITER_GATES = 1 << 20;

export let nodes: i32 = 0;
export let firstGate: i32 = 0;
export let firstAuxiliary: i32 = 0;
export let firstCompare: i32 = 0;
export let mostVariables: i32 = 0;
let records: usize = 0;
/** By literal: OPEN, HOLDS or FAILS. */
export let values: usize = 0;
/** Node n feeds readers[readerStart[n]] up to readers[readerStart[n + 1]]. */
export let readerStart: usize = 0;
export let readers: usize = 0;

export function allocate(count: i32, bytesEach: i32): usize {
  return heap.alloc(usize(count) * usize(bytesEach));
}

export function setGraph(
  nodeCount: i32,
  inputs: i32,
  firstAuxiliaryNode: i32,
  firstCompareNode: i32,
  readerStartAt: usize,
  readersAt: usize,
): void {
  nodes = nodeCount;
  firstGate = FIRST_FREE_NODE + inputs;
  firstAuxiliary = firstAuxiliaryNode;
  firstCompare = firstCompareNode;
  readerStart = readerStartAt;
  readers = readersAt;
  mostVariables = nodes + min(8 * nodes + 1024, MOST_MITER_GATES);
  records = (allocate(mostVariables + 1, 32) + 31) & ~31;
  values = allocate(mostVariables, 2);
}

export function at(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

export function put(array: usize, index: i32, value: i32): void {
  store<i32>(array + (usize(index) << 2), value);
}

export function recordOf(variable: i32): usize {
  return records + (usize(variable) << 5);
}

export function truthOf(literal: i32): u8 {
  return load<u8>(values + usize(literal));
}

export function isObserved(node: i32): bool {
  return node < firstAuxiliary || node >= firstCompare;
}
