/** What the tester saw of one block's compares: passed, failed or unknown. It lives in the block's kernel. */
import { literalOf } from '../../design/logic.ts';
import type { Unrecorded } from '../../patterns/die.ts';
import { LANES_PER_CHUNK, WORDS_PER_RAIL, WORDS_PER_SIGNAL } from '../../patterns/model.ts';
import type { BlockSimulator } from './blockSimulator.ts';
import { compareBitWords, WORDS_PER_EVIDENCE } from './kernel.ts';
import { bitCount, forEachBit, type Lanes } from './lanes.ts';

const KNOWN = 0;
const READ_ONE = WORDS_PER_RAIL;
const FAILED = 2 * WORDS_PER_RAIL;

export type BitVisitor = (compare: number, lane: number) => void;

/** Given 32 lanes of one compare, picks some. `wrong` is where the simulation contradicts the tester. */
export type BitFilter = (failed: number, wrong: number, unsure: number) => number;

/** How a simulation compares with what the tester saw. */
export interface Counts {
  /** Failing bits that it does not reproduce, and passing bits that it fails. An X is neither. */
  readonly unexplained: number;
  readonly mispredicted: number;
  /** The lanes that have either. */
  readonly wrongLanes: number;
  /** Bits that it leaves at X, by what the tester saw, and minus the log chance of that. */
  readonly unsureFailed: number;
  readonly unsurePassed: number;
  readonly unsureCost: number;
}

/** What the good circuit makes of the expected values. Plain data, which threads can share once it is verified. */
export interface PassingDie {
  /** Its evidence, and how many of its bits have a known outcome. */
  readonly words: Int32Array;
  known: number;
  /** Expected values in the patterns. */
  readonly compared: number;
  /** Those that the good circuit contradicts, and those that it leaves at X. Neither is ever used as evidence. */
  readonly mismatches: number;
  readonly unknowns: number;
}

export class BlockEvidence {
  readonly passingDie: PassingDie;
  private readonly passing: Int32Array;
  /** The bits with a known outcome. */
  private known = 0;
  /** Where the present evidence differs from a passing die's: whole chunks, and the entries of failures. */
  private readonly staleChunks = new Set<number>();
  private readonly failedEntries = new Set<number>();

  /** The simulator must hold the good circuit. */
  constructor(
    readonly simulator: BlockSimulator,
    passingDie?: PassingDie,
  ) {
    this.passingDie = passingDie ?? this.compareWithGood();
    this.passing = this.passingDie.words;
    this.reload();
  }

  get compared(): number {
    return this.passingDie.compared;
  }

  get mismatches(): number {
    return this.passingDie.mismatches;
  }

  get unknowns(): number {
    return this.passingDie.unknowns;
  }

  /** Everything passes, in a kernel that has no evidence yet. */
  reload(): void {
    this.restore(0, this.passing.length);
    this.reset();
  }

  /** Visits the expected values that the good circuit contradicts, or with `unsure` those that it leaves at X. */
  forEachUnreproduced(which: 'wrong' | 'unsure', visit: BitVisitor): void {
    const { count } = this.simulator.block.compares;
    this.forEachExpected((entry, _expected, _readOne, wrong, unsure) => {
      const index = Math.floor(entry / WORDS_PER_EVIDENCE);
      const word = Math.floor(index / count) * WORDS_PER_RAIL + (entry % WORDS_PER_EVIDENCE);
      forEachBit(which === 'wrong' ? wrong : unsure, 32 * word, (lane) => visit(index % count, lane));
    });
  }

  /** Everything passes. */
  reset(): void {
    const { kernel, block } = this.simulator;
    const chunkWords = WORDS_PER_EVIDENCE * block.compares.count;
    for (const chunk of this.staleChunks) this.restore(chunk * chunkWords, chunkWords);
    for (const entry of this.failedEntries) this.restore(entry, WORDS_PER_EVIDENCE);
    this.staleChunks.clear();
    this.failedEntries.clear();
    kernel.clear('failedCompares');
    this.known = this.passingDie.known;
  }

  /** Nothing is known, as when the die did not take this test. */
  clear(): void {
    const { kernel, block } = this.simulator;
    kernel.clear('evidence');
    for (let chunk = 0; chunk < block.chunks; chunk++) this.staleChunks.add(chunk);
    this.known = 0;
  }

  /** Stops using a compare in every lane, for good. */
  distrust(compare: number): void {
    for (let lane = 0; lane < this.simulator.block.lanes; lane += 32) {
      const word = this.entryOf(compare, lane) + KNOWN;
      this.passingDie.known -= bitCount(this.passing[word]);
      this.passing[word] = 0;
      this.restore(word, 1);
    }
    this.reset();
  }

  forget({ firstCycle, endCycle, signal }: Unrecorded): void {
    const { block, kernel } = this.simulator;
    const { count, cycle, signal: signals } = block.compares;
    for (let first = 0; first < block.lanes; first += 32) {
      const starts = block.firstCycle.subarray(first, first + 32);
      if (starts[0] + cycle[0] >= endCycle || starts[starts.length - 1] + cycle[count - 1] < firstCycle)
        continue;
      this.staleChunks.add(Math.floor(first / LANES_PER_CHUNK));
      const isWhole =
        starts[0] + cycle[0] >= firstCycle && starts[starts.length - 1] + cycle[count - 1] < endCycle;
      for (let compare = 0; compare < count; compare++) {
        if (signal !== undefined && signals[compare] !== signal) continue;
        let lost = isWhole ? -1 : 0;
        for (let bit = 0; !isWhole && bit < starts.length; bit++) {
          const at = starts[bit] + cycle[compare];
          if (at >= firstCycle && at < endCycle) lost |= 1 << bit;
        }
        const word = kernel.at.evidence + this.entryOf(compare, first) + KNOWN;
        this.known -= bitCount(kernel.words[word] & lost);
        kernel.words[word] &= ~lost;
      }
    }
  }

  /** Returns false, and records nothing, for a bit that is not usable as evidence. */
  fail(compare: number, lane: number): boolean {
    const { words, at } = this.simulator.kernel;
    const entry = this.entryOf(compare, lane);
    const bit = 1 << lane;
    if ((this.passing[entry + KNOWN] & bit) === 0) return false;
    const chunk = Math.floor(lane / LANES_PER_CHUNK);
    this.failedEntries.add(this.entryOf(compare, chunk * LANES_PER_CHUNK));
    words[at.failedCompares + chunk * compareBitWords(this.simulator.block) + (compare >> 5)] |= 1 << compare;
    if ((words[at.evidence + entry + KNOWN] & bit) === 0) this.known++;
    words[at.evidence + entry + KNOWN] |= bit;
    words[at.evidence + entry + FAILED] |= bit;
    words[at.evidence + entry + READ_ONE] &= ~bit;
    words[at.evidence + entry + READ_ONE] |= ~this.passing[entry + READ_ONE] & bit;
    return true;
  }

  outcome(compare: number, lane: number): 'passed' | 'failed' | 'unknown' {
    const { words, at } = this.simulator.kernel;
    const entry = at.evidence + this.entryOf(compare, lane);
    if (((words[entry + KNOWN] >> lane) & 1) === 0) return 'unknown';
    return (words[entry + FAILED] >> lane) & 1 ? 'failed' : 'passed';
  }

  /** The bits with a known outcome. `isCounted` picks compares. */
  countKnown(isCounted?: ArrayLike<number>): number {
    if (!isCounted) return this.known;
    const { words, at } = this.simulator.kernel;
    let count = 0;
    for (let entry = 0; entry < this.passing.length; entry += WORDS_PER_EVIDENCE) {
      if (!isCounted[(entry / WORDS_PER_EVIDENCE) % this.simulator.block.compares.count]) continue;
      for (let word = 0; word < WORDS_PER_RAIL; word++)
        count += bitCount(words[at.evidence + entry + KNOWN + word]);
    }
    return count;
  }

  /** The lanes with any known outcome: `allLanes` itself, if that is all. */
  knownLanes(): Lanes {
    const { kernel, block, allLanes } = this.simulator;
    const lanes = allLanes.map((all, word) => {
      let known = 0;
      for (let compare = 0; compare < block.compares.count && known !== all; compare++)
        known |= kernel.words[kernel.at.evidence + this.entryOf(compare, 32 * word) + KNOWN];
      return known;
    });
    return lanes.every((known, word) => known === allLanes[word]) ? allLanes : lanes;
  }

  /** Compares the simulator's present values with the evidence. Probes then measure their gains from there. */
  recount(): Counts {
    const { kernel, block } = this.simulator;
    kernel.run.recount();
    const { words, at } = kernel;
    const unsureCost = kernel.run.totalUnsureCost();
    const counts = {
      unexplained: 0,
      mispredicted: 0,
      wrongLanes: 0,
      unsureFailed: 0,
      unsurePassed: 0,
      unsureCost,
    };
    for (let row = at.counts; row < at.counts + 4 * block.lanes; row += 4) {
      counts.unexplained += words[row];
      counts.mispredicted += words[row + 1];
      counts.wrongLanes += Math.sign(words[row] + words[row + 1]);
      counts.unsureFailed += words[row + 2];
      counts.unsurePassed += words[row + 3];
    }
    return counts;
  }

  /**
   * Visits the bits with a known outcome that the filter picks, against the simulator's present values. The filter
   * may pick only those that failed, are wrong or are unsure.
   */
  forEachPicked(filter: BitFilter, visit: BitVisitor): void {
    const { simulator } = this;
    const { words, at } = simulator.kernel;
    const { firstCompare, lanes } = simulator.block;
    let compares: number[] = [];
    for (let first = 0; first < lanes; first += 32) {
      if (first % LANES_PER_CHUNK === 0) compares = this.notableIn(first / LANES_PER_CHUNK);
      for (const compare of compares) {
        const entry = at.evidence + this.entryOf(compare, first);
        const one = simulator.word(literalOf(firstCompare + compare), first >> 5);
        const zero = simulator.word(literalOf(firstCompare + compare) ^ 1, first >> 5);
        const wrong = (words[entry + READ_ONE] & ~one) | ~(words[entry + READ_ONE] | zero);
        if (((wrong | (one & zero) | words[entry + FAILED]) & words[entry + KNOWN]) === 0) continue;
        const picked = words[entry + KNOWN] & filter(words[entry + FAILED], wrong, one & zero);
        forEachBit(picked, first, (lane) => visit(compare, lane));
      }
    }
  }

  /** The compares that failed or that forces have changed, in order. No other can disagree with the tester. */
  private notableIn(chunk: number): number[] {
    const { firstCompare, compares } = this.simulator.block;
    const { nextNotable } = this.simulator.kernel.run;
    const notable: number[] = [];
    const end = firstCompare + compares.count;
    for (let node = nextNotable(chunk, firstCompare); node < end; node = nextNotable(chunk, node + 1))
      notable.push(node - firstCompare);
    return notable;
  }

  private restore(firstWord: number, words: number): void {
    const { kernel } = this.simulator;
    kernel.words.set(this.passing.subarray(firstWord, firstWord + words), kernel.at.evidence + firstWord);
  }

  private compareWithGood(): PassingDie {
    const { compares, chunks } = this.simulator.block;
    const words = new Int32Array(WORDS_PER_EVIDENCE * compares.count * chunks);
    let [compared, mismatches, unknowns] = [0, 0, 0];
    this.forEachExpected((entry, expected, readOne, wrong, unsure) => {
      words[entry + KNOWN] = expected & ~wrong & ~unsure;
      words[entry + READ_ONE] = readOne;
      compared += bitCount(expected);
      if (wrong) mismatches += bitCount(wrong);
      if (unsure) unknowns += bitCount(unsure);
    });
    return { words, known: compared - mismatches - unknowns, compared, mismatches, unknowns };
  }

  private entryOf(compare: number, lane: number): number {
    const index = (lane >> 7) * this.simulator.block.compares.count + compare;
    return index * WORDS_PER_EVIDENCE + ((lane >> 5) & 3);
  }

  private forEachExpected(
    visit: (entry: number, expected: number, readOne: number, wrong: number, unsure: number) => void,
  ): void {
    const { simulator } = this;
    const { compares, firstCompare, chunks } = simulator.block;
    for (let chunk = 0, index = 0; chunk < chunks; chunk++) {
      for (let compare = 0; compare < compares.count; compare++, index++) {
        const literal = literalOf(firstCompare + compare);
        for (let word = 0; word < WORDS_PER_RAIL; word++) {
          const readOne = compares.values[index * WORDS_PER_SIGNAL + word];
          const expected = readOne ^ compares.values[index * WORDS_PER_SIGNAL + WORDS_PER_RAIL + word];
          if (expected === 0) continue;
          const one = simulator.word(literal, chunk * WORDS_PER_RAIL + word);
          const zero = simulator.word(literal ^ 1, chunk * WORDS_PER_RAIL + word);
          const wrong = (readOne & ~one) | ~(readOne | zero);
          visit(
            index * WORDS_PER_EVIDENCE + word,
            expected,
            readOne,
            expected & wrong,
            expected & one & zero,
          );
        }
      }
    }
  }
}
