/** Runs a Modus vector file into tester cycles, as its testbench would. */
import type { Circuit } from '../../design/circuit.ts';
import { LIMITS } from '../../formats/limits.ts';
import type { Route } from '../../formats/modus/routes.ts';
import { type ModusTestbench, parseModusTestbench } from '../../formats/modus/testbench.ts';
import { type ModusCommand, parseModusVectors } from '../../formats/modus/vectors.ts';
import { InputError, type ProblemList, plural, quoted } from '../../formats/problems.ts';
import type { OpenInclude, SourceFile } from '../../formats/source.ts';
import { assembleProgram } from '../assembleProgram.ts';
import { tooLong } from '../execute/routines.ts';
import type { TesterProgram } from '../program.ts';
import { Recorder } from '../record/recorder.ts';
import { CycleWriter, type Inversions } from './cycleWriter.ts';
import { findInversions } from './inversions.ts';
import { Registers } from './registers.ts';

const STOP = 0;
const TERMINATION = 203;
const REPEAT = 500;
const END_REPEAT = 501;
const RUN_TASK = 600;
const PATTERN_ODOMETER = 900;
const MEASURE_ODOMETER = 901;
/** Comments, test numbers and the labels of events. */
const WITHOUT_EFFECT = new Set([100, 104, 110, 151, 903, 904, 905]);
/** A command's code is followed by at most a test mode and a chain or sequence. */
const MAX_SELECTORS = 2;

/** Throws InputError. Without the circuit, a parallel testbench's chains are taken not to invert. */
export function readModus(
  source: SourceFile,
  openInclude: OpenInclude,
  circuit: Circuit | undefined,
  problems: ProblemList,
): TesterProgram {
  const bench = parseModusTestbench(openTestbench(source.path, openInclude));
  const commands = parseModusVectors(source);
  const run = new ModusRun(bench, new Map());
  const program = run.program(source.path, commands);
  const pulled = commands.find(({ code, words }) => code === TERMINATION && /^[01]$/.test(words[0]));
  if (pulled) {
    const message = `Floating outputs are not pulled to ${pulled.words[0]} here, so their compares are not used.`;
    problems.report('warning', pulled, message);
  }
  const inversions = run.writer.isParallel && circuit ? findInversions(circuit, program) : new Map();
  return inversions.size > 0 ? new ModusRun(bench, inversions).program(source.path, commands) : program;
}

/** It lies beside the vectors, and is named like them up to some dot: `run.1.verilog` has `run.mainsim.v`. */
function openTestbench(path: string, openInclude: OpenInclude): SourceFile {
  const parts = path.replace(/^.*[\\/]/, '').split('.');
  const names = parts.map((_, dropped) => [...parts.slice(0, -dropped - 1), 'mainsim.v'].join('.'));
  for (const name of names) {
    const opened = openInclude(name, path);
    if ('bytes' in opened) return opened;
  }
  const message = `These Modus vectors mean nothing without their testbench. Put the *mainsim.v file that was written with them in this folder, as ${quoted(names.at(-2) ?? names[0])}.`;
  throw new InputError({ file: path, line: 1 }, message);
}

class ModusRun {
  readonly writer: CycleWriter;
  private readonly recorder = new Recorder();
  private readonly registers = new Registers();
  /** The load or unload under way. It ends at a capture, at the next pattern, or when one of its tasks runs again. */
  private scan: { step: number; loads: boolean; readonly tasks: Set<string>; at: ModusCommand } | undefined;
  private hasLoadData = false;
  private commandsRun = 0;

  constructor(
    private readonly bench: ModusTestbench,
    inversions: Inversions,
  ) {
    this.writer = new CycleWriter(bench, this.registers, this.recorder, inversions);
  }

  program(file: string, commands: readonly ModusCommand[]): TesterProgram {
    for (const action of this.bench.actionsOf('sim_setup')) {
      if (action.kind === 'set') this.registers.set(action.register, action.index, action.bits);
      else if (action.kind === 'fill') this.registers.fill(action.register, action.level);
    }
    const repeats: { readonly start: number; left: number }[] = [];
    for (let at = 0; at < commands.length && commands[at].code !== STOP; at++) {
      const command = commands[at];
      if (++this.commandsRun > 10 * LIMITS.steps) throw tooLong(command);
      if (command.code === REPEAT) repeats.push({ start: at, left: countIn(command, command.words[0]) });
      else if (command.code !== END_REPEAT) this.run(command);
      else if (repeats.length === 0) throw new InputError(command, 'This 501 ends no repeat.');
      else if (--repeats[repeats.length - 1].left > 0) at = repeats[repeats.length - 1].start;
      else repeats.pop();
    }
    if (repeats.length > 0)
      throw new InputError(commands[repeats[0].start], 'This repeat has no 501. The file may be cut off.');
    this.endScan();
    const { signals, tables, chains } = this.writer;
    return assembleProgram({ file, signals, tables, chains: [...chains.values()] }, this.recorder);
  }

  private run(command: ModusCommand): void {
    const { code, words } = command;
    if (WITHOUT_EFFECT.has(code) || code === TERMINATION) return;
    if (code === MEASURE_ODOMETER) this.recorder.label(command, words[0] ?? '');
    else if (code === PATTERN_ODOMETER) {
      if (this.hasShifted()) this.endScan();
    } else {
      const { route, rest } = this.routeOf(command);
      if (route.fields.length > 0) this.store(command, route, rest);
      if (route.task === undefined) return;
      if (code === RUN_TASK) this.joinScan(command, route.task);
      else if (route.task === 'test_cycle') this.endScan();
      this.runTask(route.task, command, code === RUN_TASK ? countIn(command, rest[0] ?? '1') : 1, 0);
    }
  }

  private routeOf(command: ModusCommand): { route: Route; rest: readonly string[] } {
    const { code, words } = command;
    for (let selectors = 0; selectors <= MAX_SELECTORS; selectors++) {
      const route = this.bench.routes.get([code, ...words.slice(0, selectors)].join(' '));
      if (route) return { route, rest: words.slice(selectors) };
    }
    const written = [code, ...words.slice(0, MAX_SELECTORS)].join(' ');
    const message = `The testbench has no command ${quoted(written)}. Check that it was written with these vectors.`;
    throw new InputError(command, message);
  }

  private store(command: ModusCommand, { fields }: Route, words: readonly string[]): void {
    const bits = words.join('').toUpperCase();
    const stranger = /[^01XZ]/.exec(bits)?.[0];
    if (stranger)
      throw new InputError(command, `${quoted(stranger)} is not one of the values 0, 1, X and Z.`);
    const wanted = fields.reduce(
      (sum, field) => sum + (field.width ?? this.pinsIn(field.register) ?? bits.length),
      0,
    );
    if (bits.length !== wanted) {
      const message = `This command has ${plural(bits.length, 'bit')}, but the testbench reads ${wanted}. Check that it was written with these vectors.`;
      throw new InputError(command, message);
    }
    let at = 0;
    for (const { register, first, width = bits.length } of fields) {
      this.registers.set(register, first, bits.slice(at, at + width));
      at += width;
      this.hasLoadData ||= /^stim_(CR|SL)/.test(register);
    }
  }

  private pinsIn(register: string): number | undefined {
    if (!/_(PI|CI|PO)s$/.test(register)) return undefined;
    const side = register.endsWith('POs') ? 'output' : 'input';
    return this.bench.pins.reduce((most, pin) => Math.max(most, pin[side] ?? 0), 0);
  }

  private hasShifted(): boolean {
    return this.recorder.steps
      .slice(this.scan?.step ?? this.recorder.steps.length)
      .some(({ role }) => role === 'shift');
  }

  private joinScan(at: ModusCommand, task: string): void {
    if (this.scan?.tasks.has(task)) this.endScan();
    this.scan ??= { step: this.recorder.steps.length, loads: false, tasks: new Set(), at };
    this.scan.tasks.add(task);
  }

  /** Tasks that shifted nothing, such as the preconditioning before a launch, are ordinary cycles. */
  private endScan(): void {
    const { scan, recorder } = this;
    if (!scan) return;
    if (this.hasShifted()) recorder.markScan(scan.at, scan.loads, scan.step);
    else {
      for (let step = scan.step; step < recorder.steps.length; step++)
        recorder.steps[step] = { ...recorder.steps[step], role: 'capture' };
    }
    this.scan = undefined;
  }

  private runTask(task: string, command: ModusCommand, shifts: number, depth: number): void {
    const { registers, scan } = this;
    if (depth > LIMITS.nesting) throw new InputError(command, `The task ${quoted(task)} calls itself.`);
    for (const action of this.bench.actionsOf(task)) {
      if (action.kind === 'set') registers.set(action.register, action.index, action.bits);
      else if (action.kind === 'fill') registers.fill(action.register, action.level);
      else if (action.kind === 'copy') registers.copy(action.register, action.from);
      else if (action.kind === 'call') this.runTask(action.task, command, shifts, depth + 1);
      else if (!action.isShift || !scan)
        this.writer.write(action, task, scan ? 'scan' : 'capture', 1, command);
      else {
        scan.loads ||= this.hasLoadData;
        this.hasLoadData = false;
        this.writer.write(action, task, 'shift', shifts, command);
      }
    }
  }
}

function countIn(command: ModusCommand, written = ''): number {
  if (/^\d+$/.test(written) && Number(written) <= LIMITS.loopCount) return Number(written);
  const limit = LIMITS.loopCount.toLocaleString('en-US');
  throw new InputError(command, `This command needs a count of up to ${limit}, not ${quoted(written)}.`);
}
