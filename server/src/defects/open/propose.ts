/** Proposes a broken net: each branch beyond the break reads what it will, on every pattern anew or always the same. */

import { sumOf } from '../../diagnosis/evidence/change.ts';
import { fingerprint, helpfulGain, patternsOf } from '../../diagnosis/evidence/flips.ts';
import type { Proposal } from '../../diagnosis/evidence/hypothesis.ts';
import type { DefectModel, Judge } from '../../diagnosis/evidence/proposals.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import type { PatternAddress, Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { logChoose } from '../../formats/logMath.ts';
import { forceThroughout, pointOf, settledLiteral } from '../../simulation/blocks/sites.ts';
import type { Open, Site } from '../../simulation/defect.ts';
import { promisingBranches, type Reader, readBranches } from '../common/branchReadings.ts';
import { sampleAllows } from '../common/sampleFirst.ts';

const MAX_NETS = 400;
/** The share of opens whose floating wire settles at one value. */
const STEADY = 0.2;
/** The log can mislead about one branch, so a set that no break cuts off stays possible. */
const ROUTE_TRUST = 0.9;

export const openModel: DefectModel = {
  effort: 'costly',
  usesSuspects: true,
  propose(symptoms, proposals): void {
    if (!proposals.mayWant(symptoms.cost, symptoms.priors.kind('open'))) return;
    for (const [net, ceiling] of netCeilings(symptoms).slice(0, MAX_NETS)) {
      const logPrior = priorOfNet(symptoms, net);
      if (!proposals.mayWant(ceiling, logPrior)) continue;
      if (sampleAllows(symptoms, proposals, logPrior, (sampled, judge) => proposeOn(sampled, net, judge)))
        proposeOn(symptoms, net, proposals);
    }
  },
};

/** A net has more wire and more vias to break, the more it fans out. */
function priorOfNet(symptoms: Symptoms, net: number): number {
  const fanOut = symptoms.sites.fanOut(net);
  return symptoms.priors.kind('open') + symptoms.priors.anySite(net) + Math.log(fanOut < 2 ? 1 : 1 + fanOut);
}

/** That a break cuts off just these branches. About half of a route's segments lead to one branch only. */
function priorOfCut(branches: number, floating: number): number {
  if (branches === 1) return 0;
  return Math.log(floating === 1 ? 0.5 : 0.5 / (branches - 1)) - logChoose(branches, floating);
}

/** With a layout, it is mostly the route that says which branches can float together. */
function priorOnRoute(
  symptoms: Symptoms,
  net: number,
  floating: readonly Reader[],
  unrouted: number,
): number {
  const sites = floating.map(({ site }) => site);
  const share = symptoms.subject.layout?.shareCuttingOff(net, sites, symptoms.flips.mayHide);
  return share === undefined
    ? unrouted
    : Math.log(ROUTE_TRUST * share + (1 - ROUTE_TRUST) * Math.exp(unrouted));
}

/** Rolls each net's evidence up from its stem and branches. Best first. */
function netCeilings(symptoms: Symptoms): [net: number, ceiling: number][] {
  const totals = new Map<number, number>();
  for (const { site, ceiling } of symptoms.suspects)
    totals.set(site.net, (totals.get(site.net) ?? 0) + ceiling);
  return [...totals].sort((a, b) => b[1] - a[1]).map(([net, total]) => [net, Math.min(total, symptoms.cost)]);
}

function proposeOn(symptoms: Symptoms, net: number, proposals: Judge): void {
  const { priors, flips } = symptoms;
  const netPrior = priorOfNet(symptoms, net);
  const stemPromise = helpfulGain(flips.inverted({ net }));
  const ceiling = promisingBranches(symptoms, net).reduce(
    (sum, { promise }) => sum + Math.max(0, promise),
    stemPromise,
  );
  if (!proposals.mayWant(Math.min(ceiling, symptoms.cost), netPrior)) return;

  const { reached, readers: floating } = readBranches(symptoms, net);
  if (floating.length === 0) return;
  const branches = symptoms.sites.branchesOf(net).length;
  const logPrior = floating.reduce(
    (sum, { site }) => sum + priors.shiftPath(site),
    netPrior + priorOnRoute(symptoms, net, floating, priorOfCut(branches, floating.length)),
  );
  const change = sumOf([...reached.values()]);
  if (!proposals.wants(change, logPrior)) return;

  // Each branch pays a bit for every pattern in which its value made a difference.
  const chances = floating.reduce((sum, reader) => sum + reader.seen().length, 0);
  proposals.add({
    ...openAt(symptoms, net, floating, 'floating'),
    change,
    tie: `${fingerprint([...reached.values()])} of ${chances}`,
    logPrior: logPrior + Math.log(1 - STEADY) - chances * Math.LN2,
  });
  // One steady branch, or all of them, is a stuck-at.
  if (floating.length > 1 && floating.length < branches)
    proposeSteady(symptoms, net, floating, logPrior, proposals);
}

function proposeSteady(
  symptoms: Symptoms,
  net: number,
  floating: readonly Reader[],
  logPrior: number,
  proposals: Judge,
): void {
  const together = symptoms.flips.probe(net, ({ block, allLanes }) =>
    floating.flatMap(({ site }) =>
      forceThroughout(block, pointOf(symptoms.circuit, site), 'invert', allLanes),
    ),
  );
  for (const value of [0, 1]) {
    const flips = together.filter(({ wrong }) => wrong === value);
    const steadyPrior = logPrior + Math.log(STEADY / 2);
    if (!proposals.wants(sumOf(flips), steadyPrior)) continue;
    const opposed = symptoms.simulators.flatMap((simulator) => {
      const literal = settledLiteral(simulator.block, symptoms.circuit.nets.node[net]);
      const lanes = Array.from(simulator.block.pattern, (_, lane) => ({ simulator, lane }));
      return lanes.filter(({ lane }) => simulator.level(literal, lane) === 1 - value);
    });
    const branches = floating.map(({ site }) => ({ site, wrong: opposed }));
    const open = openAt(symptoms, net, branches, `floating at ${value}`);
    proposals.add({ ...open, change: sumOf(flips), logPrior: steadyPrior, tie: fingerprint(flips) });
  }
}

function openAt(
  symptoms: Symptoms,
  net: number,
  floating: readonly { site: Site; wrong: { values(): Iterable<PatternAddress> } }[],
  behaviour: string,
): Pick<Proposal, 'defect' | 'kind' | 'place' | 'describe'> {
  const branches = floating.map(({ site, wrong }) => ({
    site,
    wrong: patternsOf(symptoms.subject, wrong.values()),
  }));
  const defect: Open = { kind: 'open', net, branches };
  const fanOut = symptoms.sites.fanOut(net);
  const extent = floating.length >= fanOut ? 'the net' : `${floating.length} of its ${fanOut} branches`;
  return {
    defect,
    kind: 'open',
    place: net,
    describe: () => ({
      sites: floating.map(({ site }) => reportedSite(symptoms.circuit, site, behaviour)),
      summary: `An open that leaves ${extent} ${behaviour}`,
      summaryOfTie: () => 'An open on one of these nets',
    }),
  };
}
