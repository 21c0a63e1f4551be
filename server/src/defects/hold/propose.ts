/**
 * A flip-flop, or a branch of the clock tree, that is clocked early or late at the capture, so that new data races
 * into a flip-flop on the same edge. As for a small delay, one simulation gives the outcome for every skew.
 */
import { clockPathOf } from '../../design/delays/clockTree.ts';
import { endpointOf, fanInCone } from '../../design/delays/timingGraph.ts';
import { driverOf } from '../../design/lookup.ts';
import { COST_PER_BIT, COST_PER_PATTERN } from '../../diagnosis/evidence/change.ts';
import { placeOfInstance } from '../../diagnosis/evidence/hypothesis.ts';
import type { DefectModel } from '../../diagnosis/evidence/proposals.ts';
import { reportedInstance } from '../../diagnosis/evidence/reportedSite.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { plural } from '../../formats/problems.ts';
import { hasLane } from '../../simulation/blocks/lanes.ts';
import type { Hold } from '../../simulation/defect.ts';
import { hasSkews, passingSkewShare, withSkewShare } from '../../simulation/timing/clockSkews.ts';
import type { ClockGroup } from '../../simulation/timing/engine.ts';
import { slacksOf } from '../../simulation/timing/faultyTiming.ts';
import type { Exposure } from '../../simulation/timing/lateEdge.ts';
import type { TimedBlock } from '../../simulation/timing/timedBlock.ts';
import type { Timing } from '../../simulation/timing/timing.ts';
import type { TimingSuspect } from '../common/timing/fitSuspect.ts';
import { isFailing, type TimedPattern, timedPatternsOf } from '../common/timing/patterns.ts';
import { proposeFitted, type SizedSuspect } from '../common/timing/proposeFitted.ts';
import { givenSigma, gridFavouringSmall } from '../common/timing/sizeFit.ts';

export const ROLES = ['early-source', 'late-sink'] as const;

/** Of the largest skews that a good die passes with. A die's own are not known, so they are summed over. */
const SKEW_SHARES = [1, 0.6, 0.2];

const switches = ({ values }: TimedBlock, source: number, lane: number): boolean =>
  hasLane(values.now[source], lane) !== hasLane(values.next[source], lane);

const cones = new WeakMap<Timing, Map<number, Int32Array>>();

/** The sources behind an endpoint. */
function sourcesOf(timing: Timing, endpoint: number): Int32Array {
  const { graph } = timing.design;
  const known = cones.get(timing) ?? new Map<number, Int32Array>();
  cones.set(timing, known);
  const sources =
    known.get(endpoint) ?? fanInCone(graph, [endpoint]).filter((gate) => gate < graph.firstLogic);
  known.set(endpoint, sources);
  return sources;
}

export const holdModel: DefectModel = {
  effort: 'costly',
  usesSuspects: false,
  propose(symptoms, proposals): void {
    const { timing } = symptoms.subject;
    if (!timing) return;
    const { flipFlops } = timing.design.graph;
    const logPrior = symptoms.priors.kind('hold') - Math.LN2 - Math.log(flipFlops.size);
    if (flipFlops.size < 2 || !proposals.mayWant(symptoms.cost, logPrior)) return;
    const failing = timedPatternsOf(symptoms, timing).filter(isFailing);
    const suspects = ROLES.flatMap((role) =>
      [...ceilings(timing, failing, role)].map(([instance, ceiling]) => ({ instance, role, ceiling })),
    ).filter(({ ceiling }) => proposals.mayWant(ceiling, logPrior));
    if (suspects.length === 0) return;

    const shares = hasSkews(timing)
      ? [...new Set(SKEW_SHARES.map((share) => share * passingSkewShare(timing)))]
      : [1];
    const grid = gridFavouringSmall(timing.paths.longestPath, givenSigma(timing));
    for (const skewShare of shares) {
      const skewed = withSkewShare(timing, skewShare);
      const lanes = timedPatternsOf(symptoms, skewed);
      const sizedSuspects = suspects.map(({ instance, role, ceiling }) => ({
        ceiling,
        logPrior: logPrior - Math.log(shares.length),
        ...sizedSuspectAt(symptoms, skewed, instance, role),
      }));
      proposeFitted(symptoms, skewed, proposals, sizedSuspects, {
        lanes,
        failing: lanes.filter(isFailing),
        grid,
      });
    }
  },
};

/** By flip-flop or clock cell: the most that it can gain in this role. */
function ceilings(timing: Timing, failing: readonly TimedPattern[], role: Hold['role']): Map<number, number> {
  const { circuit, graph, clockTree } = timing.design;
  const above = new Map<number, number[]>();
  const cellsAbove = (gate: number): number[] => {
    let cells = above.get(gate);
    if (!cells) {
      const isSource = gate < graph.firstLogic;
      const instance = isSource
        ? driverOf(circuit, graph.net[gate])
        : circuit.pins.instance[endpointOf(graph, gate).pin ?? -1];
      cells = graph.flipFlops.has(instance) ? [...clockPathOf(clockTree, instance)] : [];
      above.set(gate, cells);
    }
    return cells;
  };
  const totals = new Map<number, number>();
  const hits = new Int32Array(circuit.instances.count);
  const lastBit = new Int32Array(circuit.instances.count);
  let bit = 0;
  for (const { block, lane, unexplained } of failing) {
    const touched: number[] = [];
    for (const compare of unexplained) {
      bit++;
      for (const endpoint of block.endpointsBehind(compare, lane)) {
        for (const gate of role === 'late-sink' ? [endpoint] : sourcesOf(timing, endpoint)) {
          if (role === 'early-source' && !switches(block, gate, lane)) continue;
          for (const cell of cellsAbove(gate)) {
            if (lastBit[cell] === bit) break;
            lastBit[cell] = bit;
            if (hits[cell]++ === 0) touched.push(cell);
          }
        }
      }
    }
    for (const cell of touched) {
      const gain = COST_PER_BIT * hits[cell] + (hits[cell] === unexplained.size ? COST_PER_PATTERN : 0);
      totals.set(cell, (totals.get(cell) ?? 0) + gain);
      hits[cell] = 0;
    }
  }
  // A cell that clocks every flip-flop skews none against another.
  return new Map(
    [...totals].filter(([cell]) => timing.clockGroup(cell)?.flipFlops.length !== graph.flipFlops.size),
  );
}

function sizedSuspectAt(
  symptoms: Symptoms,
  timing: Timing,
  instance: number,
  role: Hold['role'],
): Omit<SizedSuspect, 'ceiling' | 'logPrior'> {
  const group = timing.clockGroup(instance) as ClockGroup;
  const when = role === 'late-sink' ? 'late' : 'early';
  return {
    place: placeOfInstance(instance),
    suspect: () => (role === 'late-sink' ? lateSink : earlySource)(timing, group),
    defect: (skewNs) => ({ kind: 'hold', instance, role, skewNs, skewShare: timing.options.skewShare ?? 1 }),
    describe(skewNs) {
      const site = reportedInstance(symptoms.circuit, instance, `clock ${when} by ${skewNs} ns`);
      const isShared = !timing.design.graph.flipFlops.has(instance);
      const clocked = isShared
        ? `the ${plural(group.flipFlops.length, 'flip-flop')} of this clock cell`
        : `this ${role === 'late-sink' ? 'sink' : 'source'}`;
      return {
        sites: [site],
        summary: `A hold violation, from clocking ${clocked} ${when} or from paths that are too fast, of ${skewNs} ns`,
        summaryOfTie: () => `A hold violation of about ${skewNs} ns`,
        details: isShared ? { sharedDriver: site } : {},
      };
    },
  };
}

/** The good die meets its hold times, whatever the SDF says, so no slack is below 0. */
function exposuresOf(block: TimedBlock, endpoints: readonly number[]): Exposure[] {
  return endpoints.flatMap((endpoint) => {
    const slacks = slacksOf(block, 'hold', endpoint, block.timing.kernel.wave(endpoint));
    return slacks.length === 0 ? [] : [{ endpoint, slacks: slacks.map((slack) => Math.max(0, slack)) }];
  });
}

/** Every other flip-flop switches before the group samples. The group's own outputs are as late as its clock. */
function lateSink(timing: Timing, group: ClockGroup): TimingSuspect {
  const cone = fanInCone(timing.design.graph, group.endpoints);
  return ({ block, lane }) => {
    const observed = group.endpoints.filter((endpoint) => block.isObserved(endpoint, lane));
    if (observed.length === 0) return undefined;
    block.simulate(lane, 'hold', cone, group.sources);
    return { exposures: exposuresOf(block, observed), spent: 0, cause: 'transition' };
  };
}

/** The group switches while every other flip-flop is still at rest. */
function earlySource(timing: Timing, group: ClockGroup): TimingSuspect {
  const own = new Set(group.endpoints);
  return ({ block, lane }) => {
    const seeds = group.sources
      .filter((gate) => switches(block, gate, lane))
      .map((gate) => {
        const initial = hasLane(block.values.now[gate], lane) ? 1 : 0;
        return { gate, initial, time: timing.design.launch[2 * gate + 1 - initial] };
      });
    if (seeds.length === 0) return undefined;
    const reached = Array.from(timing.kernel.spread(block.goodFrame(lane), seeds));
    return {
      exposures: exposuresOf(
        block,
        reached.filter((endpoint) => !own.has(endpoint)),
      ),
      spent: 0,
      cause: 'transition',
    };
  };
}
