/**
 * The circuit between two input events, and the one before it. A node is evaluated only when a clock edge or a strobe
 * asks for it, so the logic behind a scan multiplexer costs nothing while the chains shift. Stored bits are updated a
 * bank at a time, so an event that does not clock a bank costs nothing for its members.
 */
import {
  at,
  BANK_BYTES,
  bankOf,
  banks,
  banksEnd,
  CLEAR,
  CLOCK,
  CLOCKED,
  END_MEMBER,
  FIRST_MEMBER,
  firstForce,
  HIGH,
  IS_LATCH,
  LOW,
  logic,
  MEMBER_BYTES,
  PRESET,
  put,
  rail,
  SELECT,
  setRails,
  UPDATED,
  WAS_WRITTEN,
} from './layout';

/** A force: the next on its node, its slots (0 for the output), its action, then its lanes. */
const SLOTS = 4;
const ACTION = 8;
const LANES = 16;
const TO_ZERO = 0;
const TO_ONE = 1;
const LATE = 2;

/** The work of writing one stored bit, where evaluating a gate is 1. */
const WORK_PER_MEMBER: f64 = 0.25;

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

/** Starts a run from the stored bits and the levels that have been written into both snapshots. */
export function start(): void {
  epoch += 2;
  for (let bank = banks; bank < banksEnd; bank += BANK_BYTES) {
    store<i32>(bank, epoch, UPDATED);
    v128.store(bank, i64x2(0, 0), CLOCKED);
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
    } else if (action === LATE && isRacing && snapshot === now) {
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
  if (at(bankOf, node) !== 0) {
    if (snapshot === now) update(usize(at(bankOf, node)));
  } else if (high >> 1 === node) {
    const level = at(snapshot + levels, node);
    one = i32x4.splat(-(level & 1));
    zero = i32x4.splat(-(level >> 1));
    applyForces(snapshot, node, 0, node);
    setRails(snapshot, node, one, zero);
  } else if (at(firstForce, node) !== 0) {
    evaluateForced(snapshot, node);
  } else {
    inline.always(ensure(snapshot, select));
    const selectOne = rail(snapshot, select);
    const selectZero = rail(snapshot, select ^ 1);
    // An input that no lane selects keeps a stale value, which the select masks.
    if (v128.any_true(selectZero)) inline.always(ensure(snapshot, low));
    if (v128.any_true(selectOne)) inline.always(ensure(snapshot, high));
    setRails(
      snapshot,
      node,
      v128.or(v128.and(selectZero, rail(snapshot, low)), v128.and(selectOne, rail(snapshot, high))),
      v128.or(v128.and(selectZero, rail(snapshot, low ^ 1)), v128.and(selectOne, rail(snapshot, high ^ 1))),
    );
  }
  put(snapshot + stamps, node, epoch - i32(snapshot !== now));
}

/** Stored bits are always up to date in `before`. */
function ensureData(snapshot: usize, literal: i32): void {
  if (snapshot === now || at(bankOf, literal >> 1) === 0) inline.always(ensure(snapshot, literal));
}

function noteWritten(bank: usize, members: usize): void {
  store<i32>(bank, 1, WAS_WRITTEN);
  work += WORK_PER_MEMBER * f64(members / MEMBER_BYTES);
}

/** Writes a stored bit, where `whenOne` says that it may be written and `whenZero` that it may not. */
function write(node: i32, whenOne: v128, whenZero: v128, dataOne: v128, dataZero: v128): void {
  setRails(
    now,
    node,
    v128.or(v128.and(whenZero, rail(now, 2 * node)), v128.and(whenOne, dataOne)),
    v128.or(v128.and(whenZero, rail(now, 2 * node + 1)), v128.and(whenOne, dataZero)),
  );
}

function clockIn(bank: usize, whenOne: v128, whenZero: v128, snapshot: usize): void {
  const first = load<usize>(bank, FIRST_MEMBER);
  const end = load<usize>(bank, END_MEMBER);
  let select = -1;
  let selectOne = i64x2(0, 0);
  let selectZero = i64x2(0, 0);
  let readsLow = false;
  let readsHigh = false;
  for (let member = first; member < end; member += MEMBER_BYTES) {
    if (load<i32>(member, SELECT) !== select) {
      select = load<i32>(member, SELECT);
      inline.always(ensure(snapshot, select));
      selectOne = rail(snapshot, select);
      selectZero = rail(snapshot, select ^ 1);
      readsLow = v128.any_true(v128.and(selectZero, whenOne));
      readsHigh = v128.any_true(v128.and(selectOne, whenOne));
    }
    const low = load<i32>(member, LOW);
    const high = load<i32>(member, HIGH);
    let dataOne = i64x2(0, 0);
    let dataZero = i64x2(0, 0);
    if (readsLow) {
      inline.always(ensureData(snapshot, low));
      dataOne = v128.and(selectZero, rail(snapshot, low));
      dataZero = v128.and(selectZero, rail(snapshot, low ^ 1));
    }
    if (readsHigh) {
      inline.always(ensureData(snapshot, high));
      dataOne = v128.or(dataOne, v128.and(selectOne, rail(snapshot, high)));
      dataZero = v128.or(dataZero, v128.and(selectOne, rail(snapshot, high ^ 1)));
    }
    inline.always(write(load<i32>(member), whenOne, whenZero, dataOne, dataZero));
  }
  v128.store(bank, v128.or(v128.load(bank, CLOCKED), v128.andnot(whenOne, whenZero)), CLOCKED);
  noteWritten(bank, end - first);
}

/** A set or reset that is active in this snapshot decides the state. Clear wins. */
function applySetAndReset(bank: usize, snapshot: usize): void {
  for (let isClear = 0; isClear < 2; isClear++) {
    const control = isClear ? load<i32>(bank, CLEAR) : load<i32>(bank, PRESET);
    if (control === 0) continue;
    inline.always(ensure(snapshot, control));
    const isActive = rail(snapshot, control);
    if (!v128.any_true(isActive)) continue;
    const isIdle = rail(snapshot, control ^ 1);
    const first = load<usize>(bank, FIRST_MEMBER);
    const end = load<usize>(bank, END_MEMBER);
    for (let member = first; member < end; member += MEMBER_BYTES)
      write(load<i32>(member), isActive, isIdle, i32x4.splat(isClear - 1), i32x4.splat(-isClear));
    noteWritten(bank, end - first);
  }
}

function carryOver(bank: usize): void {
  const end = load<usize>(bank, END_MEMBER);
  for (let member = load<usize>(bank, FIRST_MEMBER); member < end; member += MEMBER_BYTES) {
    const node = load<i32>(member);
    setRails(now, node, rail(before, 2 * node), rail(before, 2 * node + 1));
  }
  store<i32>(bank, 0, WAS_WRITTEN);
}

function update(bank: usize): void {
  if (load<i32>(bank, UPDATED) === epoch) return;
  // A loop through an open latch or an asynchronous pin reads what the bank held a moment ago.
  store<i32>(bank, epoch, UPDATED);
  if (load<i32>(bank, WAS_WRITTEN) !== 0) carryOver(bank);
  work += 1;
  const clock = load<i32>(bank, CLOCK);
  inline.always(ensure(now, clock));
  const isHigh = rail(now, clock);
  const isLow = rail(now, clock ^ 1);
  if (load<i32>(bank, IS_LATCH) !== 0) {
    if (v128.any_true(isHigh)) clockIn(bank, isHigh, isLow, now);
  } else if (v128.any_true(isHigh)) {
    inline.always(ensure(before, clock));
    const wasHigh = rail(before, clock);
    const wasLow = rail(before, clock ^ 1);
    const staysUnknown = v128.and(v128.and(isHigh, isLow), v128.and(wasHigh, wasLow));
    const mayRise = v128.andnot(v128.and(wasLow, isHigh), staysUnknown);
    if (v128.any_true(mayRise)) {
      wasClocked = true;
      clockIn(bank, mayRise, v128.or(wasHigh, isLow), before);
      // A set or reset that this very edge releases still holds the flip-flop when the edge arrives.
      applySetAndReset(bank, before);
    }
  }
  applySetAndReset(bank, now);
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
  for (let bank = banks; bank < banksEnd; bank += BANK_BYTES) update(bank);
  isRacing = false;
  // The older snapshot is next to be written, and takes its unchanged inputs from here.
  for (let index = 0; index < count; index++)
    put(before + levels, at(changes, 2 * index), at(changes, 2 * index + 1));
  return wasClocked;
}
