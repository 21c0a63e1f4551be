/** One gate's output waveform from those of its inputs. */
import {
  GATE_BY_ROW,
  GATE_EXTRA,
  GATE_INPUTS,
  GATE_SLOTS,
  GATE_TABLE,
  gateCount,
  MAX_EDGES,
  SLOT_ARC,
  SLOT_SIZE,
  SLOT_SOURCE,
  SLOT_WIRE,
  setWord,
  WAVE_COUNT,
  WAVE_EDGES,
  WAVE_INITIAL,
  WAVE_RUN,
  waveAt,
  word,
} from './layout';

const NEVER = i32.MAX_VALUE;
const MAX_INPUTS = 12;
const QUEUE_SIZE = 4 * (MAX_EDGES + 2);
/** For each moving input: its edges as they reach the pin, ended by NEVER; the next of them; and its number. */
const queues = memory.data(MAX_INPUTS * QUEUE_SIZE, 16);
const cursors = memory.data(4 * MAX_INPUTS, 16);
const moving = memory.data(4 * MAX_INPUTS, 16);

let heapStart: usize = 0;
/** Past here, only two edges a gate are sure to fit. */
let heapTight: usize = 0;
let heapTop: usize = 0;
/** A pulse is swallowed if it is narrower than this many 256ths of the delay of its second edge. */
let rejection: i64 = 256;
/** Waveforms of earlier runs are stale. */
export let run = 0;

export function setHeap(start: usize, end: usize): void {
  heapStart = start;
  heapTight = end - usize(8 * (gateCount + 1) + QUEUE_SIZE);
}

export function setPulseRejection(share: f32): void {
  rejection = i64(share * 256);
}

export function startRun(): void {
  run++;
  heapTop = heapStart;
}

/** Makes the `count` edges at the top of the heap the gate's waveform. */
export function setWave(gate: i32, initial: i32, count: i32): void {
  const wave = waveAt(gate);
  store<usize>(wave, heapTop, WAVE_EDGES);
  store<i32>(wave, count, WAVE_COUNT);
  store<i32>(wave, initial, WAVE_INITIAL);
  store<i32>(wave, run, WAVE_RUN);
  heapTop += usize(count) << 2;
}

export function setSingleEdge(gate: i32, initial: i32, time: i32): void {
  store<i32>(heapTop, time);
  setWave(gate, initial, 1);
}

export function outputFor(record: usize, row: i32): i32 {
  return i32(load<u8>(load<usize>(record, GATE_TABLE) + usize(row))) & 1;
}

/** Whether the output keeps its value whatever the inputs in `unsteady` do. */
export function isMasked(record: usize, row: i32, unsteady: i32): bool {
  const value = inline.always(outputFor(record, row));
  for (let flipped = unsteady; flipped !== 0; flipped = (flipped - 1) & unsteady) {
    if (inline.always(outputFor(record, row ^ flipped)) !== value) return false;
  }
  return true;
}

/** Adds an edge, or cancels it against the one before. Returns the new count. */
function addEdge(edges: usize, count: i32, limit: i32, cause: i32, delay: i32): i32 {
  const time = cause + delay;
  if (count > 0) {
    const width = time - word(edges, count - 1);
    if (width <= 0 || i64(width) << 8 < rejection * i64(delay) || count === limit) return count - 1;
  }
  setWord(edges, count, time);
  return count + 1;
}

/** Carries the waveform that a slot reads along its wire. */
function fillQueue(queue: usize, slot: usize): void {
  const wave = waveAt(load<i32>(slot, SLOT_SOURCE));
  const edges = load<usize>(wave, WAVE_EDGES);
  let value = load<i32>(wave, WAVE_INITIAL);
  let count = 0;
  for (let index = 0, end = load<i32>(wave, WAVE_COUNT); index < end; index++) {
    value ^= 1;
    count = inline.always(
      addEdge(queue, count, MAX_EDGES, word(edges, index), word(slot + SLOT_WIRE, value)),
    );
  }
  setWord(queue, count, NEVER);
}

function arcDelay(record: usize, input: i32, row: i32, edge: i32): i32 {
  const byRow = load<usize>(record, GATE_BY_ROW);
  if (byRow !== 0) return word(byRow, (input << load<i32>(record, GATE_INPUTS)) + row);
  return word(load<usize>(record, GATE_SLOTS) + usize(input * SLOT_SIZE + SLOT_ARC), edge);
}

/**
 * Writes the output's edges at the top of the heap, and returns how many. `inputs` has a bit for each input with
 * edges. Of inputs that move at the same moment, the fastest arc counts, as in Verilog.
 */
export function mergeEdges(record: usize, firstRow: i32, inputs: i32): i32 {
  if ((inputs & (inputs - 1)) === 0) return followInput(record, firstRow, ctz(inputs));
  let queueCount = 0;
  for (let rest = inputs; rest !== 0; rest &= rest - 1, queueCount++) {
    const queue = queues + usize(queueCount * QUEUE_SIZE);
    inline.always(fillQueue(queue, load<usize>(record, GATE_SLOTS) + usize(ctz(rest) * SLOT_SIZE)));
    setWord(cursors, queueCount, i32(queue));
    setWord(moving, queueCount, ctz(rest));
  }
  const limit = heapTop < heapTight ? MAX_EDGES : 2;
  let row = firstRow;
  let value = inline.always(outputFor(record, row));
  let count = 0;
  for (let now = earliest(queueCount); now !== NEVER; now = inline.always(earliest(queueCount))) {
    const moved = inline.always(takeEdgesAt(now, queueCount));
    row ^= moved;
    if (inline.always(outputFor(record, row)) === value) continue;
    value ^= 1;
    let delay = NEVER;
    for (let rest = moved; rest !== 0; rest &= rest - 1) {
      delay = min(delay, inline.always(arcDelay(record, ctz(rest), row, value)));
    }
    count = inline.always(addEdge(heapTop, count, limit, now, delay + word(record + GATE_EXTRA, value)));
  }
  return count;
}

/** The usual case, in which one input moves and the output follows it, or is not affected. */
function followInput(record: usize, firstRow: i32, input: i32): i32 {
  let row = firstRow;
  let value = inline.always(outputFor(record, row));
  if (inline.always(outputFor(record, row ^ (1 << input))) === value) return 0;
  inline.always(fillQueue(queues, load<usize>(record, GATE_SLOTS) + usize(input * SLOT_SIZE)));
  const limit = heapTop < heapTight ? MAX_EDGES : 2;
  let count = 0;
  for (let cursor = queues; load<i32>(cursor) !== NEVER; cursor += 4) {
    row ^= 1 << input;
    value ^= 1;
    const delay = inline.always(arcDelay(record, input, row, value)) + word(record + GATE_EXTRA, value);
    count = inline.always(addEdge(heapTop, count, limit, load<i32>(cursor), delay));
  }
  return count;
}

function earliest(queueCount: i32): i32 {
  let time = NEVER;
  for (let queue = 0; queue < queueCount; queue++) time = min(time, load<i32>(usize(word(cursors, queue))));
  return time;
}

/** Returns a bit for each input that moves then. */
function takeEdgesAt(time: i32, queueCount: i32): i32 {
  let moved = 0;
  for (let queue = 0; queue < queueCount; queue++) {
    const cursor = word(cursors, queue);
    const isNow = i32(load<i32>(usize(cursor)) === time);
    moved |= isNow << word(moving, queue);
    setWord(cursors, queue, cursor + (isNow << 2));
  }
  return moved;
}
