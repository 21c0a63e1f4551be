/**
 * The one chunk of a long test's patterns with the most that are wrong. Nearly every false suspect is refuted there,
 * by a failure that it misses or passes that it would fail, so the other chunks are simulated only for the few left.
 */

import { LANES_PER_CHUNK, WORDS_PER_RAIL } from '../../patterns/model.ts';
import type { Counts } from '../../simulation/blocks/blockEvidence.ts';
import type { Lanes } from '../../simulation/blocks/lanes.ts';
import { type Change, COST_PER_BIT, COST_PER_PATTERN, costOf } from './change.ts';
import type { ChunkAddress, DieEvidence } from './dieEvidence.ts';

/** With fewer, a suspect that survives the sample costs as much again as was saved. */
const FEWEST_CHUNKS = 3;

interface WrongInChunk extends ChunkAddress {
  readonly lanes: Set<number>;
  unexplained: number;
  mispredicted: number;
}

export class Sample {
  /** The guiding cost of its wrong bits. */
  readonly cost: number;

  /** The simulators must hold the defects that leave `counts`. Undefined where a sample would save nothing. */
  static of(evidence: DieEvidence, counts: Counts): Sample | undefined {
    if (evidence.knownLanes.reduce((sum, lanes) => sum + chunksIn(lanes), 0) < FEWEST_CHUNKS)
      return undefined;
    const [most] = wrongByChunk(evidence).sort((a, b) => b.lanes.size - a.lanes.size);
    return most && new Sample(counts, most);
  }

  private constructor(
    private readonly counts: Counts,
    readonly wrong: WrongInChunk,
  ) {
    this.cost = COST_PER_PATTERN * wrong.lanes.size + COST_PER_BIT * (wrong.unexplained + wrong.mispredicted);
  }

  /** The most that a defect could gain in all patterns, if it gains this in the sample. */
  mostGain(gain: number): number {
    return gain + this.mostShare(gain / this.cost) * (costOf(this.counts) - this.cost);
  }

  /** The best that a change in the sample could come to in all patterns. */
  atBest(change: Change): Change {
    const { counts, wrong } = this;
    const mended = -Math.min(0, change.unexplained) - Math.min(0, change.mispredicted);
    const share = this.mostShare(mended / (wrong.unexplained + wrong.mispredicted));
    return {
      unexplained: change.unexplained - Math.ceil(share * (counts.unexplained - wrong.unexplained)),
      mispredicted: change.mispredicted - Math.ceil(share * (counts.mispredicted - wrong.mispredicted)),
      unsureCost: Math.min(0, change.unsureCost) - counts.unsureCost,
      gain: change.gain + share * (costOf(counts) - this.cost),
    };
  }

  /** Of what is wrong elsewhere, given the share mended here: about the upper 99% limit of a Poisson count. */
  private mostShare(share: number): number {
    const { size } = this.wrong.lanes;
    const patterns = Math.max(0, share) * size;
    return Math.min(1, (patterns + 2 * Math.sqrt(patterns) + 4) / size);
  }
}

function chunksIn(lanes: Lanes): number {
  let count = 0;
  for (let word = 0; word < lanes.length; word += WORDS_PER_RAIL)
    if (lanes.subarray(word, word + WORDS_PER_RAIL).some(Boolean)) count++;
  return count;
}

function wrongByChunk({ blocks }: DieEvidence): WrongInChunk[] {
  return blocks.flatMap((evidence, block) => {
    const byChunk = new Map<number, WrongInChunk>();
    evidence.forEachPicked(
      (_failed, wrong) => wrong,
      (compare, lane) => {
        const chunk = Math.floor(lane / LANES_PER_CHUNK);
        const wrong = byChunk.get(chunk) ?? {
          block,
          chunk,
          lanes: new Set(),
          unexplained: 0,
          mispredicted: 0,
        };
        byChunk.set(chunk, wrong);
        wrong.lanes.add(lane);
        if (evidence.outcome(compare, lane) === 'failed') wrong.unexplained++;
        else wrong.mispredicted++;
      },
    );
    return [...byChunk.values()];
  });
}
