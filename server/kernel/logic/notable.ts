/**
 * The compares that can disagree with the evidence: those that failed on the tester, and those that forces have
 * changed. Any other holds the good circuit's value against a passing die's evidence, so nothing needs to look at it.
 */
import { firstCompare, nodes } from './layout';
import { setBit } from './queue';

/** Each has a bit for each chunk and compare. The host sets the failed ones, and clears both. */
let failed: usize = 0;
let changed: usize = 0;
let bytesPerChunk: usize = 0;

export function setNotable(failedAt: usize, changedAt: usize, rowBytes: usize): void {
  failed = failedAt;
  changed = changedAt;
  bytesPerChunk = rowBytes;
}

export function noteChanged(chunk: i32, node: i32): void {
  setBit(changed + usize(chunk) * bytesPerChunk, node - firstCompare);
}

/** The first notable compare node from `from` on, or `nodes` when there is none. */
export function nextNotable(chunk: i32, from: i32): i32 {
  const row = usize(chunk) * bytesPerChunk;
  let wanted = u64.MAX_VALUE << u64(from - firstCompare);
  for (let offset = usize((from - firstCompare) >> 6) << 3; offset < bytesPerChunk; offset += 8) {
    const bits = wanted & (load<u64>(failed + row + offset) | load<u64>(changed + row + offset));
    if (bits !== 0) return firstCompare + i32(offset << 3) + i32(ctz(bits));
    wanted = u64.MAX_VALUE;
  }
  return nodes;
}
