/** One instance's delays and slack, as the editor shows them. */
import { NONE } from '../../design/circuit.ts';
import { arcAt } from '../../design/delays/delays.ts';
import { slackAt } from '../../design/delays/staticTiming.ts';
import { slotsOf } from '../../design/delays/timingGraph.ts';
import { cellPinOf, pinsOf } from '../../design/lookup.ts';
import { FALL, RISE, toNs } from '../../formats/sdf/entries.ts';
import type { Timing } from './timing.ts';

export interface InstanceTiming {
  /** Where a delay depends on the cell's state, the slowest. */
  readonly arcs: readonly { from: string; to: string; riseNs: number; fallNs: number }[];
  /** For the stricter edge of the data. */
  readonly checks: readonly { pin: string; setupNs: number; holdNs: number }[];
  /** From the clock's port to this flip-flop. */
  readonly clockArrivalNs?: number;
  /** The latest that an output moves after the clock's median arrival. */
  readonly arrivalNs?: number;
  /** Of the longest path through the instance, at `periodNs`. Absent when it is on no path to a flip-flop. */
  readonly slackNs?: number;
  /** The project's fastest capture. */
  readonly periodNs?: number;
}

export function instanceTiming(timing: Timing, instance: number): InstanceTiming {
  const { circuit, graph, delays, clockTree } = timing.design;
  const nameOf = (pin: number): string => cellPinOf(circuit, pin).name;
  const outputs = pinsOf(circuit, instance, 'output').filter((pin) => circuit.pins.net[pin] !== NONE);
  const arcs = outputs.flatMap((to) =>
    pinsOf(circuit, instance, 'input').flatMap((from) => {
      const [fall, rise] = [FALL, RISE].map((edge) => delays.arcs[arcAt(circuit, delays, from, to) + edge]);
      return rise + fall === 0
        ? []
        : [{ from: nameOf(from), to: nameOf(to), riseNs: toNs(rise), fallNs: toNs(fall) }];
    }),
  );
  const dataPins = graph.flipFlops.get(instance)?.dataPins ?? [];
  const stricter = (column: Int32Array, pin: number): number =>
    toNs(Math.max(column[2 * pin], column[2 * pin + 1]));
  const checks = dataPins.map((pin) => ({
    pin: nameOf(pin),
    setupNs: stricter(delays.setup, pin),
    holdNs: stricter(delays.hold, pin),
  }));

  const driven = outputs.map((pin) => graph.gateOfNet[circuit.pins.net[pin]]);
  const sampled = dataPins
    .flatMap((pin) => slotsOf(graph, { net: circuit.pins.net[pin], pin }))
    .map((slot) => graph.slotGate[slot]);
  const period = timing.shortestPeriod(timing.subject.tests);
  const arrival = Math.max(
    ...driven.flatMap((gate) => [FALL, RISE].map((edge) => timing.paths.arrival[2 * gate + edge])),
  );
  const slack = Math.min(...[...driven, ...sampled].map((gate) => slackAt(timing.paths, gate, period)));
  const clock = clockTree.arrival.get(instance);
  const isOnClockTree = clock === undefined && timing.clockGroup(instance) !== undefined;
  return {
    arcs,
    checks,
    ...(clock === undefined ? {} : { clockArrivalNs: toNs(clock + clockTree.latency) }),
    ...(Number.isFinite(arrival) && !isOnClockTree ? { arrivalNs: toNs(arrival) } : {}),
    ...(Number.isFinite(slack) ? { slackNs: toNs(slack), periodNs: toNs(period) } : {}),
  };
}
