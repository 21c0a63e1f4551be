/** Simulated dies whose timing is not the SDF's, for measuring timing diagnosis. */

import { predictFailures } from '../server/src/defects/replay.ts';
import { NONE } from '../server/src/design/circuit.ts';
import { slotsOf } from '../server/src/design/delays/timingGraph.ts';
import type { Random } from '../server/src/formats/random.ts';
import { EDGES, RISE, toNs } from '../server/src/formats/sdf/entries.ts';
import type { TesterBit } from '../server/src/patterns/die.ts';
import type { Defect, Site, SmallDelay } from '../server/src/simulation/defect.ts';
import { lateEdgeArrivals } from '../server/src/simulation/timing/lateEdge.ts';
import type { TimedBlock } from '../server/src/simulation/timing/timedBlock.ts';
import { Timing } from '../server/src/simulation/timing/timing.ts';
import { FINAL, HAS_EDGES, settleTime } from '../server/src/simulation/timing/waveKernel.ts';

export interface Variation {
  /** The deviation of each delay, as a share of it. No delay falls below half of its nominal value. */
  readonly spread: number;
  readonly pulseRejection?: number;
  /** Multiplies the setup times. */
  readonly setupScale?: number;
}

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction());
}

export function drawVariedDie(
  { subject, delays, options }: Timing,
  random: Random,
  { spread, pulseRejection, setupScale = 1 }: Variation,
): Timing {
  const vary = (column: Int32Array): Int32Array =>
    column.map((ticks) => Math.round(ticks * Math.max(0.5, 1 + spread * normal(random))));
  const varied = {
    ...delays,
    arcs: vary(delays.arcs),
    wire: vary(delays.wire),
    byRow: new Map([...delays.byRow].map(([pin, table]) => [pin, vary(table)])),
    setup: delays.setup.map((ticks) => ticks * setupScale),
  };
  return new Timing(subject, varied, { ...options, pulseRejection });
}

export function variedFailures(die: Timing, defects: readonly Defect[], test: number): TesterBit[] {
  const { circuit, tests } = die.subject;
  return predictFailures({ circuit, tests, timing: die }, defects, test);
}

export const atSpeedBlocks = (timing: Timing, test: number): TimedBlock[] =>
  timing.subject.tests[test].simulators
    .filter(({ block }) => block.launch === 'capture')
    .map((simulator) => timing.blockOf(simulator));

/** The shortest period at which the die passes the test's two-pulse patterns. */
export function shortestPeriodNs(timing: Timing, test: number): number {
  const { graph, setupBy } = timing.design;
  let latest = 0;
  for (const block of atSpeedBlocks(timing, test)) {
    for (let lane = 0; lane < block.simulator.block.lanes; lane++) {
      const frame = block.goodFrame(lane);
      for (const endpoint of block.values.linksOfEndpoint.keys()) {
        const needed =
          settleTime(frame[endpoint]) -
          setupBy[2 * (endpoint - graph.firstEndpoint) + (frame[endpoint] & FINAL)];
        if (frame[endpoint] & HAS_EDGES && block.isObserved(endpoint, lane))
          latest = Math.max(latest, needed);
      }
    }
  }
  return toNs(latest);
}

/** Any pin, edge and size under the period, kept only if it fails some but not all of what a gross delay would. */
export function drawSmallDelay(die: Timing, test: number, random: Random): SmallDelay {
  const { circuit, graph } = die.design;
  const blocks = atSpeedBlocks(die, test);
  for (;;) {
    const pin = random.below(circuit.pins.count);
    const net = circuit.pins.net[pin];
    if (net === NONE) continue;
    const site: Site = circuit.nets.driver[net] === pin ? { net } : { net, pin };
    const edge = random.pick(EDGES);
    const size = random.fraction() * blocks[0].period;
    const gate = graph.gateOfNet[net];
    const slots = site.pin === undefined ? undefined : slotsOf(graph, site);
    const outcomes = blocks.flatMap((block) =>
      Array.from(block.simulator.block.pattern).flatMap((_, lane) => {
        const moves = (block.goodFrame(lane)[gate] & (HAS_EDGES | FINAL)) === (HAS_EDGES | edge);
        const action = moves ? lateEdgeArrivals(block, lane, gate, slots) : undefined;
        const seen = action?.exposures.filter(
          ({ endpoint, slacks }) => slacks.length % 2 === 1 && block.isObserved(endpoint, lane),
        );
        return (seen ?? []).map(
          ({ slacks }) => slacks.filter((slack) => slack - (action?.spent ?? 0) < size).length % 2,
        );
      }),
    );
    if (outcomes.includes(0) && outcomes.includes(1))
      return {
        kind: 'small-delay',
        site,
        edge: edge === RISE ? 'rise' : 'fall',
        sizeNs: toNs(Math.round(size)),
      };
  }
}
