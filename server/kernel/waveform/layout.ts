/**
 * The memory that simulation/timing/waveKernel.ts lays out. Times are ticks. An edge is named by the value that it
 * reaches, and a pair is a fall and then a rise. Offsets are in bytes.
 */

/** A gate: its first slot, how many it has, its truth table, its delays by row or 0, and its readers. */
export const GATE_SLOTS = 0;
export const GATE_INPUTS = 4;
export const GATE_TABLE = 8;
export const GATE_BY_ROW = 12;
export const GATE_READERS = 16;
export const GATE_READERS_END = 20;
/** A pair added to every edge of the output. For a source it is the whole time of the edge. */
export const GATE_EXTRA = 24;

/** A slot: the gate that it reads, and pairs for its wire and its arc. */
export const SLOT_SOURCE = 0;
export const SLOT_WIRE = 4;
export const SLOT_ARC = 12;
export const SLOT_SIZE = 20;

/** A gate's waveform: where its edges are, how many, the value before them, and the run that wrote it. */
export const WAVE_EDGES = 0;
export const WAVE_COUNT = 4;
export const WAVE_INITIAL = 8;
export const WAVE_RUN = 12;

/**
 * A frame has one word per gate: these flags, under the time at which the gate settles. FINAL follows again, packed 32
 * to a word, which is all that a cone reads, and stays in the cache from one pattern to the next.
 */
export const FINAL = 1;
export const INITIAL = 2;
/** It changes, or would glitch under some delays. */
export const UNSTEADY = 4;
export const HAS_EDGES = 8;
export const TIME_SHIFT = 4;

/** A waveform with more loses whole pulses. */
export const MAX_EDGES = 254;

export let gates: usize = 0;
export let waves: usize = 0;
export let gateCount = 0;
export let firstEndpoint = 0;

export function setGraph(count: i32, endpointsFrom: i32, gatesAt: usize, wavesAt: usize): void {
  gateCount = count;
  firstEndpoint = endpointsFrom;
  gates = gatesAt;
  waves = wavesAt;
}

export function gateAt(gate: i32): usize {
  return gates + (usize(gate) << 5);
}

export function waveAt(gate: i32): usize {
  return waves + (usize(gate) << 4);
}

export function word(base: usize, index: i32): i32 {
  return load<i32>(base + (usize(index) << 2));
}

export function setWord(base: usize, index: i32, value: i32): void {
  store<i32>(base + (usize(index) << 2), value);
}
