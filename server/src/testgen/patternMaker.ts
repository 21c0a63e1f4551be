/**
 * Makes patterns, each for many targets. One target is searched for in full; others then join its cube while they
 * can; and of 128 random fills of what is still open, simulation picks the most useful.
 */

import { Random } from '../formats/random.ts';
import { LANES_PER_CHUNK } from '../patterns/model.ts';
import { type Control, mayContinue } from './control.ts';
import { FaultSimulator, type ResponseVisitor } from './faultSimulator.ts';
import { GOOD } from './frame.ts';
import { forEachBatch, type TestBench, type TestPattern } from './protocol/testBench.ts';
import type { Prover } from './prover.ts';
import type { Syndromes } from './syndromes.ts';

type Pair = readonly [number, number];

/** A pattern is taken to be full after this many targets in a row fail to join it. */
const PATIENCE = 150;
/** Through a memory, each attempt spans several cycles and costs far more. */
const MEMORY_PATIENCE = 12;
/** Larger groups are split by patterns before any of their pairs is tried for equivalence. */
const SMALL_GROUP = 8;
const SAMPLE_ROUNDS = 4;

const bestLane = (scores: Int32Array): number => scores.indexOf(Math.max(...scores));

export class PatternMaker {
  private readonly random = new Random(1);
  private readonly simulators: ReadonlyMap<TestBench, FaultSimulator>;
  private readonly knownSeparable = new Set<string>();

  constructor(
    readonly prover: Prover,
    private readonly control: Control,
  ) {
    this.simulators = new Map(
      prover.benches.map((bench) => [bench, new FaultSimulator(bench.simulator, prover.faults)]),
    );
  }

  /** Visits each response of these faults, with the index of its pattern. */
  forEachResponse(
    patterns: readonly TestPattern[],
    faults: readonly number[],
    visit: (fault: number, pattern: number, response: number) => void,
  ): void {
    forEachBatch(patterns, (bench, batch, indexes) => {
      bench.simulatePatterns(batch);
      this.run(bench, faults, (fault, rows, count) => {
        for (let row = 0; row < count && rows[2 * row] < batch.length; row++)
          visit(fault, indexes[rows[2 * row]], rows[2 * row + 1]);
      });
    });
  }

  /** By fault: how many of some random patterns detect it. */
  randomHits(faults: readonly number[]): Int32Array {
    const hits = new Int32Array(this.prover.faults.count);
    for (const bench of this.prover.benches) {
      bench.miter.cube.clear();
      for (let round = 0; round < SAMPLE_ROUNDS; round++) {
        bench.simulateFills();
        this.run(bench, faults, (fault, _rows, count) => {
          hits[fault] += count;
        });
      }
    }
    return hits;
  }

  /** Searches for a test of each fault, but for those that an earlier one's test happens to detect. */
  async proveRedundant(faults: readonly number[]): Promise<void> {
    const isTestable = new Uint8Array(this.prover.faults.count);
    for (const [done, fault] of faults.entries()) {
      if (!(await mayContinue(this.control, 'Proving faults redundant', done, faults.length))) return;
      const bench = isTestable[fault] ? undefined : this.prover.search(GOOD, fault);
      if (!bench) continue;
      bench.simulateFills();
      const rest = faults.slice(done).filter((other) => !isTestable[other]);
      this.run(bench, rest, (other) => {
        isTestable[other] = 1;
      });
    }
  }

  /** Patterns that detect each fault as often as `needs` says, taking the faults in the order given. */
  async detect(faults: readonly number[], needs: Int32Array): Promise<TestPattern[]> {
    const { prover } = this;
    const left = needs.slice();
    const patterns: TestPattern[] = [];
    let pending = faults;
    for (;;) {
      pending = pending.filter(
        (fault) => left[fault] > 0 && prover.stands(fault) && !prover.hasGivenUp(GOOD, fault),
      );
      const isOn = await mayContinue(
        this.control,
        'Detecting faults',
        faults.length - pending.length,
        faults.length,
      );
      if (pending.length === 0 || !isOn) return patterns;
      const bench = this.fillCube(pending.map((fault): Pair => [GOOD, fault]));
      if (!bench) continue;
      const { lane, detected } = this.mostDetectingLane(bench, pending);
      for (const fault of detected) left[fault]--;
      if (detected.length > 0) patterns.push(bench.patternIn(lane));
      if (!detected.includes(pending[0])) prover.giveUp(GOOD, pending[0]);
    }
  }

  /** Exclusive tests for the detected faults that are tied in `start`, until no open group is over `largestLeft`. */
  async separate(start: Syndromes, largestLeft = 1): Promise<TestPattern[]> {
    const syndromes = start.copy();
    const patterns: TestPattern[] = [];
    await this.mergeEquivalents(syndromes);
    for (let total = 0; ; ) {
      const groups = this.random.shuffled(
        this.tiedGroups(syndromes).filter((group) => group.length > largestLeft),
      );
      const pairs = groups.flatMap((group) => this.openPairs(group));
      total = Math.max(total, pairs.length);
      const isOn = await mayContinue(this.control, 'Separating faults', total - pairs.length, total);
      if (pairs.length === 0 || !isOn) break;
      const bench = this.fillCube(pairs);
      if (!bench) continue;
      const pattern = bench.patternIn(this.mostSplittingLane(bench, groups));
      const responses = new Map<number, number>();
      const number = syndromes.newPatterns(1);
      this.forEachResponse([pattern], groups.flat(), (fault, _, response) => {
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

  /** Of the faults that no proof has merged. */
  tiedGroups(syndromes: Syndromes): number[][] {
    const { prover } = this;
    return syndromes.classes(
      new Uint8Array(prover.faults.count).map((_, fault) => Number(prover.stands(fault))),
    ).tied;
  }

  /** Done first, so that pairs which can never be separated do not try to join every pattern. */
  private async mergeEquivalents(syndromes: Syndromes): Promise<void> {
    const { prover, knownSeparable } = this;
    const groups = this.tiedGroups(syndromes).filter((group) => group.length <= SMALL_GROUP);
    for (const [done, group] of groups.entries()) {
      if (!(await mayContinue(this.control, 'Proving faults equivalent', done, groups.length))) return;
      group.forEach((second, index) => {
        for (const first of group.slice(0, index)) {
          const isSettled =
            !prover.stands(first) || !prover.stands(second) || prover.hasGivenUp(first, second);
          if (!isSettled && !knownSeparable.has(`${first} ${second}`) && prover.search(first, second))
            knownSeparable.add(`${first} ${second}`);
        }
      });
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
  private fillCube(pairs: readonly Pair[]): TestBench | undefined {
    const bench = this.prover.search(...pairs[0]);
    if (!bench) return undefined;
    const patience = this.prover.protocol.hasMemory ? MEMORY_PATIENCE : PATIENCE;
    for (let index = 1, refusals = 0; index < pairs.length && refusals < patience; index++) {
      refusals = this.prover.join(bench, ...pairs[index]) ? 0 : refusals + 1;
    }
    bench.simulateFills();
    return bench;
  }

  private mostDetectingLane(
    bench: TestBench,
    faults: readonly number[],
  ): { lane: number; detected: number[] } {
    const byLane = Array.from({ length: LANES_PER_CHUNK }, (): number[] => []);
    this.run(bench, faults, (fault, rows, count) => {
      for (let row = 0; row < count; row++) byLane[rows[2 * row]].push(fault);
    });
    const lane = bestLane(Int32Array.from(byLane, ({ length }) => length));
    return { lane, detected: byLane[lane] };
  }

  private mostSplittingLane(bench: TestBench, groups: readonly number[][]): number {
    const responses = new Map<number, Int32Array>();
    this.run(bench, groups.flat(), (fault, rows, count) => {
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

  private run(bench: TestBench, faults: readonly number[], visit: ResponseVisitor): void {
    const isWanted = new Uint8Array(this.prover.faults.count);
    for (const fault of faults) isWanted[fault] = 1;
    this.simulators.get(bench)?.run(0, visit, isWanted);
  }
}
