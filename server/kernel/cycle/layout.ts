/**
 * Where everything lies in memory; simulation/cycles/cycleKernel.ts allocates it. A lane is one copy of the whole
 * circuit. A signal is two vectors of 128 lanes, so literal l's "may be 1" rail is at 16 × l, and its other at 16 × (l ^ 1).
 */

/** Three literals per node. */
export let logic: usize = 0;
/** By node: the address of its first force, or 0. */
export let firstForce: usize = 0;
/** By node: the address of its state's record, or 0. */
export let stateOf: usize = 0;
export let states: usize = 0;
export let stateCount: i32 = 0;

/** A state's record: its node, whether it is a latch, four literals, then the lanes in which it was ever clocked. */
export const STATE_BYTES: usize = 48;
export const NODE: usize = 0;
export const IS_LATCH: usize = 4;
export const CLOCK: usize = 8;
export const DATA: usize = 12;
export const CLEAR: usize = 16;
export const PRESET: usize = 20;
export const CLOCKED: usize = 32;

export function setCircuit(
  logicAt: usize,
  firstForceAt: usize,
  stateOfAt: usize,
  statesAt: usize,
  count: i32,
): void {
  logic = logicAt;
  firstForce = firstForceAt;
  stateOf = stateOfAt;
  states = statesAt;
  stateCount = count;
}

export function at(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

export function put(array: usize, index: i32, value: i32): void {
  store<i32>(array + (usize(index) << 2), value);
}

export function rail(values: usize, literal: i32): v128 {
  return v128.load(values + (usize(literal) << 4));
}

export function setRails(values: usize, node: i32, one: v128, zero: v128): void {
  v128.store(values + (usize(node) << 5), one);
  v128.store(values + (usize(node) << 5), zero, 16);
}
