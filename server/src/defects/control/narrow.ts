/**
 * Narrows control defects down against ever more of the log. A flip-flop that is never clocked holds one unknown bit
 * for the whole test, so those bits are solved for as well.
 */

import { COST_PER_BIT } from '../../diagnosis/evidence/change.ts';
import type { DieEvidence } from '../../diagnosis/evidence/dieEvidence.ts';
import { groupBy } from '../../formats/grouping.ts';
import { logSequence } from '../../formats/logMath.ts';
import { scramble } from '../../formats/random.ts';
import { type SimulatedTest, testerBit } from '../../simulation/blocks/simulatedTest.ts';
import type { Tally } from '../../simulation/cycles/cycleKernel.ts';
import { PULSES, shiftSignalsOf } from '../../simulation/cycles/shiftSignals.ts';
import type { ControlDefect, PowerUpBit } from '../../simulation/defect.ts';
import { DEFECTS_PER_RUN, endOfFirstUnload, type Outcomes, type Tried, tryDefects } from './trial.ts';

/** Each stage ends once the log has had so many failures. */
const FAILURES_BY_STAGE = [40, 500, Number.POSITIVE_INFINITY];
/** A candidate may get this many bits wrong, and beside other defects this share of the failures more. */
const STRAY_BITS = 2;
const LEFT_TO_OTHERS = 0.3;
const MOST_FOR_UNSURE_BITS = 12;
const MAX_SURVIVORS = 120;
/** Of sets of candidates that give the same outputs. */
const SOLVED_TOGETHER = 3;
const MAX_SOLVED = 9;
/** The gate evaluations that a stage may spend on solving rivals, and about how many runs that takes. */
const SPARE_WORK = 5e6;
const RUNS_TO_SOLVE = 4;
const MAX_ROUNDS = 8;
/** A candidate that is still far from the log is given up when a round gains less than this share. */
const LEAST_GAIN = 0.15;
const MAX_PAIRED_BITS = 32;
/** Most of the cycle kernel's gates are buffers, and cheaper than a step of the budget. */
const GATES_PER_STEP = 3;

/** A bit at X is a coin toss. */
const costOf = ({ tally }: Tried): number =>
  COST_PER_BIT * (tally.unexplained + tally.mispredicted) +
  Math.LN2 * (tally.unsureFailed + tally.unsurePassed);

/** Whether the bits that it leaves at X cost so little that it could rival an exact fit. */
const isFirm = ({ tally }: Tried): boolean =>
  -logSequence(tally.unsureFailed, tally.unsurePassed, 1, 1) < MOST_FOR_UNSURE_BITS;

const cheapestFirst = (results: readonly Tried[]): Tried[] =>
  results.toSorted((a, b) => costOf(a) - costOf(b));

const together = (first: Tally, second: Tally): Tally => ({
  unexplained: first.unexplained + second.unexplained,
  mispredicted: first.mispredicted + second.mispredicted,
  unsureFailed: first.unsureFailed + second.unsureFailed,
  unsurePassed: first.unsurePassed + second.unsurePassed,
  hash: scramble(first.hash) ^ second.hash,
});

export class Narrowing {
  private endCycle = 0;
  private work = 0;
  private workOfLastRun = 0;

  constructor(
    private readonly evidence: DieEvidence,
    private readonly test: SimulatedTest,
  ) {}

  /** Sets of defects that give the same outputs, best first. Another cause leaves only `leftByRival` bits wrong. */
  run(candidates: readonly ControlDefect[], leftByRival: number): Tried[][] {
    const { die, subject } = this.evidence;
    const failures = die.results
      .filter(({ test }) => test === this.test.index)
      .flatMap((result) => result.failures);
    const endCycles = subject.tests.map((test) =>
      this.evidence.tests.includes(test) ? endOfEvidence(test) : 0,
    );
    let survivors = candidates.map(
      (defect): ControlDefect => ({ ...defect, endCycles, powerUpTest: this.test.index }),
    );
    let results: Tried[] = [];
    const ends = FAILURES_BY_STAGE.map((count) =>
      Math.min(endCycles[this.test.index], (failures[count]?.cycle ?? Number.POSITIVE_INFINITY) + 1),
    );
    // Most candidates are refuted by the first unload, whether or not it failed.
    const isCrowded = candidates.length > DEFECTS_PER_RUN && endOfFirstUnload(this.test) < ends[0];
    const stages = [...new Set(isCrowded ? [endOfFirstUnload(this.test), ...ends] : ends)];
    for (const endCycle of stages) {
      this.endCycle = endCycle;
      const seen = failures.filter(({ cycle }) => cycle < endCycle).length;
      const allowed = STRAY_BITS + Math.min(leftByRival, LEFT_TO_OTHERS * seen);
      const fits = ({ tally }: Tried): boolean => tally.unexplained + tally.mispredicted <= allowed;
      const solves = endCycle >= ends[0];
      results = cheapestFirst(this.try(survivors, solves));
      // Bits that were solved on less of the log may need another look before they are judged.
      if (solves)
        results = this.solveLeaders(
          results.filter((result) => fits(result) || result.defect.powerUp),
          fits,
        );
      const mayRival = (result: Tried): boolean => !solves || leftByRival > 0 || isFirm(result);
      results = results
        .filter((result) => fits(result) && mayRival(result))
        .slice(0, endCycle >= ends[1] ? MAX_SURVIVORS : undefined);
      survivors = results.map(({ defect }) => defect);
    }
    for (const other of this.evidence.tests.filter((test) => test !== this.test && test.model.wiring)) {
      const further = this.try(survivors, false, other, endCycles[other.index]);
      results = results.map((result, index) => ({
        ...result,
        tally: together(result.tally, further[index].tally),
      }));
    }
    return [...groupBy(cheapestFirst(results), ({ tally }) => tally.hash).values()];
  }

  private try(
    defects: readonly ControlDefect[],
    findsFrozen = false,
    test = this.test,
    endCycle = this.endCycle,
  ): Tried[] {
    const { evidence } = this;
    const outcomeOf: Outcomes = ({ block, compare, lane }) => test.evidence[block].outcome(compare, lane);
    const results = tryDefects(evidence.subject.circuit, test, defects, endCycle, outcomeOf, {
      findsFrozen,
    });
    const work = results.reduce((sum, result) => sum + result.work, 0);
    this.work += work;
    if (work > 0) this.workOfLastRun = work / Math.ceil(defects.length / DEFECTS_PER_RUN);
    evidence.checkpoint(work / GATES_PER_STEP);
    return results;
  }

  /** Best first. Those that are left at X may be right too, so more are solved while that is cheap. */
  private solveLeaders(results: readonly Tried[], fits: (result: Tried) => boolean): Tried[] {
    const sets = [...groupBy(results, ({ tally, frozen }) => `${tally.hash} ${frozen}`).values()];
    const open = sets.filter(([first]) => first.frozen.length > 0 && costOf(first) > 0);
    const solved: Tried[] = [];
    const isExact = (result: Tried): boolean => costOf(result) === 0;
    const start = this.work;
    while (solved.length < open.length) {
      const leaders = open.slice(solved.length, solved.length + SOLVED_TOGETHER).map(([first]) => first);
      const isCheap = this.work - start + this.workOfLastRun * RUNS_TO_SOLVE < SPARE_WORK;
      const isNeeded =
        solved.length === 0 ? !results.some(isExact) : solved.length < MAX_SOLVED && !solved.some(fits);
      if (!isCheap && !isNeeded) break;
      solved.push(...this.solve(leaders, fits));
    }
    const signals = shiftSignalsOf(this.evidence.subject.circuit, this.test);
    const all = sets.flatMap((set) => {
      const better = solved[open.indexOf(set)];
      if (!better || costOf(better) > costOf(set[0])) return set;
      const { tally, defect } = better;
      // Bits that are clocked move on from their first values, so a fit so far may be luck. X stays as a fallback.
      const fallbacks = set.filter((one) => !one.defect.powerUp && signals[one.defect.site.net] !== PULSES);
      return [
        ...set.map((one) => ({ ...one, tally, defect: { ...one.defect, powerUp: defect.powerUp } })),
        ...fallbacks,
      ];
    });
    const keyOf = ({ defect: { site, behaviour }, tally }: Tried): string =>
      `${site.net} ${site.pin} ${behaviour} ${tally.hash}`;
    return cheapestFirst([...groupBy(all, keyOf).values()].map(([first]) => first));
  }

  /** Flips each bit alone, then several of those that helped, until nothing gains. */
  private solve(leaders: readonly Tried[], fits: (result: Tried) => boolean): Tried[] {
    const flipping = (defect: ControlDefect, bits: readonly number[]): ControlDefect => ({
      ...defect,
      powerUp: defect.powerUp?.map((bit, index) =>
        bits.includes(index) ? { ...bit, value: bit.value ? 0 : 1 } : bit,
      ),
    });
    const tryEach = (lists: readonly ControlDefect[][]): Tried[][] => {
      const results = this.try(lists.flat());
      return lists.map(({ length }) => results.splice(0, length));
    };
    const solved = [...leaders];
    let open = leaders.map(({ defect, frozen }, index) => {
      const powerUp = defect.powerUp ?? frozen.map((state): PowerUpBit => ({ state, value: 0 }));
      return { index, defect: { ...defect, powerUp } as ControlDefect };
    });
    for (let round = 1; open.length > 0; round++) {
      const singles = tryEach(
        open.map(({ defect }) => [
          defect,
          ...(defect.powerUp ?? []).map((_, bit) => flipping(defect, [bit])),
        ]),
      );
      for (const [at, { index }] of open.entries()) solved[index] = withGuesses(singles[at]);
      if (round === MAX_ROUNDS) break;
      const least = Math.min(...solved.map(costOf));
      const moves = singles.map((results) => movesAfter(results, least));
      const moved = tryEach(moves.map((list, at) => list.map((bits) => flipping(open[at].defect, bits))));
      open = open.flatMap(({ index }, at) => {
        const [best] = cheapestFirst(moved[at]);
        const bar = costOf(solved[index]) * (best && fits(best) ? 1 : 1 - LEAST_GAIN);
        return best && costOf(best) < bar ? [{ index, defect: best.defect }] : [];
      });
    }
    return solved;
  }
}

/** The sets of bits to flip together, given the outcome of flipping none and of flipping each. */
function movesAfter([base, ...flips]: readonly Tried[], leastCost: number): number[][] {
  const ranked = cheapestFirst(flips.filter(({ tally }) => tally.hash !== base.tally.hash));
  const bits = ranked.map((flip) => flips.indexOf(flip));
  const helping = ranked.filter((flip) => costOf(flip) < costOf(base)).length;
  if (helping > 0) return bits.slice(0, helping).map((_, last) => bits.slice(0, last + 1));
  // Two bits behind one XOR, or one gate, may help only together.
  if (costOf(base) > leastCost || base.tally.unexplained + base.tally.mispredicted === 0) return [];
  const paired = [...new Set([...bits, ...flips.keys()])];
  return paired
    .slice(0, MAX_PAIRED_BITS)
    .flatMap((first, index) => paired.slice(0, index).map((second) => [first, second]));
}

function withGuesses([base, ...flips]: readonly Tried[]): Tried {
  const powerUp = base.defect.powerUp?.map((bit, index) => ({
    ...bit,
    isGuess: flips[index].tally.hash === base.tally.hash,
  }));
  return { ...base, defect: { ...base.defect, powerUp } };
}

/** One past the last cycle in which the log shows a bit to have passed or failed. */
function endOfEvidence({ lanes, model, evidence }: SimulatedTest): number {
  for (const { block, lane } of lanes.toReversed()) {
    for (let compare = model.blocks[block].compares.count - 1; compare >= 0; compare--) {
      if (evidence[block].outcome(compare, lane) !== 'unknown')
        return testerBit(model.blocks[block], compare, lane).cycle + 1;
    }
  }
  return 0;
}
