/** Simulates one pattern from launch to rest, glitches included. */
import { isMasked, mergeEdges, outputFor, setSingleEdge, setWave, startRun } from './gate';
import {
  FINAL,
  GATE_EXTRA,
  GATE_INPUTS,
  GATE_SLOTS,
  GATE_TABLE,
  gateAt,
  gateCount,
  HAS_EDGES,
  INITIAL,
  SLOT_ARC,
  SLOT_SIZE,
  SLOT_SOURCE,
  SLOT_WIRE,
  setWord,
  TIME_SHIFT,
  UNSTEADY,
  WAVE_EDGES,
  waveAt,
  word,
} from './layout';

/** Fills in the frame for the listed gates, which are in order. It must hold INITIAL and FINAL of the sources. */
export function simulate(frame: usize, list: usize, count: i32): void {
  startRun();
  for (let index = 0; index < count; index++) {
    const gate = word(list, index);
    const isSource = load<usize>(gateAt(gate), GATE_TABLE) === 0;
    setWord(frame, gate, isSource ? launch(gate, word(frame, gate)) : inline.always(evaluate(gate, frame)));
  }
}

export function packFinalValues(frame: usize): void {
  for (let first = 0; first < gateCount; first += 32) {
    let bits = 0;
    for (let bit = min(32, gateCount - first) - 1; bit >= 0; bit--)
      bits = (bits << 1) | (word(frame, first + bit) & FINAL);
    setWord(frame, gateCount + (first >> 5), bits);
  }
}

function launch(gate: i32, given: i32): i32 {
  const values = given & (INITIAL | FINAL);
  const initial = values >> 1;
  if (initial === (values & FINAL)) {
    setWave(gate, initial, 0);
    return values;
  }
  const time = word(gateAt(gate) + GATE_EXTRA, initial ^ 1);
  setSingleEdge(gate, initial, time);
  return (time << TIME_SHIFT) | HAS_EDGES | UNSTEADY | values;
}

function evaluate(gate: i32, frame: usize): i32 {
  const record = gateAt(gate);
  const inputs = load<i32>(record, GATE_INPUTS);
  let slot = load<usize>(record, GATE_SLOTS);
  let row = 0;
  let unsteady = 0;
  let withEdges = 0;
  for (let input = 0; input < inputs; input++, slot += SLOT_SIZE) {
    const flags = word(frame, load<i32>(slot, SLOT_SOURCE));
    row |= ((flags >> 1) & 1) << input;
    unsteady |= ((flags >> 2) & 1) << input;
    withEdges |= ((flags >> 3) & 1) << input;
  }
  const initial = inline.always(outputFor(record, row));
  if (inline.always(isMasked(record, row, unsteady))) {
    inline.always(setWave(gate, initial, 0));
    return initial * (INITIAL | FINAL);
  }
  const count = withEdges === 0 ? 0 : mergeEdges(record, row, withEdges);
  inline.always(setWave(gate, initial, count));
  const flags = UNSTEADY | (initial * INITIAL) | (initial ^ (count & 1));
  if (count === 0) return (hazardEnd(record, frame, unsteady, initial) << TIME_SHIFT) | flags;
  return (word(load<usize>(waveAt(gate), WAVE_EDGES), count - 1) << TIME_SHIFT) | HAS_EDGES | flags;
}

/** When a glitch that these delays do not make would end, on a die whose delays do. */
function hazardEnd(record: usize, frame: usize, unsteady: i32, final: i32): i32 {
  let latest = i32.MIN_VALUE;
  for (let rest = unsteady; rest !== 0; rest &= rest - 1) {
    const slot = load<usize>(record, GATE_SLOTS) + usize(ctz(rest) * SLOT_SIZE);
    const source = word(frame, load<i32>(slot, SLOT_SOURCE));
    latest = max(
      latest,
      (source >> TIME_SHIFT) + word(slot + SLOT_WIRE, source & FINAL) + word(slot + SLOT_ARC, final),
    );
  }
  return latest;
}
