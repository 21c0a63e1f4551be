/** Records the cycles of a Modus testbench's tasks as steps, with the values that its registers hold. */
import { NONE } from '../../design/circuit.ts';
import type { Bit, TimedCycle, Value } from '../../formats/modus/tasks.ts';
import type { ModusTestbench } from '../../formats/modus/testbench.ts';
import { InputError } from '../../formats/problems.ts';
import type { Location } from '../../protocol/problem.ts';
import type { DeclaredChain, Signal, Step, Stream, WaveformTable } from '../program.ts';
import { CharacterTable, opposite, type PinTiming, translate } from '../record/characterTable.ts';
import type { Recorder } from '../record/recorder.ts';
import type { Registers } from './registers.ts';

/** By signal: the shift cycles whose bit must be inverted on its way between pin and cell. */
export type Inversions = ReadonlyMap<number, ReadonlySet<number>>;

/** What one task's cycle does with one pin. */
interface PinPlan {
  readonly timing: PinTiming;
  readonly drives: readonly Value[];
  readonly expected: Value;
  /** The one of those that changes from shift to shift. */
  readonly streamed?: Bit;
}

const PINS = 'part_PIs';

const advances = (value: Value): value is Bit => typeof value !== 'string' && value.advances !== undefined;

export class CycleWriter {
  readonly signals: readonly Signal[];
  readonly tables: WaveformTable[] = [];
  /** By scan-out. */
  readonly chains = new Map<number, DeclaredChain>();
  isParallel = false;
  private readonly plans = new Map<
    TimedCycle,
    { readonly table: number; readonly pins: readonly PinPlan[] }
  >();

  constructor(
    private readonly bench: ModusTestbench,
    private readonly registers: Registers,
    private readonly recorder: Recorder,
    private readonly inversions: Inversions,
  ) {
    this.signals = bench.pins.map(({ name, file, line, input, output }) => {
      const oneWay = input === undefined ? 'output' : 'input';
      return { name, file, line, direction: input !== undefined && output !== undefined ? 'inout' : oneWay };
    });
  }

  /** Throws InputError. */
  write(cycle: TimedCycle, task: string, role: Step['role'], cycles: number, at: Location): void {
    if (cycles === 0) return;
    const { registers } = this;
    const plan = this.plans.get(cycle) ?? this.plan(cycle, task, at);
    const streams: Stream[] = [];
    const characters = Uint8Array.from(plan.pins, ({ timing, drives, expected, streamed }, signal) => {
      const level = (value: Value, bit: string): string =>
        value === streamed ? bit : registers.level(value);
      const character = (bit: string): number =>
        timing.character(drives.map((value) => level(value, bit)).join(''), level(expected, bit));
      const bits = streamed ? this.shifted(signal, streamed, cycle, cycles) : 'X';
      if (streamed) streams.push({ signal, characters: translate(bits, character) });
      const first = character(bits[0]);
      const { input } = this.bench.pins[signal];
      if (input !== undefined)
        registers.set(PINS, input, level(drives[drives.length - 1], bits[bits.length - 1]));
      return first;
    });
    if (cycle.isShift) this.declareChains(plan.pins, cycle, cycles);
    this.recorder.add(at, { cycles, table: plan.table, role, characters, streams });
  }

  private shifted(signal: number, bit: Bit, cycle: TimedCycle, cycles: number): string {
    const first = bit.advances === 'toLast' ? bit.index - cycles + 1 : bit.index + 1;
    const isUnload = cycle.strobes.some(({ expected }) => expected === bit);
    const length = isUnload ? Math.min(cycles, roomOf(bit, cycle)) : cycles;
    const bits = this.registers.read(bit.register, first, length).padEnd(cycles, 'X');
    const inverted = this.inversions.get(signal);
    return inverted
      ? [...bits].map((level, at) => (inverted.has(at) ? opposite(level) : level)).join('')
      : bits;
  }

  private plan(cycle: TimedCycle, task: string, at: Location): { table: number; pins: PinPlan[] } {
    const table = new CharacterTable(`${task}_${this.tables.length}`, cycle.periodNs, this.signals);
    const allDrives = [...this.serialLoads(cycle, at), ...cycle.drives];
    const pins = this.bench.pins.map(({ input, output }, signal): PinPlan => {
      const own = allDrives.filter((drive) => drive.input === input);
      // Every cycle drives each pin from its start, so that a pattern can be simulated alone.
      if (input !== undefined && own[0]?.timeNs !== 0)
        own.unshift({ timeNs: 0, input, value: { register: PINS, index: input } });
      const strobe = cycle.strobes.find((each) => output !== undefined && (each.output ?? output) === output);
      let expected: Value = strobe?.expected ?? 'X';
      if (strobe && strobe.output === undefined) expected = { ...strobe.expected, index: output as number };
      const drives = own.map(({ value }) => value);
      const times = own.map(({ timeNs }) => timeNs);
      const timing = table.timing(signal, times, strobe?.timeNs);
      return { timing, drives, expected, streamed: [...drives, expected].find(advances) };
    });
    const plan = { table: this.tables.push(table.table) - 1, pins };
    this.plans.set(cycle, plan);
    return plan;
  }

  /** A parallel load is shifted in as a tester would, chain n through the n-th scan-in. */
  private serialLoads({ parallelLoads }: TimedCycle, at: Location): TimedCycle['drives'] {
    if (parallelLoads.length === 0) return [];
    this.isParallel = true;
    const scanIns = this.bench.pins.filter(({ scanIn }) => scanIn !== undefined);
    if (scanIns.length !== parallelLoads.length) {
      const message = `The testbench loads ${parallelLoads.length} chains in parallel, but has ${scanIns.length} scan-ins. Write the vectors with scanformat=serial.`;
      throw new InputError(at, message);
    }
    return scanIns
      .sort((a, b) => (a.scanIn as number) - (b.scanIn as number))
      .map(({ input }, chain) => ({ timeNs: 0, input: input as number, value: parallelLoads[chain] }));
  }

  /** The testbench names no chains, so each takes the name of its scan-out. Loads and unloads come in one order. */
  private declareChains(pins: readonly PinPlan[], cycle: TimedCycle, cycles: number): void {
    const signalOf = (value: Value): number => pins.findIndex(({ streamed }) => streamed === value);
    const loads = [...cycle.parallelLoads, ...cycle.drives.map(({ value }) => value)].filter(
      (value) => advances(value) && /^stim_(CR|SL)/.test(value.register),
    );
    cycle.strobes.forEach(({ expected }, chain) => {
      const scanOut = signalOf(expected);
      const length = Math.min(
        cycles,
        roomOf(expected, cycle),
        this.registers.widthOf(expected.register) - expected.index,
      );
      if (scanOut === NONE || length <= (this.chains.get(scanOut)?.length ?? 0)) return;
      const { name, file, line } = this.signals[scanOut];
      const scanIn = loads.length === cycle.strobes.length ? signalOf(loads[chain]) : NONE;
      const inverted = this.inversions.get(scanOut);
      const logged = inverted ? { cellsLoggedInverted: [...inverted] } : {};
      this.chains.set(scanOut, { name, file, line, length, scanIn, scanOut, cells: [], ...logged });
    });
  }
}

/** Old testbenches keep all chains end to end in one register. */
function roomOf({ register, index }: Bit, { strobes }: TimedCycle): number {
  const later = strobes.filter(({ expected }) => expected.register === register && expected.index > index);
  return Math.min(...later.map(({ expected }) => expected.index - index));
}
