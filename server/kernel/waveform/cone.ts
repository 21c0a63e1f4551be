/** Sends a few edges through a circuit that is otherwise at rest, visiting only the gates that they disturb. */
import { mergeEdges, outputFor, run, setWave } from './gate';
import {
  firstEndpoint,
  GATE_INPUTS,
  GATE_READERS,
  GATE_READERS_END,
  GATE_SLOTS,
  gateAt,
  gateCount,
  SLOT_SIZE,
  SLOT_SOURCE,
  setWord,
  WAVE_COUNT,
  WAVE_INITIAL,
  WAVE_RUN,
  waveAt,
  word,
} from './layout';

/** A bit for each gate that waits to be evaluated; all of them are in the words from `lowest` to `highest`. */
let waiting: usize = 0;
let lowest = i32.MAX_VALUE;
let highest = -1;

export function setWaiting(address: usize): void {
  waiting = address;
}

export function wake(gate: i32): void {
  const index = gate >> 5;
  setWord(waiting, index, word(waiting, index) | (1 << (gate & 31)));
  lowest = min(lowest, index);
  highest = max(highest, index);
}

export function wakeReaders(gate: i32): void {
  const record = gateAt(gate);
  const end = load<usize>(record, GATE_READERS_END);
  for (let reader = load<usize>(record, GATE_READERS); reader < end; reader += 4)
    inline.always(wake(load<i32>(reader)));
}

/** Undisturbed gates keep the frame's FINAL value. Lists the endpoints that get edges, and returns how many. */
export function spread(frame: usize, reached: usize): i32 {
  let count = 0;
  for (let index = lowest; index <= highest; index++) {
    for (let bits = word(waiting, index); bits !== 0; bits = word(waiting, index)) {
      setWord(waiting, index, bits & (bits - 1));
      const gate = (index << 5) + ctz(bits);
      if (!inline.always(disturb(gate, frame))) continue;
      if (gate >= firstEndpoint) setWord(reached, count++, gate);
      else wakeReaders(gate);
    }
  }
  lowest = i32.MAX_VALUE;
  highest = -1;
  return count;
}

/** Returns whether the gate gets any edge. Without one it is at the frame's value, as each seed is at one end. */
function disturb(gate: i32, frame: usize): bool {
  const record = gateAt(gate);
  const inputs = load<i32>(record, GATE_INPUTS);
  let slot = load<usize>(record, GATE_SLOTS);
  let row = 0;
  let withEdges = 0;
  for (let input = 0; input < inputs; input++, slot += SLOT_SIZE) {
    const source = load<i32>(slot, SLOT_SOURCE);
    const wave = waveAt(source);
    const isDisturbed = load<i32>(wave, WAVE_RUN) === run && load<i32>(wave, WAVE_COUNT) > 0;
    row |=
      (isDisturbed
        ? load<i32>(wave, WAVE_INITIAL)
        : (word(frame, gateCount + (source >> 5)) >> (source & 31)) & 1) << input;
    withEdges |= i32(isDisturbed) << input;
  }
  const initial = inline.always(outputFor(record, row));
  const count = mergeEdges(record, row, withEdges);
  if (count > 0) setWave(gate, initial, count);
  return count > 0;
}
