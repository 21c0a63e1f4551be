/** Executes STIL statements into tester steps. Nothing depends on what a procedure is called. */
import { LIMITS } from '../../formats/limits.ts';
import { InputError, type ProblemList, plural } from '../../formats/problems.ts';
import { code } from '../../formats/scanner.ts';
import type { VectorData } from '../../formats/stil/data.ts';
import type { Assignment, Statement, StilFile } from '../../formats/stil/syntax.ts';
import type { Location } from '../../protocol/problem.ts';
import type { Step, Stream, WaveformTable } from '../program.ts';
import { CallFrame } from './callFrame.ts';
import { PassedDataCheck } from './passedData.ts';
import {
  type CallStatement,
  isPlaceholder,
  missing,
  onlyVector,
  Routines,
  TAKE,
  tooLong,
  type Vector,
} from './routines.ts';
import { IGNORED_SIGNAL, type SignalTable } from './signals.ts';

/** A label, or the start of a call that shifts, and the step that comes next. */
export interface Mark extends Location {
  readonly step: number;
  readonly label?: string;
  /** For a call: whether it was passed scan-in data. */
  readonly loads?: boolean;
}

export interface Execution {
  readonly steps: readonly Step[];
  readonly marks: readonly Mark[];
  /** By step: the statement of the Pattern block that led to it. */
  readonly origins: readonly Location[];
  readonly cycles: number;
}

const NO_COMPARE = code('X');

export function executeBlocks(
  stil: StilFile,
  signals: SignalTable,
  tables: readonly WaveformTable[],
  problems: ProblemList,
): Execution {
  const routines = new Routines(stil, signals);
  routines.checkCost(stil.executed);
  const executor = new Executor(routines, signals, tables, new PassedDataCheck(signals, problems));
  for (const block of stil.executed) executor.run(block);
  return executor;
}

class Executor implements Execution {
  readonly steps: Step[] = [];
  readonly marks: Mark[] = [];
  readonly origins: Location[] = [];
  cycles = 0;
  private isStopped = false;
  private table = -1;
  private current: Uint8Array;
  private fixed: ReadonlySet<number> = new Set();
  private frame: CallFrame | undefined;
  private role: Step['role'] = 'capture';
  /** Within a Shift block of several vectors. */
  private pass: number | undefined;
  private origin: Location | undefined;

  constructor(
    private readonly routines: Routines,
    private readonly signals: SignalTable,
    private readonly tables: readonly WaveformTable[],
    private readonly passedData: PassedDataCheck,
  ) {
    this.current = new Uint8Array(signals.signals.length);
  }

  run(statements: readonly Statement[]): void {
    for (const statement of statements) {
      if (this.isStopped) return;
      if (!this.frame) this.origin = statement;
      else if (statement === this.frame.routine.captureStart) this.role = 'capture';
      this.execute(statement);
    }
  }

  private execute(statement: Statement): void {
    switch (statement.kind) {
      case 'label':
        if (!this.frame) this.mark(statement, { label: statement.name });
        break;
      case 'table': {
        const names = this.tables.map(({ name }) => name);
        this.table = names.indexOf(statement.name);
        if (this.table < 0) throw missing('waveform table', statement, names);
        break;
      }
      case 'vector':
        this.applyVector(statement, 1);
        break;
      case 'condition':
        this.assign(statement.assignments, 1);
        break;
      case 'fixed': {
        this.assign(statement.assignments, 1);
        const signals = statement.assignments.flatMap((assignment) => this.routines.bind(assignment).signals);
        this.fixed = new Set([...this.fixed, ...signals]);
        break;
      }
      case 'call':
      case 'macro':
        this.call(statement);
        break;
      case 'shift':
        if (!this.frame)
          throw new InputError(
            statement,
            'A Shift block belongs in a procedure or macro, to be passed data.',
          );
        this.repeat(statement.body, this.frame.passesOf(statement), true);
        break;
      case 'loop':
        this.repeat(statement.body, statement.count, this.frame?.routine.scanLoops.has(statement) ?? false);
        break;
      default:
        this.isStopped = true;
    }
  }

  private mark({ file, line }: Location, details: Pick<Mark, 'label' | 'loads'>): void {
    this.marks.push({ file, line, step: this.steps.length, ...details });
  }

  private call(statement: CallStatement): void {
    const callee = new CallFrame(this.routines.called(statement), this.signals);
    for (const assignment of statement.assignments) this.passData(assignment, callee);
    callee.planShifts();

    const { table, current, fixed, role, frame } = this;
    if (role === 'capture' && callee.routine.shifted.size > 0) {
      this.role = 'scan';
      this.mark(this.origin ?? statement, { loads: callee.loads });
    }
    this.current = current.slice();
    this.frame = callee;
    this.run(callee.routine.body);
    if (!this.isStopped) this.passedData.check(callee, statement);
    this.frame = frame;
    this.fixed = fixed;
    this.role = role;
    if (statement.kind === 'macro') return;
    this.table = table;
    this.current = current;
  }

  /** Data longer than its group is so many rounds of it. A `#` or `%` hands on what the caller was passed. */
  private passData(assignment: Assignment, callee: CallFrame): void {
    const { signals, characters, group } = this.routines.bind(assignment, this.frame !== undefined);
    const rounds = characters.length / signals.length;
    if (!Number.isInteger(rounds)) throw wrongLength(assignment, characters.length, signals.length);
    signals.forEach((signal, index) => {
      if (signal === IGNORED_SIGNAL) return;
      const first = characters[index];
      let own: Uint8Array | undefined;
      if (isPlaceholder(first)) own = this.frame?.argument(signal, group)?.rest(first === TAKE);
      else if (rounds === 1 || signals.length === 1) own = characters.subarray(index, index + rounds);
      else own = new Uint8Array(rounds).map((_, round) => characters[round * signals.length + index]);
      if (own) callee.pass(signal, group, own);
    });
  }

  /** One vector repeated is one step, however many cycles it takes. */
  private repeat(body: readonly Statement[], count: number, isShift: boolean): void {
    const { role } = this;
    if (isShift) this.role = 'shift';
    const vector = count > 0 ? onlyVector(body) : undefined;
    if (vector) {
      const at = body.indexOf(vector);
      this.run(body.slice(0, at));
      this.applyVector(vector, count);
      this.run(body.slice(at + 1));
    }
    for (let pass = 0; !vector && pass < count && !this.isStopped; pass++) {
      if (isShift) this.pass = pass;
      this.run(body);
    }
    if (isShift) this.pass = undefined;
    this.role = role;
  }

  /** Returns the characters of the signals that take scan data, or that vary over the cycles. */
  private assign(assignments: readonly Assignment[], cycles: number): Stream[] {
    const streams = new Map<number, Stream>();
    for (const assignment of assignments) {
      const { signals, characters, group, mapping } = this.routines.bind(
        assignment,
        this.frame !== undefined,
      );
      if (characters.length !== signals.length)
        throw wrongLength(assignment, characters.length, signals.length);
      for (let index = 0; index < signals.length; index++) {
        const signal = signals[index];
        if (signal === IGNORED_SIGNAL) continue;
        let character = characters[index];
        let data: Uint8Array | undefined;
        if (isPlaceholder(character)) {
          const argument = this.frame?.argument(signal, group);
          const idle = this.signals.isRead(signal) ? NO_COMPARE : this.current[signal];
          if (argument && character === TAKE) data = argument.take(cycles, idle);
          character = data?.[cycles - 1] ?? argument?.peek() ?? idle;
        }
        if (this.fixed.has(signal)) continue;
        if (data && (cycles > 1 || this.role === 'shift')) {
          const taken = mapping ? data.map((each) => this.mapped(signal, each, mapping)) : data;
          streams.set(signal, { signal, characters: taken });
        }
        this.current[signal] = mapping ? this.mapped(signal, character, mapping) : character;
      }
    }
    return [...streams.values()].sort((a, b) => a.signal - b.signal);
  }

  private mapped(signal: number, character: number, mapping: VectorData['mapping']): number {
    const map = this.signals.attributes[signal].characterMap;
    const earlier = String.fromCharCode(this.current[signal]);
    const now = String.fromCharCode(character);
    if (mapping === 'translate') return code(map?.get(now) ?? now);
    // Joining "compare nothing" to a drive leaves the drive, whether or not the map says so.
    const waveform = this.tables[this.table]?.waveforms[signal][this.current[signal]];
    const isDrive = waveform !== undefined && !waveform.strobe;
    const unmapped = character === NO_COMPARE && isDrive ? earlier : now;
    return code(map?.get(earlier + now) ?? map?.get(now + earlier) ?? unmapped);
  }

  private applyVector(vector: Vector, cycles: number): void {
    const { table, role, pass } = this;
    if (table < 0)
      throw new InputError(
        vector,
        'No waveform table is in force at this vector. Put a W statement before it.',
      );
    if (this.steps.length === LIMITS.steps) throw tooLong(vector);
    const streams = this.assign(vector.assignments, cycles);
    const step = { firstCycle: this.cycles, cycles, table, role, characters: this.current.slice(), streams };
    this.steps.push(pass === undefined ? step : { ...step, pass });
    this.origins.push(this.origin ?? vector);
    this.cycles += cycles;
  }
}

function wrongLength(location: Location, characters: number, signals: number): InputError {
  const counts = `${plural(characters, 'character')} for ${plural(signals, 'signal')}`;
  return new InputError(location, `This assignment has ${counts}.`);
}
