/** A broken net: each branch beyond the break reads what it will, on every pattern anew or always the same. */

import {
  type Flip,
  fingerprint,
  helpful,
  mayHideIn,
  patternsOf,
  totalGain,
} from '../../diagnosis/evidence/flips.ts';
import type { DefectModel, Hypothesis, Proposals } from '../../diagnosis/evidence/hypothesis.ts';
import { KIND_PRIOR, logChoose } from '../../diagnosis/evidence/priors.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import type { Scene } from '../../diagnosis/evidence/symptoms.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { addLane } from '../../simulation/blocks/lanes.ts';
import { forceThroughout, pointOf, settledLiteral } from '../../simulation/blocks/sites.ts';
import type { Open, Site } from '../../simulation/defect.ts';

const MAX_NETS = 400;
const MAX_BRANCHES = 24;
/** The share of opens whose floating wire settles at one value. */
const STEADY = 0.2;
/** The log can mislead about one branch, so a set that no break cuts off stays possible. */
const ROUTE_TRUST = 0.9;

/** By lane id. */
type FlipMap = Map<number, Flip>;

interface Branch {
  readonly site: Site;
  /** The patterns in which it is taken to read the wrong value. */
  readonly wrong: FlipMap;
}

export const openModel: DefectModel = {
  effort: 'costly',
  propose(scene, proposals): void {
    for (const [net, ceiling] of netCeilings(scene).slice(0, MAX_NETS)) {
      if (proposals.wants(ceiling, priorOfNet(scene, net))) proposeOn(scene, net, proposals);
    }
  },
};

/** A net has more wire and more vias to break, the more it fans out. */
function priorOfNet(scene: Scene, net: number): number {
  const fanOut = scene.sites.fanOut(net);
  return KIND_PRIOR.open + scene.priors.anySite(net) + Math.log(fanOut < 2 ? 1 : 1 + fanOut);
}

/** That a break cuts off just these branches. About half of a route's segments lead to one branch only. */
function priorOfCut(branches: number, floating: number): number {
  if (branches === 1) return 0;
  return Math.log(floating === 1 ? 0.5 : 0.5 / (branches - 1)) - logChoose(branches, floating);
}

/** With a layout, it is mostly the route that says which branches can float together. */
function priorOnRoute(scene: Scene, net: number, floating: readonly Branch[], unrouted: number): number {
  const sites = floating.map(({ site }) => site);
  const share = scene.subject.layout?.shareCuttingOff(net, sites, mayHideIn(scene));
  return share === undefined
    ? unrouted
    : Math.log(ROUTE_TRUST * share + (1 - ROUTE_TRUST) * Math.exp(unrouted));
}

/** Rolls each net's evidence up from its stem and branches. Best first. */
function netCeilings(scene: Scene): [net: number, ceiling: number][] {
  const totals = new Map<number, number>();
  for (const { site, ceiling } of scene.suspects) totals.set(site.net, (totals.get(site.net) ?? 0) + ceiling);
  return [...totals].sort((a, b) => b[1] - a[1]).map(([net, total]) => [net, Math.min(total, scene.cost)]);
}

function proposeOn(scene: Scene, net: number, proposals: Proposals): void {
  const all = scene.sites.branchesOf(net);
  const traced = new Set(
    scene.suspects.filter(({ site }) => site.net === net).map(({ site }) => scene.sites.idOf(site)),
  );
  const usable = all.length <= MAX_BRANCHES ? all : all.filter((site) => traced.has(scene.sites.idOf(site)));
  const promise = (site: Site): number =>
    totalGain(helpful(scene.responses.inverted(site))) + scene.priors.shiftPath(site);
  const branches = usable
    .map((site) => ({ site, promise: promise(site), wrong: new Map<number, Flip>() }))
    .sort((a, b) => b.promise - a.promise)
    .slice(0, MAX_BRANCHES);
  const netPrior = priorOfNet(scene, net);
  const stemPromise = totalGain(helpful(scene.responses.inverted({ net })));
  const ceiling = branches.reduce((sum, branch) => sum + Math.max(0, branch.promise), stemPromise);
  if (!proposals.wants(Math.min(ceiling, scene.cost), netPrior)) return;

  const reached = assignBranches(scene, net, branches);
  const floating = branches.filter((branch) => branch.wrong.size > 0);
  if (floating.length === 0) return;
  const logPrior = floating.reduce(
    (sum, { site }) => sum + scene.priors.shiftPath(site),
    netPrior + priorOnRoute(scene, net, floating, priorOfCut(all.length, floating.length)),
  );
  const gain = totalGain([...reached.values()]);
  if (!proposals.wants(gain, logPrior)) return;

  // Each branch pays a bit for every pattern in which its value made a difference.
  const chances = floating.reduce(
    (sum, branch) => sum + differences(reached, toggled(scene, net, floating, branch)).length,
    0,
  );
  const tie = `${fingerprint([...reached.values()])} of ${chances}`;
  proposals.add({
    ...openAt(scene, net, floating, 'floating'),
    gain,
    tie,
    logPrior: logPrior + Math.log(1 - STEADY) - chances * Math.LN2,
  });
  // One steady branch, or all of them, is a stuck-at.
  if (floating.length > 1 && floating.length < all.length)
    proposeSteady(scene, net, floating, logPrior, proposals);
}

/**
 * Decides, pattern by pattern, which branches read wrong. It starts from none or all, whichever is nearer the log,
 * and changes one branch at a time: exhaustive up to three branches, and linear in their number.
 */
function assignBranches(scene: Scene, net: number, branches: readonly Branch[]): FlipMap {
  const singles = branches.map(({ site }) => scene.responses.inverted(site));
  const reached: FlipMap = new Map();
  const start = (flips: readonly Flip[], chosen: readonly Branch[]): void => {
    for (const flip of flips) {
      if (flip.gain <= (reached.get(flip.id)?.gain ?? 0)) continue;
      reached.set(flip.id, flip);
      for (const branch of branches) branch.wrong.delete(flip.id);
      for (const branch of chosen) branch.wrong.set(flip.id, flip);
    }
  };
  for (const [index, branch] of branches.entries()) start(singles[index], [branch]);
  if (branches.length === 1) return reached;
  if (branches.length === scene.sites.fanOut(net)) start(scene.responses.inverted({ net }), branches);

  for (const branch of [...branches, ...branches.toReversed()]) {
    if (branch.wrong.size === 0 && !singles[branches.indexOf(branch)].some(({ id }) => reached.has(id)))
      continue;
    const after = toggled(scene, net, branches, branch);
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

/** The flips of the assignment with one branch changed in every pattern. */
function toggled(scene: Scene, net: number, branches: readonly Branch[], changed: Branch): FlipMap {
  const flips = scene.responses.probe(net, (simulator) =>
    branches.flatMap((branch) => {
      if (branch !== changed && branch.wrong.size === 0) return [];
      const lanes = lanesOf(simulator, branch.wrong);
      const inverted = branch === changed ? lanes.map((word) => ~word) : lanes;
      return forceThroughout(simulator.block, pointOf(scene.circuit, branch.site), 'invert', inverted);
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

function differences(first: FlipMap, second: FlipMap): number[] {
  return [...new Set([...first.keys(), ...second.keys()])].filter(
    (id) => first.get(id)?.gain !== second.get(id)?.gain,
  );
}

function proposeSteady(
  scene: Scene,
  net: number,
  floating: readonly Branch[],
  logPrior: number,
  proposals: Proposals,
): void {
  const together = scene.responses.probe(net, ({ block, allLanes }) =>
    floating.flatMap(({ site }) => forceThroughout(block, pointOf(scene.circuit, site), 'invert', allLanes)),
  );
  for (const value of [0, 1]) {
    const flips = together.filter(({ wrong }) => wrong === value);
    const steadyPrior = logPrior + Math.log(STEADY / 2);
    if (!proposals.wants(totalGain(flips), steadyPrior)) continue;
    const opposed = scene.simulators.flatMap((simulator) => {
      const literal = settledLiteral(simulator.block, scene.circuit.nets.node[net]);
      const lanes = Array.from(simulator.block.pattern, (_, lane) => ({ simulator, lane }));
      return lanes.filter(({ lane }) => simulator.level(literal, lane) === 1 - value);
    });
    const branches = floating.map(({ site }) => ({ site, wrong: opposed }));
    const open = openAt(scene, net, branches, `floating at ${value}`);
    proposals.add({ ...open, gain: totalGain(flips), logPrior: steadyPrior, tie: fingerprint(flips) });
  }
}

function openAt(
  scene: Scene,
  net: number,
  floating: readonly { site: Site; wrong: { values(): Iterable<Pick<Flip, 'simulator' | 'lane'>> } }[],
  behaviour: string,
): Pick<Hypothesis, 'defect' | 'place' | 'describe'> {
  const branches = floating.map(({ site, wrong }) => ({
    site,
    wrong: patternsOf(scene, [...wrong.values()]),
  }));
  const defect: Open = { kind: 'open', net, branches };
  const fanOut = scene.sites.fanOut(net);
  const extent = floating.length >= fanOut ? 'the net' : `${floating.length} of its ${fanOut} branches`;
  return {
    defect,
    place: net,
    describe: () => ({
      sites: floating.map(({ site }) => reportedSite(scene.circuit, site, behaviour)),
      summary: `An open that leaves ${extent} ${behaviour}`,
    }),
  };
}
