/** Compares many signals with the values that some lanes demand of them. */
import { addWork, at, chunks, put, rail, valuesOf } from './layout';
import { laneCount } from './tally';

/**
 * `demands` holds, for each chunk, the lanes that must be 1 and those that must be 0. Writes the index and misses of
 * each literal that misses at most `allowed` of them, and at most `near` more than the best so far. Returns how many.
 */
export function match(literals: usize, count: i32, demands: usize, allowed: i32, near: i32, out: usize): i32 {
  let limit = allowed;
  let found = 0;
  for (let index = 0; index < count; index++) {
    const literal = at(literals, index);
    let misses = 0;
    for (let chunk = 0; chunk < chunks && misses <= limit; chunk++) {
      const one = v128.load(demands + (usize(chunk) << 5));
      const zero = v128.load(demands + (usize(chunk) << 5), 16);
      if (!v128.any_true(v128.or(one, zero))) continue;
      const base = valuesOf(chunk);
      misses += laneCount(
        v128.or(v128.and(one, rail(base, literal ^ 1)), v128.and(zero, rail(base, literal))),
      );
    }
    if (misses > limit) continue;
    put(out, 2 * found, index);
    put(out, 2 * found++ + 1, misses);
    limit = min(limit, misses + near);
  }
  addWork(count >> 1);
  return found;
}
