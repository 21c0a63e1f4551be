/**
 * The flattened design. It is plain data (typed arrays, strings, plain objects), so it can be cached
 * and sent between threads. Each table holds one array per column, indexed by a dense id.
 */

import type { Names } from '../formats/names.ts';
import type { PortDirection } from '../formats/netlist.ts';
import type { Location } from '../protocol/problem.ts';
import type { Logic } from './logic.ts';

/** Stands for "no such id" in any column. */
export const NONE = -1;

export type Direction = PortDirection;

export interface CellPin {
  readonly name: string;
  readonly direction: Direction;
  /**
   * For an output of a combinational cell with at most 12 inputs: its Level for each row, where bit k of
   * the row is the value of the cell's k-th input pin.
   */
  readonly truthTable?: Uint8Array;
}

/** A declared memory's pins, by their place in the cell. Its states go by data bit, then word, then output register. */
export interface MemoryPins {
  readonly writeEnable: number;
  readonly isEnableLow: boolean;
  readonly writeAddress: readonly number[];
  readonly writeData: readonly number[];
  readonly readAddress: readonly number[];
  readonly isReadRegistered: boolean;
}

/** A library cell, a gate primitive of one width, or a black box. */
export interface CellType {
  readonly name: string;
  readonly kind: 'combinational' | 'flip-flop' | 'latch' | 'tri-state' | 'memory' | 'black-box' | 'physical';
  /** Signal pins only: power pins are dropped. */
  readonly pins: readonly CellPin[];
  readonly memory?: MemoryPins;
  /** Its function was inferred from its name and pins. */
  readonly isInferred?: true;
  /** Absent for a primitive. */
  readonly location?: Location;
}

/** Where each row of a table stands in the source: an index into `Circuit.files`, and a line from 1. */
export interface SourceColumns {
  readonly file: Int32Array;
  readonly line: Int32Array;
}

export interface Nets extends SourceColumns {
  readonly count: number;
  /** Flattened, with `/` between levels and no escapes: `core/acc[3]`. */
  readonly names: Names;
  /** The node that carries the net. Each net has its own, and everything on the net reads it. */
  readonly node: Int32Array;
  /** The output pin that drives the net (the first, on a bus), or NONE. */
  readonly driver: Int32Array;
  /** Net n feeds the pins from readers[readerStart[n]] up to, not including, readers[readerStart[n + 1]]. */
  readonly readerStart: Int32Array;
  readonly readers: Int32Array;
}

/** The other names that assigns and module ports give to nets. */
export interface Aliases {
  readonly names: Names;
  readonly net: Int32Array;
}

export interface Instances extends SourceColumns {
  readonly count: number;
  readonly names: Names;
  /** An index into `Circuit.cells`. */
  readonly cell: Int32Array;
  /** Pin k of instance i's cell is pin pinStart[i] + k. One entry longer than `count`. */
  readonly pinStart: Int32Array;
  /** An index into `Circuit.scopes`. */
  readonly scope: Int32Array;
}

export interface Pins {
  readonly count: number;
  readonly instance: Int32Array;
  /** NONE when the pin is left open. */
  readonly net: Int32Array;
  /**
   * An input pin is read by exactly one node (a buffer, if the cell uses the pin in several places), on the
   * inputs whose bits are set in `slots`: 1 << SELECT, 1 << LOW, 1 << HIGH. NONE for outputs and unused pins.
   */
  readonly node: Int32Array;
  readonly slots: Uint8Array;
}

/** One bit of a top-level port. */
export interface Port {
  readonly name: string;
  readonly direction: Direction;
  readonly net: number;
  /** The source node that the tester drives, or NONE. For a plain input it is the net's own node. */
  readonly driveNode: number;
  /** For an inout, a source node that is 1 while the tester drives the pin; otherwise NONE. */
  readonly enableNode: number;
  /** A buffer of the net that the tester reads, or NONE. */
  readonly readNode: number;
}

/**
 * Stored bits. A flip-flop takes `data` when `clock` rises; a latch follows `data` while `clock` is 1.
 * `clear` and `preset` act at once while 1, and `clear` wins. All four are literals of nodes inside the
 * cell, or constants, so that a defect on a pin reaches them.
 */
export interface States {
  readonly count: number;
  /** The source node that holds the bit; the cell's outputs are further nodes that read it. */
  readonly node: Int32Array;
  readonly instance: Int32Array;
  readonly isLatch: Uint8Array;
  readonly clock: Int32Array;
  readonly data: Int32Array;
  readonly clear: Int32Array;
  readonly preset: Int32Array;
}

/** One use of a module. Scope 0 is the top, whose path is empty. */
export interface Scope {
  readonly path: string;
  readonly module: string;
  readonly parent: number;
  /** Where the module is defined. */
  readonly location: Location;
}

export interface Circuit {
  readonly files: readonly string[];
  /** Free of loops, except through `states`, but in no particular order. */
  readonly logic: Logic;
  readonly cells: readonly CellType[];
  readonly scopes: readonly Scope[];
  readonly nets: Nets;
  readonly aliases: Aliases;
  readonly instances: Instances;
  readonly pins: Pins;
  readonly ports: readonly Port[];
  readonly states: States;
}
