/** The data passed to a procedure or macro, and how its `#` and `%` take from it, signal by signal. */
import type { Statement } from '../../formats/stil/syntax.ts';
import type { Routine, Use } from './routines.ts';
import type { SignalTable } from './signals.ts';

/** The characters passed for one signal. */
export class Argument {
  /** Characters of padding still to come before the data. */
  frontPadding = 0;
  /** What the signal had before its first `#`. */
  private padding: number | undefined;
  private taken = 0;
  private isPeeked = false;
  private isHandedOn = false;

  constructor(readonly characters: Uint8Array) {}

  /** How many characters nothing has read. */
  get unused(): number {
    return this.isHandedOn ? 0 : Math.max(0, this.characters.length - this.taken - Number(this.isPeeked));
  }

  peek(): number {
    this.isPeeked = true;
    return this.characters[Math.min(this.taken, this.characters.length - 1)];
  }

  /** The next `count` characters, padded where they run short. */
  take(count: number, idle: number): Uint8Array {
    this.padding ??= idle;
    const before = Math.min(count, this.frontPadding);
    const data = this.characters.subarray(this.taken, this.taken + count - before);
    this.frontPadding -= before;
    this.taken += data.length;
    if (data.length === count) return data;
    const padded = new Uint8Array(count).fill(this.padding);
    padded.set(data, before);
    return padded;
  }

  /** What is left, for handing on to an inner call. */
  rest(consumes: boolean): Uint8Array {
    const rest = this.characters.subarray(this.taken);
    if (consumes) this.taken = this.characters.length;
    else this.isHandedOn = true;
    return rest;
  }
}

export class CallFrame {
  readonly bySignal = new Map<number, Argument>();
  /** A bidirectional pin is passed twice, in an input group and in an output group. */
  private readonly byGroup = new Map<string, Argument>();
  private outsideShifts: ReadonlyMap<Argument, number> = new Map();
  private readonly passes = new Map<Statement, number>();

  constructor(
    readonly routine: Routine,
    private readonly signals: SignalTable,
  ) {}

  pass(signal: number, group: string, characters: Uint8Array): void {
    if (characters.length === 0) return;
    if (this.isBidirectional(signal) && this.routine.groups.has(group)) {
      this.byGroup.set(`${signal} ${group}`, new Argument(characters));
      return;
    }
    const earlier = this.bySignal.get(signal)?.characters;
    this.bySignal.set(signal, new Argument(earlier ? Buffer.concat([earlier, characters]) : characters));
  }

  argument(signal: number, group: string): Argument | undefined {
    const named = this.isBidirectional(signal) ? this.byGroup.get(`${signal} ${group}`) : undefined;
    return named ?? this.bySignal.get(signal);
  }

  /** Whether anything was passed for a scan-in. */
  get loads(): boolean {
    const { uses, shifts } = this.routine;
    return [uses, ...shifts.values()].some((list) =>
      list.some(({ signal, group }) => this.isScanIn(signal) && this.argument(signal, group)),
    );
  }

  takenOutsideShifts(argument: Argument): number {
    return this.routine.scanLoops.size > 0 ? 0 : (this.outsideShifts.get(argument) ?? 0);
  }

  passesOf(shift: Statement): number {
    return this.passes.get(shift) ?? 0;
  }

  /**
   * Once everything is passed: each Shift block runs until its longest argument is used up, and short scan-in
   * data is padded at the front, so that it ends up in its chain.
   */
  planShifts(): void {
    const { uses, shifts, shifted } = this.routine;
    if (shifted.size === 0) return;
    this.outsideShifts = this.takesOf(uses);
    const demand = new Map(this.outsideShifts);
    for (const [shift, inner] of shifts) {
      const perPass = this.takesOf(inner);
      let passes = 0;
      for (const [argument, takes] of perPass) {
        const left = argument.characters.length - (demand.get(argument) ?? 0);
        passes = Math.max(passes, Math.ceil(left / takes));
      }
      for (const [argument, takes] of perPass)
        demand.set(argument, (demand.get(argument) ?? 0) + passes * takes);
      this.passes.set(shift, passes);
    }
    for (const list of [uses, ...shifts.values()]) {
      for (const { signal, group } of list) {
        const argument = this.isScanIn(signal) ? this.argument(signal, group) : undefined;
        if (argument)
          argument.frontPadding = Math.max(0, (demand.get(argument) ?? 0) - argument.characters.length);
      }
    }
  }

  private takesOf(uses: readonly Use[]): Map<Argument, number> {
    const totals = new Map<Argument, number>();
    for (const { signal, group, takes } of uses) {
      const argument = this.argument(signal, group);
      if (argument && takes > 0) totals.set(argument, (totals.get(argument) ?? 0) + takes);
    }
    return totals;
  }

  isScanIn(signal: number): boolean {
    return this.routine.shifted.has(signal) && !this.signals.isRead(signal);
  }

  private isBidirectional(signal: number): boolean {
    return this.signals.signals[signal].direction === 'inout';
  }
}
