/** The delays, arranged by the gates and slots of the timing graph. Time 0 is the clock's median arrival. */
import { EDGES } from '../../formats/sdf/entries.ts';
import { type Circuit, NONE } from '../circuit.ts';
import { driverOf } from '../lookup.ts';
import { type ClockTree, traceClockTree } from './clockTree.ts';
import { arcAt, type Delays } from './delays.ts';
import { buildTimingGraph, endpointOf, type TimingGraph } from './timingGraph.ts';

export interface TimedDesign {
  readonly circuit: Circuit;
  readonly graph: TimingGraph;
  readonly delays: Delays;
  readonly clockTree: ClockTree;
  /** Pairs by slot: the wire by the input's edge, and the arc by the output's. */
  readonly wire: Int32Array;
  readonly arc: Int32Array;
  /** Pairs by source: when it moves after a clock edge. */
  readonly launch: Int32Array;
  /** Pairs by endpoint: an edge must come no later than the period plus `setupBy`, and no earlier than `holdUntil`. */
  readonly setupBy: Int32Array;
  readonly holdUntil: Int32Array;
}

/** `skewShare` scales how far each flip-flop's clock is from the median. */
export function timeDesign(circuit: Circuit, delays: Delays, skewShare = 1): TimedDesign {
  const graph = buildTimingGraph(circuit);
  const traced = traceClockTree(circuit, delays, graph.flipFlops);
  const arrival = new Map(
    [...traced.arrival].map(([instance, time]) => [instance, Math.round(skewShare * time)]),
  );
  const clockTree = { ...traced, arrival };
  const wire = new Int32Array(2 * graph.slotPin.length);
  const arc = new Int32Array(wire.length);
  graph.slotPin.forEach((pin, slot) => {
    const gate = graph.slotGate[slot];
    const pair =
      gate < graph.firstEndpoint ? arcAt(circuit, delays, pin, circuit.nets.driver[graph.net[gate]]) : NONE;
    for (let edge = 0; edge < 2; edge++) {
      wire[2 * slot + edge] =
        pin === NONE
          ? delays.portWire[2 * (endpointOf(graph, gate).port ?? 0) + edge]
          : delays.wire[2 * pin + edge];
      if (pair !== NONE) arc[2 * slot + edge] = delays.arcs[pair + edge];
    }
  });

  const launch = new Int32Array(2 * graph.firstLogic);
  for (let gate = 1; gate < graph.firstLogic; gate++) {
    const flipFlop = graph.flipFlops.get(driverOf(circuit, graph.net[gate]));
    if (!flipFlop || flipFlop.clockPin === NONE) continue;
    const pair = arcAt(circuit, delays, flipFlop.clockPin, circuit.nets.driver[graph.net[gate]]);
    for (const edge of EDGES)
      launch[2 * gate + edge] = (clockTree.arrival.get(flipFlop.instance) ?? 0) + delays.arcs[pair + edge];
  }

  const setupBy = new Int32Array(2 * graph.endpoints.length);
  const holdUntil = new Int32Array(setupBy.length);
  graph.endpoints.forEach(({ pin }, index) => {
    if (pin === undefined) return;
    const clock = clockTree.arrival.get(circuit.pins.instance[pin]) ?? 0;
    for (const edge of EDGES) {
      setupBy[2 * index + edge] = clock - delays.setup[2 * pin + edge];
      holdUntil[2 * index + edge] = clock + delays.hold[2 * pin + edge];
    }
  });
  return { circuit, graph, delays, clockTree, wire, arc, launch, setupBy, holdUntil };
}

/** The delays of a gate whose arcs depend on its state; see `Delays.byRow`. */
export function rowDelaysOf({ circuit, graph, delays }: TimedDesign, gate: number): Int32Array | undefined {
  const isLogic = gate >= graph.firstLogic && gate < graph.firstEndpoint;
  return isLogic ? delays.byRow.get(circuit.nets.driver[graph.net[gate]]) : undefined;
}
