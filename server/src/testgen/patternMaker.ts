/** Sorts out the faults that given patterns leave undetected or tied, by proofs and by patterns that separate them. */
import { Random } from '../formats/random.ts';
import { LANES_PER_CHUNK } from '../patterns/model.ts';
import { type Control, mayContinue, type Steps, unlessCancelled } from './control.ts';
import type { TestBench, TestPattern } from './protocol/testBench.ts';
import type { Pair, Prover } from './prover.ts';
import { Responses } from './responses.ts';
import type { Syndromes } from './syndromes.ts';

/** Larger groups are split by patterns before any of their pairs is tried for equivalence. */
const SMALL_GROUP = 8;
const SAMPLE_ROUNDS = 4;

const bestLane = (scores: Int32Array): number => scores.indexOf(Math.max(...scores));

export class PatternMaker {
  private readonly random = new Random(1);
  readonly responses: Responses;
  private readonly knownSeparable = new Set<string>();

  constructor(
    readonly prover: Prover,
    private readonly control: Control,
  ) {
    this.responses = new Responses(prover.benches, prover.faults);
  }

  /** By fault: how many of some random patterns detect it. */
  async randomHits(faults: readonly number[]): Promise<Int32Array> {
    const hits = new Int32Array(this.prover.faults.count);
    for (const bench of this.prover.benches) {
      bench.miter.cube.clear();
      for (let round = 0; round < SAMPLE_ROUNDS; round++) {
        if (!(await mayContinue(this.control, 'Trying random patterns', round, SAMPLE_ROUNDS))) return hits;
        bench.simulateFills();
        this.responses.inLanes(bench, faults, (fault, _rows, count) => {
          hits[fault] += count;
        });
      }
    }
    return hits;
  }

  /** Exclusive tests for the detected faults that are tied in `start`, until no open group is over `largestLeft`. */
  async separate(start: Syndromes, largestLeft = 1): Promise<TestPattern[]> {
    const syndromes = start.copy();
    const patterns: TestPattern[] = [];
    await this.mergeEquivalents(syndromes);
    let groups: number[][] | undefined;
    for (let total = 0; ; ) {
      groups = this.random.shuffled(
        this.tiedGroups(syndromes, groups?.flat()).filter((group) => group.length > largestLeft),
      );
      const pairs = groups.flatMap((group) => this.openPairs(group));
      total = Math.max(total, pairs.length);
      const isOn = await mayContinue(this.control, 'Separating faults', total - pairs.length, total);
      if (pairs.length === 0 || !isOn) break;
      const bench = await this.fillCube(pairs);
      if (!bench) continue;
      const pattern = bench.patternIn(this.mostSplittingLane(bench, groups));
      const responses = new Map<number, number>();
      const number = syndromes.newPatterns(1);
      this.responses.forEach([pattern], groups.flat(), (fault, _, response) => {
        responses.set(fault, response);
        syndromes.record(fault, number, response);
      });
      const [first, second] = pairs[0];
      if (responses.get(first) === responses.get(second)) this.prover.giveUp(first, second);
      patterns.push(pattern);
    }
    if (largestLeft > 1) await this.mergeEquivalents(syndromes);
    return patterns;
  }

  /** Proves what can be proved of the tied faults, making only the patterns that break up large groups. */
  async settleTies(syndromes: Syndromes): Promise<void> {
    await this.separate(syndromes, SMALL_GROUP);
  }

  /** Of the faults that no proof has merged; by default, of all of those. */
  tiedGroups(syndromes: Syndromes, among?: readonly number[]): number[][] {
    const faults = among ?? [...this.prover.sameAs.keys()];
    return syndromes.classes(faults.filter((fault) => this.prover.stands(fault))).tied;
  }

  /** Done first, so that pairs which can never be separated do not try to join every pattern. */
  private async mergeEquivalents(syndromes: Syndromes): Promise<void> {
    const groups = this.tiedGroups(syndromes).filter((group) => group.length <= SMALL_GROUP);
    for (const [done, group] of groups.entries()) {
      if (!(await mayContinue(this.control, 'Proving faults equivalent', done, groups.length))) return;
      await unlessCancelled(this.control, this.mergingIn(group));
    }
  }

  private *mergingIn(group: readonly number[]): Steps<void> {
    const { prover, knownSeparable } = this;
    for (const [index, second] of group.entries()) {
      for (const first of group.slice(0, index)) {
        const isSettled = !prover.stands(first) || !prover.stands(second) || prover.hasGivenUp(first, second);
        if (isSettled || knownSeparable.has(`${first} ${second}`)) continue;
        if (yield* prover.searching(first, second)) knownSeparable.add(`${first} ${second}`);
        yield;
      }
    }
  }

  /** Each member with the nearest earlier one on which the search has not given up. */
  private openPairs(group: readonly number[]): Pair[] {
    return group.flatMap((second, index): Pair[] => {
      let earlier = index - 1;
      while (earlier >= 0 && this.prover.hasGivenUp(group[earlier], second)) earlier--;
      return earlier < 0 ? [] : [[group[earlier], second]];
    });
  }

  /** Leaves the fills simulated. Undefined when the first pair cannot be separated. */
  private async fillCube(pairs: readonly Pair[]): Promise<TestBench | undefined> {
    const { prover, control } = this;
    const bench = await unlessCancelled(control, prover.searching(...pairs[0]));
    if (!bench) return undefined;
    await unlessCancelled(
      control,
      prover.joining(bench, pairs.length, (index) => pairs[index]),
    );
    bench.simulateFills();
    return bench;
  }

  private mostSplittingLane(bench: TestBench, groups: readonly number[][]): number {
    const responses = new Map<number, Int32Array>();
    this.responses.inLanes(bench, groups.flat(), (fault, rows, count) => {
      const byLane = new Int32Array(LANES_PER_CHUNK);
      for (let row = 0; row < count; row++) byLane[rows[2 * row]] = rows[2 * row + 1];
      responses.set(fault, byLane);
    });
    const passing = new Int32Array(LANES_PER_CHUNK);
    const scores = new Int32Array(LANES_PER_CHUNK);
    for (const group of groups) {
      for (let index = 1; index < group.length; index++) {
        const first = responses.get(group[index - 1]) ?? passing;
        const second = responses.get(group[index]) ?? passing;
        for (let lane = 0; first !== second && lane < LANES_PER_CHUNK; lane++)
          scores[lane] += Number(first[lane] !== second[lane]);
      }
    }
    return bestLane(scores);
  }
}
