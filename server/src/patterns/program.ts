/**
 * A pattern file after execution: what the tester does in every cycle. It is plain data, and knows
 * nothing of the netlist. Cycles count from 0.
 */
import type { Direction } from '../design/circuit.ts';
import type { Location } from '../protocol/problem.ts';

export interface Signal extends Location {
  /** Without quotes, one per bit: `d[3]`. */
  readonly name: string;
  readonly direction: Direction;
}

export interface Drive {
  readonly timeNs: number;
  readonly level: '0' | '1' | 'X' | 'Z';
}

export interface Strobe {
  readonly timeNs: number;
  readonly level: '0' | '1' | 'Z';
}

/** What one character means for one signal. Until its first drive, the pin keeps its level. */
export interface Waveform {
  /** In time order. */
  readonly drives: readonly Drive[];
  readonly strobe?: Strobe;
}

export interface WaveformTable {
  readonly name: string;
  readonly periodNs: number;
  /** By signal, then by character code. A missing entry drives nothing new and compares nothing. */
  readonly waveforms: readonly (readonly (Waveform | undefined)[])[];
}

/** The characters that one signal takes over the cycles of a step. */
export interface Stream {
  readonly signal: number;
  readonly characters: Uint8Array;
}

/** One vector, or one vector repeated with scan data. */
export interface Step {
  readonly firstCycle: number;
  readonly cycles: number;
  readonly table: number;
  /**
   * `shift` is the body of a Shift block. `scan` is any other vector of the call that holds the block.
   * `capture` is everything else, set-up included.
   */
  readonly role: 'shift' | 'scan' | 'capture';
  /** By signal; code 0 until the signal is first given a character. */
  readonly characters: Uint8Array;
  /** These replace `characters` for their signals. Ordered by signal. */
  readonly streams: readonly Stream[];
  /** Only in a Shift block of several vectors, where each is a step: which pass this is, from 0. */
  readonly pass?: number;
}

/**
 * A stretch of steps that can be simulated on its own: a load, its captures and the unload that follows.
 * That unload is usually the next pattern's load, so neighbours overlap; the steps that they own do not.
 */
export interface Pattern extends Location {
  /** As a fail log numbers it, within its section. */
  readonly number: number;
  readonly section: 'chain' | 'scan';
  readonly label: string;
  /** The first step of its first load; with no scan, its first vector. */
  readonly firstStep: number;
  /** The pattern owns the compares from this step, the one after its first load, up to `endStep`. */
  readonly ownStep: number;
  /** One past the last step of its unload. */
  readonly endStep: number;
  /** Cadence's dotted labels on the steps that it owns. */
  readonly odometers?: readonly { readonly name: string; readonly step: number }[];
}

/** A chain as the pattern file declares it. Under compression it is a channel. */
export interface DeclaredChain extends Location {
  readonly name: string;
  readonly length: number;
  /** Signals, or NONE. */
  readonly scanIn: number;
  readonly scanOut: number;
  /** Cell 0, next to scan-out, first; as written, without quotes. Empty when the file lists none. */
  readonly cells: readonly string[];
  /** The testbench of these patterns logs the values of cells, and these reach the pin inverted. */
  readonly cellsLoggedInverted?: readonly number[];
}

export interface TesterProgram {
  readonly file: string;
  readonly signals: readonly Signal[];
  readonly tables: readonly WaveformTable[];
  readonly steps: readonly Step[];
  readonly cycles: number;
  /** In tester order. Steps before the first are set-up. */
  readonly patterns: readonly Pattern[];
  readonly chains: readonly DeclaredChain[];
  /** The compares are placeholders, to be filled in by simulation. */
  readonly lacksExpectedValues?: boolean;
}
