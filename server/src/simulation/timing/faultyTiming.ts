/** Timing defects in the waveform kernel, and when each endpoint samples. */
import type { TimedDesign } from '../../design/delays/timedDesign.ts';
import { slotsOf } from '../../design/delays/timingGraph.ts';
import { EDGES, type Edge, FALL, RISE, toTicks } from '../../formats/sdf/entries.ts';
import { type Defect, type Hold, isStem, type SmallDelay } from '../defect.ts';
import type { TimingEngine } from './engine.ts';
import type { Check, TimedBlock } from './timedBlock.ts';
import type { Wave } from './waveKernel.ts';

export type TimingDefect = SmallDelay | Hold;

export const isTimingDefect = (defect: Defect): defect is TimingDefect =>
  defect.kind === 'small-delay' || defect.kind === 'hold';

export const checkOf = ({ kind }: TimingDefect): Check => (kind === 'hold' ? 'hold' : 'setup');

export const edgeOf = ({ edge }: Pick<SmallDelay, 'edge'>): Edge => (edge === 'rise' ? RISE : FALL);

/** Keeps a few defects in a row within the kernel's clock. */
const MAX_SIZE_NS = 2000;

/** How much later each endpoint samples. */
export type Skews = ReadonlyMap<number, number>;

/** Runs `read` with the defects in the kernel's delays. It must not ask for a good frame meanwhile. */
export function withTimingDefects<T>(
  timing: TimingEngine,
  defects: readonly TimingDefect[],
  read: (skews: Skews) => T,
): T {
  const skews = new Map<number, number>();
  const change = (sign: number): void => {
    for (const defect of defects) {
      if (defect.kind === 'small-delay') addDelay(timing, defect, sign);
      else addSkew(timing, defect, sign, skews);
    }
  };
  change(1);
  try {
    return read(skews);
  } finally {
    change(-1);
  }
}

function addDelay({ kernel, design: { graph } }: TimingEngine, defect: SmallDelay, sign: number): void {
  const { site, sizeNs = 0 } = defect;
  const ticks = sign * toTicks(Math.min(sizeNs, MAX_SIZE_NS));
  if (isStem(site)) kernel.delayGate(graph.gateOfNet[site.net], edgeOf(defect), ticks);
  else for (const slot of slotsOf(graph, site)) kernel.delayWire(slot, edgeOf(defect), ticks);
}

function addSkew(
  timing: TimingEngine,
  { instance, role, skewNs }: Hold,
  sign: number,
  skews: Map<number, number>,
): void {
  const ticks = (role === 'late-sink' ? sign : -sign) * toTicks(Math.min(skewNs, MAX_SIZE_NS));
  const group = timing.clockGroup(instance);
  for (const gate of group?.sources ?? []) {
    for (const edge of EDGES) timing.kernel.delayGate(gate, edge, ticks);
  }
  for (const gate of group?.endpoints ?? []) skews.set(gate, (skews.get(gate) ?? 0) + ticks);
}

/** The moment that such an edge must come before (setup) or after (hold) for the endpoint to capture rightly. */
export function sampleTime(block: TimedBlock, check: Check, endpoint: number, edge: number): number {
  const { graph, setupBy, holdUntil }: TimedDesign = block.timing.design;
  const pair = 2 * (endpoint - graph.firstEndpoint);
  return check === 'setup' ? block.period + setupBy[pair + edge] : holdUntil[pair + edge];
}

/**
 * How far each edge of an endpoint's wave is from violating the check, least first. The capture is wrong when an odd
 * number of them do.
 */
export function slacksOf(
  block: TimedBlock,
  check: Check,
  endpoint: number,
  { initial, edges }: Wave,
): number[] {
  const slacks = edges.map((time, index) => {
    const early = sampleTime(block, check, endpoint, initial ^ (index & 1) ^ 1) - time;
    return check === 'setup' ? early : -early;
  });
  return slacks.length > 1 ? slacks.sort((a, b) => a - b) : slacks;
}

/** The value that the endpoint should capture. */
export const rightValue = (check: Check, { initial, edges }: Wave): number =>
  check === 'hold' ? initial : initial ^ (edges.length & 1);

/** The observed endpoints that capture wrongly in one lane under the kernel's present delays, with what they take. */
export function violationsIn(
  block: TimedBlock,
  lane: number,
  check: Check,
  skews: Skews,
  cone?: Int32Array,
): Map<number, 0 | 1> {
  const { kernel, design } = block.timing;
  block.simulate(lane, check, cone);
  const endpoints =
    cone?.filter((gate) => gate >= design.graph.firstEndpoint) ?? block.values.linksOfEndpoint.keys();
  const wrong = new Map<number, 0 | 1>();
  for (const endpoint of endpoints) {
    const wave = kernel.wave(endpoint);
    if (wave.edges.length === 0) continue;
    const needed = skews.get(endpoint) ?? 0;
    const violations = slacksOf(block, check, endpoint, wave).filter((slack) => slack < needed).length;
    if (violations % 2 === 1 && block.isObserved(endpoint, lane))
      wrong.set(endpoint, rightValue(check, wave) ? 0 : 1);
  }
  return wrong;
}
