/** What every netlist reader produces. Names are ids of one Interner; the bulky parts are columns. */
import type { Location } from '../protocol/problem.ts';
import { IntList } from './intList.ts';

export type PortDirection = 'input' | 'output' | 'inout';

/** Most significant first, of 0, 1, x and z. An unsized constant takes the width of its target. */
export interface Constant {
  readonly kind: 'constant';
  readonly bits: string;
  readonly isSized: boolean;
  readonly isSigned?: true;
}

/** A plain number is a whole net, by name. */
export type Expression =
  | number
  | { readonly kind: 'select'; readonly name: number; readonly left: number; readonly right: number }
  | Constant
  | { readonly kind: 'concatenation'; readonly parts: readonly Expression[]; readonly repeat: number }
  | { readonly kind: 'operation'; readonly operator: string; readonly operands: readonly Expression[] };

export type Statement =
  | {
      readonly kind: 'assign';
      readonly target: Expression;
      readonly value: Expression;
      readonly isBlocking: boolean;
    }
  | {
      readonly kind: 'if';
      readonly condition: Expression;
      readonly whenTrue: readonly Statement[];
      readonly whenFalse: readonly Statement[];
    };

export interface Process {
  readonly line: number;
  /** Empty for a level-sensitive block. */
  readonly edges: readonly { readonly signal: Expression; readonly isRising: boolean }[];
  readonly body: readonly Statement[];
}

/**
 * A row of a user-defined primitive. Each input is the set of levels that it matches, such as `01x`, or for an edge
 * the sets before and after, such as `0x>1`.
 */
export interface TableRow {
  readonly inputs: readonly string[];
  /** Absent in a combinational table. */
  readonly state?: string;
  /** 0, 1, x, or - to hold. */
  readonly output: string;
}

export interface ModulePort {
  /** -1 for a port that can be connected only by position. */
  readonly name: number;
  readonly inner: Expression | undefined;
}

/** A statement that could not be read. It matters only if the module is used, and for a black box only in a port. */
export interface Unread {
  readonly location: Location;
  readonly message: string;
  readonly isInPorts: boolean;
}

export interface Assign {
  readonly target: Expression;
  readonly value: Expression;
  readonly line: number;
  /** As in `Module.strengths`. */
  readonly strengths?: string;
}

export const POSITIONAL = -1;
export const UNCONNECTED = -1;

export class Module {
  readonly ports: ModulePort[] = [];
  readonly directions = new Map<number, { readonly direction: PortDirection; readonly line: number }>();
  /** Of the nets that are buses. */
  readonly ranges = new Map<number, readonly [left: number, right: number]>();
  readonly signed = new Set<number>();
  readonly assigns: Assign[] = [];
  readonly processes: Process[] = [];
  /** An instance's connections run from its `firstConnection` to the next one's. A primitive's name may be -1. */
  readonly instances = {
    type: new IntList(),
    name: new IntList(),
    line: new IntList(),
    firstConnection: new IntList(),
  };
  readonly connections = { port: new IntList(), value: new IntList() };
  /** By instance, for those that are arrays. */
  readonly arrays = new Map<number, readonly [left: number, right: number]>();
  /** By instance, for those that do not drive strongly: the primitive that weakens them, such as `$weak0_highz1`. */
  readonly strengths = new Map<number, string>();
  /** The instances that are given a delay or parameter values. */
  readonly overridden = new Set<number>();
  readonly unread: Unread[] = [];
  /** Whether its ports or logic depend on a parameter, whose default has been filled in. */
  usesParameters = false;
  private readonly expressions: Expression[] = [];
  /** Present for a user-defined primitive, whose first port is its output. */
  table: TableRow[] | undefined;
  /** Marked as a library cell, by `celldefine or a specify block. */
  isCell = false;

  constructor(
    readonly name: number,
    readonly location: Location,
  ) {}

  get isEmpty(): boolean {
    return this.instances.type.length + this.assigns.length + this.processes.length === 0 && !this.table;
  }

  usedTypes(): Set<number> {
    return new Set(this.instances.type.data.subarray(0, this.instances.type.length));
  }

  /** The same ports, with nothing behind them. */
  shell(): Module {
    const { ports, directions, ranges } = this;
    const unread = this.unread.filter(({ isInPorts }) => isInPorts);
    return Object.assign(new Module(this.name, this.location), { ports, directions, ranges, unread });
  }

  addInstance(type: number, name: number, line: number): void {
    this.instances.type.push(type);
    this.instances.name.push(name);
    this.instances.line.push(line);
    this.instances.firstConnection.push(this.connections.port.length);
  }

  /** To the latest instance. */
  connect(port: number, value: Expression | undefined): void {
    this.connections.port.push(port);
    if (value === undefined) this.connections.value.push(UNCONNECTED);
    else
      this.connections.value.push(
        typeof value === 'number' ? value : UNCONNECTED - this.expressions.push(value),
      );
  }

  connectionsEnd(instance: number): number {
    const { firstConnection } = this.instances;
    return instance + 1 < firstConnection.length
      ? firstConnection.data[instance + 1]
      : this.connections.port.length;
  }

  connectionValue(connection: number): Expression | undefined {
    const value = this.connections.value.data[connection];
    return value >= 0 ? value : this.expressions[UNCONNECTED - value - 1];
  }
}
