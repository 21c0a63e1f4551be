/** Drops what no compare depends on, and numbers the rest as a Block. */
import { NONE } from '../../design/circuit.ts';
import {
  FALSE,
  FIRST_FREE_NODE,
  isSource,
  type Logic,
  literalOf,
  nodeCount,
  nodeOf,
  TRUE,
  UNKNOWN,
} from '../../design/logic.ts';
import { type Block, LANES_PER_CHUNK } from '../model.ts';
import type { LaneGroup } from './laneGroups.ts';
import type { LaneRun } from './runLanes.ts';
import { type GroupPlan, lastCaptureOf } from './stepPlan.ts';

const DEAD = 0;
const OBSERVED = 1;
/** Needed only for launch values and clock edges, so that no error ever has to travel through it. */
const AUXILIARY = 2;

export function finishBlock(group: LaneGroup, plan: GroupPlan, run: LaneRun): Block {
  const { machine } = run;
  const observed = markCones(machine.graph.view(), new Uint8Array(0), [plan.compares.literal], OBSERVED);
  const { captured, launched } = evaluateFrames(run, observed);
  const edges = run.capture?.clocked?.edges ?? new Int32Array(run.loaded.length);
  const graph = machine.graph.view();
  const use = markCones(graph, observed, [launched, edges], AUXILIARY);

  const stimulusBits = plan.stimulus
    .inTesterOrder()
    .filter((bit) => use[nodeOf(plan.stimulus.literal[bit])] !== DEAD);
  const compareBits = plan.compares.inTesterOrder();
  const renumbered = new Int32Array(use.length).fill(NONE);
  let count = 0;
  for (; count < FIRST_FREE_NODE; count++) renumbered[count] = count;
  for (const bit of stimulusBits) renumbered[nodeOf(plan.stimulus.literal[bit])] = count++;
  const firstAuxiliary = numberGates(graph, use, OBSERVED, renumbered, count);
  const firstCompare = numberGates(graph, use, AUXILIARY, renumbered, firstAuxiliary);
  const moved = (literal: number): number => literalOf(renumbered[nodeOf(literal)]) | (literal & 1);
  const observedNode = (literal: number): number =>
    literal !== NONE && use[nodeOf(literal)] === OBSERVED ? renumbered[nodeOf(literal)] : NONE;

  const logic = new Int32Array(3 * (firstCompare + compareBits.length));
  const origin = new Int32Array(nodeCount(logic)).fill(NONE);
  for (let old = 0; old < renumbered.length; old++) {
    const node = renumbered[old];
    if (node === NONE) continue;
    for (let slot = 0; slot < 3; slot++) logic[3 * node + slot] = moved(graph[3 * old + slot]);
    if (use[old] === OBSERVED) origin[node] = machine.originOf(old);
  }
  compareBits.forEach((bit, index) => {
    logic.set([moved(plan.compares.literal[bit]), FALSE, TRUE], 3 * (firstCompare + index));
  });

  const lastCapture = lastCaptureOf(plan);
  const startsLoad = (index: number): boolean =>
    plan.steps[index].role !== 'capture' && (index === 0 || plan.steps[index - 1].role === 'capture');
  return {
    logic,
    lanes: group.lanes.length,
    chunks: Math.ceil(group.lanes.length / LANES_PER_CHUNK),
    pattern: Int32Array.from(group.lanes, (lane) => lane.pattern),
    firstCycle: Float64Array.from(group.lanes, (lane) => lane.firstCycle),
    stimulus: plan.stimulus.select(stimulusBits),
    compares: plan.compares.select(compareBits),
    firstAuxiliary,
    firstCompare,
    origin,
    ...indexCopies(origin, captured.length),
    captureNode: captured.map(observedNode),
    launchLiteral: launched.map(moved),
    loadNode: run.loaded.map(observedNode),
    unloadNode: run.unloaded.map(observedNode),
    capturedLiteral: edges.map(moved),
    launch: run.launchKind,
    capturePeriodNs: run.capture && run.launch ? run.capture.timeNs - run.launch.timeNs : 0,
    loads: plan.steps.filter((_, index) => startsLoad(index) && index < lastCapture).length,
  };
}

/** Extends `known` to the whole graph, giving `mark` to every unmarked node that a root depends on. */
function markCones(
  graph: Logic,
  known: Uint8Array,
  roots: readonly Iterable<number>[],
  mark: number,
): Uint8Array {
  const use = new Uint8Array(nodeCount(graph));
  use.set(known);
  for (const literals of roots) {
    for (const literal of literals) use[nodeOf(literal)] ||= mark;
  }
  for (let node = use.length - 1; node >= FIRST_FREE_NODE; node--) {
    if (use[node] !== mark) continue;
    for (let slot = 0; slot < 3; slot++) use[nodeOf(graph[3 * node + slot])] ||= mark;
  }
  return use;
}

function numberGates(
  graph: Logic,
  use: Uint8Array,
  mark: number,
  renumbered: Int32Array,
  first: number,
): number {
  let count = first;
  for (let node = FIRST_FREE_NODE; node < use.length; node++) {
    if (use[node] === mark && !isSource(graph, node)) renumbered[node] = count++;
  }
  return count;
}

/** By circuit node: its literal at the last capture and before the launch, for the gates that are observed. */
function evaluateFrames(run: LaneRun, observed: Uint8Array): { captured: Int32Array; launched: Int32Array } {
  const { machine, capture, launch } = run;
  const gates = nodeCount(machine.circuit.logic);
  const captured = new Int32Array(gates).fill(NONE);
  const launched = new Int32Array(gates).fill(UNKNOWN);
  if (!capture) return { captured, launched };
  for (let node = FIRST_FREE_NODE; node < observed.length; node++) {
    const gate = observed[node] ? machine.originOf(node) : NONE;
    if (gate === NONE || captured[gate] !== NONE) continue;
    captured[gate] = machine.evaluate(capture.sample, literalOf(gate));
    // A clock edge at the very start of a capture samples a snapshot of the load, which has no sites.
    if (machine.originOf(nodeOf(captured[gate])) !== gate) captured[gate] = NONE;
    if (launch) launched[gate] = machine.evaluate(launch.sample, literalOf(gate));
  }
  return { captured, launched };
}

function indexCopies(origin: Int32Array, gates: number): Pick<Block, 'copyStart' | 'copies'> {
  const copyStart = new Int32Array(gates + 1);
  for (const gate of origin) copyStart[gate + 1]++;
  copyStart[0] = 0;
  for (let gate = 0; gate < gates; gate++) copyStart[gate + 1] += copyStart[gate];
  const copies = new Int32Array(copyStart[gates]);
  const cursor = copyStart.slice();
  for (let node = 0; node < origin.length; node++) {
    if (origin[node] !== NONE) copies[cursor[origin[node]]++] = node;
  }
  return { copyStart, copies };
}
