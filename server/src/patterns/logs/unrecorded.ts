/** Works out where a log could not have recorded a failure. When in doubt, a bit is unknown, not passing. */
import { NONE } from '../../design/circuit.ts';
import type { LoggedRun, Section } from '../../formats/logs/failLog.ts';
import type { Failure, TesterBit, Unrecorded } from '../die.ts';
import type { TesterProgram } from '../program.ts';
import { cycleOfStep, nameBit } from '../testerBits.ts';
import type { Alignment } from './locate.ts';
import type { ProgramIndex } from './programIndex.ts';

/** Pins that all stop at the same count, at least this, are taken to have a memory each. */
const SMALLEST_PIN_MEMORY = 4;
const EVERY = Number.POSITIVE_INFINITY;

/** `failures` are the run's, in tester order. */
export function unrecordedOf(
  index: ProgramIndex,
  run: LoggedRun,
  failures: readonly Failure[],
  alignment: Alignment,
): Unrecorded[] {
  const endCycle = index.program.cycles;
  const ranges = unapplied(index, run, alignment);
  if (run.lastCycle !== undefined)
    ranges.push({ firstCycle: Math.max(0, run.lastCycle + alignment.cycle + 1), endCycle });
  if (run.isCut) {
    const [last, lastLogged] = [failures.at(-1), run.failures.at(-1)];
    ranges.push(
      ...pastLastFailure(
        index.program,
        last,
        lastLogged?.cycle === undefined,
        lastLogged?.line === last?.line,
      ),
    );
  }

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
  const isStopped = scan === undefined && chain !== undefined && run.failures.length > 0;
  const last: Record<Section, number> = { chain: chain ?? (scan === -1 ? -1 : EVERY), scan: scan ?? EVERY };
  if (isStopped && hasChainSection) last.scan = -EVERY;
  else if (isStopped && last.chain !== EVERY) last.scan = last.chain;
  else if (isStopped) last.scan = run.failures.reduce((most, { pattern = 0 }) => Math.max(most, pattern), 0);

  const isWhole = (section: Section): boolean =>
    index.highestNumber[section] <= last[section] + alignment.pattern;
  if (isWhole('chain') && isWhole('scan')) return [];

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
export function pastLastFailure(
  program: TesterProgram,
  last: TesterBit | undefined,
  isByPattern: boolean,
  endsTheLog = true,
): Unrecorded[] {
  const endCycle = program.cycles;
  if (!last || !isByPattern) return [{ firstCycle: last?.cycle ?? 0, endCycle }];
  const { pattern, cell } = nameBit(program, last);
  const firstCycle = cycleOfStep(program, program.patterns[pattern].ownStep);
  if (cell === undefined || !endsTheLog) return [{ firstCycle, endCycle }];
  const unload = last.cycle - cell;
  const otherChains = program.chains.filter(({ scanOut }) => scanOut !== last.signal && scanOut !== NONE);
  return [
    { firstCycle, endCycle: unload },
    ...otherChains.map(({ scanOut }) => ({ firstCycle: unload, endCycle: last.cycle, signal: scanOut })),
    { firstCycle: last.cycle, endCycle },
  ];
}

function evenlyCut(failures: readonly Failure[]): number[] {
  const counts = new Map<number, number>();
  for (const { signal } of failures) counts.set(signal, (counts.get(signal) ?? 0) + 1);
  const [count, other] = new Set(counts.values());
  return counts.size > 1 && other === undefined && count >= SMALLEST_PIN_MEMORY ? [...counts.keys()] : [];
}
