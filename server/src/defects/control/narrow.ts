/** Narrows control defects down against ever more of the log, solving on the way for the bits that the die woke with. */

import { COST_PER_BIT } from '../../diagnosis/evidence/change.ts';
import type { DieEvidence } from '../../diagnosis/evidence/dieEvidence.ts';
import { except, groupBy } from '../../formats/grouping.ts';
import { logSequence } from '../../formats/logMath.ts';
import { Random, scramble } from '../../formats/random.ts';
import type { TesterBit } from '../../patterns/die.ts';
import { type SimulatedTest, testerBit } from '../../simulation/blocks/simulatedTest.ts';
import type { Tally } from '../../simulation/cycles/cycleKernel.ts';
import { PULSES, shiftSignalsOf } from '../../simulation/cycles/shiftSignals.ts';
import type { ControlDefect, PowerUpBit } from '../../simulation/defect.ts';
import { storageRolesOf } from './powerUp/frozen.ts';
import { type Solution, solvePowerUps } from './powerUp/solve.ts';
import {
  cheapestFirst,
  costOf,
  DEFECTS_PER_RUN,
  endOfFirstUnload,
  type Outcomes,
  type TrialOptions,
  type Tried,
  tryDefects,
  wrongIn,
} from './trial.ts';

/** Each stage ends once the log has had so many failures. */
const FAILURES_BY_STAGE = [40, 500, Number.POSITIVE_INFINITY];
/** A candidate may get this many bits wrong, and beside other defects this share of the failures more. */
const STRAY_BITS = 2;
const LEFT_TO_OTHERS = 0.3;
/** A candidate that is this far behind the best waits, in case the best comes to leave more than this share wrong. */
const FAR_BEHIND = 8 * COST_PER_BIT;
const LEFT_BY_LEADER = 0.1;
const MOST_FOR_UNSURE_BITS = 12;
const MAX_SURVIVORS = 120;
/** A batch has at least so many sets of candidates that give the same outputs, and more while its run has lanes. */
const SOLVED_TOGETHER = 3;
const MAX_BATCHES = 4;
const STATES_TRIED = 4;
/** The steps of the budget that a stage may spend on solving rivals, and about how many runs that takes. */
const SPARE_WORK = 3e6;
const RUNS_TO_SOLVE = 4;
/** The steps that a stage may spend on power-up states while no candidate fits exactly. */
const PERSISTENT_WORK = 6e7;
/** No solving starts after about half of the budget, so that enough is left to weigh what has been found. */
const SOLVING_STEPS_PER_UNIT = 15_000;

/** Which candidates each pass follows through the whole log, which is dear. A pass runs only if those before it failed. */
const PASSES = ['sure leaders', 'leaders', 'all'] as const;
type Pass = (typeof PASSES)[number];

export interface Candidates {
  readonly likely: readonly ControlDefect[];
  /** Tried only if nothing else accounts for the log. */
  readonly unlikely: readonly ControlDefect[];
}

/** Whether the bits that it leaves at X cost so little that it could rival an exact fit. */
const isFirm = ({ tally }: Tried): boolean =>
  -logSequence(tally.unsureFailed, tally.unsurePassed, 1, 1) < MOST_FOR_UNSURE_BITS;

/** The bits that it gets wrong, and the failures that it only leaves at X. */
const leftBy = ({ tally }: Tried): number => wrongIn(tally) + tally.unsureFailed;

const together = (first: Tally, second: Tally): Tally => ({
  unexplained: first.unexplained + second.unexplained,
  mispredicted: first.mispredicted + second.mispredicted,
  unsureFailed: first.unsureFailed + second.unsureFailed,
  unsurePassed: first.unsurePassed + second.unsurePassed,
  hash: scramble(first.hash) ^ second.hash,
});

function distinct(results: readonly Tried[]): Tried[] {
  const keyOf = ({ defect: { site, behaviour }, tally }: Tried): string =>
    `${site.net} ${site.pin} ${behaviour} ${tally.hash}`;
  return cheapestFirst([...groupBy(results, keyOf).values()].map(([first]) => first));
}

function nextBatch(leaders: readonly Tried[]): Tried[] {
  let lanes = 0;
  return leaders.filter(({ frozen }, index) => {
    lanes += frozen.length + 1;
    return index < SOLVED_TOGETHER || lanes <= DEFECTS_PER_RUN;
  });
}

export class Narrowing {
  private readonly failures: readonly TesterBit[];
  private readonly endCycles: readonly number[];
  /** Of the present stage: where it ends, and the most wrong bits with which a candidate fits. */
  private endCycle = 0;
  private allowed = 0;
  private work = 0;
  private workOfLastRun = 0;
  private readonly mostWorkToSolve: number;

  /** Another cause leaves only `leftByRival` bits wrong. */
  constructor(
    private readonly evidence: DieEvidence,
    private readonly test: SimulatedTest,
    private readonly leftByRival: number,
  ) {
    this.mostWorkToSolve = evidence.budget.units * SOLVING_STEPS_PER_UNIT;
    const results = evidence.die.results.filter((result) => result.test === test.index);
    this.failures = results.flatMap((result) => result.failures);
    this.endCycles = evidence.subject.tests.map((one) =>
      evidence.tests.includes(one) ? endOfEvidence(one) : 0,
    );
  }

  /** Sets of defects that give the same outputs, best first. */
  run({ likely, unlikely }: Candidates): Tried[][] {
    const { endCycles, test } = this;
    const onThisDie = (defect: ControlDefect): ControlDefect => ({
      ...defect,
      endCycles,
      powerUpTest: test.index,
    });
    let results: Tried[] = [];
    const isExplained = (): boolean =>
      Math.min(this.leftByRival, ...results.map(leftBy)) <= LEFT_BY_LEADER * this.failures.length;
    let [next, waiting] = [likely.map(onThisDie), unlikely.map(onThisDie)];
    for (const pass of PASSES) {
      results = distinct([...results, ...this.throughStages(next, pass, waiting)]);
      if (isExplained()) break;
      [next, waiting] = [waiting, []];
    }
    for (const other of this.evidence.tests.filter((one) => one !== test && one.model.wiring)) {
      const survivors = results.map(({ defect }) => defect);
      const further = this.try(survivors, {}, other, endCycles[other.index]);
      results = results.map((result, index) => ({
        ...result,
        tally: together(result.tally, further[index].tally),
      }));
    }
    return [...groupBy(cheapestFirst(results), ({ tally }) => tally.hash).values()];
  }

  /** Adds to `waiting` the candidates that the pass does not follow to the end. */
  private throughStages(candidates: readonly ControlDefect[], pass: Pass, waiting: ControlDefect[]): Tried[] {
    const { failures, test, leftByRival } = this;
    const ends = FAILURES_BY_STAGE.map((count) =>
      Math.min(this.endCycles[test.index], (failures[count]?.cycle ?? Number.POSITIVE_INFINITY) + 1),
    );
    // Most candidates are refuted by the first unload, whether or not it failed.
    const isCrowded = candidates.length > DEFECTS_PER_RUN && endOfFirstUnload(test) < ends[0];
    let survivors = candidates;
    let results: Tried[] = [];
    for (const endCycle of new Set(isCrowded ? [endOfFirstUnload(test), ...ends] : ends)) {
      const seen = failures.filter(({ cycle }) => cycle < endCycle).length;
      this.endCycle = endCycle;
      this.allowed = STRAY_BITS + Math.min(leftByRival, LEFT_TO_OTHERS * seen);
      const solves = endCycle >= ends[0];
      results = cheapestFirst(this.try(survivors, { findsFrozen: solves, mostWrong: this.allowed }));
      const [unsolved] = results;
      // Bits that were solved on less of the log may need another look before they are judged.
      if (solves)
        results = this.solveLeaders(results.filter((result) => this.fits(result) || result.defect.powerUp));
      results = results
        .filter((result) => this.fits(result) && (!solves || leftByRival > 0 || isFirm(result)))
        .slice(0, endCycle >= ends[1] ? MAX_SURVIVORS : undefined);
      const [leader] = results;
      if (pass !== 'all' && solves && leader && (endCycle < ends[2] || costOf(leader) === 0)) {
        // What ties with the leader before that is solved may also tie afterwards.
        const isNew = endCycle < ends[2] && !unsolved.defect.powerUp;
        const bar = Math.max(costOf(leader), isNew ? costOf(unsolved) : 0) + FAR_BEHIND;
        const mustBeSure = pass === 'sure leaders' && endCycle >= ends[1] && endCycle < ends[2];
        const goesOn = (result: Tried): boolean =>
          costOf(result) <= bar && (!mustBeSure || leftBy(result) <= this.allowed);
        waiting.push(...results.filter((result) => !goesOn(result)).map(({ defect }) => defect));
        results = results.filter(goesOn);
      }
      survivors = results.map(({ defect }) => defect);
    }
    // X fits far more logs than a few held bits can, so it is no stand-in for solving them.
    return results.filter((result) => result.defect.powerUp || isFirm(result) || !this.holdsBits(result));
  }

  private fits({ tally }: Tried): boolean {
    return wrongIn(tally) <= this.allowed;
  }

  /** Whether its frozen bits are never clocked. Others move on from their first values. */
  private holdsBits({ defect, frozen }: Tried): boolean {
    const signals = shiftSignalsOf(this.evidence.subject.circuit, this.test);
    return frozen.length > 0 && signals[defect.site.net] === PULSES;
  }

  private try(
    defects: readonly ControlDefect[],
    options: TrialOptions,
    test = this.test,
    endCycle = this.endCycle,
  ): Tried[] {
    const { evidence } = this;
    const outcomeOf: Outcomes = ({ block, compare, lane }) => test.evidence[block].outcome(compare, lane);
    const before = this.work;
    const spend = (work: number): void => {
      this.work += work;
      evidence.checkpoint(work);
    };
    const { circuit } = evidence.subject;
    const results = tryDefects(circuit, test, defects, endCycle, outcomeOf, { ...options, spend });
    if (defects.length > 0)
      this.workOfLastRun = (this.work - before) / Math.ceil(defects.length / DEFECTS_PER_RUN);
    return results;
  }

  /** Best first. Those that are left at X may be right too, so more are solved while that is cheap. */
  private solveLeaders(results: readonly Tried[]): Tried[] {
    const isExact = (result: Tried): boolean => costOf(result) === 0;
    let hasExact = this.leftByRival === 0 || results.some(isExact);
    const atX = [...groupBy(results, ({ tally, frozen }) => `${tally.hash} ${frozen}`).values()];
    const sets = hasExact ? atX : this.toldApart(atX);
    // Where X is left although the bits have values, other values will not clear it.
    const mayGain = (one: Tried): boolean =>
      one.frozen.length > 0 && costOf(one) > 0 && (!one.defect.powerUp || isFirm(one) || !this.fits(one));
    const open = sets
      .filter(([first]) => mayGain(first))
      .sort(([a], [b]) => costOf(a) - costOf(b) || a.frozen.length - b.frozen.length);
    const solved: Solution[] = [];
    const play = (defects: readonly ControlDefect[], listsMisses: boolean): Tried[] => {
      const played = this.try(defects, { listsMisses });
      hasExact ||= played.some(isExact);
      return played;
    };
    const start = this.work;
    const affords = (runs: number, most: number): boolean =>
      this.work - start + runs * this.workOfLastRun < most;
    for (let batch = 0; solved.length < open.length && this.work < this.mostWorkToSolve; batch++) {
      const leaders = nextBatch(open.slice(solved.length).map(([first]) => first));
      const isNeeded = !hasExact && batch < MAX_BATCHES && !solved.some(({ best }) => this.fits(best));
      if (!isNeeded && !affords(RUNS_TO_SOLVE, SPARE_WORK)) break;
      solved.push(
        ...solvePowerUps(leaders, {
          allowed: this.allowed,
          play,
          isWholeLog: this.endCycle === this.endCycles[this.test.index],
          affords: (runs) => affords(runs, hasExact ? SPARE_WORK : PERSISTENT_WORK),
        }),
      );
    }
    return distinct(sets.flatMap((set) => this.withSolution(set, solved[open.indexOf(set)])));
  }

  /**
   * Defects that each leave some of a ring uncleared all give the same X. So such sets are split by what their members
   * do from real states, and the nearest to the log go first.
   */
  private toldApart(sets: readonly Tried[][]): Tried[][] {
    const { circuit } = this.evidence.subject;
    const { decompressor } = storageRolesOf(circuit, this.test.model);
    const isInRing = (one: Tried): boolean =>
      !one.defect.powerUp && !this.holdsBits(one) && one.frozen.some((state) => decompressor.has(state));
    const blurred = sets.filter((set) => set.length > 1 && set.every(isInRing));
    const members = blurred.flat();
    const random = new Random(1);
    const states = Array.from({ length: STATES_TRIED }, () => random.word());
    const woken = this.try(
      members.flatMap(({ defect, frozen }) =>
        states.map((seed) => ({
          ...defect,
          powerUp: frozen.map((state): PowerUpBit => ({ state, value: scramble(seed + state) & 1 ? 1 : 0 })),
        })),
      ),
      {},
    );
    const probed = members.map((member) => {
      const own = woken.splice(0, STATES_TRIED);
      const key = `${member.tally.hash} ${member.frozen} ${own.map(({ tally }) => tally.hash)}`;
      return { member, key, cost: Math.min(...own.map(costOf)) };
    });
    const split = groupBy(
      probed.sort((a, b) => a.cost - b.cost),
      ({ key }) => key,
    );
    return [...except(sets, blurred), ...[...split.values()].map((set) => set.map(({ member }) => member))];
  }

  private withSolution(set: readonly Tried[], solution: Solution | undefined): readonly Tried[] {
    if (!solution) return set;
    if (solution.isRefuted) return [];
    const { tally, defect } = solution.best;
    const solved = set.map((one) => ({ ...one, tally, defect: { ...one.defect, powerUp: defect.powerUp } }));
    // Where the bits move on, a fit so far may be luck, and none may be found. X stays as a fallback.
    return [...solved, ...set.filter((one) => !one.defect.powerUp && !this.holdsBits(one))];
  }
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
