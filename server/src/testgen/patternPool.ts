/** New patterns, with every fault simulated on each. So a run that stops at any moment knows its grade. */
import { LANES_PER_CHUNK, WORDS_PER_RAIL } from '../patterns/model.ts';
import { type Control, mayContinue } from './control.ts';
import type { Requirement } from './minimise.ts';
import type { TestPattern } from './protocol/testBench.ts';
import type { Responses } from './responses.ts';
import type { Syndromes } from './syndromes.ts';

export class PatternPool {
  private readonly added: TestPattern[] = [];
  private readonly dropped = new Set<number>();
  /** For each 128 patterns, by fault: the set of those that detect it. */
  private readonly detectors: Int32Array[] = [];
  /** By pattern: its number in the syndromes. */
  private readonly numbers: number[] = [];

  /** The syndromes are kept up to date with the pool. */
  constructor(
    private readonly responses: Responses,
    readonly syndromes: Syndromes,
  ) {}

  get patterns(): TestPattern[] {
    return this.added.filter((_, index) => !this.dropped.has(index));
  }

  /** Those that `keepOnly` has taken out. */
  get spare(): TestPattern[] {
    return this.added.filter((_, index) => this.dropped.has(index));
  }

  add(patterns: readonly TestPattern[]): void {
    const { added, detectors, syndromes } = this;
    const start = added.length;
    const first = syndromes.newPatterns(patterns.length);
    for (const [index, pattern] of patterns.entries()) {
      added.push(pattern);
      this.numbers.push(first + index);
    }
    while (LANES_PER_CHUNK * detectors.length < added.length)
      detectors.push(new Int32Array(WORDS_PER_RAIL * syndromes.faults));
    this.responses.forEach(patterns, undefined, (fault, pattern, response) => {
      const index = start + pattern;
      syndromes.record(fault, first + pattern, response);
      detectors[index >> 7][WORDS_PER_RAIL * fault + ((index >> 5) & 3)] |= 1 << index;
    });
  }

  /** For `minimumCover`, over all patterns that were added. `needs` is by fault. */
  requirements(faults: readonly number[], needs: Int32Array): Requirement[] {
    const words = Math.ceil(this.added.length / 32);
    const table = new Int32Array(words * faults.length);
    return faults.map((fault, row) => {
      const patterns = table.subarray(words * row, words * (row + 1));
      for (let word = 0; word < words; word++)
        patterns[word] = this.detectors[word >> 2][WORDS_PER_RAIL * fault + (word & 3)];
      return { patterns, need: needs[fault] };
    });
  }

  /** Takes out the others, until it is cancelled. */
  async keepOnly(chosen: readonly number[], control: Control): Promise<void> {
    const isChosen = new Set(chosen);
    const others = [...this.added.keys()].filter((index) => !isChosen.has(index));
    for (let done = 0; done < others.length; done += LANES_PER_CHUNK) {
      if (!(await mayContinue(control, 'Dropping spare patterns', done, others.length))) return;
      const batch = others.slice(done, done + LANES_PER_CHUNK);
      this.responses.forEach(
        batch.map((index) => this.added[index]),
        undefined,
        (fault, pattern, response) =>
          this.syndromes.record(fault, this.numbers[batch[pattern]], response, -1),
      );
      for (const index of batch) this.dropped.add(index);
    }
  }
}
