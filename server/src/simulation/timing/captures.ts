/** Injects small delays and hold violations, by forcing the pins that they make capture wrongly. */
import { endpointOf } from '../../design/delays/timingGraph.ts';
import { isSameList } from '../../formats/grouping.ts';
import { toTicks } from '../../formats/sdf/entries.ts';
import type { BlockSimulator, Force } from '../blocks/blockSimulator.ts';
import { addLane, type Lanes } from '../blocks/lanes.ts';
import { forceAtCapture, pointOf } from '../blocks/sites.ts';
import type { WrongCapture } from '../defect.ts';
import type { Subject } from '../subject.ts';
import { timingFor } from './clockSkews.ts';
import { checkOf, edgeOf, type TimingDefect, violationsIn, withTimingDefects } from './faultyTiming.ts';
import type { Check, TimedBlock } from './timedBlock.ts';
import { FINAL, HAS_EDGES } from './waveKernel.ts';

/** Injection asks again until the forces settle, and a simulation is dear. By the first of the defects. */
const simulated = new WeakMap<
  TimingDefect,
  Map<TimedBlock, { defects: readonly TimingDefect[]; forces: Force[] }>
>();

/** Timing defects act on each other, but are simulated on the good circuit's logic values. */
export function timingForces(
  subject: Subject,
  defects: readonly TimingDefect[],
  simulator: BlockSimulator,
): Force[] {
  const given = defects.flatMap(({ captures }) => captures ?? []);
  const forces = captureForces(subject, given, simulator);
  const open = defects.filter(({ captures }) => !captures);
  if (open.length === 0 || !subject.timing) return forces;
  return forces.concat(simulatedForces(subject, timingFor(subject.timing, open).blockOf(simulator), open));
}

function simulatedForces(subject: Subject, block: TimedBlock, defects: readonly TimingDefect[]): Force[] {
  const byBlock = simulated.get(defects[0]) ?? new Map();
  simulated.set(defects[0], byBlock);
  const known = byBlock.get(block);
  if (known && isSameList(known.defects, defects)) return known.forces;
  const forces = captureForces(subject, simulateCaptures(block, defects), block.simulator);
  byBlock.set(block, { defects, forces });
  return forces;
}

export function captureForces(
  subject: Subject,
  captures: readonly WrongCapture[],
  simulator: BlockSimulator,
): Force[] {
  const forces = new Map<number, { capture: WrongCapture; lanes: Lanes }>();
  for (const capture of captures) {
    if (capture.test !== simulator.test) continue;
    const test = subject.tests[capture.test];
    const address = test.laneOf(capture.pattern);
    if (!address || test.simulators[address.block].block !== simulator.block) continue;
    const key = 2 * (capture.site.pin ?? -1 - (capture.site.port ?? 0)) + capture.value;
    const force = forces.get(key) ?? { capture, lanes: simulator.noLanes() };
    forces.set(key, force);
    addLane(force.lanes, address.lane);
  }
  return [...forces.values()].flatMap(({ capture: { site, value }, lanes }) =>
    forceAtCapture(simulator.block, pointOf(subject.circuit, site), value === 1 ? 'one' : 'zero', lanes),
  );
}

export function wrongCapture(block: TimedBlock, lane: number, endpoint: number, value: 0 | 1): WrongCapture {
  const {
    test,
    block: { pattern },
  } = block.simulator;
  return { test, pattern: pattern[lane], site: endpointOf(block.timing.design.graph, endpoint), value };
}

function simulateCaptures(block: TimedBlock, defects: readonly TimingDefect[]): WrongCapture[] {
  return (['setup', 'hold'] as const).flatMap((check) => {
    const own = defects.filter((defect) => checkOf(defect) === check);
    const lanes = own.length === 0 ? [] : lanesAtRisk(block, check, own);
    return causedViolations(block, lanes, check, own).flatMap((wrong, index) =>
      wrong.map(([endpoint, value]) => wrongCapture(block, lanes[index], endpoint, value)),
    );
  });
}

/** By lane. The good die is known to pass, so a violation that the SDF predicts for it as well is not counted. */
export function causedViolations(
  block: TimedBlock,
  lanes: readonly number[],
  check: Check,
  defects: readonly TimingDefect[],
): [endpoint: number, value: 0 | 1][][] {
  const faulty = withTimingDefects(block.timing, defects, (skews) =>
    lanes.map((lane) => violationsIn(block, lane, check, skews)),
  );
  return faulty.map((wrong, index) => {
    const anyway = wrong.size === 0 ? wrong : violationsIn(block, lanes[index], check, new Map());
    return [...wrong].filter(([endpoint]) => !anyway.has(endpoint));
  });
}

function lanesAtRisk(block: TimedBlock, check: Check, defects: readonly TimingDefect[]): number[] {
  const { timing, period, simulator } = block;
  const lanes = Array.from(simulator.block.pattern.keys());
  if (check === 'hold') return lanes;
  const delays = defects.filter((defect) => defect.kind === 'small-delay');
  const total = delays.reduce((sum, { sizeNs = 0 }) => sum + toTicks(sizeNs), 0);
  if (period === 0 || timing.paths.longestPath + total <= period) return [];
  if (!timing.isAtSpeed(block)) return lanes;
  return lanes.filter((lane) => {
    const frame = block.goodFrame(lane);
    return delays.some((defect) => {
      const word = frame[timing.design.graph.gateOfNet[defect.site.net]];
      // Delaying an edge that is not the site's last one leaves the site settling when it did.
      return word & HAS_EDGES && (delays.length > 1 || (word & FINAL) === edgeOf(defect));
    });
  });
}
