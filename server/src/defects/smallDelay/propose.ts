/** Proposes extra delay on one edge at one site. */
import { NONE } from '../../design/circuit.ts';
import { endpointOf, slotsOf, type TimingGraph } from '../../design/delays/timingGraph.ts';
import { COST_PER_BIT, COST_PER_PATTERN } from '../../diagnosis/evidence/change.ts';
import type { Priors } from '../../diagnosis/evidence/priors.ts';
import type { DefectModel } from '../../diagnosis/evidence/proposals.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { RISE } from '../../formats/sdf/entries.ts';
import { bitCount } from '../../simulation/blocks/lanes.ts';
import { isStem, type Site } from '../../simulation/defect.ts';
import { lateEdgeArrivals } from '../../simulation/timing/lateEdge.ts';
import type { Timing } from '../../simulation/timing/timing.ts';
import { FINAL, HAS_EDGES, INITIAL, settleTime, UNSTEADY } from '../../simulation/timing/waveKernel.ts';
import type { TimingSuspect } from '../common/timing/fitSuspect.ts';
import { isFailing, type TimedPattern, timedPatternsOf } from '../common/timing/patterns.ts';
import { proposeFitted, type SizedSuspect } from '../common/timing/proposeFitted.ts';
import { costOfWrongBits, evenGrid, givenSigma } from '../common/timing/sizeFit.ts';
import { staticRivals } from './narrowing.ts';

const kindPrior = (priors: Priors): number => priors.kind('smallDelay') - Math.LN2;

export const smallDelayModel: DefectModel = {
  effort: 'cheap',
  usesSuspects: false,
  narrow: (symptoms, ranked) =>
    symptoms.subject.timing &&
    staticRivals(symptoms, ranked, timedPatternsOf(symptoms, symptoms.subject.timing).filter(isFailing)),
  propose(symptoms, proposals): void {
    const { timing } = symptoms.subject;
    if (!timing) return;
    const lanes = timedPatternsOf(symptoms, timing, (block) => timing.isAtSpeed(block));
    const failing = lanes.filter(isFailing);
    const total = failing.reduce((sum, { wrongBits }) => sum + costOfWrongBits(wrongBits), 0);
    const isWanted = (ceiling: number): boolean =>
      proposals.mayWant(ceiling, kindPrior(symptoms.priors) + symptoms.priors.bestSite);
    if (!isWanted(total)) return;
    const grid = evenGrid(
      lanes.reduce((most, { block }) => Math.max(most, block.period), 0),
      givenSigma(timing),
    );
    const sizedSuspects: SizedSuspect[] = [];
    forEachTraced(symptoms, timing.design.graph, failing, (site, edge, ceiling) => {
      if (isWanted(ceiling)) sizedSuspects.push(sizedSuspectAt(symptoms, timing, site, edge, ceiling));
    });
    proposeFitted(symptoms, timing, proposals, sizedSuspects, { lanes, failing, grid });
  },
};

/** Visits each site and edge from which moving signals lead to unexplained failures, with the most that it can gain. */
function forEachTraced(
  symptoms: Symptoms,
  graph: TimingGraph,
  failing: readonly TimedPattern[],
  visit: (site: Site, edge: number, ceiling: number) => void,
): void {
  const atGate = new Float32Array(2 * graph.count);
  const atSlot = new Float32Array(2 * graph.slotPin.length);
  const marks = new Int32Array(graph.count);
  for (const lane of failing) {
    symptoms.evidence.checkpoint(graph.count >> 2);
    traceLane(graph, lane, marks, atGate, atSlot);
  }
  for (let pair = 2; pair < 2 * graph.firstEndpoint; pair++) {
    if (atGate[pair] > 0) visit({ net: graph.net[pair >> 1] }, pair & 1, atGate[pair]);
  }
  // A pin of a cell with several outputs has a slot for each.
  const branches = new Map<number, { site: Site; ceiling: number }>();
  for (let pair = 0; pair < atSlot.length; pair++) {
    const slot = pair >> 1;
    const net = graph.net[graph.slotSource[slot]];
    if (atSlot[pair] === 0 || symptoms.sites.fanOut(net) < 2) continue;
    const pin = graph.slotPin[slot];
    const site = pin === NONE ? endpointOf(graph, graph.slotGate[slot]) : { net, pin };
    const key = 2 * symptoms.sites.idOf(site) + (pair & 1);
    branches.set(key, { site, ceiling: (branches.get(key)?.ceiling ?? 0) + atSlot[pair] });
  }
  for (const [key, { site, ceiling }] of branches) visit(site, key & 1, ceiling);
}

/** Carries a mark for each failing bit backwards; past 32 bits, one mark stands for several. Leaves `marks` clear. */
function traceLane(
  graph: TimingGraph,
  { block, lane, unexplained }: TimedPattern,
  marks: Int32Array,
  atGate: Float32Array,
  atSlot: Float32Array,
): void {
  const { slotStart, slotSource } = graph;
  const frame = block.goodFrame(lane);
  let everyMark = 0;
  [...unexplained].forEach((compare, index) => {
    everyMark |= 1 << index;
    for (const endpoint of block.endpointsBehind(compare, lane)) marks[endpoint] |= 1 << index;
  });
  const gainPerMark = COST_PER_BIT * Math.ceil(unexplained.size / 32);
  for (let gate = graph.count - 1; gate > 0; gate--) {
    const mark = marks[gate];
    if (mark === 0) continue;
    marks[gate] = 0;
    if ((frame[gate] & UNSTEADY) === 0) continue;
    const ceiling =
      mark === everyMark ? COST_PER_PATTERN + COST_PER_BIT * unexplained.size : gainPerMark * bitCount(mark);
    atGate[2 * gate + (frame[gate] & FINAL)] += ceiling;
    for (let slot = slotStart[gate]; slot < slotStart[gate + 1]; slot++) {
      const source = slotSource[slot];
      if ((frame[source] & UNSTEADY) === 0) continue;
      marks[source] |= mark;
      atSlot[2 * slot + (frame[source] & FINAL)] += ceiling;
    }
  }
}

function sizedSuspectAt(
  symptoms: Symptoms,
  timing: Timing,
  site: Site,
  moved: number,
  ceiling: number,
): SizedSuspect {
  const edge = moved === RISE ? 'rise' : 'fall';
  return {
    ceiling,
    // Shifting is slow, so a small delay on the shift path breaks no chain.
    logPrior: kindPrior(symptoms.priors) + symptoms.priors.site(site) - symptoms.priors.shiftPath(site),
    place: site.net,
    suspect: () => lateEdge(timing, site, moved),
    defect: (sizeNs) => ({ kind: 'small-delay', site, edge, sizeNs }),
    describe: (sizeNs, confidenceClass) => ({
      sites: [reportedSite(symptoms.circuit, site, `slow to ${edge} by ${sizeNs} ns`)],
      summary: `An extra ${edge} delay of ${sizeNs} ns`,
      summaryOfTie: () => `An extra delay at any one of these sites, of about ${sizeNs} ns`,
      details: { confidenceClass },
    }),
  };
}

function lateEdge({ design: { graph }, paths }: Timing, site: Site, edge: number): TimingSuspect {
  const gate = graph.gateOfNet[site.net];
  const slots = isStem(site) ? undefined : slotsOf(graph, site);
  // A net that leads only to outputs is on no statically timed path.
  const longestOnward = Math.abs(paths.remaining[2 * gate + edge]);
  return (pattern, reach = Number.POSITIVE_INFINITY) => {
    const { block, lane } = pattern;
    const word = block.goodFrame(lane)[gate];
    if ((word & UNSTEADY) === 0 || (word & FINAL) !== edge) return undefined;
    if (block.period - settleTime(word) - longestOnward > reach) return undefined;
    const isGlitch = (word & INITIAL) === INITIAL * edge;
    const cause = isGlitch ? (word & HAS_EDGES ? 'glitch' : 'hazard') : 'transition';
    // That so unlikely a glitch did not fail says next to nothing.
    if (cause === 'hazard' && !isFailing(pattern)) return undefined;
    const arrivals = lateEdgeArrivals(block, lane, gate, slots);
    return arrivals && { exposures: arrivals.exposures, spent: arrivals.spent, cause };
  };
}
