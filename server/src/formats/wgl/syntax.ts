/** The parts of a WGL file that decide what the tester does. Buses and groups are spelt out, one name to a bit. */
import type { Location } from '../../protocol/problem.ts';
import type { PortDirection } from '../netlist.ts';

export interface WglSignal extends Location {
  readonly name: string;
  readonly direction: PortDirection;
  /** The event that stands before the first vector. */
  readonly initial?: string;
}

export interface WglChain extends Location {
  readonly name: string;
  /** From scan-in to scan-out: pins, cells, and `!` for an inverter. */
  readonly members: readonly string[];
}

export interface WglTrack extends Location {
  readonly signals: readonly string[];
  readonly side: 'input' | 'output';
  readonly events: readonly { readonly timeNs: number; readonly kind: string }[];
}

export interface WglTimeplate {
  readonly periodNs: number;
  readonly tracks: readonly WglTrack[];
}

/** Values of cells. States that name the same group share its list of cells. */
export type WglState = readonly { readonly cells: readonly string[]; readonly bits: string }[];

export interface WglScanRun {
  readonly side: 'input' | 'output';
  readonly chain: string;
  readonly state: string;
}

export interface WglRow extends Location {
  readonly kind: 'row';
  readonly timeplate?: string;
  /** One character to a column, in upper case. */
  readonly values: string;
  readonly repeats: number;
  /** Empty for a plain vector. */
  readonly scans: readonly WglScanRun[];
}

export type WglStatement =
  | WglRow
  | (Location &
      (
        | { readonly kind: 'annotation'; readonly text: string }
        | { readonly kind: 'call'; readonly name: string }
        | { readonly kind: 'loop'; readonly count: number; readonly body: readonly WglStatement[] }
      ));

export interface WglPattern extends Location {
  /** A bidirectional pin has a column for each side, or one for both. */
  readonly columns: readonly { readonly name: string; readonly side?: 'input' | 'output' }[];
  readonly body: readonly WglStatement[];
}

export class WglFile {
  readonly signals: WglSignal[] = [];
  readonly chains = new Map<string, WglChain>();
  readonly states = new Map<string, WglState>();
  readonly timeplates = new Map<string, WglTimeplate>();
  readonly subroutines = new Map<string, readonly WglStatement[]>();
  readonly patterns: WglPattern[] = [];
}
