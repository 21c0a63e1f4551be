/**
 * The circuit between two input events, and the one before it. A node is evaluated only when a clock edge or a strobe
 * asks for it, so the logic behind a scan multiplexer costs nothing while the chains shift.
 */
import {
  at,
  CLEAR,
  CLOCK,
  CLOCKED,
  DATA,
  firstForce,
  IS_LATCH,
  logic,
  NODE,
  PRESET,
  put,
  rail,
  STATE_BYTES,
  setRails,
  stateCount,
  stateOf,
  states,
} from './layout';

/** A force: the next on its node, its slots (0 for the output), its action, then its lanes. */
const SLOTS = 4;
const ACTION = 8;
const LANES = 16;
const TO_ZERO = 0;
const TO_ONE = 1;

/** A snapshot is the address of its values. From there lie a stamp for each node, then a level for each input. */
export let now: usize = 0;
let before: usize = 0;
let stamps: usize = 0;
let levels: usize = 0;
/** A node's value holds in `now` if its stamp is at least this, and in `before` if at least one less. */
let epoch = 0;
/** Whether late signals still have their values from `before`. */
let isRacing = false;
let wasClocked = false;
let work: f64 = 0;

let one: v128 = i64x2(0, 0);
let zero: v128 = i64x2(0, 0);

export function setSnapshots(first: usize, second: usize, stampsFrom: usize, levelsFrom: usize): void {
  now = first;
  before = second;
  stamps = stampsFrom;
  levels = levelsFrom;
}

export function present(): usize {
  return now;
}

/** Starts a run from the stored bits and the levels that have been written into the present snapshot. */
export function start(): void {
  epoch += 2;
  for (
    let record = states, end = states + STATE_BYTES * usize(stateCount);
    record < end;
    record += STATE_BYTES
  ) {
    put(now + stamps, load<i32>(record, NODE), epoch);
    v128.store(record, i64x2(0, 0), CLOCKED);
  }
}

/** The gates evaluated since this was last called. */
export function takeWork(): f64 {
  const taken = work;
  work = 0;
  return taken;
}

export function ensure(snapshot: usize, literal: i32): void {
  if (at(snapshot + stamps, literal >> 1) < epoch - i32(snapshot !== now)) evaluate(snapshot, literal >> 1);
}

/** On `one` and `zero`, which carry `source`. */
function applyForces(snapshot: usize, node: i32, slot: i32, source: i32): void {
  for (let force = usize(at(firstForce, node)); force !== 0; force = usize(load<u32>(force))) {
    const slots = load<i32>(force, SLOTS);
    if (slot === 0 ? slots !== 0 : (slots & slot) === 0) continue;
    const lanes = v128.load(force, LANES);
    const action = load<i32>(force, ACTION);
    const wasOne = one;
    const wasZero = zero;
    if (action === TO_ZERO) {
      one = v128.andnot(wasOne, lanes);
      zero = v128.or(wasZero, lanes);
    } else if (action === TO_ONE) {
      one = v128.or(wasOne, lanes);
      zero = v128.andnot(wasZero, lanes);
    } else if (isRacing && snapshot === now) {
      ensure(before, 2 * source);
      one = v128.bitselect(rail(before, 2 * source), wasOne, lanes);
      zero = v128.bitselect(rail(before, 2 * source + 1), wasZero, lanes);
    }
  }
}

/** Into `one` and `zero`. A force on a slot acts on the signal that arrives, before the slot's own inversion. */
function readForcedSlot(snapshot: usize, node: i32, slot: i32): void {
  const literal = at(logic, 3 * node + slot);
  ensure(snapshot, literal);
  one = rail(snapshot, literal & ~1);
  zero = rail(snapshot, literal | 1);
  applyForces(snapshot, node, 1 << slot, literal >> 1);
  if (literal & 1) {
    const wasOne = one;
    one = zero;
    zero = wasOne;
  }
}

function evaluateForced(snapshot: usize, node: i32): void {
  readForcedSlot(snapshot, node, 0);
  const selectOne = one;
  const selectZero = zero;
  let outOne = i64x2(0, 0);
  let outZero = i64x2(0, 0);
  for (let slot = 1; slot < 3; slot++) {
    const chosen = slot === 1 ? selectZero : selectOne;
    if (!v128.any_true(chosen)) continue;
    readForcedSlot(snapshot, node, slot);
    outOne = v128.or(outOne, v128.and(chosen, one));
    outZero = v128.or(outZero, v128.and(chosen, zero));
  }
  one = outOne;
  zero = outZero;
  applyForces(snapshot, node, 0, node);
  setRails(snapshot, node, one, zero);
}

function evaluate(snapshot: usize, node: i32): void {
  work += 1;
  const select = at(logic, 3 * node);
  const low = at(logic, 3 * node + 1);
  const high = at(logic, 3 * node + 2);
  if (high >> 1 === node) {
    if (at(stateOf, node) !== 0) {
      updateState(usize(at(stateOf, node)));
      return;
    }
    const level = at(snapshot + levels, node);
    one = i32x4.splat(-(level & 1));
    zero = i32x4.splat(-(level >> 1));
    applyForces(snapshot, node, 0, node);
    setRails(snapshot, node, one, zero);
  } else if (at(firstForce, node) !== 0) {
    evaluateForced(snapshot, node);
  } else {
    ensure(snapshot, select);
    const selectOne = rail(snapshot, select);
    const selectZero = rail(snapshot, select ^ 1);
    // An input that no lane selects keeps a stale value, which the select masks.
    if (v128.any_true(selectZero)) ensure(snapshot, low);
    if (v128.any_true(selectOne)) ensure(snapshot, high);
    setRails(
      snapshot,
      node,
      v128.or(v128.and(selectZero, rail(snapshot, low)), v128.and(selectOne, rail(snapshot, high))),
      v128.or(v128.and(selectZero, rail(snapshot, low ^ 1)), v128.and(selectOne, rail(snapshot, high ^ 1))),
    );
  }
  put(snapshot + stamps, node, epoch - i32(snapshot !== now));
}

/** Writes `data` into a state, where `whenOne` says that it may be written and `whenZero` that it may not. */
function write(record: usize, whenOne: v128, whenZero: v128, dataOne: v128, dataZero: v128): void {
  const node = load<i32>(record, NODE);
  setRails(
    now,
    node,
    v128.or(v128.and(whenZero, rail(now, 2 * node)), v128.and(whenOne, dataOne)),
    v128.or(v128.and(whenZero, rail(now, 2 * node + 1)), v128.and(whenOne, dataZero)),
  );
}

function clockIn(record: usize, whenOne: v128, whenZero: v128, snapshot: usize): void {
  const data = load<i32>(record, DATA);
  ensure(snapshot, data);
  write(record, whenOne, whenZero, rail(snapshot, data), rail(snapshot, data ^ 1));
  v128.store(record, v128.or(v128.load(record, CLOCKED), v128.andnot(whenOne, whenZero)), CLOCKED);
}

/** A set or reset that is active in this snapshot decides the state. Clear wins. */
function applySetAndReset(record: usize, snapshot: usize): void {
  for (let isClear = 0; isClear < 2; isClear++) {
    const control = isClear ? load<i32>(record, CLEAR) : load<i32>(record, PRESET);
    if (control === 0) continue;
    ensure(snapshot, control);
    const isActive = rail(snapshot, control);
    if (v128.any_true(isActive))
      write(record, isActive, rail(snapshot, control ^ 1), i32x4.splat(isClear - 1), i32x4.splat(-isClear));
  }
}

function updateState(record: usize): void {
  const node = load<i32>(record, NODE);
  // A loop through an open latch or an asynchronous pin reads what the state held a moment ago.
  setRails(now, node, rail(before, 2 * node), rail(before, 2 * node + 1));
  put(now + stamps, node, epoch);
  const clock = load<i32>(record, CLOCK);
  ensure(now, clock);
  const isHigh = rail(now, clock);
  const isLow = rail(now, clock ^ 1);
  if (load<i32>(record, IS_LATCH) !== 0) {
    if (v128.any_true(isHigh)) clockIn(record, isHigh, isLow, now);
  } else if (v128.any_true(isHigh)) {
    ensure(before, clock);
    const wasHigh = rail(before, clock);
    const wasLow = rail(before, clock ^ 1);
    const staysUnknown = v128.and(v128.and(isHigh, isLow), v128.and(wasHigh, wasLow));
    const mayRise = v128.andnot(v128.and(wasLow, isHigh), staysUnknown);
    if (v128.any_true(mayRise)) {
      wasClocked = true;
      clockIn(record, mayRise, v128.or(wasHigh, isLow), before);
      // A set or reset that this very edge releases still holds the flip-flop when the edge arrives.
      applySetAndReset(record, before);
    }
  }
  applySetAndReset(record, now);
}

/**
 * Moves on to the next input event, and returns whether it clocked a flip-flop. `changes` holds a node and a level for
 * each input that changes. In a race, late signals miss the event, and need a further one to catch up.
 */
export function advance(changes: usize, count: i32, racing: bool): bool {
  const older = before;
  before = now;
  now = older;
  epoch++;
  isRacing = racing;
  wasClocked = false;
  for (let index = 0; index < count; index++)
    put(now + levels, at(changes, 2 * index), at(changes, 2 * index + 1));
  for (
    let record = states, end = states + STATE_BYTES * usize(stateCount);
    record < end;
    record += STATE_BYTES
  ) {
    if (at(now + stamps, load<i32>(record, NODE)) < epoch) updateState(record);
  }
  work += f64(stateCount);
  isRacing = false;
  // The older snapshot is next to be written, and takes its unchanged inputs from here.
  for (let index = 0; index < count; index++)
    put(before + levels, at(changes, 2 * index), at(changes, 2 * index + 1));
  return wasClocked;
}
