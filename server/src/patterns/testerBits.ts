/** Between a tester cycle and pin, and the pattern, chain and cell by which logs and people name it. */
import { prefixLength } from '../formats/sorted.ts';
import type { TesterBit } from './die.ts';
import type { DeclaredChain, Pattern, Strobe, TesterProgram } from './program.ts';

export const stepIndexAt = ({ steps }: TesterProgram, cycle: number): number =>
  prefixLength(steps.length, (index) => steps[index].firstCycle <= cycle) - 1;

export const cycleOfStep = (program: TesterProgram, step: number): number =>
  program.steps[step]?.firstCycle ?? program.cycles;

/** The pattern that owns the compares of this cycle, as an index; -1 before the first. */
export function patternIndexAt(program: TesterProgram, cycle: number): number {
  const { patterns } = program;
  return prefixLength(patterns.length, (index) => cycleOfStep(program, patterns[index].ownStep) <= cycle) - 1;
}

export function characterAt(program: TesterProgram, { cycle, signal }: TesterBit): number {
  const step = program.steps[stepIndexAt(program, cycle)];
  return (
    step.streams.find((stream) => stream.signal === signal)?.characters[cycle - step.firstCycle] ??
    step.characters[signal]
  );
}

/** Undefined where nothing is compared. */
export function expectedAt(program: TesterProgram, bit: TesterBit): Strobe['level'] | undefined {
  if (!(bit.cycle >= 0 && bit.cycle < program.cycles)) return undefined;
  const { table } = program.steps[stepIndexAt(program, bit.cycle)];
  return program.tables[table].waveforms[bit.signal][characterAt(program, bit)]?.strobe?.level;
}

/** The cycle in which cell 0 of the pattern's unload is on this pin, or undefined when the pattern has no unload. */
export function unloadStart(
  program: TesterProgram,
  pattern: Pattern,
  signal: number,
  from = pattern.ownStep,
): number | undefined {
  const { steps } = program;
  let step = from;
  while (step < pattern.endStep && !(steps[step].role === 'shift' && unloads(program, step))) step++;
  if (step === pattern.endStep) return undefined;
  // A tester that strobes after the clock reads the first cell in a vector before the shift.
  const isStrobedEarly =
    steps[step - 1]?.role === 'scan' && step > pattern.ownStep && strobesAfterClock(program, step, signal);
  return steps[step].firstCycle - (isStrobedEarly ? 1 : 0);
}

/** Rules out a load, in a pattern that loads more than once, that compares nothing. */
function unloads({ steps, signals }: TesterProgram, step: number): boolean {
  const { streams } = steps[step];
  return streams.length === 0 || streams.some(({ signal }) => signals[signal].direction !== 'input');
}

const lateStrobes = new WeakMap<TesterProgram, Map<string, boolean>>();

function strobesAfterClock(program: TesterProgram, step: number, signal: number): boolean {
  const { table, characters } = program.steps[step];
  const known = lateStrobes.get(program) ?? new Map<string, boolean>();
  lateStrobes.set(program, known);
  const key = `${table} ${signal}`;
  if (!known.has(key)) {
    const { waveforms } = program.tables[table];
    const strobeNs = waveforms[signal].find((waveform) => waveform?.strobe)?.strobe?.timeNs ?? 0;
    const pulses = waveforms
      .map((defined, pin) => defined[characters[pin]]?.drives ?? [])
      .filter((drives) => new Set(drives.map(({ level }) => level)).size > 1);
    known.set(
      key,
      pulses.some((drives) => drives[1].timeNs < strobeNs),
    );
  }
  return known.get(key) as boolean;
}

/** The cycles between load and unload in which the pattern compares this pin. */
export function measureCycles(program: TesterProgram, pattern: Pattern, signal: number): number[] {
  const cycles: number[] = [];
  for (const { role, firstCycle, cycles: count } of program.steps.slice(pattern.ownStep, pattern.endStep)) {
    for (let cycle = firstCycle; role === 'capture' && cycle < firstCycle + count; cycle++) {
      if (expectedAt(program, { cycle, signal }) !== undefined) cycles.push(cycle);
    }
  }
  return cycles;
}

export interface NamedBit {
  /** An index into the program's patterns. */
  readonly pattern: number;
  /** For a bit of an unload. Under compression, the channel and the shift cycle. */
  readonly chain?: DeclaredChain;
  readonly cell?: number;
}

export function nameBit(program: TesterProgram, { cycle, signal }: TesterBit): NamedBit {
  const pattern = Math.max(0, patternIndexAt(program, cycle));
  const chain = program.chains.find(({ scanOut }) => scanOut === signal);
  const isShifted = chain && program.steps[stepIndexAt(program, cycle)].role !== 'capture';
  const start = isShifted ? unloadStart(program, program.patterns[pattern], signal) : undefined;
  return start === undefined || cycle < start ? { pattern } : { pattern, chain, cell: cycle - start };
}

/** Such as `chain 1, cell 165` or `addr[3]`. */
export function describeBit(program: TesterProgram, bit: TesterBit): string {
  const { chain, cell } = nameBit(program, bit);
  return chain ? `chain ${chain.name}, cell ${cell}` : program.signals[bit.signal].name;
}
