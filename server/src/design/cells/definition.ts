/** What a cell does, in the one form that Liberty, Verilog models, primitives and memories all become. */
import type { Location } from '../../protocol/problem.ts';
import type { CellType, Direction } from '../circuit.ts';
import { type Driver, FALSE, LogicBuilder, UNKNOWN } from '../logic.ts';

export interface DefinedPin {
  readonly name: string;
  readonly direction: Direction;
  /** The literal through which the cell reads the pin. */
  readonly source: number;
  /** What an output drives, and for a tri-state one, when. */
  value: number;
  enable?: number;
  /** A pull or another weak driver, which any strong one on the net overrides. */
  weak?: Driver;
  /** For a switch: the pin whose drive it passes on, while `enable` or that of `weak` is 1. */
  passes?: number;
}

/** As in `Circuit.states`. */
export interface DefinedState {
  readonly source: number;
  isLatch: boolean;
  clock: number;
  data: number;
  clear: number;
  preset: number;
}

export class CellDefinition {
  readonly graph = new LogicBuilder();
  readonly pins: DefinedPin[] = [];
  readonly states: DefinedState[] = [];
  /** By the name that an instance connects to: pins, most significant first. None for a power pin. */
  readonly ports = new Map<string, number[]>();
  /** Otherwise it follows from the logic. */
  kind?: CellType['kind'];
  memory?: CellType['memory'];
  isInferred = false;

  constructor(
    readonly name: string,
    readonly location?: Location,
  ) {}

  addPin(name: string, direction: Direction, port = name): DefinedPin {
    const pin = { name, direction, source: this.graph.addSource(), value: UNKNOWN };
    this.ports.set(port, [...(this.ports.get(port) ?? []), this.pins.length]);
    this.pins.push(pin);
    return pin;
  }

  addState(): DefinedState {
    const state = {
      source: this.graph.addSource(),
      isLatch: false,
      clock: FALSE,
      data: UNKNOWN,
      clear: FALSE,
      preset: FALSE,
    };
    this.states.push(state);
    return state;
  }
}

/** 1 for a supply and 0 for a ground, by the names that libraries give them. */
export function powerLevelOf(pin: string): 0 | 1 | undefined {
  if (/^(V(DD|CC|PWR|PB|NW)\w{0,3}|KAPWR|LOWLVPWR)$/i.test(pin)) return 1;
  return /^(V(SS|GND|NB|PW)\w{0,3}|GND)$/i.test(pin) ? 0 : undefined;
}
