/**
 * Fault simulation. A fault's response in a lane is the XOR of a key for each compare that it makes fail. A fault at
 * one node only needs tracing to its fan-out stem, whose responses are kept for the next fault that leads there.
 */
import { evaluate, one, zero } from './gate';
import { at, evidenceOf, firstCompare, logic, put, rail, readerStart, readers, valuesOf } from './layout';
import { change, events, propagate, TRAIL_ENTRY, TRAIL_NODE, trail, trailEnd, undo } from './propagate';
import { enqueue } from './queue';
import { slotsReading } from './screen';
import { laneWord } from './tally';

const responses = memory.data(512, 16);
let failing: v128 = i64x2(0, 0);
let wanted: v128 = i64x2(0, 0);
let flippedStem = -1;

/** Call when the values or the chunk change. A fault that acts in only one lane disturbs far fewer gates; -1 is all. */
export function forgetResponses(onlyLane: i32): void {
  flippedStem = -1;
  const bit = i64(1) << i64(onlyLane);
  wanted = onlyLane < 0 ? i64x2(-1, -1) : onlyLane < 64 ? i64x2(bit, 0) : i64x2(0, bit);
}

export function compareKey(compare: i32): i32 {
  let key = u32(compare + 1) * 0x9e3779b1;
  key = (key ^ (key >> 16)) * 0x21f0aaad;
  key = (key ^ (key >> 15)) * 0x735a2d97;
  return i32(key ^ (key >> 15));
}

/** The lanes in which a value and its replacement are both known, and differ. */
function opposed(wasOne: v128, wasZero: v128, isOne: v128, isZero: v128): v128 {
  return v128.and(v128.xor(wasOne, isOne), v128.xor(wasZero, isZero));
}

function propagateAndRecord(chunk: i32): void {
  propagate(chunk);
  const base = valuesOf(chunk);
  memory.fill(responses, 0, 512);
  failing = i64x2(0, 0);
  for (let end = trailEnd; end > trail; end -= TRAIL_ENTRY) {
    const entry = end - TRAIL_ENTRY;
    const node = load<i32>(entry, TRAIL_NODE);
    if (node < firstCompare) break;
    const moved = opposed(
      v128.load(entry),
      v128.load(entry, 16),
      rail(base, 2 * node),
      rail(base, 2 * node + 1),
    );
    const lanes = v128.and(moved, v128.load(evidenceOf(chunk, node)));
    const key = compareKey(node - firstCompare);
    failing = v128.or(failing, lanes);
    for (let half = 0; half < 2; half++) {
      for (let bits = laneWord(lanes, half); bits !== 0; bits &= bits - 1) {
        const lane = 64 * half + i32(ctz(bits));
        put(responses, lane, at(responses, lane) ^ key);
      }
    }
  }
  undo(chunk);
}

/** Writes a lane and its response for each of these lanes that fails, and returns how many do. */
function report(lanes: v128, out: usize): i32 {
  let count = 0;
  for (let half = 0; half < 2; half++) {
    for (let bits = laneWord(v128.and(lanes, failing), half); bits !== 0; bits &= bits - 1) {
      const lane = 64 * half + i32(ctz(bits));
      put(out, 2 * count, lane);
      put(out, 2 * count + 1, at(responses, lane));
      count++;
    }
  }
  return count;
}

/** For the forces that have just been put on the listed nodes. */
export function respondToForces(chunk: i32, list: usize, count: i32, out: usize): i32 {
  for (let index = 0; index < count; index++) enqueue(events, at(list, index));
  propagateAndRecord(chunk);
  flippedStem = -1;
  return report(wanted, out);
}

/** For a node's output, or some of its slots, held at `value` in the lanes where the literal `when` is 1. */
export function respondToFault(
  chunk: i32,
  site: i32,
  siteSlots: i32,
  value: i32,
  when: i32,
  out: usize,
): i32 {
  const base = valuesOf(chunk);
  const signal = siteSlots === 0 ? 2 * site : at(logic, 3 * site + ctz(siteSlots)) & ~1;
  let lanes = v128.andnot(wanted, v128.or(rail(base, signal ^ value ^ 1), rail(base, when ^ 1)));
  let node = site;
  let slots = siteSlots;
  for (;;) {
    if (slots !== 0) {
      evaluate(base, chunk, node, slots);
      lanes = v128.and(lanes, opposed(rail(base, 2 * node), rail(base, 2 * node + 1), one, zero));
    }
    if (!v128.any_true(lanes)) return 0;
    const edge = at(readerStart, node);
    if (at(readerStart, node + 1) !== edge + 1) break;
    slots = slotsReading(at(readers, edge), node);
    node = at(readers, edge);
  }
  if (node !== flippedStem) {
    const wasOne = rail(base, 2 * node);
    const wasZero = rail(base, 2 * node + 1);
    change(base, node, v128.bitselect(wasZero, wasOne, wanted), v128.bitselect(wasOne, wasZero, wanted));
    propagateAndRecord(chunk);
    flippedStem = node;
  }
  return report(lanes, out);
}
