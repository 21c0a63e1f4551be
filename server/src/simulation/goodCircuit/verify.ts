/** Checks the good circuit against every expected value. Bits that it does not reproduce are never evidence. */

import { inTesterOrder, type TesterBit } from '../../patterns/die.ts';
import { WORDS_PER_RAIL, WORDS_PER_SIGNAL } from '../../patterns/model.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import { stepIndexAt } from '../../patterns/testerBits.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { BlockEvidence } from '../blocks/blockEvidence.ts';
import type { BlockSimulator } from '../blocks/blockSimulator.ts';
import { type SimulatedTest, testerBit } from '../blocks/simulatedTest.ts';

export interface TestCheck {
  readonly patterns: number;
  readonly compared: number;
  /** Expected values that the good circuit contradicts. */
  readonly mismatches: number;
  /** Expected values that it leaves at X. */
  readonly unknowns: number;
}

export interface Verification {
  readonly check: TestCheck;
  readonly problems: readonly Problem[];
  /** The mismatches, without those that are a known habit of the pattern writer. */
  readonly contradicted: number;
  /** Whether the netlist or library may be at fault, rather than a known habit of the pattern writer. */
  readonly isSuspicious: boolean;
}

/** Up to this share of the expected values may be masked; more means that the files do not belong together. */
const FEW_MISMATCHES = 0.002;
const FEW_UNKNOWNS = 0.25;

interface Tally {
  count: number;
  first?: TesterBit & { readonly pattern: number };
  readonly bySignal: Map<number, number>;
}

/** With `masksAll`, it is an error only if no expected value is left. */
export function verify(test: SimulatedTest, masksAll = false): Verification {
  const [fillers, wrong, unsure]: Tally[] = [0, 1, 2].map(() => ({ count: 0, bySignal: new Map() }));
  forEachMiss(test, (miss, { block }, compare, lane) => {
    const tally = { filler: fillers, wrong, unsure }[miss];
    const bit = testerBit(block, compare, lane);
    tally.count++;
    tally.bySignal.set(bit.signal, (tally.bySignal.get(bit.signal) ?? 0) + 1);
    if (!tally.first || inTesterOrder(bit, tally.first) < 0)
      tally.first = { ...bit, pattern: block.pattern[lane] };
  });
  const compared = test.evidence.reduce((sum, evidence) => sum + evidence.compared, 0);

  const { program } = test;
  const mismatches = fillers.count + wrong.count;
  const isMasked = masksAll && mismatches + unsure.count < compared;
  const tooWrong = wrong.count > FEW_MISMATCHES * compared;
  const tooUnsure = unsure.count > FEW_UNKNOWNS * compared;
  const problems: Problem[] = [];
  const report = (tally: Tally, isTooMany: boolean, what: string, advice: string): void => {
    if (!tally.first) return;
    const { file, line, number } = program.patterns[tally.first.pattern];
    const message = `The good circuit ${what} ${tally.count} of ${compared} expected values, first in pattern ${number}, ${whereMostly(program, tally)}. ${advice}`;
    if (!isTooMany) problems.push({ file, line, severity: 'warning', message });
    else if (isMasked)
      problems.push({
        file,
        line,
        severity: 'warning',
        message: `${message} They are masked, as "maskMismatches" asks.`,
      });
    else {
      const remedy = {
        kind: 'set-test-option',
        test: test.index,
        key: 'maskMismatches',
        value: true,
      } as const;
      const wayOn = ' To go on without these bits, set "maskMismatches" on the test.';
      problems.push({
        file,
        line,
        severity: 'error',
        ...(masksAll ? { message } : { message: message + wayOn, remedy }),
      });
    }
  };
  const masked = 'They are masked, and not used in diagnosis.';
  report(wrong, tooWrong, 'contradicts', tooWrong ? likelyCause(program, wrong, compared) : masked);
  report(
    fillers,
    false,
    'contradicts',
    `The patterns expect one fixed value on that scan-out during every capture. ${masked}`,
  );
  const xAdvice =
    'Look for black boxes, inputs that the patterns do not drive, chains that do not shift, or a signature register (MISR), which carries over between patterns and can tell only pass or fail.';
  report(unsure, tooUnsure, 'gives X for', tooUnsure ? xAdvice : masked);
  const check = { patterns: program.patterns.length, compared, mismatches, unknowns: unsure.count };
  return {
    check,
    problems,
    contradicted: wrong.count,
    isSuspicious: !isMasked && (wrong.count > 0 || tooUnsure),
  };
}

export function contradictedBits(test: SimulatedTest): { wrong: TesterBit[]; fillers: TesterBit[] } {
  const [wrong, fillers]: TesterBit[][] = [[], []];
  forEachMiss(test, (miss, { block }, compare, lane) => {
    if (miss !== 'unsure') (miss === 'wrong' ? wrong : fillers).push(testerBit(block, compare, lane));
  });
  return { wrong, fillers };
}

/** Also stops the columns of fillers from being evidence. */
function forEachMiss(
  test: SimulatedTest,
  visit: (
    miss: 'filler' | 'wrong' | 'unsure',
    simulator: BlockSimulator,
    compare: number,
    lane: number,
  ) => void,
): void {
  for (const evidence of test.evidence) {
    const { simulator } = evidence;
    if (evidence.unknowns > 0)
      evidence.forEachUnreproduced('unsure', (compare, lane) => visit('unsure', simulator, compare, lane));
    if (evidence.mismatches === 0) continue;
    const isFiller = new Map<number, boolean>();
    evidence.forEachUnreproduced('wrong', (compare, lane) => {
      if (!isFiller.has(compare)) isFiller.set(compare, isFillerColumn(test.program, evidence, compare));
      visit(isFiller.get(compare) ? 'filler' : 'wrong', simulator, compare, lane);
    });
    for (const [compare, filler] of isFiller) if (filler) evidence.distrust(compare);
  }
}

/** Some generators write the same value for a scan-out in every capture, whatever it carries. */
function isFillerColumn(program: TesterProgram, { simulator }: BlockEvidence, compare: number): boolean {
  const { compares, chunks, firstCycle } = simulator.block;
  if (!program.chains.some((chain) => chain.scanOut === compares.signal[compare])) return false;
  const cycle = firstCycle[0] + compares.cycle[compare];
  if (program.steps[stepIndexAt(program, cycle)].role !== 'capture') return false;
  let expectsOne = 0;
  let expectsZero = 0;
  for (let word = 0; word < chunks * WORDS_PER_RAIL; word++) {
    const at = ((word >> 2) * compares.count + compare) * WORDS_PER_SIGNAL + (word & 3);
    expectsOne |= ~compares.values[at + WORDS_PER_RAIL];
    expectsZero |= ~compares.values[at];
  }
  return expectsOne === 0 || expectsZero === 0;
}

function whereMostly(program: TesterProgram, { bySignal }: Tally): string {
  const names = [...bySignal].sort((a, b) => b[1] - a[1]).map(([signal]) => program.signals[signal].name);
  return names.length <= 3 ? `on ${names.join(', ')}` : `on ${names.length} pins, most on ${names[0]}`;
}

function likelyCause(program: TesterProgram, wrong: Tally, compared: number): string {
  const chain = program.chains.find(({ scanOut }) => wrong.bySignal.get(scanOut) === wrong.count);
  if (chain && program.chains.length > 1) {
    return `Only chain "${chain.name}" disagrees: check its order and inversions against the netlist.`;
  }
  return wrong.count > 0.3 * compared
    ? 'That is no better than chance: the patterns are probably for another netlist, or another scan order.'
    : "Check the library's functions, and that the netlist is the version for which the patterns were made.";
}
