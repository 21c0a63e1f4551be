/** What the library says that a flip-flop does, and the same flip-flop clocked in the solver. */
import { type Circuit, NONE } from '../circuit.ts';
import { FIRST_FREE_NODE, isSource, nodeOf, X } from '../logic.ts';
import { pinsOf } from '../lookup.ts';
import type { CellSolver, Conditions, Volts } from './solver.ts';

/** Bit k of a row is the k-th input pin. */
export interface FlipFlopFunction {
  /** The clock pin's bit, as a mask. */
  readonly clock: number;
  /** Those with the clock at rest, and neither clear nor preset. */
  readonly rows: readonly number[];
  next(row: number, state: number): number;
  /** By output pin; X for one that is left open. */
  outputs(row: number, state: number): number[];
}

const MOST_INPUTS = 8;

/** Read from one instance's logic. Undefined unless it stores one bit, on the edge of one pin. */
export function flipFlopFunctionOf(circuit: Circuit, instance: number): FlipFlopFunction | undefined {
  const { states, logic, pins, nets } = circuit;
  const state = states.instance.indexOf(instance);
  const inputs = pinsOf(circuit, instance, 'input');
  if (state < 0 || states.instance[state + 1] === instance || inputs.length > MOST_INPUTS) return undefined;

  const levelOf = (literal: number, row: number, stored: number): number => {
    const node = nodeOf(literal);
    const inverted = (level: number, by: number): number => (level === X ? X : level ^ (by & 1));
    if (node < FIRST_FREE_NODE) return Math.min(literal, X);
    if (isSource(logic, node)) return node === states.node[state] ? inverted(stored, literal) : X;
    const [select, low, high] = [0, 1, 2].map((slot) => {
      const read = logic[3 * node + slot];
      const bit = inputs.findIndex((pin) => pins.node[pin] === node && (pins.slots[pin] >> slot) & 1);
      return bit < 0 ? levelOf(read, row, stored) : inverted((row >> bit) & 1, read);
    });
    return inverted(select === X ? (low === high ? low : X) : [low, high][select], literal);
  };

  const clockAt = (row: number): number => levelOf(states.clock[state], row, 0);
  const rows = Array.from({ length: 1 << inputs.length }, (_, row) => row).filter((row) =>
    [states.clock, states.clear, states.preset].every((control) => levelOf(control[state], row, 0) === 0),
  );
  const clock = inputs
    .map((_, bit) => 1 << bit)
    .find((mask) => rows.every((row) => clockAt(row ^ mask) === 1));
  if (clock === undefined || rows.length === 0) return undefined;
  const outputNets = pinsOf(circuit, instance, 'output').map((pin) => pins.net[pin]);
  return {
    clock,
    rows,
    next: (row, stored) => levelOf(states.data[state], row ^ clock, stored),
    outputs: (row, stored) =>
      outputNets.map((net) => (net === NONE ? X : levelOf(2 * nets.node[net], row, stored))),
  };
}

/** Rewrites `volts` as the cell goes through these rows of inputs. A shorted input is moved by its driver. */
export function applyRows(
  solver: CellSolver,
  volts: Volts,
  rows: readonly number[],
  conditionsIn: (row: number) => Conditions,
): Volts {
  for (const row of rows) {
    const changed = solver.network.inputs.filter((node, bit) => {
      const level = (row >> bit) & 1;
      if (volts[node] === level) return false;
      volts[node] = level;
      return true;
    });
    solver.settle(volts, conditionsIn(row), changed);
  }
  return volts;
}

/** The rows of one clock cycle. */
export const cycleOf = ({ clock }: FlipFlopFunction, row: number): number[] => [row, row ^ clock, row];

/** The good cell, just after it has been loaded with `state`. Undefined if no row loads it. */
export function loaded(
  solver: CellSolver,
  flipFlop: FlipFlopFunction,
  state: number,
  conditions: Conditions,
): Volts | undefined {
  const row = flipFlop.rows.find((one) => flipFlop.next(one, 0) === state && flipFlop.next(one, 1) === state);
  if (row === undefined) return undefined;
  return applyRows(
    solver,
    solver.settle(solver.start(row), conditions),
    cycleOf(flipFlop, row),
    () => conditions,
  );
}
