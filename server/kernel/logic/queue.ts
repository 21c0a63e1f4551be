/**
 * Sets of nodes that give up their members in order: a bit per node, under a summary bit per 64 nodes.
 * Node order is evaluation order, so this is the whole event scheduler.
 */

/** A queue's words: the range of summary words in use, the address of its bits, then the summary. */
export const LOWEST = 0;
export const HIGHEST = 4;
export const BITS = 8;
export const SUMMARY = 16;

export function setBit(words: usize, index: i32): void {
  const word = words + (usize(index >> 6) << 3);
  store<u64>(word, load<u64>(word) | (u64(1) << u64(index)));
}

export function enqueue(queue: usize, node: i32): void {
  inline.always(setBit(usize(load<u32>(queue, BITS)), node));
  inline.always(setBit(queue + SUMMARY, node >> 6));
  store<i32>(queue, min(node >> 12, load<i32>(queue, LOWEST)), LOWEST);
  store<i32>(queue, max(node >> 12, load<i32>(queue, HIGHEST)), HIGHEST);
}

export function markEmpty(queue: usize): void {
  store<i32>(queue, i32.MAX_VALUE, LOWEST);
  store<i32>(queue, -1, HIGHEST);
}

/** Removes the highest node; -1 when there is none. */
export function takeHighest(queue: usize): i32 {
  const lowest = load<i32>(queue, LOWEST);
  for (let group = load<i32>(queue, HIGHEST); group >= lowest; group--) {
    const summaryAt = queue + (usize(group) << 3);
    const summary = load<u64>(summaryAt, SUMMARY);
    if (summary === 0) continue;
    store<i32>(queue, group, HIGHEST);
    const index = (group << 6) + 63 - i32(clz(summary));
    const word = usize(load<u32>(queue, BITS)) + (usize(index) << 3);
    const bits = load<u64>(word);
    const bit = 63 - clz(bits);
    const rest = bits & ~(u64(1) << bit);
    store<u64>(word, rest);
    if (rest === 0) store<u64>(summaryAt, summary & ~(u64(1) << u64(index)), SUMMARY);
    return (index << 6) + i32(bit);
  }
  markEmpty(queue);
  return -1;
}
