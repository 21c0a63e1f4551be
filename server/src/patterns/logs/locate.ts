/** Finds the compare that one line of a log means, and checks the line against it. */
import { LETTER_OF, type LoggedFailure, type LoggedLevel } from '../../formats/logs/failLog.ts';
import { quoted } from '../../formats/problems.ts';
import { didYouMean } from '../../formats/suggest.ts';
import type { TesterBit } from '../die.ts';
import type { TesterProgram } from '../program.ts';
import { opposite } from '../record/characterTable.ts';
import {
  cellCycles,
  expectedAt,
  measureCycles,
  nameBit,
  type StepRange,
  stepIndexAt,
} from '../testerBits.ts';
import { AMBIGUOUS, type ProgramIndex } from './programIndex.ts';

/** How a log's numbers become the program's. The offsets are added. */
export interface Alignment {
  readonly pattern: number;
  readonly cycle: number;
  readonly cell: number;
  readonly cycleIsPattern: boolean;
  /** The scan-outs of chains whose cells the log counts from scan-in. */
  readonly reversed: ReadonlySet<number>;
}

export const AS_WRITTEN: Alignment = {
  pattern: 0,
  cycle: 0,
  cell: 0,
  cycleIsPattern: false,
  reversed: new Set(),
};

/** Several cycles when the pattern compares the pin or cell more than once, and the line does not say which. */
export interface Located {
  readonly signal: number;
  readonly cycles: readonly number[];
}

/** What the patterns lack, or why they disagree. */
export type Miss = 'name' | 'pattern' | 'repeated-number' | 'cell' | 'compare' | 'value' | 'vector';

export function signalOf(
  { pins, scanOuts }: ProgramIndex,
  { name, cell, cycle, cellMayBeValue }: LoggedFailure,
): number | undefined {
  if (cell === undefined) return pins.get(name);
  return scanOuts.get(name) ?? (cellMayBeValue || cycle !== undefined ? pins.get(name) : undefined);
}

export function locate(index: ProgramIndex, logged: LoggedFailure, alignment: Alignment): Located | Miss {
  const compared = comparesOf(index, logged, alignment);
  if (typeof compared === 'string') return compared;
  const { signal } = compared;
  const expected = expectedOf(index, logged, signal);
  const inverted = logged.odometer ? index.chainOfSignal.get(signal)?.cellsLoggedInverted : undefined;
  const isInverted = logged.cell !== undefined && inverted?.includes(logged.cell + alignment.cell);
  const cycles = compared.cycles.filter((cycle) => {
    const onPin = expectedAt(index.program, { cycle, signal });
    const level = isInverted && onPin ? opposite(onPin) : onPin;
    return level === (expected ?? level) && level !== logged.actual;
  });
  if (cycles.length === 0) return 'value';
  if (logged.vector === undefined) return { signal, cycles };
  const applied = inputBits(index.program, cycles[0]);
  return applied === logged.vector.replace(/[x2]/gi, 'x') ? { signal, cycles } : 'vector';
}

function expectedOf(index: ProgramIndex, logged: LoggedFailure, signal: number): LoggedLevel | undefined {
  return logged.cellMayBeValue && !index.chainOfSignal.has(signal)
    ? (`${logged.cell}` as LoggedLevel)
    : logged.expected;
}

/** Whatever their values. */
function comparesOf(index: ProgramIndex, logged: LoggedFailure, alignment: Alignment): Located | Miss {
  const { program } = index;
  const signal = signalOf(index, logged);
  if (signal === undefined) return 'name';
  const chain = index.chainOfSignal.get(signal);
  let cell = chain && logged.cell !== undefined ? logged.cell + alignment.cell : undefined;
  if (chain && cell !== undefined && alignment.reversed.has(signal)) cell = chain.length - 1 - cell;

  if (logged.cycle !== undefined && !alignment.cycleIsPattern) {
    const bit = { cycle: logged.cycle + alignment.cycle, signal };
    if (expectedAt(program, bit) === undefined) return 'compare';
    return cell === undefined || nameBit(program, bit).cell === cell
      ? { signal, cycles: [bit.cycle] }
      : 'cell';
  }
  const simulated = { cycle: logged.simulatedCycle ?? -1, signal };
  if (isSerialCycle(program, simulated, (logged.pattern ?? 0) + alignment.pattern, cell))
    return { signal, cycles: [simulated.cycle] };
  const steps = stepsOf(index, logged, alignment);
  if (typeof steps === 'string') return steps;
  const cycles =
    cell === undefined ? measureCycles(program, steps, signal) : cellCycles(program, steps, signal, cell);
  if (cycles.length > 0) return { signal, cycles };
  return chain && cell !== undefined && (cell < 0 || cell >= chain.length) ? 'cell' : 'compare';
}

/** Whether the bit is a compare of that pattern and cell. A testbench may count an unload with the load that it overlaps. */
function isSerialCycle(
  program: TesterProgram,
  bit: TesterBit,
  number: number,
  cell: number | undefined,
): boolean {
  if (expectedAt(program, bit) === undefined) return false;
  const named = nameBit(program, bit);
  const [own, next] = program.patterns
    .slice(named.pattern, named.pattern + 2)
    .map((pattern) => pattern.number);
  const isInPattern = number === own || (named.cell !== undefined && number === (next ?? own + 1));
  return isInPattern && (cell === undefined || cell === named.cell);
}

function stepsOf(index: ProgramIndex, logged: LoggedFailure, alignment: Alignment): StepRange | Miss {
  if (logged.odometer !== undefined) return index.odometers.get(logged.odometer) ?? 'pattern';
  const found = index.pattern(logged.section, (logged.cycle ?? logged.pattern ?? 0) + alignment.pattern);
  if (found === undefined) return 'pattern';
  if (found === AMBIGUOUS) return 'repeated-number';
  const { ownStep, endStep } = index.program.patterns[found];
  return [ownStep, endStep];
}

/** The inputs in one cycle, as the course form writes them. */
export function inputBits(program: TesterProgram, cycle: number): string {
  const { signals, steps, tables } = program;
  const { characters, table } = steps[stepIndexAt(program, cycle)];
  const levels = signals.flatMap(({ direction }, signal) =>
    direction === 'input'
      ? (tables[table].waveforms[signal][characters[signal]]?.drives[0]?.level ?? 'X')
      : [],
  );
  return levels.join('').replace(/[XZ]/g, 'x');
}

export function describeMiss(
  index: ProgramIndex,
  logged: LoggedFailure,
  alignment: Alignment,
  miss: Miss,
): string {
  const { name, cell, odometer, cycle } = logged;
  const pattern = odometer ?? logged.pattern ?? cycle;
  switch (miss) {
    case 'name': {
      const { names } = cell === undefined ? index.pins : index.scanOuts;
      const listed =
        names.length === 0
          ? ''
          : ` They have ${names.slice(0, 6).map(quoted).join(', ')}${names.length > 6 ? ' and more' : ''}.`;
      return `The patterns have no ${cell === undefined ? 'output' : 'chain'} ${quoted(name)}.${didYouMean(name, names) || listed}`;
    }
    case 'pattern':
      return `The patterns have no ${odometer ? 'label' : 'pattern'} ${pattern}.`;
    case 'repeated-number':
      return `Several patterns have the number ${pattern}. Log by cycle, or make each Pattern block a test of its own.`;
    case 'cell':
      return `Chain ${quoted(name)} has no cell ${cell} ${cycle === undefined ? `in pattern ${pattern}` : 'in this cycle'}.`;
    case 'vector':
      return `Pattern ${pattern} applies other inputs than this line shows.`;
    case 'compare': {
      const lacksCell = cell === undefined && cycle === undefined && index.scanOuts.get(name) !== undefined;
      return `The patterns compare nothing at this failing bit.${lacksCell ? ' A scan failure needs its cell.' : ''}`;
    }
    default: {
      const { signal, cycles } = comparesOf(index, logged, alignment) as Located;
      const level = expectedAt(index.program, { cycle: cycles[0], signal }) as LoggedLevel;
      const claim =
        level === logged.actual ? 'which is what the log says was measured' : 'but the log does not';
      return `The patterns expect ${LETTER_OF[level]} at this failing bit, ${claim}.`;
    }
  }
}
