/** Chooses monitors within an area: first to catch the most faults, then to tell them apart. */
import { bitCount, either } from '../../simulation/lanes.ts';
import { type Constraint, solveBinaryProgram } from '../../testgen/integerProgram.ts';
import { type Candidate, countOf } from './mine.ts';
import { areaOf } from './monitor.ts';
import { type FaultSet, faultsIn } from './responses.ts';

export interface Selection {
  readonly monitors: readonly Candidate[];
  /** Whether no other choice from the shortlist catches more. */
  readonly isOptimal: boolean;
}

/** The integer program sees what this many greedy passes pick, each without the picks of those before. */
const SHORTLIST_PASSES = 3;

export const totalArea = (monitors: readonly Candidate[]): number =>
  monitors.reduce((area, monitor) => area + areaOf(monitor), 0);
const caughtCount = (monitors: readonly Candidate[]): number =>
  monitors.length === 0 ? 0 : countOf(monitors.map(({ caught }) => caught).reduce(either));

export async function selectMonitors(
  candidates: readonly Candidate[],
  budget: number,
  seconds: number,
): Promise<Selection> {
  const greedy = greedyCover(candidates, budget);
  const shortlist = new Set(greedy);
  for (let pass = 1; pass < SHORTLIST_PASSES; pass++) {
    for (const monitor of greedyCover(
      candidates.filter((other) => !shortlist.has(other)),
      budget,
    ))
      shortlist.add(monitor);
  }
  const exact = greedy.length === 0 ? undefined : await bestCover([...shortlist], budget, seconds);
  const isBetter = exact !== undefined && caughtCount(exact.monitors) >= caughtCount(greedy);
  const cover = isBetter ? exact.monitors : greedy;
  return {
    monitors: [...cover, ...splitters(candidates, cover, budget - totalArea(cover))],
    isOptimal: isBetter && exact.isOptimal,
  };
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

function greedyCover(candidates: readonly Candidate[], budget: number): Candidate[] {
  let covered: FaultSet = new Int32Array(candidates[0]?.caught.length ?? 0);
  const gainOf = ({ caught }: Candidate): number => {
    let gain = 0;
    for (let word = 0; word < caught.length; word++) gain += bitCount(caught[word] & ~covered[word]);
    return gain;
  };
  return pickGreedily(candidates, budget, gainOf, ({ caught }) => {
    covered = either(covered, caught);
  });
}

/** The most faults within the budget and, of such choices, the least area. */
export async function bestCover(
  candidates: readonly Candidate[],
  budget: number,
  seconds: number,
): Promise<Selection | undefined> {
  const catchers = new Map<number, number[]>();
  for (const [index, { caught }] of candidates.entries()) {
    for (const fault of faultsIn(caught)) catchers.set(fault, [...(catchers.get(fault) ?? []), index]);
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
  const solution = await solveBinaryProgram({ goal: 'maximize', objective, constraints }, seconds);
  return (
    solution && {
      monitors: solution.chosen.flatMap((variable) => candidates[variable] ?? []),
      isOptimal: solution.isOptimal,
    }
  );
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
