/** Works out where a log could not have recorded a failure. When in doubt, a bit is unknown, not passing. */
import type { LoggedRun, Section } from '../../formats/logs/failLog.ts';
import type { Failure, Unrecorded } from '../die.ts';
import type { TesterProgram } from '../program.ts';
import { cycleOfStep, nameBit, patternIndexAt } from '../testerBits.ts';
import type { Alignment } from './locate.ts';
import type { ProgramIndex } from './programIndex.ts';

/** Pins that all stop at the same count, at least this, are taken to have a memory each. */
const SMALLEST_PIN_MEMORY = 4;
const EVERY = Number.POSITIVE_INFINITY;

export function patternStart(program: TesterProgram, cycle: number): number {
  const pattern = program.patterns[patternIndexAt(program, cycle)];
  return pattern ? cycleOfStep(program, pattern.ownStep) : 0;
}

/** `failures` are the run's, in tester order. */
export function unrecordedOf(index: ProgramIndex, run: LoggedRun, failures: readonly Failure[], alignment: Alignment): Unrecorded[] {
  const endCycle = index.program.cycles;
  const ranges = unapplied(index, run, alignment);
  if (run.lastCycle !== undefined) ranges.push({ firstCycle: Math.max(0, run.lastCycle + alignment.cycle + 1), endCycle });
  if (run.isCut) ranges.push(...pastLastFailure(index, run, failures.at(-1)));

  const cutPins = run.cutPins.map((name) => index.pins.get(name));
  // A name that the patterns do not have could be any pin's.
  if (cutPins.includes(undefined)) ranges.push({ firstCycle: failures[0]?.cycle ?? 0, endCycle });
  for (const signal of new Set([...cutPins, ...(run.isCut ? evenlyCut(failures) : [])])) {
    const last = failures.findLast((failure) => failure.signal === signal);
    if (signal !== undefined) ranges.push({ firstCycle: last ? last.cycle + 1 : 0, endCycle, signal });
  }
  for (const signal of run.maskedPins.map((name) => index.pins.get(name)))
    if (signal !== undefined) ranges.push({ firstCycle: 0, endCycle, signal });
  return ranges.filter((range) => range.firstCycle < range.endCycle);
}

/** The patterns past the last that each section applied. */
function unapplied(index: ProgramIndex, run: LoggedRun, alignment: Alignment): Unrecorded[] {
  const { program, hasChainSection } = index;
  const { chain, scan } = run.lastPattern;
  // A tester that stops at a failed chain test writes no scan section.
  const isStopped = scan === undefined && run.failures.some(({ section }) => section === 'chain');
  const last: Record<Section, number> = { chain: chain ?? EVERY, scan: scan ?? EVERY };
  if (isStopped && hasChainSection) last.scan = -EVERY;
  else if (isStopped && last.chain !== EVERY) last.scan = last.chain;
  else if (isStopped) last.scan = run.failures.reduce((most, { pattern = 0 }) => Math.max(most, pattern), 0);

  const ranges: { firstCycle: number; endCycle: number }[] = [];
  for (const { section, number, ownStep, endStep } of program.patterns) {
    if (number <= last[section] + alignment.pattern) continue;
    const [firstCycle, endCycle] = [cycleOfStep(program, ownStep), cycleOfStep(program, endStep)];
    const previous = ranges.at(-1);
    if (previous?.endCycle === firstCycle) previous.endCycle = endCycle;
    else ranges.push({ firstCycle, endCycle });
  }
  return ranges;
}

/**
 * A log by cycle stops in tester order, perhaps within a cycle. A log by pattern may list a pattern's outputs and
 * chains in any order, so in its last pattern only the earlier cells of the chain that it ends on have passed.
 */
function pastLastFailure(index: ProgramIndex, run: LoggedRun, last: Failure | undefined): Unrecorded[] {
  const { program } = index;
  const endCycle = program.cycles;
  if (!last || run.failures[0].cycle !== undefined) return [{ firstCycle: last?.cycle ?? 0, endCycle }];
  const firstCycle = patternStart(program, last.cycle);
  const { cell } = nameBit(program, last);
  const isAscending = run.failures.at(-1)?.line === last.line;
  if (cell === undefined || !isAscending) return [{ firstCycle, endCycle }];
  const unload = last.cycle - cell;
  const otherChains = [...index.chainOfSignal.keys()].filter((signal) => signal !== last.signal);
  return [
    { firstCycle, endCycle: unload },
    ...otherChains.map((signal) => ({ firstCycle: unload, endCycle: last.cycle, signal })),
    { firstCycle: last.cycle, endCycle },
  ];
}

function evenlyCut(failures: readonly Failure[]): number[] {
  const counts = new Map<number, number>();
  for (const { signal } of failures) counts.set(signal, (counts.get(signal) ?? 0) + 1);
  const [count, other] = new Set(counts.values());
  return counts.size > 1 && other === undefined && count >= SMALLEST_PIN_MEMORY ? [...counts.keys()] : [];
}
