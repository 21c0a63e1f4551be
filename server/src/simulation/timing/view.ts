/** One pattern's waveforms with and without timing defects, and the path that fails. */
import { rowDelaysOf } from '../../design/delays/timedDesign.ts';
import { toNs } from '../../formats/sdf/entries.ts';
import type { NetTraces, Trace } from '../../protocol/cone.ts';
import type { Defect } from '../defect.ts';
import { timingFor } from './clockSkews.ts';
import {
  checkOf,
  isTimingDefect,
  type Skews,
  sampleTime,
  slacksOf,
  type TimingDefect,
  withTimingDefects,
} from './faultyTiming.ts';
import type { Check, TimedBlock } from './timedBlock.ts';
import type { Timing } from './timing.ts';

export interface PatternWaveforms {
  /** For `hold`, times count from the capture edge instead of the launch. */
  readonly check: Check;
  /** When the end of the path samples, allowing for its clock's arrival and its setup or hold time. */
  readonly captureNs: number;
  /** The late or racing path, as nets from launch to capture; empty when no edge reaches an observed flip-flop. */
  readonly path: readonly number[];
  /** Parallel to the nets asked for. */
  readonly traces: readonly NetTraces[];
}

/** The first of the timing defects decides which check is shown. Undefined without one. */
export function patternWaveforms(
  bySdf: Timing,
  defects: readonly Defect[],
  test: number,
  pattern: number,
  nets: readonly number[],
): PatternWaveforms | undefined {
  const timing = timingFor(bySdf, defects.filter(isTimingDefect));
  const address = timing.subject.tests[test].laneOf(pattern);
  const [first] = defects.filter(isTimingDefect);
  if (!first || !address) return undefined;
  const check = checkOf(first);
  const block = timing.blockOf(timing.subject.tests[test].simulators[address.block]);
  if (check === 'setup' && block.period === 0) return undefined;
  const read = (): Trace[] => {
    block.simulate(address.lane, check);
    return nets.map((net) => {
      const { initial, edges } = timing.kernel.wave(timing.design.graph.gateOfNet[net]);
      return { initial: initial ? '1' : '0', edgesNs: edges.map(toNs) };
    });
  };
  const good = read();
  const alike = defects.filter(isTimingDefect).filter((defect) => checkOf(defect) === check);
  return withTimingDefects(timing, alike, (skews) => {
    const traces = read().map((faulty, index) => ({ good: good[index], faulty }));
    const endpoint = worstEndpoint(block, address.lane, first, skews);
    if (endpoint === undefined)
      return { check, captureNs: check === 'setup' ? toNs(block.period) : 0, path: [], traces };
    const { initial, edges } = timing.kernel.wave(endpoint);
    const index = check === 'setup' ? edges.length - 1 : 0;
    const sample = sampleTime(block, check, endpoint, initial ^ (index & 1) ^ 1) + (skews.get(endpoint) ?? 0);
    return { check, captureNs: toNs(sample), path: pathInto(timing, endpoint, index), traces };
  });
}

/** Of those that the defect is known to fail in this lane, or else of all that are observed. */
function worstEndpoint(
  block: TimedBlock,
  lane: number,
  defect: TimingDefect,
  skews: Skews,
): number | undefined {
  const { kernel, design } = block.timing;
  const {
    test,
    block: { pattern },
  } = block.simulator;
  const claimed =
    defect.captures?.filter((capture) => capture.test === test && capture.pattern === pattern[lane]) ?? [];
  let worst: { endpoint: number; slack: number } | undefined;
  for (const endpoint of block.values.linksOfEndpoint.keys()) {
    const { pin, port } = design.graph.endpoints[endpoint - design.graph.firstEndpoint];
    const isWanted =
      claimed.length === 0
        ? block.isObserved(endpoint, lane)
        : claimed.some(({ site }) => site.pin === pin && site.port === port);
    const [least] = isWanted ? slacksOf(block, checkOf(defect), endpoint, kernel.wave(endpoint)) : [];
    if (least === undefined) continue;
    const slack = least - (skews.get(endpoint) ?? 0);
    if (!worst || slack < worst.slack) worst = { endpoint, slack };
  }
  return worst?.endpoint;
}

/** Follows one edge of the last simulation back, at each gate to the input edge that arrived just in time to cause it. */
function pathInto({ kernel, design }: Timing, endpoint: number, edgeIndex: number): number[] {
  const { graph, arc } = design;
  const path: number[] = [];
  for (let gate = endpoint, index = edgeIndex; gate >= graph.firstLogic; ) {
    const wave = kernel.wave(gate);
    const edge = wave.initial ^ (index & 1) ^ 1;
    const time = wave.edges[index] - kernel.extraDelay(gate, edge);
    const inputs = graph.slotStart[gate + 1] - graph.slotStart[gate];
    const byRow = rowDelaysOf(design, gate);
    let cause = { gate: 0, index: 0, error: Number.POSITIVE_INFINITY };
    for (let input = 0; input < inputs; input++) {
      const slot = graph.slotStart[gate] + input;
      const arcs = byRow?.subarray(input << inputs, (input + 1) << inputs) ?? [arc[2 * slot + edge]];
      const { initial, edges } = kernel.wave(graph.slotSource[slot]);
      edges.forEach((left, at) => {
        const arrived = left + kernel.wireDelay(slot, initial ^ (at & 1) ^ 1);
        const error = Math.min(...Array.from(arcs, (delay) => Math.abs(arrived + delay - time)));
        if (error < cause.error) cause = { gate: graph.slotSource[slot], index: at, error };
      });
    }
    ({ gate, index } = cause);
    path.push(graph.net[gate]);
  }
  return path.reverse();
}
