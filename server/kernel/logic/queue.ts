/**
 * Sets of nodes that give up their members in order: a bit per node, under a summary bit per 64 nodes.
 * Node order is evaluation order, so this is the whole event scheduler.
 */

/** A queue's words: the range of summary words in use, the address of its bits, then the summary. */
const LOWEST = 0;
const HIGHEST = 4;
const BITS = 8;
const SUMMARY = 16;

export function enqueue(queue: usize, node: i32): void {
  const word = usize(load<u32>(queue, BITS)) + (usize(node >> 6) << 3);
  const bits = load<u64>(word);
  store<u64>(word, bits | (u64(1) << u64(node)));
  if (bits !== 0) return;
  const group = node >> 12;
  const summary = queue + (usize(group) << 3);
  store<u64>(summary, load<u64>(summary, SUMMARY) | (u64(1) << u64(node >> 6)), SUMMARY);
  if (group < load<i32>(queue, LOWEST)) store<i32>(queue, group, LOWEST);
  if (group > load<i32>(queue, HIGHEST)) store<i32>(queue, group, HIGHEST);
}

/** Removes the lowest node, or the highest; -1 when there is none. */
export function dequeue(queue: usize, lowestFirst: bool): i32 {
  let lowest = load<i32>(queue, LOWEST);
  let highest = load<i32>(queue, HIGHEST);
  while (lowest <= highest) {
    const group = lowestFirst ? lowest : highest;
    const summaryAt = queue + (usize(group) << 3);
    const summary = load<u64>(summaryAt, SUMMARY);
    if (summary === 0) {
      if (lowestFirst) store<i32>(queue, ++lowest, LOWEST);
      else store<i32>(queue, --highest, HIGHEST);
      continue;
    }
    const index = (group << 6) + i32(lowestFirst ? ctz(summary) : 63 - clz(summary));
    const word = usize(load<u32>(queue, BITS)) + (usize(index) << 3);
    const bits = load<u64>(word);
    const bit = lowestFirst ? ctz(bits) : 63 - clz(bits);
    const rest = bits & ~(u64(1) << bit);
    store<u64>(word, rest);
    if (rest === 0) store<u64>(summaryAt, summary & ~(u64(1) << u64(index)), SUMMARY);
    return (index << 6) + i32(bit);
  }
  store<i32>(queue, i32.MAX_VALUE, LOWEST);
  store<i32>(queue, -1, HIGHEST);
  return -1;
}
