/** Test-set minimisation as set covering: the fewest patterns such that each requirement has enough of its own. */
import { addLane, bitCount, forEachBit, without } from '../simulation/blocks/lanes.ts';
import { type Control, mayContinue } from './control.ts';
import { solveBinaryProgram } from './integerProgram.ts';

/** At least `need` of the patterns whose bits are set must be chosen. */
export interface Requirement {
  readonly patterns: Int32Array;
  readonly need: number;
}

export interface CoverControl extends Control {
  /** The solver holds its thread up to its time limit. To be cancelled sooner, it must be run in another. */
  readonly solve?: typeof solveBinaryProgram;
}

/** Requirements that many patterns meet are nearly always met by chance, so only the tightest go to the solver. */
const MOST_CONSTRAINTS = 2500;

const noPatterns = (count: number): Int32Array => new Int32Array(Math.ceil(count / 32));

function sizeOf(patterns: Int32Array): number {
  let size = 0;
  for (let word = 0; word < patterns.length; word++) size += bitCount(patterns[word]);
  return size;
}

function forEachPattern({ patterns }: Pick<Requirement, 'patterns'>, visit: (pattern: number) => void): void {
  for (let word = 0; word < patterns.length; word++) forEachBit(patterns[word], 32 * word, visit);
}

/** For each two of these response lists: the patterns on which they differ. */
export function separationRequirements(responses: readonly Int32Array[]): Requirement[] {
  return responses.flatMap((second, index) =>
    responses.slice(0, index).map((first) => {
      const patterns = noPatterns(first.length);
      for (let pattern = 0; pattern < first.length; pattern++) {
        if (first[pattern] !== second[pattern]) patterns[pattern >> 5] |= 1 << pattern;
      }
      return { patterns, need: 1 };
    }),
  );
}

/**
 * The chosen patterns, in order. A requirement that asks for more than it has gets all that it has. With no
 * `seconds`, when the solver finds nothing better in that time, or once cancelled, the choice is greedy.
 */
export async function minimumCover(
  all: readonly Requirement[],
  patterns: number,
  seconds: number,
  control: CoverControl = {},
): Promise<number[]> {
  const essential = noPatterns(patterns);
  for (const requirement of all) {
    if (sizeOf(requirement.patterns) <= requirement.need)
      forEachPattern(requirement, (pattern) => addLane(essential, pattern));
  }
  const chosen = await coverOf(leftBy(essential, all), patterns, seconds, control);
  forEachPattern({ patterns: essential }, (pattern) => chosen.push(pattern));
  return chosen.sort((a, b) => a - b);
}

/** What is still required once these patterns are chosen, tightest first. On a large design that is very little. */
function leftBy(chosen: Int32Array, all: readonly Requirement[]): Requirement[] {
  const left: (Requirement & { size: number })[] = [];
  for (const requirement of all) {
    let { need } = requirement;
    for (let word = 0; word < chosen.length && need > 0; word++)
      need -= bitCount(requirement.patterns[word] & chosen[word]);
    if (need <= 0) continue;
    const patterns = without(requirement.patterns, chosen);
    const size = sizeOf(patterns);
    if (size > 0) left.push({ patterns, need, size });
  }
  return left.sort((a, b) => a.size - b.size);
}

async function coverOf(
  requirements: readonly Requirement[],
  patterns: number,
  seconds: number,
  control: CoverControl,
): Promise<number[]> {
  const greedy = completed(requirements, patterns, []);
  if (seconds <= 0 || greedy.length <= 1 || !(await mayContinue(control, 'Minimising', 0, 1))) return greedy;
  const constraints = undominated(requirements).map((requirement) => {
    const variables: number[] = [];
    forEachPattern(requirement, (pattern) => variables.push(pattern));
    return { variables, relation: '>=' as const, bound: requirement.need };
  });
  const solution = await (control.solve ?? solveBinaryProgram)(
    { goal: 'minimize', objective: new Array(patterns).fill(1), constraints },
    seconds,
  );
  const solved = solution && completed(requirements, patterns, solution.chosen);
  return solved && solved.length < greedy.length ? solved : greedy;
}

/** `requirements` is tightest first. */
function undominated(requirements: readonly Requirement[]): Requirement[] {
  const kept: Requirement[] = [];
  for (const requirement of requirements) {
    const implies = ({ patterns, need }: Requirement): boolean =>
      need >= requirement.need && patterns.every((word, at) => (word & ~requirement.patterns[at]) === 0);
    if (!kept.some(implies) && kept.push(requirement) === MOST_CONSTRAINTS) break;
  }
  return kept;
}

/** Adds the most useful patterns to `start` until all requirements are met, then drops any that is spare. */
function completed(
  requirements: readonly Requirement[],
  patterns: number,
  start: readonly number[],
): number[] {
  const surplus = Int32Array.from(requirements, ({ need }) => -need);
  const gains = new Float64Array(patterns);
  // A requirement that few patterns meet weighs more.
  const weigh = (requirement: Requirement, sign: number): void => {
    const weight = sign / sizeOf(requirement.patterns);
    forEachPattern(requirement, (pattern) => {
      gains[pattern] += weight;
    });
  };
  const metBy = new Map<number, number[]>();
  let unmet = requirements.length;
  const choose = (pattern: number): void => {
    const met = [...requirements.keys()].filter(
      (index) => (requirements[index].patterns[pattern >> 5] >> pattern) & 1,
    );
    metBy.set(pattern, met);
    for (const index of met) {
      if (++surplus[index] !== 0) continue;
      unmet--;
      weigh(requirements[index], -1);
    }
    gains[pattern] = Number.NEGATIVE_INFINITY;
  };
  for (const requirement of requirements) weigh(requirement, 1);
  for (const pattern of start) choose(pattern);
  while (unmet > 0) choose(gains.reduce((best, gain, pattern) => (gain > gains[best] ? pattern : best), 0));

  for (const [pattern, met] of metBy) {
    if (met.some((index) => surplus[index] === 0)) continue;
    for (const index of met) surplus[index]--;
    metBy.delete(pattern);
  }
  return [...metBy.keys()].sort((a, b) => a - b);
}
