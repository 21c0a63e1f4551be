/**
 * A test, unrolled. Patterns with the same sequence of cycles form a block: one combinational graph from
 * the bits that the tester drives to the bits that it compares, with one lane per pattern. Decompressors,
 * clocks, resets, capture cycles and compactors are all just logic in that graph. Plain data throughout.
 *
 * Values are held in chunks of 128 lanes. In a chunk, a signal is 8 words: four of "may be 1", then four
 * of "may be 0", with lane 32w + b at bit b of word w. X sets both; unused lanes hold X.
 */
import type { Logic } from '../design/logic.ts';

export const LANES_PER_CHUNK = 128;
export const WORDS_PER_RAIL = 4;
export const WORDS_PER_SIGNAL = 2 * WORDS_PER_RAIL;

/**
 * Tester bits of a block, in order of cycle and signal. Cycles count from the lane's first; without scan, cycle -1
 * is the vector before the pattern, which launches its transitions. A stimulus bit in cycle -1 whose signal is NONE
 * is not the tester's: it is one of the model's `carriedStates`, as the pattern before left it.
 */
export interface BitColumns {
  readonly count: number;
  readonly cycle: Int32Array;
  readonly signal: Int32Array;
  /** Bit i's signal in chunk c starts at word (c × count + i) × WORDS_PER_SIGNAL. */
  readonly values: Int32Array;
}

export interface Block {
  /** In evaluation order: the constants, one source per stimulus bit, the logic, one buffer per compare. */
  readonly logic: Logic;
  readonly lanes: number;
  readonly chunks: number;
  /** By lane: an index into the program's patterns. */
  readonly pattern: Int32Array;
  /** By lane: the tester cycle in which it starts. */
  readonly firstCycle: Float64Array;
  /** Bit i is node FIRST_FREE_NODE + i. A level that is held over several cycles is one bit. */
  readonly stimulus: BitColumns;
  /** Bit i is node `firstCompare` + i. Its values are the expected ones, X where the lane does not compare. */
  readonly compares: BitColumns;
  /** Nodes from here up to `firstCompare` give only launch values and clock edges; no compare depends on them. */
  readonly firstAuxiliary: number;
  readonly firstCompare: number;
  /** By node: the circuit node of which it is a copy in some capture cycle, or NONE. Copies keep their slots. */
  readonly origin: Int32Array;
  /** Circuit node n's copies, earliest first, are copies[copyStart[n]] up to copies[copyStart[n + 1]]. */
  readonly copyStart: Int32Array;
  readonly copies: Int32Array;
  /** By circuit node: its copy at the last capture, or NONE when no compare depends on it. */
  readonly captureNode: Int32Array;
  /** By circuit node: the literal of its value before the launch of the last capture; UNKNOWN if none. */
  readonly launchLiteral: Int32Array;
  /** By state: the buffer that holds it after the first load, and the one that the last unload reads, or NONE. */
  readonly loadNode: Int32Array;
  readonly unloadNode: Int32Array;
  /** By state: the literal that is 1 where its clock has an active edge at the last capture. */
  readonly capturedLiteral: Int32Array;
  /** What launches the last capture: a capture clock, the last shift, a change of inputs only, or nothing. */
  readonly launch: 'capture' | 'shift' | 'inputs' | 'none';
  /** From the launch edge to the capture edge, by the pattern file's timing. */
  readonly capturePeriodNs: number;
  /** How many loads a lane has. */
  readonly loads: number;
}

/** A chain as traced in the netlist; under compression, an internal one. */
export interface ScanChain {
  readonly name: string;
  /** States of the circuit, from cell 0, which is next to scan-out. */
  readonly cells: Int32Array;
  /** By cell: 1 when an odd number of inversions lie between it and cell 0. */
  readonly inverted: Uint8Array;
  /** The program's signals that its data leaves through: one for plain scan. */
  readonly scanOuts: readonly number[];
}

export interface TestModel {
  readonly blocks: readonly Block[];
  readonly chains: readonly ScanChain[];
  /** By signal of the program: the circuit's port, or NONE. */
  readonly portOfSignal: Int32Array;
  /** For simulating every cycle. Absent where the signals are not the tester's own. */
  readonly wiring?: {
    /** By signal: the circuit nodes whose XOR the tester reads there. */
    readonly readNodes: readonly (readonly number[])[];
    /** The enable nodes of the bidirectional ports that the tester never drives. */
    readonly neverDriven: readonly number[];
  };
  /** By net: 1 when shifting depends on it (scan data, clocks, enables), so that a hard fault breaks a chain. */
  readonly shiftNets: Uint8Array;
  /** The same, by pin. */
  readonly shiftPins: Uint8Array;
  /** By state: 1 unless it keeps one level through the shifts of every pattern, as a mode register does. */
  readonly varyingStates?: Uint8Array;
  readonly compressed: boolean;
  /** The states that each pattern takes over from the one before, such as a decompressor's. Absent if none. */
  readonly carriedStates?: readonly number[];
}
