/** Reads outputs, and counts for each lane how they compare with what the tester saw. */
import { ensure, now } from './evaluate';
import { at, put, rail } from './layout';

/** By lane: the bits unexplained, mispredicted, at X and failed, at X and passed, and a hash of all those. */
const WORDS_PER_LANE = 5;
const UNEXPLAINED = 0;
const UNSURE_FAILED = 2;
const HASH = 4;

/** Leaves the XOR of the listed nodes at `out`, as two rails. */
export function read(nodes: usize, count: i32, out: usize): void {
  let one = i64x2(0, 0);
  let zero = i64x2(-1, -1);
  for (let index = 0; index < count; index++) {
    const literal = 2 * at(nodes, index);
    ensure(now, literal);
    const otherOne = rail(now, literal);
    const otherZero = rail(now, literal ^ 1);
    const wasOne = one;
    one = v128.or(v128.and(wasOne, otherZero), v128.and(zero, otherOne));
    zero = v128.or(v128.and(wasOne, otherOne), v128.and(zero, otherZero));
  }
  v128.store(out, one);
  v128.store(out, zero, 16);
}

function addTo(table: usize, column: i32, lanes: v128, key: i32): void {
  for (let half = 0; half < 2; half++) {
    const word: u64 = half === 0 ? i64x2.extract_lane(lanes, 0) : i64x2.extract_lane(lanes, 1);
    for (let bits = word; bits !== 0; bits &= bits - 1) {
      const row = WORDS_PER_LANE * (64 * half + i32(ctz(bits)));
      put(table, row + column, at(table, row + column) + 1);
      put(table, row + HASH, (at(table, row + HASH) ^ key) * 0x2c1b3c6d + column);
    }
  }
}

/** For the rails that `read` left. `key` tells the bits of a run apart. */
export function tally(rails: usize, readOne: bool, hasFailed: bool, key: i32, table: usize): void {
  const one = v128.load(rails);
  const zero = v128.load(rails, 16);
  addTo(table, UNEXPLAINED + i32(!hasFailed), v128.not(readOne ? one : zero), key);
  addTo(table, UNSURE_FAILED + i32(!hasFailed), v128.and(one, zero), key);
}
