/** The parts of a STIL file that decide what the tester does. */
import type { Location } from '../../protocol/problem.ts';
import type { PortDirection } from '../netlist.ts';

/** Names joined by + and -, with brackets resolved. */
export type SignalExpression = readonly { readonly name: string; readonly isRemoved: boolean }[];

export interface SignalAttributes {
  /** The radix and characters of data written without `\h` or `\d`. */
  base?: { readonly radix: 'h' | 'd'; readonly characters: string };
  /** By one character for `\m`, or by two for `\j`. */
  characterMap?: ReadonlyMap<string, string>;
  isScan?: boolean;
}

export interface SignalDeclaration extends Location, SignalAttributes {
  readonly name: string;
  readonly direction: PortDirection | 'none';
}

export interface GroupDeclaration extends Location, SignalAttributes {
  readonly members: SignalExpression;
}

export interface WaveformDeclaration extends Location {
  readonly signals: SignalExpression;
  readonly characters: string;
  /** One event for all the characters, or one for each. */
  readonly events: readonly { readonly time: string; readonly kinds: readonly string[] }[];
}

export interface TableDeclaration extends Location {
  period: string;
  inherits?: string;
  readonly waveforms: WaveformDeclaration[];
}

export interface ChainDeclaration extends Location {
  readonly name: string;
  length?: number;
  scanIn?: string;
  scanOut?: string;
  /** From scan-in to scan-out. */
  cells: string[];
}

export interface Assignment extends Location {
  readonly target: SignalExpression;
  /** As written, between `=` and `;`. */
  readonly data: Uint8Array;
}

export type Statement = Location &
  (
    | { readonly kind: 'vector' | 'condition' | 'fixed'; readonly assignments: readonly Assignment[] }
    | { readonly kind: 'table' | 'label'; readonly name: string }
    | { readonly kind: 'call' | 'macro'; readonly name: string; readonly assignments: readonly Assignment[] }
    | { readonly kind: 'shift'; readonly body: readonly Statement[] }
    | { readonly kind: 'loop'; readonly count: number; readonly body: readonly Statement[] }
    | { readonly kind: 'stop' }
  );

export class StilFile {
  readonly signals: SignalDeclaration[] = [];
  readonly groups = new Map<string, GroupDeclaration>();
  readonly tables = new Map<string, TableDeclaration>();
  /** Time expressions, from Spec blocks. */
  readonly variables = new Map<string, string>();
  readonly chains: ChainDeclaration[] = [];
  readonly procedures = new Map<string, readonly Statement[]>();
  readonly macros = new Map<string, readonly Statement[]>();
  readonly patterns = new Map<string, readonly Statement[]>();
  readonly bursts = new Map<string, Location & { readonly members: readonly string[] }>();
  executedBurst: string | undefined;
}
