/** Executes STIL statements into tester steps. Nothing depends on what a procedure is called. */
import { LIMITS } from '../../formats/limits.ts';
import { InputError, quoted } from '../../formats/problems.ts';
import { code } from '../../formats/scanner.ts';
import { decodeData, type VectorData } from '../../formats/stil/data.ts';
import type { Assignment, Statement, StilFile } from '../../formats/stil/syntax.ts';
import { didYouMean } from '../../formats/suggest.ts';
import type { Location } from '../../protocol/problem.ts';
import type { Step, Stream, WaveformTable } from '../program.ts';
import { CallFrame, PEEK, TAKE } from './callFrame.ts';
import { IGNORED_SIGNAL, type SignalTable } from './signals.ts';

/** A label, or the start of a call that shifts, and the step that comes next. */
export interface Mark extends Location {
  readonly step: number;
  readonly label?: string;
}

interface Bound extends VectorData {
  readonly signals: readonly number[];
}

const NO_COMPARE = code('X');

export class Executor {
  readonly steps: Step[] = [];
  readonly marks: Mark[] = [];
  /** By step: the statement of the Pattern block that led to it. */
  readonly origins: Location[] = [];
  cycles = 0;
  private isStopped = false;
  private table = -1;
  private current: Uint8Array;
  private fixed = new Set<number>();
  private readonly frames: CallFrame[] = [];
  private isInScanCall = false;
  private origin: Location | undefined;
  private statementsRun = 0;
  private readonly bound = new Map<Assignment, Bound>();
  private readonly takenOutside = new Map<readonly Statement[], Map<number, number>>();

  constructor(
    private readonly stil: StilFile,
    private readonly signals: SignalTable,
    private readonly tables: readonly WaveformTable[],
  ) {
    this.current = new Uint8Array(signals.signals.length);
  }

  run(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (this.isStopped) return;
      if (this.frames.length === 0) this.origin = statement;
      if (++this.statementsRun > 10 * LIMITS.steps || this.steps.length > LIMITS.steps) {
        throw new InputError(
          statement,
          `These patterns run for over ${LIMITS.steps} vectors, not counting shifts.`,
        );
      }
      this.execute(statement);
    }
  }

  private execute(statement: Statement): void {
    switch (statement.kind) {
      case 'label':
        if (this.frames.length === 0)
          this.marks.push({
            file: statement.file,
            line: statement.line,
            step: this.steps.length,
            label: statement.name,
          });
        break;
      case 'table':
        this.table = this.tables.findIndex(({ name }) => name === statement.name);
        if (this.table < 0)
          throw missing(
            'waveform table',
            statement,
            this.tables.map(({ name }) => name),
          );
        break;
      case 'vector':
        this.emit(statement, 1, this.assign(statement.assignments, 1, false), false);
        break;
      case 'condition':
      case 'fixed':
        this.assign(statement.assignments, 1, false);
        for (const assignment of statement.kind === 'fixed' ? statement.assignments : []) {
          for (const signal of this.bind(assignment).signals) this.fixed.add(signal);
        }
        break;
      case 'call':
      case 'macro':
        this.call(statement);
        break;
      case 'shift':
        this.repeat(statement.body, this.shiftCount(statement.body), true);
        break;
      case 'loop':
        this.repeat(statement.body, statement.count, this.isScanLoop(statement.body));
        break;
      default:
        this.isStopped = true;
    }
  }

  private call(statement: Statement & { kind: 'call' | 'macro' }): void {
    const routines = statement.kind === 'call' ? this.stil.procedures : this.stil.macros;
    const body = routines.get(statement.name);
    if (!body) throw missing(statement.kind === 'call' ? 'procedure' : 'macro', statement, routines.keys());
    if (this.frames.length === LIMITS.nesting)
      throw new InputError(statement, `${quoted(statement.name)} calls itself, directly or through others.`);
    if (!this.takenOutside.has(body)) this.takenOutside.set(body, this.countTakes(body));
    const frame = new CallFrame(this.takenOutside.get(body) as Map<number, number>);
    for (const assignment of statement.assignments) {
      const { signals, characters } = this.bind(assignment);
      if (characters.length % signals.length !== 0)
        throw wrongLength(assignment, characters.length, signals.length);
      if (characters[0] !== TAKE && characters[0] !== PEEK) frame.pass(signals, characters);
      else
        for (const signal of signals)
          frame.pass([signal], this.frames.at(-1)?.takeAll(signal) ?? new Uint8Array(0));
    }

    const { table, current, fixed, isInScanCall } = this;
    this.current = current.slice();
    this.fixed = new Set(fixed);
    if (
      !isInScanCall &&
      body.some((inner) => inner.kind === 'shift' || (inner.kind === 'loop' && this.isScanLoop(inner.body)))
    ) {
      this.isInScanCall = true;
      this.marks.push({ file: statement.file, line: statement.line, step: this.steps.length });
    }
    this.frames.push(frame);
    this.run(body);
    this.frames.pop();
    Object.assign(this, { fixed, isInScanCall });
    if (statement.kind === 'call') Object.assign(this, { table, current });
  }

  /** By signal: how many `#`s the statements hold, outside Shift blocks. */
  private countTakes(
    statements: readonly Statement[],
    times = 1,
    counts = new Map<number, number>(),
  ): Map<number, number> {
    for (const statement of statements) {
      if (statement.kind === 'loop') this.countTakes(statement.body, times * statement.count, counts);
      if (statement.kind !== 'vector' && statement.kind !== 'condition') continue;
      for (const { signals, characters } of statement.assignments.map((assignment) =>
        this.bind(assignment),
      )) {
        signals.forEach((signal, index) => {
          if (characters[index] === TAKE || (characters.length === 1 && characters[0] === TAKE))
            counts.set(signal, (counts.get(signal) ?? 0) + times);
        });
      }
    }
    return counts;
  }

  private isScanLoop(body: readonly Statement[]): boolean {
    const takers = [...this.countTakes(body).keys()];
    const isScanPin = (signal: number): boolean =>
      this.signals.attributes[signal]?.isScan ||
      this.stil.chains.some(({ scanIn }) => scanIn === this.signals.signals[signal]?.name);
    return takers.some(isScanPin);
  }

  private shiftCount(body: readonly Statement[]): number {
    const frame = this.frames.at(-1);
    const passes = [...this.countTakes(body)].map(([signal, perPass]) =>
      Math.ceil((frame?.leftForShift(signal) ?? 0) / perPass),
    );
    return passes.reduce((most, count) => Math.max(most, count), 0);
  }

  /** One vector repeated is one step, however many cycles it takes. */
  private repeat(body: readonly Statement[], count: number, isShift: boolean): void {
    const acting = body.filter(({ kind }) => kind !== 'table' && kind !== 'label');
    const [only] = acting;
    if (count > 0 && acting.length === 1 && only.kind === 'vector') {
      this.run(body.filter(({ kind }) => kind === 'table'));
      this.emit(only, count, this.assign(only.assignments, count, isShift), isShift);
      return;
    }
    const first = this.steps.length;
    if (isShift)
      for (const [signal, perPass] of this.countTakes(body)) this.padFront(signal, count * perPass);
    for (let pass = 0; pass < count && body.length > 0; pass++) this.run(body);
    for (let step = first; isShift && step < this.steps.length; step++)
      this.steps[step] = { ...this.steps[step], role: 'shift' };
  }

  /** Short scan-in data comes last, so that it stays in its chain. */
  private padFront(signal: number, cycles: number): void {
    if (this.signals.signals[signal]?.direction !== 'output')
      this.frames.at(-1)?.padFront(signal, cycles, this.current[signal]);
  }

  private assign(assignments: readonly Assignment[], cycles: number, isShift: boolean): Stream[] {
    const streams: Stream[] = [];
    const frame = this.frames.at(-1);
    for (const assignment of assignments) {
      const { signals, characters, mapping } = this.bind(assignment);
      const isOneForAll = characters.length === 1 && (characters[0] === TAKE || characters[0] === PEEK);
      if (characters.length !== signals.length && !isOneForAll)
        throw wrongLength(assignment, characters.length, signals.length);
      signals.forEach((signal, index) => {
        if (signal === IGNORED_SIGNAL) return;
        const written = characters[isOneForAll ? 0 : index];
        const idle = this.signals.signals[signal].direction === 'output' ? NO_COMPARE : this.current[signal];
        let taken: Uint8Array = Uint8Array.of(
          written === PEEK || written === TAKE ? (frame?.peek(signal) ?? idle) : written,
        );
        if (written === TAKE && frame?.has(signal)) {
          if (isShift) this.padFront(signal, cycles);
          taken = frame.take(signal, cycles, idle);
        }
        if (this.fixed.has(signal)) return;
        if (mapping) taken = taken.map((character) => this.mapped(signal, character, mapping));
        if (written === TAKE && frame?.has(signal) && (isShift || cycles > 1))
          streams.push({ signal, characters: taken });
        this.current[signal] = taken[taken.length - 1];
      });
    }
    return streams.sort((a, b) => a.signal - b.signal);
  }

  private mapped(signal: number, character: number, mapping: VectorData['mapping']): number {
    const map = this.signals.attributes[signal].characterMap;
    const [earlier, now] = [this.current[signal], character].map((byte) => String.fromCharCode(byte));
    const result = mapping === 'join' ? (map?.get(earlier + now) ?? map?.get(now + earlier)) : map?.get(now);
    return result ? code(result) : character;
  }

  private emit(location: Location, cycles: number, streams: Stream[], isShift: boolean): void {
    if (this.table < 0)
      throw new InputError(
        location,
        'No waveform table is in force at this vector. Put a W statement before it.',
      );
    const role = isShift ? 'shift' : this.isInScanCall ? 'scan' : 'capture';
    this.steps.push({
      firstCycle: this.cycles,
      cycles,
      table: this.table,
      role,
      characters: this.current.slice(),
      streams,
    });
    this.origins.push(this.origin ?? location);
    this.cycles += cycles;
  }

  /** Those in procedures run many times, so they are decoded once. */
  private bind(assignment: Assignment): Bound {
    const known = this.bound.get(assignment);
    if (known) return known;
    const signals = this.signals.resolve(assignment.target, assignment);
    const bound = {
      signals,
      ...decodeData(assignment, this.signals.baseOf(assignment.target, signals), signals.length),
    };
    if (this.frames.length > 0) this.bound.set(assignment, bound);
    return bound;
  }
}

function missing(what: string, statement: Location & { name: string }, known: Iterable<string>): InputError {
  return new InputError(
    statement,
    `There is no ${what} ${quoted(statement.name)}.${didYouMean(statement.name, known)}`,
  );
}

function wrongLength(location: Location, characters: number, signals: number): InputError {
  return new InputError(location, `This assignment has ${characters} characters for ${signals} signals.`);
}
