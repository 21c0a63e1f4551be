/**
 * Scores every node and slot by the most that inverting it could gain. It traces back from the wrong outputs,
 * flips the fan-out stems that the trace reaches, and shares each result with the stem's fan-out-free region.
 */
import { evaluate, one, zero } from './gate';
import { at, chunks, logic, put, rail, readerStart, valuesOf, work } from './layout';
import { change, propagate, undo } from './propagate';
import { failsPassingBit, laneCount, laneWord, takeGain, tallyTrail, touched } from './tally';
import { nextTraced, startTrace, tracedLanes, traceInputs } from './trace';

/** A node's record: a score for each slot and for its output, the lanes traced through it, flipped and helped, and a flag. */
const RECORD: usize = 32;
const OUTPUT = 3;
const TRACED: usize = 16;
const FLIPPED: usize = 20;
const HELPED: usize = 24;
const IS_NOMINATED: usize = 28;

/** A defect that fails a fair share of this many patterns is nominated in one of them. */
const NOMINATING_LANES = 64;
/** One that fails fewer than this may be nominated in none, so the other stems are flipped too, while this work lasts. */
const FEW_LANES = 8;
const WORK_FOR_OTHERS: f64 = 10_000_000;

let records: usize = 0;
/** The nodes whose records are in use. */
let reached: usize = 0;
let reachedCount = 0;
let regionStack: usize = 0;
let laneGains: usize = 0;
/** The lanes in which the last flip failed a passing bit. */
let harmed: v128 = i64x2(0, 0);
/** No stem is flipped once `work` has passed it. */
let mostWork: f64 = 0;
let mostTraced = 0;
let mostHelped = 0;
/** The share of the best stem's lanes that another must help, and how many those are likely to be in the end. */
let leastShare: f32 = 0;
let mostExpected: f32 = 0;

export function setScreen(recordsAt: usize, reachedAt: usize, stackAt: usize, gainsAt: usize): void {
  records = recordsAt;
  reached = reachedAt;
  regionStack = stackAt;
  laneGains = gainsAt;
}

function recordOf(node: i32): usize {
  return records + usize(node) * RECORD;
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

function withLane(lanes: v128, lane: i32): v128 {
  const bit = u64(1) << u64(lane);
  return v128.or(lanes, lane < 64 ? i64x2(bit, 0) : i64x2(0, bit));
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
  harmed = i64x2(0, 0);
  for (let half = 0; half < 2; half++) {
    for (let bits = laneWord(touched, half); bits !== 0; bits &= bits - 1) {
      const lane = 64 * half + i32(ctz(bits));
      if (failsPassingBit(lane)) harmed = withLane(harmed, lane);
      const gain = takeGain(chunk, lane);
      store<f32>(laneGains + (usize(lane) << 2), gain);
      if (gain > 0) helped = withLane(helped, lane);
    }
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

/**
 * An error passes through stems on its way out, and those fail no passing bit either, unless their errors cancel.
 * So the stems that matter are reached by a trace that stops wherever a flip does harm. Behind a compactor, that is
 * one in a thousand of those that the whole trace reaches. Returns how many lanes are wrong.
 */
function nominate(chunk: i32): i32 {
  const base = valuesOf(chunk);
  const wrong = startTrace(chunk);
  for (let node = nextTraced(base); node >= 0; node = nextTraced(base)) {
    let lanes = tracedLanes;
    store<i32>(recordOf(node), 1, IS_NOMINATED);
    if (isStem(node) && work <= mostWork) {
      flipStem(base, chunk, node, lanes);
      lanes = v128.andnot(lanes, harmed);
    }
    traceInputs(base, chunk, node, lanes);
  }
  return laneCount(wrong);
}

/** Scores the stems, nominated or not, whose traced lanes are in the range. */
function sweep(chunk: i32, atLeast: i32, below: i32, isNominated: i32): void {
  const base = valuesOf(chunk);
  startTrace(chunk);
  for (let node = nextTraced(base); node >= 0; node = nextTraced(base)) {
    const record = recordOf(node);
    const traced = load<i32>(record, TRACED);
    traceInputs(base, chunk, node, tracedLanes);
    if (traced < atLeast || traced >= below || load<i32>(record, IS_NOMINATED) !== isNominated) continue;
    if (work > mostWork || !isStem(node) || !isInTheRunning(record)) continue;
    const helped = flipStem(base, chunk, node, tracedLanes);
    countFlip(record, laneCount(tracedLanes), laneCount(helped));
    if (v128.any_true(helped)) scoreRegion(base, chunk, node, helped);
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
  for (let chunk = 0; chunk < chunks; chunk++) {
    const base = valuesOf(chunk);
    startTrace(chunk);
    for (let node = nextTraced(base); node >= 0; node = nextTraced(base)) {
      const before = load<i32>(recordOf(node), TRACED);
      if (before === 0) put(reached, reachedCount++, node);
      store<i32>(recordOf(node), before + laneCount(tracedLanes), TRACED);
      mostTraced = max(mostTraced, before + laneCount(tracedLanes));
      traceInputs(base, chunk, node, tracedLanes);
    }
  }
  return reachedCount;
}

function fewestLanes(ofBest: i32): i32 {
  return max(1, i32(leastShare * f32(ofBest)));
}

/** The most traced go first, as the lanes that they help may rule out the rest. */
function scoreInRounds(isNominated: i32): void {
  let below = mostTraced + 1;
  for (let atLeast = fewestLanes(mostTraced); atLeast < below; atLeast = fewestLanes(mostHelped)) {
    for (let chunk = 0; chunk < chunks && work <= mostWork; chunk++)
      sweep(chunk, atLeast, below, isNominated);
    below = atLeast;
  }
}

/** Scores the traced stems, but for those that reach less than `share` of the lanes that the best one helps. */
export function scoreStems(share: f32, workLeft: f64): void {
  leastShare = share;
  mostWork = work + workLeft;
  for (let chunk = 0, lanes = 0; chunk < chunks && lanes < NOMINATING_LANES; chunk++)
    lanes += nominate(chunk);
  scoreInRounds(1);
  mostWork = min(mostWork, work + WORK_FOR_OTHERS);
  if (mostHelped < FEW_LANES) scoreInRounds(0);
}
