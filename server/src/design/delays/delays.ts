/** A circuit's delays at one corner, in ticks. A pair is a fall and then a rise, so that an Edge indexes it. */
import type { Circuit } from '../circuit.ts';
import { cellOf } from '../lookup.ts';

export interface Delays {
  /** A pair by pin: from the net's driver to this input. */
  readonly wire: Int32Array;
  /** A pair by port. */
  readonly portWire: Int32Array;
  /** By pin: where an output's arcs begin. It has a pair, by the output's edge, for each pin of its cell. */
  readonly arcStart: Int32Array;
  /** The slowest, where an arc depends on the state of the cell. */
  readonly arcs: Int32Array;
  /**
   * By output pin, for those whose arcs depend on the state: the delay when input k of n moves and so completes
   * a row of the truth table is at (k << n) + row.
   */
  readonly byRow: Map<number, Int32Array>;
  /** Pairs by pin, by the edge of the data. */
  readonly setup: Int32Array;
  readonly hold: Int32Array;
}

/** Every arc and check has this value, and wires take no time. */
export function uniformDelays(circuit: Circuit, ticks: number): Delays {
  const { pins, instances, ports } = circuit;
  const arcStart = new Int32Array(pins.count);
  let end = 0;
  for (let instance = 0; instance < instances.count; instance++) {
    const cellPins = cellOf(circuit, instance).pins;
    for (let index = 0; index < cellPins.length; index++) {
      arcStart[instances.pinStart[instance] + index] = end;
      if (cellPins[index].direction !== 'input') end += 2 * cellPins.length;
    }
  }
  return {
    wire: new Int32Array(2 * pins.count),
    portWire: new Int32Array(2 * ports.length),
    arcStart,
    arcs: new Int32Array(end).fill(ticks),
    byRow: new Map(),
    setup: new Int32Array(2 * pins.count).fill(ticks),
    hold: new Int32Array(2 * pins.count).fill(ticks),
  };
}

/** Where the pair from one pin of an instance to one of its outputs is in `arcs`. */
export function arcAt({ pins, instances }: Circuit, delays: Delays, from: number, to: number): number {
  return delays.arcStart[to] + 2 * (from - instances.pinStart[pins.instance[to]]);
}
