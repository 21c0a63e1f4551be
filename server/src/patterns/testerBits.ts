/** Between a tester cycle and pin, and the pattern, chain and cell by which logs and people name it. */
import { NONE } from '../design/circuit.ts';
import { prefixLength } from '../formats/sorted.ts';
import { chainName } from '../views/drawing/wording.ts';
import type { TesterBit } from './die.ts';
import type { DeclaredChain, Step, Strobe, TesterProgram } from './program.ts';

/** This and `characterIn` run for every line of every log, so they search without a callback. */
export function stepIndexAt({ steps }: TesterProgram, cycle: number): number {
  let low = 0;
  for (let high = steps.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (steps[middle].firstCycle <= cycle) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export const cycleOfStep = (program: TesterProgram, step: number): number =>
  program.steps[step]?.firstCycle ?? program.cycles;

/** The pattern that owns the compares of this cycle, as an index; -1 before the first. */
export function patternIndexAt(program: TesterProgram, cycle: number): number {
  const { patterns } = program;
  return prefixLength(patterns.length, (index) => cycleOfStep(program, patterns[index].ownStep) <= cycle) - 1;
}

function characterIn({ streams, characters, firstCycle }: Step, { cycle, signal }: TesterBit): number {
  for (let low = 0, high = streams.length; low < high; ) {
    const middle = (low + high) >> 1;
    const stream = streams[middle];
    if (stream.signal === signal) return stream.characters[cycle - firstCycle];
    if (stream.signal < signal) low = middle + 1;
    else high = middle;
  }
  return characters[signal];
}

export function characterAt(program: TesterProgram, bit: TesterBit): number {
  return characterIn(program.steps[stepIndexAt(program, bit.cycle)], bit);
}

function expectedIn(program: TesterProgram, step: Step, bit: TesterBit): Strobe['level'] | undefined {
  return program.tables[step.table].waveforms[bit.signal][characterIn(step, bit)]?.strobe?.level;
}

/** Undefined where nothing is compared. */
export function expectedAt(program: TesterProgram, bit: TesterBit): Strobe['level'] | undefined {
  if (!(bit.cycle >= 0 && bit.cycle < program.cycles)) return undefined;
  return expectedIn(program, program.steps[stepIndexAt(program, bit.cycle)], bit);
}

interface ScanOut {
  readonly chain: DeclaredChain;
  /** 1 when the tester strobes after the clock, and so reads cell 0 in the vector before the shift. */
  readonly lead: number;
}

const scanOuts = new WeakMap<TesterProgram, ReadonlyMap<number, ScanOut>>();

/** By signal. */
function scanOutsOf(program: TesterProgram): ReadonlyMap<number, ScanOut> {
  let known = scanOuts.get(program);
  if (!known) {
    const { steps } = program;
    const shifts = steps.flatMap(({ role }, index) =>
      role === 'shift' && steps[index - 1]?.role === 'scan' ? [index] : [],
    );
    const leadOf = (signal: number): number => {
      const isReadEarly = (index: number): boolean =>
        expectedAt(program, { cycle: steps[index].firstCycle - 1, signal }) !== undefined;
      const isLate =
        shifts.length > 0 && strobesAfterClock(program, steps[shifts[shifts.length >> 1]], signal);
      return isLate && shifts.some(isReadEarly) ? 1 : 0;
    };
    const chains = program.chains.filter(({ scanOut }) => scanOut !== NONE);
    known = new Map(chains.map((chain) => [chain.scanOut, { chain, lead: leadOf(chain.scanOut) }]));
    scanOuts.set(program, known);
  }
  return known;
}

function strobesAfterClock(program: TesterProgram, { table, characters }: Step, signal: number): boolean {
  const { waveforms } = program.tables[table];
  const strobeNs = waveforms[signal].find((waveform) => waveform?.strobe)?.strobe?.timeNs ?? 0;
  return waveforms.some((defined, pin) => {
    const drives = defined[characters[pin]]?.drives ?? [];
    const edge = drives.find(({ level }) => level !== drives[0].level);
    return edge !== undefined && edge.timeNs < strobeNs;
  });
}

/** The cell that is on a scan-out in this cycle of this step; undefined outside an unload. */
function cellIn(
  { steps }: TesterProgram,
  index: number,
  cycle: number,
  { chain, lead }: ScanOut,
): number | undefined {
  if (steps[index].role === 'capture') return undefined;
  const next = steps[index + 1];
  if (lead && steps[index].role === 'scan' && next?.role === 'shift' && next.firstCycle === cycle + 1)
    return 0;
  let shift = index;
  while (steps[shift]?.role === 'scan') shift--;
  if (steps[shift]?.role !== 'shift') return undefined;
  const cell = (steps[shift].pass ?? 0) + lead + cycle - steps[shift].firstCycle;
  // The last cells may leave in vectors after the Shift block.
  return shift === index || cell < chain.length ? cell : undefined;
}

/** Steps from the first up to, not including, the second. */
export type StepRange = readonly [number, number];

/** The cycles in which these steps compare the cell on this scan-out: one, unless they unload more than once. */
export function cellCycles(
  program: TesterProgram,
  [from, to]: StepRange,
  signal: number,
  cell: number,
): number[] {
  const scanOut = scanOutsOf(program).get(signal);
  const cycles: number[] = [];
  for (let shift = from; scanOut && shift < to; shift++) {
    const { role, firstCycle, pass = 0 } = program.steps[shift];
    const cycle = firstCycle + cell - pass - scanOut.lead;
    if (role !== 'shift' || cycle < cycleOfStep(program, from) || cycle >= cycleOfStep(program, to)) continue;
    const isWithin = cycle >= firstCycle && cycle < cycleOfStep(program, shift + 1);
    const index = isWithin ? shift : stepIndexAt(program, cycle);
    const isCompared = expectedIn(program, program.steps[index], { cycle, signal }) !== undefined;
    if (isCompared && cellIn(program, index, cycle, scanOut) === cell && !cycles.includes(cycle))
      cycles.push(cycle);
  }
  return cycles;
}

/** More compares of one pin in one pattern than this are not told apart. */
const MAX_MEASURES = 1000;

/** The cycles in which these steps compare the pin, other than as a chain's cells. */
export function measureCycles(program: TesterProgram, [from, to]: StepRange, signal: number): number[] {
  const scanOut = scanOutsOf(program).get(signal);
  const cycles: number[] = [];
  for (let index = from; index < to; index++) {
    const step = program.steps[index];
    const varies = step.streams.some((stream) => stream.signal === signal);
    if (scanOut && step.role === 'shift') continue;
    for (let cycle = step.firstCycle; cycle < step.firstCycle + step.cycles; cycle++) {
      const isCompared = expectedIn(program, step, { cycle, signal }) !== undefined;
      if ((!isCompared && !varies) || cycles.length === MAX_MEASURES) break;
      if (isCompared && !(scanOut && cellIn(program, index, cycle, scanOut) !== undefined))
        cycles.push(cycle);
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
  const scanOut = scanOutsOf(program).get(signal);
  const cell = scanOut && cellIn(program, stepIndexAt(program, cycle), cycle, scanOut);
  return cell === undefined ? { pattern } : { pattern, chain: scanOut?.chain, cell };
}

/** Such as `chain 1, cell 165` or `addr[3]`. */
export function describeBit(program: TesterProgram, bit: TesterBit): string {
  const { chain, cell } = nameBit(program, bit);
  return chain ? `${chainName(chain.name)}, cell ${cell}` : program.signals[bit.signal].name;
}
