/**
 * A two-valued simulator of the gated chip, which shares no simulation code with the product. Each bit
 * of a word is one die, with its own stuck net and power-up state. A test holds it to Icarus.
 */
import { except } from '../../server/src/formats/grouping.ts';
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

const choose = (select: number, low: number, high: number): number => (~select & low) | (select & high);

const AND = 0;
const OR = 1;
const XOR = 2;
const MUX = 3;
const LATCH = 4;
const CLOCK_GATE = 5;

/** The operation, the pins that it takes, and whether it then inverts. */
const GATES: Record<string, readonly [number, string[], boolean?]> = {
  BUF: [OR, ['A']],
  CLKBUF: [OR, ['A']],
  INV: [OR, ['A'], true],
  AND2: [AND, ['A', 'B']],
  NAND2: [AND, ['A', 'B'], true],
  OR2: [OR, ['A', 'B']],
  NOR2: [OR, ['A', 'B'], true],
  XOR2: [XOR, ['A', 'B']],
  MUX2: [MUX, ['A', 'B', 'S']],
  LOCKUP: [LATCH, ['CK', 'D']],
  CLKGATE: [CLOCK_GATE, ['CK', 'E', 'TE']],
};

/** A gate's words: its operation, three input nets, its output net, its inversion, and what its latch holds. */
const GATE_WORDS = 7;
const OUTPUT = 4;
const INVERSION = 5;
const HELD = 6;

interface FlipFlop {
  readonly pins: Readonly<Record<'CK' | 'D' | 'SI' | 'SE' | 'RN' | 'Q', number>>;
  held: number;
  clock: number;
  next: number;
}

/** The gates behind these nets, each after those that drive it. */
function coneOf(gates: readonly Cell[], nets: readonly string[]): Cell[] {
  const drivers = new Map(gates.map((gate) => [outputOf(gate), gate]));
  const ordered: Cell[] = [];
  const visit = (net: string): void => {
    const gate = drivers.get(net);
    if (!gate) return;
    drivers.delete(net);
    Object.values(gate.pins).forEach(visit);
    ordered.push(gate);
  };
  nets.forEach(visit);
  return ordered;
}

class Dies {
  private readonly ids: Map<string, number>;
  private readonly values: Int32Array;
  private readonly stuckAt: readonly [Int32Array, Int32Array];
  /** Those that make the flip-flops' clocks and resets, those that a shift needs too, and the rest. */
  private readonly gates: Record<'clocking' | 'shifting' | 'functional', Int32Array>;
  /** The functional gates are evaluated only when a scan cell or the tester looks at them. */
  private readonly functionalNets: ReadonlySet<number>;
  private isStale = true;
  private readonly flipFlops: FlipFlop[];

  constructor(chip: Chip, stuck: readonly StuckNet[], powerUp: PowerUp) {
    const nets = ['low', 'high', ...inputPorts(chip), ...chip.netlist.map(outputOf)];
    this.ids = new Map(nets.map((net, id) => [net, id]));
    this.values = new Int32Array(nets.length).fill(-1, 1, 2);
    this.stuckAt = [new Int32Array(nets.length), new Int32Array(nets.length)];
    for (const [die, { net, value }] of stuck.entries()) this.stuckAt[value][this.idOf(net)] |= 1 << die;
    const gates = chip.netlist.filter(({ type }) => type in GATES);
    const stores = chip.netlist.filter(({ type }) => !(type in GATES));
    const clocking = coneOf(
      gates,
      stores.flatMap(({ pins }) => [pins.CK, pins.RN]),
    );
    const shiftPins = stores.flatMap(({ pins }) => [pins.CK, pins.RN, pins.SE, pins.SI ?? pins.D]);
    const latches = gates.filter(({ type }) => GATES[type][0] >= LATCH);
    const shifting = coneOf(gates, [...shiftPins, ...latches.map(outputOf)]);
    const isShifting = new Set(shifting);
    const functional = coneOf(gates, gates.map(outputOf)).filter((gate) => !isShifting.has(gate));
    this.functionalNets = new Set(functional.map((gate) => this.idOf(outputOf(gate))));
    const wordsOf = (cell: Cell): number[] => {
      const [operation, pins, inverts] = GATES[cell.type];
      const inputs = [0, 1, 2].map((pin) => this.idOf(cell.pins[pins[pin]] ?? 'low'));
      return [operation, ...inputs, this.idOf(outputOf(cell)), inverts ? -1 : 0, powerUp(cell.name)];
    };
    this.gates = {
      clocking: Int32Array.from(clocking.flatMap(wordsOf)),
      shifting: Int32Array.from(except(shifting, clocking).flatMap(wordsOf)),
      functional: Int32Array.from(functional.flatMap(wordsOf)),
    };
    this.flipFlops = stores.map(({ name, pins }) => {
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
    if (this.isStale && this.functionalNets.has(net)) {
      this.evaluate(this.gates.functional);
      this.isStale = false;
    }
    return this.values[net];
  }

  /** Returns whether the net changed. */
  drive(net: number, word: number): boolean {
    const value = (word & ~this.stuckAt[0][net]) | this.stuckAt[1][net];
    if (value === this.values[net]) return false;
    this.values[net] = value;
    return true;
  }

  /** After inputs have changed. No clock or reset here comes straight from a flip-flop, so one round is enough. */
  settle(): void {
    const { values, gates } = this;
    this.evaluate(gates.clocking);
    for (const flipFlop of this.flipFlops) {
      const { CK, RN, Q } = flipFlop.pins;
      flipFlop.held = choose(values[CK] & ~flipFlop.clock, flipFlop.held, flipFlop.next) & values[RN];
      flipFlop.clock = values[CK];
      this.drive(Q, flipFlop.held);
    }
    this.evaluate(gates.clocking);
    this.evaluate(gates.shifting);
    this.isStale = true;
    for (const flipFlop of this.flipFlops) {
      const { SE, D, SI } = flipFlop.pins;
      flipFlop.next = values[SE] === -1 ? values[SI] : choose(values[SE], this.read(D), values[SI]);
    }
  }

  private evaluate(gates: Int32Array): void {
    const { values } = this;
    const [low, high] = this.stuckAt;
    for (let at = 0; at < gates.length; at += GATE_WORDS) {
      const operation = gates[at];
      const a = values[gates[at + 1]];
      const b = values[gates[at + 2]];
      let word: number;
      if (operation === AND) word = a & b;
      else if (operation === OR) word = a | b;
      else if (operation === XOR) word = a ^ b;
      else if (operation === MUX) word = choose(values[gates[at + 3]], a, b);
      else {
        gates[at + HELD] = choose(a, b | values[gates[at + 3]], gates[at + HELD]);
        word = operation === LATCH ? gates[at + HELD] : gates[at + HELD] & a;
      }
      const net = gates[at + OUTPUT];
      values[net] = ((word ^ gates[at + INVERSION]) & ~low[net]) | high[net];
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
