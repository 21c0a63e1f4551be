/** How near a substitute run comes to the states, transitions and sequences of a functional one. */
import { addLane, bitCount } from '../../simulation/blocks/lanes.ts';
import { sum } from '../rank/belief.ts';

/** A run as one group of registers sees it: by cycle, its bits packed in words. */
export type GroupRun = readonly Int32Array[];

/** Past this many distinct sequences of a group, an even sample of them is judged. */
const MAX_TARGETS = 1000;

export function groupRun(states: readonly Uint8Array[], group: readonly number[]): GroupRun {
  return states.map((levels) => {
    const words = new Int32Array((group.length + 31) >> 5);
    for (const [bit, state] of group.entries()) if (levels[state]) addLane(words, bit);
    return words;
  });
}

/** The share of bits that agree, over `depth` cycles from these two. */
export function similarity(
  bits: number,
  depth: number,
  first: GroupRun,
  firstAt: number,
  second: GroupRun,
  secondAt: number,
): number {
  let differing = 0;
  for (let step = 0; step < depth; step++) {
    const own = first[firstAt + step];
    const other = second[secondAt + step];
    for (let word = 0; word < own.length; word++) differing += bitCount(own[word] ^ other[word]);
  }
  return (bits * depth - differing) / (bits * depth);
}

export function evenSample<T>(items: readonly T[], most: number): readonly T[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, index) => items[Math.floor((index * items.length) / most)]);
}

/** The cycles at which each distinct sequence first starts. */
function distinctStarts(run: GroupRun, depth: number): number[] {
  const starts = new Map<string, number>();
  for (let cycle = run.length - depth; cycle >= 0; cycle--)
    starts.set(run.slice(cycle, cycle + depth).join(' '), cycle);
  return [...starts.values()];
}

/** For the sequences that start in these cycles of `run`: the best similarity of any in the substitutes. */
export function bestSimilarities(
  bits: number,
  depth: number,
  run: GroupRun,
  starts: readonly number[],
  substitutes: readonly GroupRun[],
): number[] {
  return starts.map((start) => {
    let best = 0;
    for (const substitute of substitutes) {
      for (let at = 0; at + depth <= substitute.length && best < 1; at++)
        best = Math.max(best, similarity(bits, depth, run, start, substitute, at));
    }
    return best;
  });
}

/** For each α: the share of distinct functional sequences that a substitute comes within α of, averaged over groups. */
export function coverageOf(
  groups: readonly (readonly number[])[],
  functional: readonly Uint8Array[],
  substitutes: readonly (readonly Uint8Array[])[],
  depth: number,
  alphas: readonly number[],
): number[] {
  const similarities = groups.map((group) => {
    const run = groupRun(functional, group);
    const starts = evenSample(distinctStarts(run, depth), MAX_TARGETS);
    return bestSimilarities(
      group.length,
      depth,
      run,
      starts,
      substitutes.map((states) => groupRun(states, group)),
    );
  });
  return alphas.map(
    (alpha) =>
      sum(similarities.map((best) => best.filter((value) => value >= alpha).length / best.length)) /
      groups.length,
  );
}
