/** Runs the ASCII patterns of Tessent, FastScan and FlexTest into tester cycles. */
import { InputError, type ProblemList, quoted } from '../../formats/problems.ts';
import type { SourceFile } from '../../formats/source.ts';
import { type AsciiStatement, parseTessentAscii } from '../../formats/tessentAscii/parser.ts';
import { AsciiSetup, countIn } from '../../formats/tessentAscii/setup.ts';
import type { Location } from '../../protocol/problem.ts';
import { assembleProgram } from '../assembleProgram.ts';
import { missing } from '../execute/routines.ts';
import type { TesterProgram } from '../program.ts';
import { Recorder } from '../record/recorder.ts';
import { CyclePacker, type EventCycle, levelsIn, procedureOf } from './cycles.ts';
import { CycleWriter } from './cycleWriter.ts';
import { overlap, type ScanOperation, scanDataOf, withShiftsFor } from './scanOperation.ts';

const TESTS = new Set(['chain_test', 'scan_test', 'cycle_test']);
const DECLARATIONS = new Set(['ascii_pattern_file_version', 'setup', 'scan_cells']);

/** Throws InputError. */
export function readTessentAscii(source: SourceFile, problems: ProblemList): TesterProgram {
  const statements = parseTessentAscii(source);
  const setup = new AsciiSetup(statements, problems);
  const run = new AsciiRun(setup);
  const tests = statements.filter(({ keyword }) => TESTS.has(keyword));
  run.runTests(tests);
  for (const statement of statements) {
    if (!TESTS.has(statement.keyword) && !DECLARATIONS.has(statement.keyword))
      problems.report('warning', statement, `The statement ${quoted(statement.keyword)} is ignored.`);
  }
  const signals = setup.pins.map(({ name, direction, file, line }) => ({ name, direction, file, line }));
  const chains = [...setup.chains.values()];
  return assembleProgram({ file: source.path, signals, tables: run.writer.tables, chains }, run.recorder);
}

class AsciiRun {
  readonly recorder = new Recorder();
  readonly writer: CycleWriter;
  /** The events since the last pattern, cycle, load or unload began. */
  private events: AsciiStatement[] = [];
  private isOneCycle = false;
  /** An unload waits for the next load, with which a tester overlaps it. A label waits for the unload. */
  private unload: ScanOperation | undefined;
  private label: { readonly at: Location; readonly text: string } | undefined;
  private readonly packed = new Map<string, readonly EventCycle[]>();

  constructor(private readonly setup: AsciiSetup) {
    this.writer = new CycleWriter(setup.pins, this.recorder);
  }

  runTests(tests: readonly AsciiStatement[]): void {
    const applied = new Set(tests.flatMap(({ body = [] }) => body.map(({ words }) => words[0])));
    for (const [name, { type, events }] of this.setup.procedures)
      if (type === 'test_setup' && !applied.has(name)) this.events.push(...events);
    for (const { keyword, body = [] } of tests) {
      const hasPatterns = body.some((statement) => statement.keyword === 'pattern');
      const hasScan = this.setup.chains.size > 0;
      // Without scan, FlexTest's one pattern is the whole sequence, and its cycles are what a log numbers.
      const numbered = hasPatterns && (hasScan || keyword !== 'cycle_test') ? 'pattern' : 'cycle';
      for (const statement of body) this.run(statement, keyword === 'chain_test' ? 'chain_' : '', numbered);
    }
    this.writeEvents();
    this.writeUnload();
  }

  private run(statement: AsciiStatement, section: string, numbered: string): void {
    const { keyword, values, body } = statement;
    const isHeading = keyword === 'pattern' || keyword === 'cycle';
    if (!isHeading && !body && keyword !== 'apply') {
      this.events.push(statement);
      return;
    }
    this.writeEvents();
    this.isOneCycle = keyword === 'cycle';
    if (keyword === numbered)
      this.label = { at: statement, text: `${section}pattern ${countIn(statement, values[0])}` };
    else if (keyword === 'apply' && body) this.scan(statement);
    else if (!isHeading) this.events.push(statement);
  }

  private writeEvents(): void {
    const cycles = new CyclePacker(this.setup, this.isOneCycle).pack(this.events);
    const isSetUp = this.events.every(
      (event) => event.keyword === 'apply' && procedureOf(this.setup, event).type === 'test_setup',
    );
    this.events = [];
    if (cycles.length === 0) return;
    this.writeUnload();
    if (!isSetUp) this.writeLabel();
    for (const cycle of cycles)
      this.writer.write(cycle, 'capture', (_chain, _side, count) => 'X'.repeat(count));
  }

  private writeLabel(): void {
    if (this.label) this.recorder.label(this.label.at, this.label.text);
    this.label = undefined;
  }

  private writeUnload(): void {
    if (this.unload) this.writeScan(this.unload);
    this.unload = undefined;
  }

  private scan(apply: AsciiStatement): void {
    const operation = this.operationOf(apply);
    const both = this.unload && operation.data.load.size > 0 ? overlap(this.unload, operation) : undefined;
    if (both) this.unload = undefined;
    this.writeUnload();
    if (operation.data.load.size === 0) this.unload = operation;
    else {
      this.writeLabel();
      this.writeScan(both ?? operation);
    }
  }

  private operationOf(apply: AsciiStatement): ScanOperation {
    const { setup, packed } = this;
    const { type, events } = procedureOf(setup, apply);
    const cycles = packed.get(apply.words[0]) ?? new CyclePacker(setup).pack(events);
    packed.set(apply.words[0], cycles);
    const data: ScanOperation['data'] = { load: new Map(), unload: new Map() };
    for (const statement of apply.body ?? []) {
      const name = statement.words[0] ?? '';
      const chain = setup.chains.get(name);
      if (statement.keyword !== 'chain')
        throw new InputError(
          statement,
          `${quoted(statement.keyword)} is not read here. Write the patterns as STIL or WGL.`,
        );
      if (!chain) throw missing('scan chain', { ...statement, name }, setup.chains.keys());
      const isUnload = type === 'unload' || (type !== 'load' && /unload/i.test(apply.words[0]));
      data[isUnload ? 'unload' : 'load'].set(chain, levelsIn(statement.values.join(''), statement));
    }
    return { file: apply.file, line: apply.line, cycles, data };
  }

  private writeScan(given: ScanOperation): void {
    const operation = withShiftsFor(given);
    const data = scanDataOf(operation);
    this.recorder.markScan(operation, operation.data.load.size > 0);
    for (const cycle of operation.cycles)
      this.writer.write(cycle, cycle.shifts === undefined ? 'scan' : 'shift', data, operation);
  }
}
