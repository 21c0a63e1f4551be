/** Which of a net's branches read the wrong value in each pattern, if each may do so by itself. */
import { type Flip, helpfulGain, totalGain } from '../../diagnosis/evidence/flips.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { addLane, without } from '../../simulation/blocks/lanes.ts';
import { forceThroughout, pointOf } from '../../simulation/blocks/sites.ts';
import { isStem, type Site } from '../../simulation/defect.ts';

const MAX_BRANCHES = 24;
/** A net that mends this share of all that is wrong has every set of up to so many branches tried on the rest. */
const NEARLY_ALL = 0.6;
const MAX_EXHAUSTED = 6;

/** By id. */
export type FlipMap = Map<number, Flip>;

interface Branch {
  readonly site: Site;
  /** The patterns in which it is taken to read the wrong value. */
  readonly wrong: FlipMap;
}

export interface Reader extends Branch {
  /** The patterns in which the log shows what it read, rightly or wrongly. */
  seen(): readonly Flip[];
}

export interface Readings {
  /** What all the wrong readings of a pattern come to. */
  readonly reached: FlipMap;
  /** Those that are ever wrong. */
  readonly readers: readonly Reader[];
}

/** The branches worth asking about, with the most that each could gain, best first. */
export function promisingBranches(symptoms: Symptoms, net: number): { site: Site; promise: number }[] {
  const { sites, flips, priors } = symptoms;
  const all = sites.branchesOf(net);
  const usable =
    all.length <= MAX_BRANCHES
      ? all
      : symptoms.suspects.map(({ site }) => site).filter((site) => site.net === net && !isStem(site));
  return usable
    .map((site) => ({ site, promise: helpfulGain(flips.inverted(site)) + priors.shiftPath(site) }))
    .sort((a, b) => b.promise - a.promise)
    .slice(0, MAX_BRANCHES);
}

export const readBranches = (symptoms: Symptoms, net: number): Readings => symptoms.oncePerNet(workOut, net);

function workOut(symptoms: Symptoms, net: number): Readings {
  const branches = promisingBranches(symptoms, net).map(({ site }): Branch => ({ site, wrong: new Map() }));
  const reached = assignBranches(symptoms, net, branches);
  const everWrong = branches.filter(({ wrong }) => wrong.size > 0);
  if (everWrong.length <= MAX_EXHAUSTED && totalGain(reached.values()) >= NEARLY_ALL * symptoms.cost)
    tryEverySet(symptoms, net, everWrong, reached);
  const readers = everWrong.map((branch): Reader => {
    let seen: Flip[] | undefined;
    return {
      ...branch,
      seen() {
        seen ??= differences(reached, toggled(symptoms, net, everWrong, branch));
        return seen;
      },
    };
  });
  return { reached, readers };
}

/**
 * Decides, pattern by pattern, which branches read wrong. It starts from none or all, whichever is nearer the log,
 * and changes one branch at a time: exhaustive up to three branches, and linear in their number.
 */
function assignBranches(symptoms: Symptoms, net: number, branches: readonly Branch[]): FlipMap {
  const singles = branches.map(({ site }) => symptoms.flips.inverted(site));
  const reached: FlipMap = new Map();
  for (const [index, branch] of branches.entries()) adopt(singles[index], [branch], branches, reached);
  if (branches.length === 1) return reached;
  if (branches.length === symptoms.sites.fanOut(net))
    adopt(symptoms.flips.inverted({ net }), branches, branches, reached);

  for (const branch of [...branches, ...branches.toReversed()]) {
    if (branch.wrong.size === 0 && !singles[branches.indexOf(branch)].some(({ id }) => reached.has(id)))
      continue;
    const after = toggled(symptoms, net, branches, branch);
    for (const [id, now] of reached) {
      const then = after.get(id);
      // On a tie, fewer wrong branches are simpler.
      if (!then || then.gain < now.gain || (then.gain === now.gain && !branch.wrong.has(id))) continue;
      reached.set(id, then);
      if (!branch.wrong.delete(id)) branch.wrong.set(id, then);
    }
  }
  return reached;
}

/** Some branches may mend a pattern only together, where changing one at a time never leads. */
function tryEverySet(symptoms: Symptoms, net: number, branches: readonly Branch[], reached: FlipMap): void {
  for (let set = 3; set < 2 ** branches.length && totalGain(reached.values()) < symptoms.cost; set++) {
    const chosen = branches.filter((_, index) => (set >> index) & 1);
    if (chosen.length < 2) continue;
    const mended: FlipMap = new Map([...reached].filter(([, { left }]) => left === 0));
    const flips = symptoms.flips.probe(net, (simulator) => {
      const lanes = without(symptoms.wrongLanesIn(simulator), lanesOf(simulator, mended));
      return chosen.flatMap(({ site }) =>
        forceThroughout(simulator.block, pointOf(symptoms.circuit, site), 'invert', lanes),
      );
    });
    adopt(flips, chosen, branches, reached);
  }
}

/** In the patterns where the flips do better than those `reached`, just the `chosen` branches are wrong. */
function adopt(
  flips: readonly Flip[],
  chosen: readonly Branch[],
  branches: readonly Branch[],
  reached: FlipMap,
): void {
  for (const flip of flips) {
    if (flip.gain <= (reached.get(flip.id)?.gain ?? 0)) continue;
    reached.set(flip.id, flip);
    for (const branch of branches) branch.wrong.delete(flip.id);
    for (const branch of chosen) branch.wrong.set(flip.id, flip);
  }
}

/** The flips of the assignment with one branch changed in every pattern. */
function toggled(symptoms: Symptoms, net: number, branches: readonly Branch[], changed: Branch): FlipMap {
  const flips = symptoms.flips.probe(net, (simulator) =>
    branches.flatMap((branch) => {
      if (branch !== changed && branch.wrong.size === 0) return [];
      const lanes = lanesOf(simulator, branch.wrong);
      const inverted = branch === changed ? lanes.map((word) => ~word) : lanes;
      return forceThroughout(simulator.block, pointOf(symptoms.circuit, branch.site), 'invert', inverted);
    }),
  );
  return new Map(flips.map((flip) => [flip.id, flip]));
}

function lanesOf(simulator: BlockSimulator, flips: FlipMap): Int32Array {
  const lanes = simulator.noLanes();
  for (const flip of flips.values()) {
    if (flip.simulator === simulator) addLane(lanes, flip.lane);
  }
  return lanes;
}

function differences(first: FlipMap, second: FlipMap): Flip[] {
  return [...new Map([...second, ...first]).values()].filter(
    ({ id }) => first.get(id)?.gain !== second.get(id)?.gain,
  );
}
