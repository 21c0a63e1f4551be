/**
 * Where one late edge arrives. An edge that is late enough to fail finds the rest of the circuit at rest, so simulating
 * it alone gives its slack at every endpoint, and with that the outcome for every size of delay.
 */
import { rowDelaysOf } from '../../design/delays/timedDesign.ts';
import { slacksOf } from './faultyTiming.ts';
import type { TimedBlock } from './timedBlock.ts';
import { FINAL, type Seed, type SettleTimes, settleTime } from './waveKernel.ts';

/** An endpoint that a defect can make wrong, with the sizes at which it turns wrong and right again, least first. */
export interface Exposure {
  readonly endpoint: number;
  readonly slacks: readonly number[];
}

export interface Arrivals {
  readonly exposures: readonly Exposure[];
  /** To take off every slack. */
  readonly spent: number;
}

/** By stem and lane, for an edge that leaves the stem at time 0. They are the same for every die. */
const stemCaches = new WeakMap<TimedBlock, { known: Map<number, readonly Exposure[]>; weight: number }>();
const MAX_CACHED_EXPOSURES = 400_000;
const NO_EXPOSURES: readonly Exposure[] = [];

/** The edge is the gate's last in this lane. With `slots`, only those readers see it late. */
export function lateEdgeArrivals(
  block: TimedBlock,
  lane: number,
  from: number,
  slots?: readonly number[],
): Arrivals | undefined {
  const { readerStart, readers, slotGate } = block.timing.design.graph;
  const frame = block.goodFrame(lane);
  let spent = settleTime(frame[from]);
  if (slots && slots.length !== 1) return { exposures: spreadFrom(block, frame, from, slots), spent };
  // Up to the next stem the edge has one way to go, so that all the sites before a stem share its simulation.
  let gate = from;
  const onlyReader = (): number | undefined =>
    readerStart[gate + 1] - readerStart[gate] === 1 ? readers[readerStart[gate]] : undefined;
  for (let slot = slots?.[0] ?? onlyReader(); slot !== undefined; slot = onlyReader()) {
    const delay = delayThrough(block, frame, slot);
    if (delay === undefined) return undefined;
    spent += delay;
    gate = slotGate[slot];
  }
  return { exposures: stemExposures(block, lane, frame, gate), spent };
}

/** Undefined when the gate's other inputs block the edge. */
function delayThrough(
  { timing: { design } }: TimedBlock,
  frame: SettleTimes,
  slot: number,
): number | undefined {
  const { slotStart, slotSource, slotGate, table } = design.graph;
  const gate = slotGate[slot];
  const first = slotStart[gate];
  const inputs = slotStart[gate + 1] - first;
  let row = 0;
  for (let input = 0; input < inputs; input++) row |= (frame[slotSource[first + input]] & FINAL) << input;
  const edge = frame[gate] & FINAL;
  if ((table[gate][row ^ (1 << (slot - first))] & 1) === edge) return undefined;
  const arc = rowDelaysOf(design, gate)?.[((slot - first) << inputs) + row] ?? design.arc[2 * slot + edge];
  return design.wire[2 * slot + (frame[slotSource[slot]] & FINAL)] + arc;
}

function stemExposures(
  block: TimedBlock,
  lane: number,
  frame: SettleTimes,
  stem: number,
): readonly Exposure[] {
  let cache = stemCaches.get(block);
  if (!cache || cache.weight > MAX_CACHED_EXPOSURES) {
    cache = { known: new Map(), weight: 0 };
    stemCaches.set(block, cache);
  }
  const key = stem * block.simulator.block.lanes + lane;
  let exposures = cache.known.get(key);
  if (!exposures) {
    exposures = spreadFrom(block, frame, stem);
    cache.known.set(key, exposures);
    cache.weight += 1 + exposures.length;
  }
  return exposures;
}

function spreadFrom(
  block: TimedBlock,
  frame: SettleTimes,
  gate: number,
  slots?: readonly number[],
): readonly Exposure[] {
  const { kernel, design } = block.timing;
  const seed: Seed = { gate, slots, initial: 1 - (frame[gate] & FINAL), time: 0 };
  const reached = kernel.spread(frame, [seed]);
  const exposures: Exposure[] = [];
  for (const endpoint of gate < design.graph.firstEndpoint ? reached : [gate]) {
    if (block.values.linksOfEndpoint.has(endpoint))
      exposures.push({ endpoint, slacks: slacksOf(block, 'setup', endpoint, kernel.wave(endpoint)) });
  }
  return exposures.length > 0 ? exposures : NO_EXPOSURES;
}
