/** An SDF file in its own terms: one row per delay or check, at one corner, with names not yet looked up. */
import { IntList } from '../intList.ts';
import { Interner } from '../names.ts';
import type { Condition } from './condition.ts';

/** Times are whole ticks of 0.1 ps, so that sums are exact. */
export const TICKS_PER_NS = 10_000;
/** The file gives no value here. */
export const ABSENT = -(2 ** 31);

export const toTicks = (ns: number): number => Math.round(ns * TICKS_PER_NS);
export const toNs = (ticks: number): number => ticks / TICKS_PER_NS;

/** An edge is named by the value that it reaches. */
export const FALL = 0;
export const RISE = 1;
export const EITHER_EDGE = 2;
export const EDGES = [FALL, RISE] as const;
export type Edge = (typeof EDGES)[number];

export type Corner = 'min' | 'typ' | 'max';

/** `wire` is INTERCONNECT or PORT, `net` is NETDELAY, and `device` covers every arc into an output. */
export const ENTRY_KINDS = ['path', 'device', 'wire', 'net', 'setup', 'hold'] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

/** In the `from` and `to` columns: no pin is named. In `condition`: there is none. */
export const UNNAMED = -1;
/** In the `condition` column: CONDELSE. */
export const OTHERWISE = -2;

export interface SdfCell {
  /** Ids in `names`. The instance is empty for the top, and `*` for every instance of the type. */
  readonly type: number;
  readonly instance: number;
  readonly line: number;
  /** Its rows run from here up to the next cell's first. */
  readonly firstRow: number;
}

export class SdfEntries {
  /** Without escapes, and with `/` between levels. */
  readonly names = new Interner();
  readonly cells: SdfCell[] = [];
  readonly conditions: Condition[] = [];

  /** An index into ENTRY_KINDS. */
  readonly kind = new IntList();
  readonly line = new IntList();
  /** The path from the cell's instance down to the instance that has the pins; mostly empty. */
  readonly below = new IntList();
  readonly from = new IntList();
  /** The pin that the delay leads to, or that is checked. */
  readonly to = new IntList();
  /** Of `from` for a path, and of `to` for a check. */
  readonly edge = new IntList();
  readonly condition = new IntList();
  readonly isIncrement = new IntList();
  readonly rise = new IntList();
  readonly fall = new IntList();

  constructor(readonly file: string) {}
}
