/** Writes failures as a tester would log them. What a format cannot say is left unknown, never passing. */
import { formatCourse } from '../../formats/logs/course.ts';
import { formatCpp } from '../../formats/logs/cpp.ts';
import { formatCsv } from '../../formats/logs/csv.ts';
import {
  type LoggedDie,
  type LoggedFailure,
  type LoggedRun,
  newDie,
  newRun,
} from '../../formats/logs/failLog.ts';
import { formatTessent } from '../../formats/logs/tessent.ts';
import { formatTetramax } from '../../formats/logs/tetramax.ts';
import { UserError } from '../../formats/problems.ts';
import type { DieIdentity } from '../../protocol/report.ts';
import type { CurrentResult, TesterBit, Unrecorded } from '../die.ts';
import type { TesterProgram } from '../program.ts';
import { expectedAt, nameBit, patternIndexAt, stepIndexAt } from '../testerBits.ts';
import { AS_WRITTEN, inputBits, locate } from './locate.ts';
import { ProgramIndex } from './programIndex.ts';
import { pastLastFailure } from './unrecorded.ts';

export const WRITTEN_FORMATS = [
  'tessent',
  'tessent-cycle',
  'tetramax',
  'tetramax-cycle',
  'cpp',
  'csv',
  'course',
] as const;
export type WrittenFormat = (typeof WRITTEN_FORMATS)[number];

export interface RunContents {
  readonly program: TesterProgram;
  /** In tester order. */
  readonly failures: readonly TesterBit[];
  readonly unrecorded: readonly Unrecorded[];
}

export interface DieContents {
  readonly identity?: DieIdentity;
  readonly runs: readonly RunContents[];
}

export interface LogContents {
  /** In tester order. */
  readonly failures: readonly TesterBit[];
  /** The tester's memory filled at the last failure. */
  readonly isTruncated?: boolean;
  readonly identity?: DieIdentity;
}

const fileNameOf = ({ file }: TesterProgram): string => file.replace(/^.*[\\/]/, '');

/** One die under one test. */
export function writeLog(
  program: TesterProgram,
  { failures, isTruncated, identity }: LogContents,
  format: WrittenFormat = 'tessent',
): string {
  const unrecorded = isTruncated
    ? [{ firstCycle: failures.at(-1)?.cycle ?? 0, endCycle: program.cycles }]
    : [];
  return writeLogs([{ identity, runs: [{ program, failures, unrecorded }] }], format)[0];
}

/** The text of one file, or of several where the format holds only one die, or only one test of each. */
export function writeLogs(contents: readonly DieContents[], format: WrittenFormat): string[] {
  const isNamed =
    format.startsWith('tetramax') ||
    new Set(contents.flatMap(({ runs }) => runs.map((run) => run.program))).size > 1;
  const dies = contents.map(({ identity, runs }) =>
    newDie(
      1,
      identity,
      runs.map((run) => loggedRun(run, format, isNamed)),
    ),
  );
  const singleRuns = dies.flatMap((die) => die.runs.map((run): LoggedDie => ({ ...die, runs: [run] })));
  if (format === 'csv') return [formatCsv(dies)];
  if (format === 'course') return singleRuns.map(formatCourse);
  if (format !== 'cpp')
    return format.startsWith('tessent') ? [formatTessent(dies)] : dies.map(formatTetramax);
  const files = new Set(singleRuns.map(({ runs }) => runs[0].patternFile));
  return [...files].map((file) => formatCpp(singleRuns.filter(({ runs }) => runs[0].patternFile === file)));
}

export interface CurrentContents {
  readonly identity?: DieIdentity;
  readonly runs: readonly (Pick<CurrentResult, 'failing' | 'passing'> & {
    readonly program: TesterProgram;
  })[];
}

/** As CSV. */
export function writeCurrentLog(contents: readonly CurrentContents[]): string {
  const isNamed = contents.some(({ runs }) => runs.length > 1);
  const loggedCurrents = ({ program, failing, passing }: CurrentContents['runs'][number]): LoggedRun => {
    const high = new Set(failing);
    const currents = [...failing, ...passing]
      .sort((a, b) => a - b)
      .map((index) => {
        const { number, section } = program.patterns[index];
        return { line: 1, pattern: number, section, fails: high.has(index) };
      });
    return { ...newRun(1, isNamed ? fileNameOf(program) : undefined), currents };
  };
  return formatCsv(contents.map(({ identity, runs }) => newDie(1, identity, runs.map(loggedCurrents))));
}

function loggedRun(contents: RunContents, format: WrittenFormat, isNamed: boolean): LoggedRun {
  const { program, failures } = contents;
  const index = ProgramIndex.of(program);
  // A name is used only if it leads back to the same compare; a cycle always does.
  const named = format.endsWith('-cycle') ? [] : failures.map((bit) => namedFailure(program, bit, format));
  const isByName =
    !format.endsWith('-cycle') &&
    named.every((logged, at) => {
      const found = logged && locate(index, logged, AS_WRITTEN);
      return typeof found === 'object' && found.cycles.length === 1 && found.cycles[0] === failures[at].cycle;
    });
  if (format === 'course' && (!isByName || named.some((logged) => logged?.cell !== undefined)))
    throw new UserError('The course form has no place for scan cells or cycles. Choose another format.');
  const run = {
    ...newRun(1, isNamed ? fileNameOf(program) : undefined),
    failures: isByName
      ? (named as LoggedFailure[])
      : failures.map((bit) => cycleFailure(program, bit, format)),
  };
  if (format.startsWith('tessent')) markTessentLimits(run, contents, isByName);
  else if (format.startsWith('tetramax')) markLastPattern(run, contents);
  else if (contents.unrecorded.length > 0) run.lastCycle = firstDoubt(contents.unrecorded) - 1;
  return run;
}

function valuesAt(
  program: TesterProgram,
  bit: TesterBit,
): Pick<LoggedFailure, 'line' | 'name' | 'expected' | 'actual'> {
  const expected = expectedAt(program, bit);
  return { line: 1, name: program.signals[bit.signal].name, expected, actual: expected === '1' ? '0' : '1' };
}

function cycleFailure(program: TesterProgram, bit: TesterBit, format: WrittenFormat): LoggedFailure {
  const cell = format === 'cpp' ? nameBit(program, bit).cell : undefined;
  return { ...valuesAt(program, bit), cycle: bit.cycle, cell };
}

function namedFailure(
  program: TesterProgram,
  bit: TesterBit,
  format: WrittenFormat,
): LoggedFailure | undefined {
  const { pattern: index, chain, cell } = nameBit(program, bit);
  const values = { ...valuesAt(program, bit), cell };
  const pattern = program.patterns.at(index);
  if (format === 'cpp') {
    const step = stepIndexAt(program, bit.cycle);
    const odometer = pattern?.odometers?.findLast((label) => label.step <= step)?.name;
    return odometer === undefined ? undefined : { ...values, odometer };
  }
  const section = format === 'tessent' || format === 'csv' ? pattern?.section : undefined;
  const name = format === 'tessent' && chain ? chain.name : values.name;
  const vector = format === 'course' ? inputBits(program, bit.cycle) : undefined;
  return pattern && { ...values, name, pattern: pattern.number, section, vector };
}

const firstDoubt = (ranges: readonly Unrecorded[]): number =>
  ranges.reduce((first, { firstCycle }) => Math.min(first, firstCycle), Number.POSITIVE_INFINITY);

/** Tessent alone can name the pins that were cut or masked. */
function markTessentLimits(run: LoggedRun, contents: RunContents, isByPattern: boolean): void {
  const { program, failures } = contents;
  const others = contents.unrecorded.filter(({ signal, firstCycle, endCycle }) => {
    if (signal === undefined || endCycle < program.cycles) return true;
    const last = failures.findLast((failure) => failure.signal === signal);
    const pins = last && firstCycle > last.cycle ? run.cutPins : run.maskedPins;
    pins.push(program.signals[signal].name);
    return false;
  });
  const doubt = firstDoubt(others);
  if (!isByPattern) {
    run.totalCycles = program.cycles;
    run.isCut = doubt <= (failures.at(-1)?.cycle ?? -1);
    if (others.length > 0) run.lastCycle = doubt - 1;
    return;
  }
  run.lastPattern.scan = program.patterns.at(-1)?.number ?? 0;
  markLastPattern(run, { ...contents, unrecorded: others });
}

/** Says with a full buffer, and if that is not enough in whole patterns, that the ranges are unknown. */
function markLastPattern(run: LoggedRun, { program, failures, unrecorded }: RunContents): void {
  const doubt = firstDoubt(unrecorded);
  if (doubt >= program.cycles) return;
  run.isCut = doubt <= (failures.at(-1)?.cycle ?? -1);
  const implied = run.isCut
    ? pastLastFailure(program, failures.at(-1), run.failures[0].cycle === undefined)
    : [];
  if (unrecorded.every((range) => implied.some((other) => covers(other, range)))) return;
  const pattern = program.patterns[patternIndexAt(program, doubt)];
  run.lastPattern.scan = pattern?.section === 'scan' ? pattern.number - 1 : -1;
  if (pattern?.section !== 'scan') run.lastPattern.chain = (pattern?.number ?? 0) - 1;
}

const covers = (outer: Unrecorded, inner: Unrecorded): boolean =>
  outer.firstCycle <= inner.firstCycle &&
  outer.endCycle >= inner.endCycle &&
  (outer.signal ?? inner.signal) === inner.signal;
