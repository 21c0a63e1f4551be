/** Chooses monitors within an area: first to catch the most faults, then to tell them apart. */

import type { Random } from '../../formats/random.ts';
import { bitCount, either, without } from '../../simulation/blocks/lanes.ts';
import { type Constraint, solveBinaryProgram } from '../../testgen/integerProgram.ts';
import type { Candidate } from './mine.ts';
import { areaOf } from './monitor.ts';
import { type FaultSet, faultsIn } from './responses.ts';

/**
 * One integer program over all candidates does not finish. So a greedy choice is improved in rounds, each of which
 * frees a few monitors, and solves exactly for the best use of their area among them and their strongest rivals.
 */
const FREED = 4;
const RIVALS = 8;
/** A round takes far less; this only bounds a freak. */
const ROUND_SECONDS = 20;

export interface SelectionOptions {
  readonly budget: number;
  readonly rounds: number;
  readonly random: Random;
}

export const totalArea = (monitors: readonly Candidate[]): number =>
  monitors.reduce((area, monitor) => area + areaOf(monitor), 0);

const caughtByAny = (monitors: readonly Candidate[], none: FaultSet): FaultSet =>
  monitors.map(({ caught }) => caught).reduce(either, none);

function gainOver(covered: FaultSet, { caught }: Candidate): number {
  let gain = 0;
  for (let word = 0; word < caught.length; word++) gain += bitCount(caught[word] & ~covered[word]);
  return gain;
}

export async function selectMonitors(
  candidates: readonly Candidate[],
  { budget, rounds, random }: SelectionOptions,
): Promise<Candidate[]> {
  const none = new Int32Array(candidates[0]?.caught.length ?? 0);
  let cover = greedyCover(candidates, budget, none);
  for (let round = 0; round < rounds && cover.length > 0; round++) {
    const shuffled = random.shuffled(cover);
    const kept = shuffled.slice(FREED);
    const covered = caughtByAny(kept, none);
    const left = budget - totalArea(kept);
    const contenders = new Set(shuffled.slice(0, FREED));
    for (let before = -1; contenders.size > before && contenders.size < FREED + RIVALS; ) {
      before = contenders.size;
      for (const rival of greedyCover(
        candidates.filter((other) => !contenders.has(other)),
        left,
        covered,
      ))
        contenders.add(rival);
    }
    const best = await bestCover([...contenders], left, covered);
    if (best) cover = [...kept, ...best];
  }
  return [...cover, ...splitters(candidates, cover, budget - totalArea(cover))];
}

/** Takes the best gain for its area until nothing gains or fits. `gainOf` must never grow. */
function pickGreedily(
  candidates: readonly Candidate[],
  budget: number,
  gainOf: (candidate: Candidate) => number,
  take: (candidate: Candidate) => void,
): Candidate[] {
  const bounds = candidates.map(() => Number.POSITIVE_INFINITY);
  const picked: Candidate[] = [];
  for (let left = budget; ; left = budget - totalArea(picked)) {
    let best: { candidate: Candidate; rate: number } | undefined;
    for (const [index, candidate] of candidates.entries()) {
      if (bounds[index] <= (best?.rate ?? 0) || areaOf(candidate) > left) continue;
      bounds[index] = gainOf(candidate) / areaOf(candidate);
      if (bounds[index] > (best?.rate ?? 0)) best = { candidate, rate: bounds[index] };
    }
    if (!best) return picked;
    picked.push(best.candidate);
    take(best.candidate);
  }
}

function greedyCover(candidates: readonly Candidate[], budget: number, already: FaultSet): Candidate[] {
  let covered = already;
  const take = ({ caught }: Candidate): void => {
    covered = either(covered, caught);
  };
  return pickGreedily(candidates, budget, (candidate) => gainOver(covered, candidate), take);
}

/** The most faults, beyond those `covered`, within the budget; and of such choices the least area. */
export async function bestCover(
  candidates: readonly Candidate[],
  budget: number,
  covered: FaultSet,
): Promise<Candidate[] | undefined> {
  const catchers = new Map<number, number[]>();
  for (const [index, { caught }] of candidates.entries()) {
    for (const fault of faultsIn(without(caught, covered)))
      catchers.set(fault, [...(catchers.get(fault) ?? []), index]);
  }
  // Faults that the same candidates catch share one variable.
  const groups = new Map<string, { variables: number[]; faults: number }>();
  for (const variables of catchers.values()) {
    groups.set(variables.join(), { variables, faults: 1 + (groups.get(variables.join())?.faults ?? 0) });
  }
  const areas = candidates.map(areaOf);
  const constraints = [...groups.values()].map(({ variables }, group): Constraint => {
    return {
      variables: [...variables, candidates.length + group],
      weights: [...variables.map(() => 1), -1],
      relation: '>=',
      bound: 0,
    };
  });
  constraints.push({ variables: [...candidates.keys()], weights: areas, relation: '<=', bound: budget });
  const worthOfFault = Math.min(budget, totalArea(candidates)) + 1;
  const objective = [
    ...areas.map((area) => -area),
    ...[...groups.values()].map(({ faults }) => faults * worthOfFault),
  ];
  const solution = await solveBinaryProgram({ goal: 'maximize', objective, constraints }, ROUND_SECONDS);
  return solution?.isOptimal ? solution.chosen.flatMap((variable) => candidates[variable] ?? []) : undefined;
}

/** Spends what area is left on separating pairs of faults that fire the same monitors. */
function splitters(
  candidates: readonly Candidate[],
  chosen: readonly Candidate[],
  budget: number,
): Candidate[] {
  const classOf = new Int32Array(32 * (candidates[0]?.caught.length ?? 0));
  const sizes = [classOf.length];
  const membersIn = ({ caught }: Candidate): Map<number, number[]> => {
    const members = new Map<number, number[]>();
    for (const fault of faultsIn(caught)) {
      const alike = members.get(classOf[fault]) ?? [];
      members.set(classOf[fault], alike);
      alike.push(fault);
    }
    return members;
  };
  const split = (candidate: Candidate): void => {
    for (const [old, faults] of membersIn(candidate)) {
      sizes[old] -= faults.length;
      for (const fault of faults) classOf[fault] = sizes.length;
      sizes.push(faults.length);
    }
  };
  const pairsSplit = (candidate: Candidate): number =>
    [...membersIn(candidate)].reduce((pairs, [old, { length }]) => pairs + length * (sizes[old] - length), 0);
  chosen.forEach(split);
  return pickGreedily(candidates, budget, pairsSplit, split);
}
