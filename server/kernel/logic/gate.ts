/** One multiplexer, with any forces on it. Results are left in `one` and `zero`. */
import { at, firstForce, logic, rail } from './layout';

/** A force: the next on its node, its slots (0 for the output), its action, then a lane mask per chunk. */
const SLOTS = 4;
const ACTION = 8;
const LANES = 16;
const TO_ZERO = 0;
const TO_ONE = 1;
const TO_UNKNOWN = 2;

export let one: v128 = i64x2(0, 0);
export let zero: v128 = i64x2(0, 0);

function applyForces(node: i32, slot: i32, chunk: i32): void {
  for (let force = usize(at(firstForce, node)); force !== 0; force = usize(load<u32>(force))) {
    const slots = load<i32>(force, SLOTS);
    if (slot === 0 ? slots !== 0 : (slots & slot) === 0) continue;
    const lanes = v128.load(force + (usize(chunk) << 4), LANES);
    const action = load<i32>(force, ACTION);
    const wasOne = one;
    if (action === TO_ZERO) {
      one = v128.andnot(one, lanes);
      zero = v128.or(zero, lanes);
    } else if (action === TO_ONE) {
      one = v128.or(one, lanes);
      zero = v128.andnot(zero, lanes);
    } else if (action === TO_UNKNOWN) {
      one = v128.or(one, lanes);
      zero = v128.or(zero, lanes);
    } else {
      one = v128.bitselect(zero, one, lanes);
      zero = v128.bitselect(wasOne, zero, lanes);
    }
  }
}

/** A force on a slot acts on the signal that arrives, before the slot's own inversion. */
export function readSlot(base: usize, chunk: i32, node: i32, slot: i32, flipped: i32): void {
  const literal = at(logic, 3 * node + slot);
  const isFlipped = (flipped >> slot) & 1;
  one = inline.always(rail(base, (literal & ~1) | isFlipped));
  zero = inline.always(rail(base, (literal | 1) ^ isFlipped));
  if (at(firstForce, node) !== 0) applyForces(node, 1 << slot, chunk);
  if (literal & 1) {
    const wasOne = one;
    one = zero;
    zero = wasOne;
  }
}

/** The value that the gate drives when the slots in `flipped` are inverted, before any force on its output. */
export function drive(base: usize, chunk: i32, node: i32, flipped: i32): void {
  readSlot(base, chunk, node, 0, flipped);
  const selectOne = one;
  const selectZero = zero;
  readSlot(base, chunk, node, 1, flipped);
  const lowOne = one;
  const lowZero = zero;
  readSlot(base, chunk, node, 2, flipped);
  one = v128.or(v128.and(selectZero, lowOne), v128.and(selectOne, one));
  zero = v128.or(v128.and(selectZero, lowZero), v128.and(selectOne, zero));
}

export function evaluate(base: usize, chunk: i32, node: i32, flipped: i32): void {
  drive(base, chunk, node, flipped);
  if (at(firstForce, node) !== 0) applyForces(node, 0, chunk);
}

/** Whether any force on the node acts in this chunk. */
export function isForcedIn(node: i32, chunk: i32): bool {
  for (let force = usize(at(firstForce, node)); force !== 0; force = usize(load<u32>(force))) {
    if (v128.any_true(v128.load(force + (usize(chunk) << 4), LANES))) return true;
  }
  return false;
}
