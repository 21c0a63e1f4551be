/** Compares the simulated outputs with what the tester saw, lane by lane, and prices the difference in nats. */
import { isForcedIn } from './gate';

import {
  addWork,
  at,
  chunks,
  endChunk,
  evidenceOf,
  firstChunk,
  firstCompare,
  nodes,
  ownRail,
  put,
  rail,
  valuesOf,
} from './layout';

import { nextNotable } from './notable';

import { events, propagate, TRAIL_ENTRY, TRAIL_NODE, trail, trailEnd, undo } from './propagate';
import { enqueue } from './queue';

/** A lane's counts. */
const UNEXPLAINED: u8 = 0;
const MISPREDICTED: u8 = 1;
const UNSURE_FAILED: u8 = 2;
const UNSURE_PASSED: u8 = 3;

/** Four counts per lane: of the current simulation, and of one chunk's change to it. */
let counts: usize = 0;
let changes: usize = 0;
let patternCost: f32 = 0;
let bitCost: f32 = 0;
/** The lanes whose known outputs the last `tallyTrail` found changed. */
export let touched: v128 = i64x2(0, 0);

export function setTally(countsAt: usize, changesAt: usize): void {
  counts = countsAt;
  changes = changesAt;
}

export function setCosts(perPattern: f32, perBit: f32): void {
  patternCost = perPattern;
  bitCost = perBit;
}

/** An error that must cross unknown values gets through about one time in three, and a pattern's outputs go together. */
function unsureCost(lane: v128): f32 {
  const failed = i32x4.extract_lane(lane, UNSURE_FAILED);
  const passed = i32x4.extract_lane(lane, UNSURE_PASSED);
  let total: f32 = 0;
  if (failed > 0) total += 0.8 + 0.15 * f32(failed);
  if (passed > 0) total += 0.3 + 0.02 * f32(min(passed, 10));
  return total;
}

function wrongBits(lane: v128): i32 {
  return i32x4.extract_lane(lane, UNEXPLAINED) + i32x4.extract_lane(lane, MISPREDICTED);
}

function cost(lane: v128): f32 {
  const wrong = wrongBits(lane);
  return unsureCost(lane) + (wrong > 0 ? patternCost + bitCost * f32(wrong) : 0);
}

function countsOf(lane: i32): v128 {
  return v128.load(counts + (usize(lane) << 4));
}

export function laneWord(lanes: v128, half: i32): u64 {
  return half === 0 ? i64x2.extract_lane(lanes, 0) : i64x2.extract_lane(lanes, 1);
}

export function laneCount(lanes: v128): i32 {
  return i32(popcnt(laneWord(lanes, 0)) + popcnt(laneWord(lanes, 1)));
}

function addTo(table: usize, column: i32, lanes: v128, amount: i32): void {
  if (!v128.any_true(lanes)) return;
  for (let half = 0; half < 2; half++) {
    for (let bits = laneWord(lanes, half); bits !== 0; bits &= bits - 1) {
      const index = 4 * (64 * half + i32(ctz(bits))) + column;
      put(table, index, at(table, index) + amount);
    }
  }
}

export function wrongLanes(seen: usize, one: v128, zero: v128): v128 {
  const opposite = v128.bitselect(v128.not(one), v128.not(zero), v128.load(seen, 16));
  return v128.and(opposite, v128.load(seen));
}

/** Adds to `column` where the tester saw a failure, and to the next where it saw a pass. */
function addByOutcome(table: usize, column: i32, seen: usize, lanes: v128, amount: i32): void {
  const known = v128.and(lanes, v128.load(seen));
  if (!v128.any_true(known)) return;
  addTo(table, column, v128.and(known, v128.load(seen, 32)), amount);
  addTo(table, column + 1, v128.andnot(known, v128.load(seen, 32)), amount);
}

export function recount(): void {
  for (let chunk = firstChunk; chunk < endChunk; chunk++) {
    const base = valuesOf(chunk);
    const table = counts + (usize(chunk) << 11);
    memory.fill(table, 0, 1 << 11);
    for (let node = nextNotable(chunk, firstCompare); node < nodes; node = nextNotable(chunk, node + 1)) {
      const seen = evidenceOf(chunk, node);
      const one = rail(base, 2 * node);
      const zero = rail(base, 2 * node + 1);
      const wrong = wrongLanes(seen, one, zero);
      const unsure = v128.and(one, zero);
      if (!v128.any_true(v128.and(v128.or(wrong, unsure), v128.load(seen)))) continue;
      addByOutcome(table, UNEXPLAINED, seen, wrong, 1);
      addByOutcome(table, UNSURE_FAILED, seen, unsure, 1);
    }
  }
  addWork((endChunk - firstChunk) << 7);
}

export function totalUnsureCost(): f64 {
  let total: f64 = 0;
  for (let lane = 0; lane < chunks << 7; lane++) total += unsureCost(countsOf(lane));
  return total;
}

/** Counts what the changes on the trail do to each lane. Every touched lane must then be taken by `takeGain`. */
export function tallyTrail(chunk: i32): void {
  const base = valuesOf(chunk);
  touched = i64x2(0, 0);
  for (let end = trailEnd; end > trail; end -= TRAIL_ENTRY) {
    const entry = end - TRAIL_ENTRY;
    const node = load<i32>(entry, TRAIL_NODE);
    if (node < firstCompare) break;
    const seen = evidenceOf(chunk, node);
    const oldOne = v128.load(entry);
    const oldZero = v128.load(entry, 16);
    const one = ownRail(base, 2 * node);
    const zero = ownRail(base, 2 * node + 1);
    const wasWrong = wrongLanes(seen, oldOne, oldZero);
    const isWrong = wrongLanes(seen, one, zero);
    const wasUnsure = v128.and(oldOne, oldZero);
    const isUnsure = v128.and(one, zero);
    addByOutcome(changes, UNEXPLAINED, seen, v128.andnot(isWrong, wasWrong), 1);
    addByOutcome(changes, UNEXPLAINED, seen, v128.andnot(wasWrong, isWrong), -1);
    addByOutcome(changes, UNSURE_FAILED, seen, v128.andnot(isUnsure, wasUnsure), 1);
    addByOutcome(changes, UNSURE_FAILED, seen, v128.andnot(wasUnsure, isUnsure), -1);
    const moved = v128.or(v128.xor(oldOne, one), v128.xor(oldZero, zero));
    touched = v128.or(touched, v128.and(moved, v128.load(seen)));
  }
}

export function failsPassingBit(lane: i32): bool {
  return at(changes, 4 * lane + MISPREDICTED) > 0;
}

/** By how much the tallied change lowers the lane's cost. */
export function takeGain(chunk: i32, lane: i32): f32 {
  const now = countsOf((chunk << 7) + lane);
  const delta = changes + (usize(lane) << 4);
  const after = i32x4.add(now, v128.load(delta));
  v128.store(delta, i64x2(0, 0));
  return cost(now) - cost(after);
}

/**
 * Tries the forces just added to the listed nodes, and puts the values back. Writes eight words for each lane in
 * which a known output changed, and returns how many lanes did: the changes to its four counts, the lane, the wrong
 * bits left in it, the change to its cost of X, and the gain.
 */
export function probe(list: usize, count: i32, out: usize): i32 {
  let row = out;
  for (let chunk = firstChunk; chunk < endChunk; chunk++) {
    for (let index = 0; index < count; index++) {
      if (isForcedIn(at(list, index), chunk)) enqueue(events, at(list, index));
    }
    propagate(chunk);
    tallyTrail(chunk);
    undo(chunk);
    for (let half = 0; half < 2; half++) {
      for (let bits = laneWord(touched, half); bits !== 0; bits &= bits - 1) {
        const lane = 64 * half + i32(ctz(bits));
        const now = countsOf((chunk << 7) + lane);
        const delta = v128.load(changes + (usize(lane) << 4));
        const after = i32x4.add(now, delta);
        v128.store(row, delta);
        put(row, 4, (chunk << 7) + lane);
        put(row, 5, wrongBits(after));
        store<f32>(row, unsureCost(after) - unsureCost(now), 24);
        store<f32>(row, takeGain(chunk, lane), 28);
        row += 32;
      }
    }
  }
  return i32((row - out) >> 5);
}
