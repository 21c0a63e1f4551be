/** The parts of a STIL file that decide what the tester does. */
import type { Location } from '../../protocol/problem.ts';
import type { PortDirection } from '../netlist.ts';
import type { TimeVariables } from './time.ts';

/** Names joined by + and -, with brackets resolved. */
export type SignalExpression = readonly { readonly name: string; readonly isRemoved: boolean }[];

export interface SignalAttributes {
  /** The radix and characters of data written without `\h` or `\d`. */
  base?: { readonly radix: 'h' | 'd'; readonly characters: string };
  /** By one character for `\m`, or by two for `\j`. */
  characterMap?: ReadonlyMap<string, string>;
  scan?: 'in' | 'out';
  /** Of scan data written as numbers. */
  scanLength?: number;
  /** Which end of a hexadecimal number holds the data, when its digits have bits to spare. */
  alignment?: 'msb' | 'lsb';
  /** Its DefaultState is up or down. */
  hasDefaultLevel?: boolean;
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
  readonly events: readonly {
    readonly label?: string;
    readonly time: string;
    readonly kinds: readonly string[];
  }[];
}

export interface TableDeclaration extends Location {
  period?: string;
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

/** What the blocks of one domain define. A file's named domains apply only where its burst selects them. */
export class Definitions {
  readonly groups = new Map<string, GroupDeclaration>();
  readonly tables = new Map<string, TableDeclaration>();
  readonly chains = new Map<string, ChainDeclaration>();
  readonly procedures = new Map<string, readonly Statement[]>();
  readonly macros = new Map<string, readonly Statement[]>();

  adopt(other: Definitions, overrides: boolean): void {
    const copy = <T>(from: ReadonlyMap<string, T>, to: Map<string, T>): void => {
      for (const [name, value] of from) {
        // Moved to the end, because a group may use only those before it.
        if (overrides) to.delete(name);
        if (!to.has(name)) to.set(name, value);
      }
    };
    copy(other.groups, this.groups);
    copy(other.tables, this.tables);
    copy(other.procedures, this.procedures);
    copy(other.macros, this.macros);
    if (overrides || this.chains.size === 0) copy(other.chains, this.chains);
  }
}

/** The labels at which a burst, or one of its members, starts and stops. */
export interface Extent {
  start?: string;
  stop?: string;
}

export interface BurstDeclaration extends Location, Extent {
  readonly members: (Extent & { readonly name: string })[];
  readonly categories: string[];
  readonly selectors: string[];
  /** Such as `procedures scan_mode`. */
  readonly domains: string[];
}

export class StilFile extends Definitions {
  readonly signals: SignalDeclaration[] = [];
  /** Time expressions, from Spec blocks. */
  variables: TimeVariables = () => undefined;
  readonly patterns = new Map<string, readonly Statement[]>();
  /** The Pattern blocks, in the order that the executed burst runs them. */
  executed: (readonly Statement[])[] = [];
}
