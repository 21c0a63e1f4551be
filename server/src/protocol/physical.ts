/** What the die page draws of the silicon: the layout round a suspect, and the transistors of a suspect cell. */
import type { Location } from './problem.ts';
import type { InsideSuspect, WireSegment } from './report.ts';

/** What lies near a candidate's wires. A cell or a pin is a box, given by opposite corners. */
export interface Surroundings {
  /** Bottom first. */
  readonly layers: readonly string[];
  readonly wires: readonly WireSegment[];
  readonly cells: readonly WireSegment[];
  /** Of the cells, where the LEF gives them. `instance` is here `instance/pin`. */
  readonly pins: readonly WireSegment[];
}

/** Its terminals are indexes into the cell's nodes. */
export interface DrawnTransistor extends Location {
  readonly name: string;
  readonly isP: boolean;
  readonly drain: number;
  readonly gate: number;
  readonly source: number;
}

/** By node, as fractions of the supply. */
export type NodeLevels = readonly number[];

export interface SuspectCell extends Location {
  readonly instance: string;
  readonly cellType: string;
  /** Node 0 is ground, and node 1 the supply. */
  readonly nodes: readonly string[];
  readonly pins: readonly number[];
  /** Stage by stage, from the inputs on. */
  readonly transistors: readonly DrawnTransistor[];
  /** Of the good cell in this pattern; absent when an input is X. */
  readonly levels?: NodeLevels;
  /** With the levels that each would give instead, where its strength is known. */
  readonly suspects: readonly (InsideSuspect & { readonly levels?: NodeLevels })[];
}
