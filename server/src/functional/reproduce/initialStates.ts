/** Chooses the cycles of a functional run whose states are scanned in. */
import { sum } from '../rank/belief.ts';
import { bestSimilarities, evenSample, type GroupRun, groupRun, similarity } from './similarity.ts';

/**
 * Up to `count` states of one walk: the least visited of each strongly connected component in turn. A walk never
 * returns to a component, so a component ends where no state seen so far is seen again.
 */
export function rareStates<T>(walk: readonly T[], count: number): T[] {
  const lastSeen = new Map(walk.map((state, step) => [state, step]));
  const visits = new Map<T, number>();
  const components: T[][] = [];
  let end = -1;
  for (const [step, state] of walk.entries()) {
    if (step > end) components.push([]);
    end = Math.max(end, lastSeen.get(state) as number);
    if (!visits.has(state)) components[components.length - 1].push(state);
    if (state !== walk[step - 1]) visits.set(state, (visits.get(state) ?? 0) + 1);
  }
  // A counter or a data register makes a component of every cycle; taking the first few would ignore the rest.
  const inTurn = evenSample(components, count).flatMap((states) =>
    states
      .sort((a, b) => (visits.get(a) as number) - (visits.get(b) as number))
      .map((state, round) => ({ state, round })),
  );
  return inTurn
    .sort((a, b) => a.round - b.round)
    .slice(0, count)
    .map(({ state }) => state);
}

/**
 * The j-th choices of all groups together may be a state that the design never enters, and a test from there could
 * fail a good chip. So the j-th start is the cycle of the run that comes nearest to them.
 */
export function chooseStarts(
  groups: readonly (readonly number[])[],
  states: readonly Uint8Array[],
  count: number,
): number[] {
  const closeness = Array.from({ length: count }, () => new Float64Array(states.length));
  for (const group of groups) {
    const run: GroupRun = groupRun(states, group);
    const walk = run.map(String);
    const choices = rareStates(walk, count).map((state) => walk.indexOf(state));
    for (const [index, scores] of closeness.entries()) {
      const choice = choices[index % choices.length];
      for (const cycle of run.keys()) scores[cycle] += similarity(group.length, 1, run, cycle, run, choice);
    }
  }
  const starts = new Set<number>();
  for (const scores of closeness.slice(0, states.length)) {
    for (const taken of starts) scores[taken] = -1;
    starts.add(scores.indexOf(scores.reduce((most, score) => Math.max(most, score))));
  }
  return [...starts];
}

const MAX_INJECTION_TARGETS = 500;

/** Finds, again and again as substitute runs are added, the functional state that they cover worst. */
export class InjectionTargets {
  private readonly cycles: readonly number[];
  private readonly runs: readonly GroupRun[];
  /** By group, then by target: the best similarity so far. */
  private best: number[][];

  constructor(
    private readonly groups: readonly (readonly number[])[],
    states: readonly Uint8Array[],
    private readonly depth: number,
  ) {
    this.cycles = evenSample([...states.keys()].slice(0, states.length - depth + 1), MAX_INJECTION_TARGETS);
    this.runs = groups.map((group) => groupRun(states, group));
    this.best = groups.map(() => this.cycles.map(() => 0));
  }

  add(substitute: readonly Uint8Array[]): void {
    this.best = this.groups.map((group, index) =>
      bestSimilarities(group.length, this.depth, this.runs[index], this.cycles, [
        groupRun(substitute, group),
      ]).map((value, target) => Math.max(value, this.best[index][target])),
    );
  }

  /** The cycle that is least like any so far, other than those `taken`; undefined when all are covered. */
  leastCovered(taken: readonly number[]): number | undefined {
    const shortfalls = this.cycles.map((cycle, target) =>
      taken.includes(cycle) ? 0 : sum(this.best.map((ofGroup) => 1 - ofGroup[target])),
    );
    const worst = Math.max(0, ...shortfalls);
    return worst > 0 ? this.cycles[shortfalls.indexOf(worst)] : undefined;
  }
}
