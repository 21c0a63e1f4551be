/**
 * Where everything lies in memory; simulation/cycles/cycleKernel.ts allocates it. A lane is one copy of the whole
 * circuit. A signal is two vectors of 128 lanes, so literal l's "may be 1" rail is at 16 × l, and its other at 16 × (l ^ 1).
 */

/** Three literals per node. */
export let logic: usize = 0;
/** By node: the address of its first force, or 0. */
export let firstForce: usize = 0;
/** By node: the address of the bank that stores it, or 0. */
export let bankOf: usize = 0;
export let banks: usize = 0;
export let banksEnd: usize = 0;

/** A bank is a latch, or the flip-flops that share a clock, a clear and a preset. Those three are literals. */
export const BANK_BYTES: usize = 48;
export const CLOCK: usize = 0;
export const CLEAR: usize = 4;
export const PRESET: usize = 8;
export const IS_LATCH: usize = 12;
/** Addresses. */
export const FIRST_MEMBER: usize = 16;
export const END_MEMBER: usize = 20;
/** The last event for which it was updated, and whether that left the two snapshots different. */
export const UPDATED: usize = 24;
export const WAS_WRITTEN: usize = 28;
/** The lanes in which it was ever clocked. */
export const CLOCKED: usize = 32;

/** A member of a bank: its node, then the three literals of the multiplexer that gives its data. */
export const MEMBER_BYTES: usize = 16;
export const SELECT: usize = 4;
export const LOW: usize = 8;
export const HIGH: usize = 12;

export function setCircuit(logicAt: usize, firstForceAt: usize, bankOfAt: usize): void {
  logic = logicAt;
  firstForce = firstForceAt;
  bankOf = bankOfAt;
}

export function setBanks(first: usize, end: usize): void {
  banks = first;
  banksEnd = end;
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
