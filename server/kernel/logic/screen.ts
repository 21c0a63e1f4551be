/**
 * Scores every node and slot by the most that inverting it could gain. It traces back from the wrong outputs,
 * flips each fan-out stem that the trace reaches, and shares the result with the stem's fan-out-free region.
 */
import { evaluate, one, readSlot, zero } from './gate';
import {
  addWork,
  at,
  chunks,
  evidenceOf,
  firstCompare,
  logic,
  nodes,
  put,
  rail,
  readerStart,
  valuesOf,
} from './layout';
import { nextNotable } from './notable';
import { change, propagate, undo } from './propagate';
import { enqueue, takeHighest } from './queue';
import { laneCount, laneWord, takeGain, tallyTrail, touched, wrongLanes } from './tally';

/** A node's record: a score for each slot and for its output, then the lanes traced through it, flipped, and helped. */
const RECORD: usize = 28;
const OUTPUT = 3;
const TRACED: usize = 16;
const FLIPPED: usize = 20;
const HELPED: usize = 24;

let records: usize = 0;
/** The nodes whose records are in use. */
let reached: usize = 0;
let reachedCount = 0;
/** By node: lanes in which it may be the source of a wrong output. */
let marks: usize = 0;
let backlog: usize = 0;
let regionStack: usize = 0;
let laneGains: usize = 0;
let mostTraced = 0;
let mostHelped = 0;
/** The share of the best stem's lanes that another must help, and how many those are likely to be in the end. */
let leastShare: f32 = 0;
let mostExpected: f32 = 0;

export function setScreen(
  recordsAt: usize,
  reachedAt: usize,
  marksAt: usize,
  backlogAt: usize,
  stackAt: usize,
  gainsAt: usize,
): void {
  records = recordsAt;
  reached = reachedAt;
  marks = marksAt;
  backlog = backlogAt;
  regionStack = stackAt;
  laneGains = gainsAt;
}

function recordOf(node: i32): usize {
  return records + usize(node) * RECORD;
}

function mark(literal: i32, lanes: v128): void {
  if (literal < 4 || !v128.any_true(lanes)) return;
  const address = marks + (usize(literal >> 1) << 4);
  v128.store(address, v128.or(v128.load(address), lanes));
  enqueue(backlog, literal >> 1);
}

/** One error that changes a multiplexer comes through its chosen input or its select, perhaps among others. */
function traceInputs(base: usize, chunk: i32, node: i32, lanes: v128): void {
  const low = at(logic, 3 * node + 1);
  const high = at(logic, 3 * node + 2);
  if (high >> 1 === node) return;
  readSlot(base, chunk, node, 0, 0);
  const choosesHigh = v128.and(lanes, one);
  const choosesLow = v128.and(lanes, zero);
  readSlot(base, chunk, node, 1, 0);
  const lowOne = one;
  const lowZero = zero;
  readSlot(base, chunk, node, 2, 0);
  let viaSelect = v128.and(lanes, v128.or(v128.and(lowOne, zero), v128.and(lowZero, one)));
  if (high >= 4) viaSelect = v128.or(viaSelect, choosesLow);
  if (low >= 4) viaSelect = v128.or(viaSelect, choosesHigh);
  mark(at(logic, 3 * node), viaSelect);
  mark(low, choosesLow);
  mark(high, choosesHigh);
}

function isStem(node: i32): bool {
  return at(readerStart, node + 1) - at(readerStart, node) !== 1;
}

function gainIn(lanes: v128): f32 {
  let total: f32 = 0;
  for (let half = 0; half < 2; half++) {
    for (let bits = laneWord(lanes, half); bits !== 0; bits &= bits - 1) {
      total += load<f32>(laneGains + (usize(64 * half + i32(ctz(bits))) << 2));
    }
  }
  return total;
}

function addScore(node: i32, slot: i32, gain: f32): void {
  const address = recordOf(node) + (usize(slot) << 2);
  store<f32>(address, load<f32>(address) + gain);
}

/** Returns the lanes in which the flip gains, having stored those gains. */
function flipStem(base: usize, chunk: i32, stem: i32, lanes: v128): v128 {
  const wasOne = rail(base, 2 * stem);
  const wasZero = rail(base, 2 * stem + 1);
  change(base, stem, v128.bitselect(wasZero, wasOne, lanes), v128.bitselect(wasOne, wasZero, lanes));
  propagate(chunk);
  tallyTrail(chunk);
  undo(chunk);
  let helped = i64x2(0, 0);
  for (let half = 0; half < 2; half++) {
    let word: u64 = 0;
    for (let bits = laneWord(touched, half); bits !== 0; bits &= bits - 1) {
      const lane = 64 * half + i32(ctz(bits));
      const gain = takeGain(chunk, lane);
      store<f32>(laneGains + (usize(lane) << 2), gain);
      if (gain > 0) word |= bits & -bits;
    }
    helped = half === 0 ? i64x2.replace_lane(helped, 0, word) : i64x2.replace_lane(helped, 1, word);
  }
  return helped;
}

function scoreRegion(base: usize, chunk: i32, stem: i32, helped: v128): void {
  let top = regionStack;
  v128.store(top, helped);
  store<i32>(top, stem, 16);
  addScore(stem, OUTPUT, gainIn(helped));
  while (top >= regionStack) {
    const lanes = v128.load(top);
    const node = load<i32>(top, 16);
    top -= 32;
    for (let slot = 0; slot < 3; slot++) {
      const input = at(logic, 3 * node + slot) >> 1;
      // The two data slots of an XOR are one pin.
      const isXor = at(logic, 3 * node + 1) === (at(logic, 3 * node + 2) ^ 1);
      if (input < 2 || input === node || (isXor && slot === 2)) continue;
      let slots = isXor && slot === 1 ? 6 : 1 << slot;
      // Where one net feeds two pins of the gate and nothing else, it is the net that matters.
      if (!isStem(input)) slots = slotsReading(node, input);
      if (ctz(slots) !== slot) continue;
      evaluate(base, chunk, node, slots);
      const moved = v128.or(v128.xor(one, rail(base, 2 * node)), v128.xor(zero, rail(base, 2 * node + 1)));
      const sensitised = v128.and(lanes, moved);
      if (!v128.any_true(sensitised)) continue;
      const gain = gainIn(sensitised);
      addScore(node, slot, gain);
      if (isStem(input) || load<i32>(recordOf(input), TRACED) === 0) continue;
      addScore(input, OUTPUT, gain);
      top += 32;
      v128.store(top, sensitised);
      store<i32>(top, input, 16);
    }
  }
}

export function slotsReading(node: i32, input: i32): i32 {
  let slots = 0;
  for (let slot = 0; slot < 3; slot++) {
    if (at(logic, 3 * node + slot) >> 1 === input) slots |= 1 << slot;
  }
  return slots;
}

/** With `below` at 0, counts each node's traced lanes. Otherwise scores the stems whose count is in the range. */
function sweep(chunk: i32, atLeast: i32, below: i32): void {
  const base = valuesOf(chunk);
  for (let node = nextNotable(chunk, firstCompare); node < nodes; node = nextNotable(chunk, node + 1)) {
    mark(2 * node, wrongLanes(evidenceOf(chunk, node), rail(base, 2 * node), rail(base, 2 * node + 1)));
  }
  for (let node = takeHighest(backlog); node >= 0; node = takeHighest(backlog)) {
    const address = marks + (usize(node) << 4);
    const lanes = v128.and(v128.load(address), v128.xor(rail(base, 2 * node), rail(base, 2 * node + 1)));
    v128.store(address, i64x2(0, 0));
    if (!v128.any_true(lanes)) continue;
    addWork(2);
    traceInputs(base, chunk, node, lanes);
    const record = recordOf(node);
    const traced = load<i32>(record, TRACED);
    if (below === 0) {
      if (traced === 0) put(reached, reachedCount++, node);
      store<i32>(record, traced + laneCount(lanes), TRACED);
      mostTraced = max(mostTraced, traced + laneCount(lanes));
    } else if (traced >= atLeast && traced < below && isStem(node) && isInTheRunning(record)) {
      const helped = flipStem(base, chunk, node, lanes);
      countFlip(record, laneCount(lanes), laneCount(helped));
      if (v128.any_true(helped)) scoreRegion(base, chunk, node, helped);
    }
  }
}

/** Whether the lanes to come could bring it to its share, at about the upper 99% limit of its rate so far. */
function isInTheRunning(record: usize): bool {
  const flipped = f32(load<i32>(record, FLIPPED));
  const helped = f32(load<i32>(record, HELPED));
  const rate = min<f32>(1, (helped + 2 * sqrt(helped) + 4) / flipped);
  return helped + rate * (f32(load<i32>(record, TRACED)) - flipped) >= leastShare * mostExpected;
}

function countFlip(record: usize, lanes: i32, helpedLanes: i32): void {
  const flipped = load<i32>(record, FLIPPED) + lanes;
  const helped = load<i32>(record, HELPED) + helpedLanes;
  store<i32>(record, flipped, FLIPPED);
  store<i32>(record, helped, HELPED);
  mostHelped = max(mostHelped, helped);
  const rate = f32(helped) / f32(flipped + 2);
  mostExpected = max(mostExpected, f32(helped) + rate * f32(load<i32>(record, TRACED) - flipped));
}

/** Starts a screening: counts the traced lanes of every node, and returns how many nodes were reached. */
export function trace(): i32 {
  for (let index = 0; index < reachedCount; index++) memory.fill(recordOf(at(reached, index)), 0, RECORD);
  reachedCount = 0;
  mostTraced = 0;
  mostHelped = 0;
  mostExpected = 0;
  for (let chunk = 0; chunk < chunks; chunk++) sweep(chunk, 0, 0);
  return reachedCount;
}

/** Scores the traced stems, but for those that reach less than `share` of the lanes that the best one helps. */
export function scoreStems(share: f32): void {
  leastShare = share;
  let below = mostTraced + 1;
  let atLeast = max(1, i32(share * f32(mostTraced)));
  while (atLeast < below) {
    for (let chunk = 0; chunk < chunks; chunk++) sweep(chunk, atLeast, below);
    below = atLeast;
    atLeast = max(1, i32(share * f32(mostHelped)));
  }
}
