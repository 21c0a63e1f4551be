/**
 * A two-valued, event-driven simulator of the gated chip, which shares no simulation code with the product. Each bit
 * of a word is one die, with its own stuck net and power-up state. A test holds it to Icarus.
 */
import type { TesterBit } from '../../server/src/patterns/die.ts';
import type { TesterProgram } from '../../server/src/patterns/program.ts';
import { stimulusOf } from '../../test/support/icarus.ts';
import { type Chip, inputPorts, outputOf } from './gatedChip.ts';
import type { Cell } from './randomLogic.ts';

export const DIES_PER_RUN = 32;

export interface StuckNet {
  readonly net: string;
  readonly value: 0 | 1;
}

export interface WordReading extends TesterBit {
  readonly expected: string;
  /** A bit for each die. */
  readonly word: number;
}

/** By die, the bit that a flip-flop, latch or clock gate holds at power-up. */
export type PowerUp = (cell: string) => number;

/** Of the inputs in the order given, and what the cell holds. */
type Behaviour = (a: number, b: number, c: number, held: number) => number;

const choose = (select: number, low: number, high: number): number => (~select & low) | (select & high);

const GATES: Record<string, readonly [string[], Behaviour]> = {
  BUF: [['A'], (a) => a],
  CLKBUF: [['A'], (a) => a],
  INV: [['A'], (a) => ~a],
  AND2: [['A', 'B'], (a, b) => a & b],
  NAND2: [['A', 'B'], (a, b) => ~(a & b)],
  OR2: [['A', 'B'], (a, b) => a | b],
  NOR2: [['A', 'B'], (a, b) => ~(a | b)],
  XOR2: [['A', 'B'], (a, b) => a ^ b],
  MUX2: [['S', 'A', 'B'], choose],
  LOCKUP: [['CK', 'D'], (clock, data, _, held) => choose(clock, data, held)],
  /** What its latch holds. The output is that and the clock. */
  CLKGATE: [['CK', 'E', 'TE'], (clock, enable, test, held) => choose(clock, enable | test, held)],
};

interface Gate {
  readonly inputs: readonly number[];
  readonly output: number;
  readonly behaviour: Behaviour;
  readonly isClockGate: boolean;
  held: number;
}

interface FlipFlop {
  readonly pins: Readonly<Record<'CK' | 'D' | 'SI' | 'SE' | 'RN' | 'Q', number>>;
  held: number;
  clock: number;
  next: number;
}

/** Each after the gates that drive it. */
function inOrder(gates: readonly Cell[]): Cell[] {
  const drivers = new Map(gates.map((gate) => [outputOf(gate), gate]));
  const ordered: Cell[] = [];
  const visit = (net: string): void => {
    const gate = drivers.get(net);
    if (!gate) return;
    drivers.delete(net);
    Object.values(gate.pins).forEach(visit);
    ordered.push(gate);
  };
  gates.map(outputOf).forEach(visit);
  return ordered;
}

class Dies {
  private readonly ids: Map<string, number>;
  private readonly values: Int32Array;
  private readonly stuckAt: readonly [Int32Array, Int32Array];
  private readonly readers: number[][];
  private readonly gates: Gate[];
  private readonly isStale: Uint8Array;
  private readonly flipFlops: FlipFlop[];

  constructor(chip: Chip, stuck: readonly StuckNet[], powerUp: PowerUp) {
    const nets = ['low', 'high', ...inputPorts(chip), ...chip.netlist.map(outputOf)];
    this.ids = new Map(nets.map((net, id) => [net, id]));
    this.values = new Int32Array(nets.length).fill(-1, 1, 2);
    this.stuckAt = [new Int32Array(nets.length), new Int32Array(nets.length)];
    for (const [die, { net, value }] of stuck.entries()) this.stuckAt[value][this.idOf(net)] |= 1 << die;
    this.readers = nets.map(() => []);
    this.gates = inOrder(chip.netlist.filter(({ type }) => type in GATES)).map((cell, index) => {
      const [pins, behaviour] = GATES[cell.type];
      const inputs = [0, 1, 2].map((pin) => this.idOf(cell.pins[pins[pin]] ?? 'low'));
      for (const net of inputs) this.readers[net].push(index);
      const output = this.idOf(outputOf(cell));
      return { inputs, output, behaviour, isClockGate: cell.type === 'CLKGATE', held: powerUp(cell.name) };
    });
    this.isStale = new Uint8Array(this.gates.length).fill(1);
    this.flipFlops = chip.netlist
      .filter(({ type }) => !(type in GATES))
      .map(({ name, pins }) => {
        const connected = Object.entries({ SI: 'low', SE: 'low', RN: 'high', ...pins });
        const ids = Object.fromEntries(connected.map(([pin, net]) => [pin, this.idOf(net)]));
        // With the clock taken to be high, powering up is no edge.
        return { pins: ids as FlipFlop['pins'], held: powerUp(name), clock: -1, next: 0 };
      });
  }

  idOf(net: string): number {
    return this.ids.get(net) as number;
  }

  read(net: number): number {
    return this.values[net];
  }

  /** Returns whether the net changed. */
  drive(net: number, word: number): boolean {
    const value = (word & ~this.stuckAt[0][net]) | this.stuckAt[1][net];
    if (value === this.values[net]) return false;
    this.values[net] = value;
    for (const gate of this.readers[net]) this.isStale[gate] = 1;
    return true;
  }

  /** After inputs have changed. No clock or reset here comes from a flip-flop, so one round is enough. */
  settle(): void {
    const { values } = this;
    this.evaluateGates();
    for (const flipFlop of this.flipFlops) {
      const { CK, RN } = flipFlop.pins;
      flipFlop.held = choose(values[CK] & ~flipFlop.clock, flipFlop.held, flipFlop.next) & values[RN];
      flipFlop.clock = values[CK];
    }
    for (const { pins, held } of this.flipFlops) this.drive(pins.Q, held);
    this.evaluateGates();
    for (const flipFlop of this.flipFlops) {
      const { SE, D, SI } = flipFlop.pins;
      flipFlop.next = choose(values[SE], values[D], values[SI]);
    }
  }

  private evaluateGates(): void {
    const { values, isStale } = this;
    for (let index = isStale.indexOf(1); index >= 0; index = isStale.indexOf(1, index)) {
      isStale[index] = 0;
      const gate = this.gates[index];
      const { inputs } = gate;
      gate.held = gate.behaviour(values[inputs[0]], values[inputs[1]], values[inputs[2]], gate.held);
      this.drive(gate.output, gate.isClockGate ? gate.held & values[inputs[0]] : gate.held);
    }
  }
}

/** Every compare of the program, in tester order. Die n has `stuck[n]`; the others are good. */
export function playPlainly(
  chip: Chip,
  program: TesterProgram,
  stuck: readonly StuckNet[] = [],
  powerUp: PowerUp = () => 0,
): WordReading[] {
  const dies = new Dies(chip, stuck, powerUp);
  const nets = program.signals.map(({ name }) => dies.idOf(name));
  const inputs = [...nets.keys()].filter((signal) => program.signals[signal].direction === 'input');
  const readings: WordReading[] = [];
  stimulusOf(program, program.cycles).forEach(({ compares, levels }, moment) => {
    for (const compare of compares) readings.push({ ...compare, word: dies.read(nets[compare.signal]) });
    const changed = inputs.filter((signal) => dies.drive(nets[signal], levels[signal] === '1' ? -1 : 0));
    if (changed.length > 0 || moment === 0) dies.settle();
  });
  return readings;
}

export const failuresOfDie = (readings: readonly WordReading[], die: number): TesterBit[] =>
  readings
    .filter(({ word, expected }) => `${(word >>> die) & 1}` !== expected)
    .map(({ cycle, signal }) => ({ cycle, signal }));
