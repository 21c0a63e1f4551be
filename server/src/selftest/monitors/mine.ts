/** Finds output combinations that never occur, and keeps those that many faults would cause. */

import type { Random } from '../../formats/random.ts';
import { addLane, bitCount, both } from '../../simulation/blocks/lanes.ts';
import { areaOf, type Monitor } from './monitor.ts';
import type { FaultSet, Responses } from './responses.ts';

export interface Candidate extends Monitor {
  readonly caught: FaultSet;
}

/** Triples grow as the cube of the outputs, so a set's are drawn from this many of them. */
const WINDOW = 28;
/** For each number of sets: how many invariants are simulated against the faults. */
const SIMULATED_PER_SPLIT = 1000;
/** Large sets are dear to simulate, and hold few invariants. */
const SIMULATED_PER_SET = 512;
/** How many are given a quick rating for each that is simulated. */
const RATED_PER_SIMULATED = 30;
/** A wide design gets several windows for each set, until there are this many for each number of sets. */
const LEAST_WINDOWS = 32;

const countOf = (faults: FaultSet): number => faults.reduce((count, word) => count + bitCount(word), 0);

/** Every absent assignment to one, two or three of the outputs that holds no smaller one. `good` has no X in them. */
export function invariantsOf(good: readonly Uint8Array[], outputs: readonly number[]): number[][] {
  const literals = outputs.flatMap((output) => [2 * output, 2 * output + 1]);
  const holds = literals.map((literal) => {
    const vectors = new Int32Array((good.length + 31) >> 5);
    for (const [vector, response] of good.entries())
      if (response[literal >> 1] === (literal & 1)) addLane(vectors, vector);
    return vectors;
  });
  const meet = (first: Int32Array, second: Int32Array): boolean => {
    for (let word = 0; word < first.length; word++) if (first[word] & second[word]) return true;
    return false;
  };
  const meets = holds.map((first) => holds.map((second) => meet(first, second)));
  const nextOutput = (at: number): number => (at | 1) + 1;
  const invariants: number[][] = [];
  for (let a = 0; a < literals.length; a++) {
    if (!meets[a][a]) invariants.push([literals[a]]);
    for (let b = nextOutput(a); meets[a][a] && b < literals.length; b++) {
      if (!meets[a][b]) {
        if (meets[b][b]) invariants.push([literals[a], literals[b]]);
        continue;
      }
      const pair = both(holds[a], holds[b]);
      for (let c = nextOutput(b); c < literals.length; c++) {
        if (meets[a][c] && meets[b][c] && !meet(pair, holds[c]))
          invariants.push([literals[a], literals[b], literals[c]]);
      }
    }
  }
  return invariants;
}

/** Tries one set of vectors, then two, four and so on up to `mostSets`. */
export function mineCandidates(responses: Responses, mostSets: number, random: Random): Candidate[] {
  const { good, errors } = responses;
  const errorCounts = errors.map((ofVector) =>
    Uint16Array.from(ofVector, (faults) => (faults ? countOf(faults) : 0)),
  );
  const candidates: Candidate[] = [];
  for (let sets = 1; sets <= Math.min(mostSets, good.length); sets *= 2) {
    for (let set = 0; set < sets; set++) {
      const vectors = Array.from(
        { length: Math.ceil((good.length - set) / sets) },
        (_, index) => set + index * sets,
      );
      const outputs = responses.knownOutputs(vectors);
      const windows = outputs.length > WINDOW ? Math.ceil(LEAST_WINDOWS / sets) : 1;
      const share = Math.ceil(Math.min(SIMULATED_PER_SET, SIMULATED_PER_SPLIT / sets) / windows);
      for (let window = 0; window < windows; window++) {
        const watched = drawOutputs(outputs, vectors, errorCounts, random);
        const found = invariantsOf(
          vectors.map((vector) => good[vector]),
          watched,
        );
        const rated = someOf(found, RATED_PER_SIMULATED * share, random).map((literals) => {
          const monitor = { sets, set, literals };
          return { monitor, promise: promiseOf(literals, vectors, good, errorCounts) / areaOf(monitor) };
        });
        const best = rated.sort((a, b) => b.promise - a.promise).map(({ monitor }) => monitor);
        // The most promising all watch the same few outputs, so as many again are drawn at random.
        for (const monitor of [...best.slice(0, share), ...someOf(best.slice(share), share, random)])
          candidates.push({ ...monitor, caught: responses.caughtBy(monitor) });
      }
    }
  }
  return candidates.filter(({ caught }) => caught.some((word) => word !== 0));
}

/** About `count` of them. */
const someOf = <T>(items: readonly T[], count: number, random: Random): T[] =>
  items.filter(() => random.chance(count / items.length));

/** In order. An output at which more errors show is likelier to be drawn. */
function drawOutputs(
  outputs: readonly number[],
  vectors: readonly number[],
  errorCounts: readonly Uint16Array[],
  random: Random,
): number[] {
  const drawn = outputs.map((output) => {
    const errors = vectors.reduce((total, vector) => total + errorCounts[vector][output], 1);
    return { output, key: Math.log(random.fraction()) / errors };
  });
  return drawn
    .sort((a, b) => b.key - a.key)
    .slice(0, WINDOW)
    .map(({ output }) => output)
    .sort((a, b) => a - b);
}

/** How often a single wrong output would complete the forbidden values. */
function promiseOf(
  literals: readonly number[],
  vectors: readonly number[],
  good: readonly Uint8Array[],
  errorCounts: readonly Uint16Array[],
): number {
  let promise = 0;
  for (const vector of vectors) {
    let missing = 0;
    let errors = 0;
    for (const literal of literals) {
      if (good[vector][literal >> 1] === (literal & 1)) continue;
      missing++;
      errors = errorCounts[vector][literal >> 1];
    }
    if (missing === 1) promise += errors;
  }
  return promise;
}
