/** Runs a WGL file's rows into tester cycles. */
import { NONE } from '../../design/circuit.ts';
import { LIMITS } from '../../formats/limits.ts';
import { InputError, plural, quoted } from '../../formats/problems.ts';
import type { SourceFile } from '../../formats/source.ts';
import { parseWgl } from '../../formats/wgl/parser.ts';
import type { WglFile, WglPattern, WglRow, WglStatement } from '../../formats/wgl/syntax.ts';
import type { Location } from '../../protocol/problem.ts';
import { assembleProgram } from '../assembleProgram.ts';
import { missing, tooLong } from '../execute/routines.ts';
import type { Signal, Stream, TesterProgram } from '../program.ts';
import { translate } from '../record/characterTable.ts';
import { Recorder } from '../record/recorder.ts';
import { countLoadVectors } from './loadVectors.ts';
import { WglScanChain } from './scanChains.ts';
import { Timeplate } from './timeplates.ts';

const INITIAL_LEVELS: Readonly<Record<string, string>> = { D: '0', U: '1', Z: 'Z' };
const NUMBERED = /^\s*(chain[_ ]?)?pattern[_ :=]*(\d+)\b/i;
const SECTION = /^\s*(?:(begin|end)[_ ]+)?(chain|scan)[_ ]test\b/i;

/** Throws InputError. */
export function readWgl(source: SourceFile): TesterProgram {
  return new WglRun(parseWgl(source)).program(source.path);
}

interface Column {
  readonly signal: number;
  readonly side: 'input' | 'output';
}

class WglRun {
  private readonly recorder = new Recorder();
  private readonly signals: Signal[];
  private readonly signalNamed: ReadonlyMap<string, number>;
  private readonly timeplateNames: string[];
  private readonly timeplates: Timeplate[];
  private readonly chains: ReadonlyMap<string, WglScanChain>;
  /** By signal: the value of its input column, which a `-` repeats. */
  private readonly driven: string[];
  private readonly shifts: { readonly step: number; readonly loads: boolean }[] = [];
  private readonly labels: { at: Location; step: number; number: number; isChainTest: boolean }[] = [];
  private isChainTest = false;
  private columns: readonly Column[] = [];
  private table = 0;
  private statementsRun = 0;

  constructor(private readonly wgl: WglFile) {
    this.signals = wgl.signals.map(({ name, direction, file, line }) => ({ name, direction, file, line }));
    this.signalNamed = new Map(this.signals.map(({ name }, signal) => [name, signal]));
    this.driven = wgl.signals.map(({ initial = '' }) => INITIAL_LEVELS[initial] ?? 'X');
    this.timeplateNames = [...wgl.timeplates.keys()];
    this.timeplates = [...wgl.timeplates].map(
      ([name, timeplate]) => new Timeplate(name, timeplate, this.signals, this.signalOf),
    );
    this.chains = new Map(
      [...wgl.chains].map(([name, chain]) => [name, new WglScanChain(chain, this.signalNamed)]),
    );
  }

  program(file: string): TesterProgram {
    const { recorder, signals } = this;
    for (const pattern of this.wgl.patterns) {
      this.columns = this.columnsOf(pattern);
      this.run(pattern.body, 0);
    }
    const tables = this.timeplates.map(({ table }) => table);
    const { steps, origins } = recorder;
    const lead = countLoadVectors(
      steps,
      tables,
      this.shifts.map(({ step }) => step),
    );
    for (const { step, loads } of this.shifts) {
      for (let index = step - lead; index < step; index++) steps[index] = { ...steps[index], role: 'scan' };
      recorder.markScan(origins[step], loads, step - lead);
    }
    this.markPatterns();
    const chains = [...this.chains.values()].map(({ declared }) => declared);
    return assembleProgram({ file, signals, tables, chains }, recorder);
  }

  /** A chain test is a section of its own only where the numbers start again after it. */
  private markPatterns(): void {
    const labels = this.labels.filter(({ number }, at) => {
      const before = this.labels[at - 1];
      return before?.number !== number || before.isChainTest !== this.labels[at].isChainTest;
    });
    const startsAgain = labels.some(({ number }, at) => number <= labels[at - 1]?.number);
    for (const { at, step, number, isChainTest } of labels)
      this.recorder.label(at, `${isChainTest && startsAgain ? 'chain_' : ''}pattern ${number}`, step);
  }

  private readonly signalOf = (name: string, at: Location): number => {
    const signal = this.signalNamed.get(name);
    if (signal === undefined) throw missing('signal', { ...at, name }, this.signalNamed.keys());
    return signal;
  };

  private columnsOf(pattern: WglPattern): Column[] {
    return pattern.columns.flatMap(({ name, side }): Column[] => {
      const signal = this.signalOf(name, pattern);
      const { direction } = this.signals[signal];
      if (side || direction !== 'inout') return [{ signal, side: side ?? (direction as Column['side']) }];
      const message = `The bidirectional pin ${quoted(name)} needs two columns, marked :I and :O.`;
      throw new InputError(pattern, message);
    });
  }

  private run(statements: readonly WglStatement[], depth: number): void {
    for (const statement of statements) {
      if (++this.statementsRun > 2 * LIMITS.steps) throw tooLong(statement);
      if (depth > LIMITS.nesting)
        throw new InputError(statement, `These calls and loops nest over ${LIMITS.nesting} deep.`);
      if (statement.kind === 'row') this.applyRow(statement, statement.repeats);
      else if (statement.kind === 'annotation') this.annotate(statement.text, statement);
      else if (statement.kind === 'loop') this.loop(statement, depth);
      else {
        const body = this.wgl.subroutines.get(statement.name);
        if (!body) throw missing('subroutine', statement, this.wgl.subroutines.keys());
        this.run(body, depth + 1);
      }
    }
  }

  private loop({ body, count }: WglStatement & { kind: 'loop' }, depth: number): void {
    const acting = body.filter(({ kind }) => kind !== 'annotation');
    const [only] = acting;
    if (acting.length === 1 && only.kind === 'row') this.applyRow(only, count * only.repeats);
    else for (let pass = 0; pass < count && only; pass++) this.run(body, depth + 1);
  }

  private annotate(text: string, at: Location): void {
    const [, end, section] = SECTION.exec(text) ?? [];
    if (section) this.isChainTest = /^c/i.test(section) && !/^e/i.test(end ?? '');
    const [, chain, number] = NUMBERED.exec(text) ?? [];
    if (number === undefined) return;
    const isChainTest = this.isChainTest || chain !== undefined;
    this.labels.push({ at, step: this.recorder.steps.length, number: Number(number), isChainTest });
  }

  private applyRow(row: WglRow, repeats: number): void {
    const { columns, driven, recorder } = this;
    const timeplate = this.selectTimeplate(row);
    if (row.values.length !== columns.length)
      throw new InputError(
        row,
        `This row has ${plural(row.values.length, 'value')} for ${plural(columns.length, 'column')}.`,
      );
    const expected = this.signals.map(() => 'X');
    columns.forEach(({ signal, side }, at) => {
      const value = row.values[at];
      if (value !== '-') (side === 'input' ? driven : expected)[signal] = value;
      else if (side === 'input' && this.signals[signal].direction === 'inout') driven[signal] = 'Z';
      if ((value === '0' || value === '1') && side === 'output' && !timeplate.uses(signal, side))
        throw new InputError(
          row,
          `This row expects a value on ${quoted(this.signals[signal].name)}, which its timeplate does not strobe.`,
        );
    });
    const characters = Uint8Array.from(driven, (value, signal) =>
      timeplate.character(signal, value, expected[signal]),
    );
    const { table } = this;
    if (row.scans.length === 0) {
      recorder.add(row, { cycles: repeats, table, role: 'capture', characters, streams: [] });
      return;
    }
    const streams = this.streamsOf(row, timeplate, expected);
    const cycles = streams[0].characters.length;
    for (let pass = 0; pass < repeats && cycles > 0; pass++) {
      this.shifts.push({
        step: recorder.steps.length,
        loads: row.scans.some(({ side }) => side === 'input'),
      });
      recorder.add(row, { cycles, table, role: 'shift', characters, streams });
    }
  }

  /** A row that names no timeplate keeps the last one. */
  private selectTimeplate(row: WglRow): Timeplate {
    const { timeplate: name = this.timeplateNames[this.table] ?? '' } = row;
    this.table = this.timeplateNames.indexOf(name);
    if (this.table < 0) throw missing('timeplate', { ...row, name }, this.timeplateNames);
    return this.timeplates[this.table];
  }

  /** A short chain's load is padded at the front with its column's value, and its unload at the end with X. */
  private streamsOf(row: WglRow, timeplate: Timeplate, expected: readonly string[]): Stream[] {
    const runs = row.scans.map(({ side, chain: name, state: stateName }) => {
      const chain = this.chains.get(name);
      const state = this.wgl.states.get(stateName);
      if (!chain) throw missing('scan chain', { ...row, name }, this.chains.keys());
      if (!state) throw missing('scan state', { ...row, name: stateName }, this.wgl.states.keys());
      const signal = side === 'input' ? chain.declared.scanIn : chain.declared.scanOut;
      if (signal === NONE || !timeplate.uses(signal, side))
        throw new InputError(
          row,
          `Chain ${quoted(name)} has no ${side} pin, or the timeplate has no events for it.`,
        );
      return { side, signal, bits: chain.pinValues(state, side) };
    });
    const cycles = runs.reduce((longest, { bits }) => Math.max(longest, bits.length), 0);
    return runs.map(({ side, signal, bits }): Stream => {
      const held = this.driven[signal];
      if (side === 'output') {
        const characters = translate(bits.padEnd(cycles, 'X'), (level) =>
          timeplate.character(signal, held, level),
        );
        return { signal, characters };
      }
      const padded = bits.padStart(cycles, held);
      this.driven[signal] = padded.at(-1) ?? held;
      return {
        signal,
        characters: translate(padded, (level) => timeplate.character(signal, level, expected[signal])),
      };
    });
  }
}
