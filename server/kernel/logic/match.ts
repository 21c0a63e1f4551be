/** Compares many signals with the values that some lanes demand of them. */
import { addWork, at, chunks, put, rail, valuesOf } from './layout';
import { laneCount } from './tally';

/** After this many, only a literal that does better than the last is of any use. */
const MANY_MATCHES = 8000;

function demandedIn(demands: usize, chunk: i32): v128 {
  const entry = demands + (usize(chunk) << 5);
  return v128.or(v128.load(entry), v128.load(entry, 16));
}

function missesOf(base: usize, literal: i32, one: v128, zero: v128): i32 {
  const mayBeOne = inline.always(rail(base, literal));
  const mayBeZero = inline.always(rail(base, literal ^ 1));
  const missed = v128.or(v128.and(one, mayBeZero), v128.and(zero, mayBeOne));
  return i32(popcnt(i64x2.extract_lane(missed, 0)) + popcnt(i64x2.extract_lane(missed, 1)));
}

/**
 * `demands` holds, for each chunk, the lanes that must be 1 and those that must be 0. Writes the index and misses of
 * each literal that misses at most `allowed` of them, and at most `near` more than the best so far. Returns how many.
 */
export function match(literals: usize, count: i32, demands: usize, allowed: i32, near: i32, out: usize): i32 {
  // Most literals fall in the chunk with the most demands.
  let first = 0;
  let total = 0;
  for (let chunk = 0; chunk < chunks; chunk++) {
    total += laneCount(demandedIn(demands, chunk));
    if (laneCount(demandedIn(demands, chunk)) > laneCount(demandedIn(demands, first))) first = chunk;
  }
  const firstBase = valuesOf(first);
  const firstOne = v128.load(demands + (usize(first) << 5));
  const firstZero = v128.load(demands + (usize(first) << 5), 16);
  // Its share of the misses allowed, with room for chance.
  const share = f32(allowed * laneCount(demandedIn(demands, first))) / f32(total);
  const allowedInFirst = i32(share + 3 * sqrt(share)) + 2;
  let limit = allowed;
  let found = 0;
  for (let index = 0; index < count; index++) {
    const literal = at(literals, index);
    let misses = inline.always(missesOf(firstBase, literal, firstOne, firstZero));
    if (misses > min(limit, allowedInFirst)) continue;
    for (let chunk = 0; chunk < chunks && misses <= limit; chunk++) {
      if (chunk === first || !v128.any_true(inline.always(demandedIn(demands, chunk)))) continue;
      const entry = demands + (usize(chunk) << 5);
      misses += inline.always(missesOf(valuesOf(chunk), literal, v128.load(entry), v128.load(entry, 16)));
    }
    if (misses > limit) continue;
    put(out, 2 * found, index);
    put(out, 2 * found++ + 1, misses);
    limit = min(limit, found < MANY_MATCHES ? misses + near : misses - 1);
  }
  addWork(count >> 1);
  return found;
}
