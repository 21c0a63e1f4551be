/** The graph's gates and the miter's, each with how hard it is to set: Goldstein's controllability. */
import { addWork, examine } from './imply';
import {
  allocate,
  at,
  FALSE,
  FIRST_FREE_NODE,
  firstGate,
  HIGH,
  LOW,
  mostVariables,
  nodes,
  recordOf,
  SELECT,
  TRUE,
  UNKNOWN_NODE,
} from './layout';
import { wake } from './wake';

export const IMPOSSIBLE: f32 = Infinity;
/** Costs double where paths meet again, so in deep logic they would overflow. */
const DEAREST: f32 = 1e30;

export let variables: i32 = 0;
/** By literal: roughly how many choices make it hold. */
let costs: usize = 0;
/** By node: whether UNKNOWN feeds it. */
let unknowns: usize = 0;

export function costOf(literal: i32): f32 {
  return load<f32>(costs + (usize(literal) << 2));
}

function setCosts(variable: i32, ofOne: f32, ofZero: f32): void {
  store<f32>(costs + (usize(variable) << 3), ofOne);
  store<f32>(costs + (usize(variable) << 3), ofZero, 4);
}

export function cheaper(first: f32, second: f32): f32 {
  return first < second ? first : second;
}

function costThrough(select: i32, low: i32, high: i32): f32 {
  const byChoice = cheaper(costOf(select ^ 1) + costOf(low), costOf(select) + costOf(high));
  const cost = low === (high ^ 1) ? byChoice : cheaper(byChoice, costOf(low) + costOf(high));
  return cost === IMPOSSIBLE ? cost : cheaper(cost + 1, DEAREST);
}

export function mayBeUnknown(literal: i32): bool {
  return load<bool>(unknowns + usize(literal >> 1));
}

function wire(variable: i32, select: i32, low: i32, high: i32): void {
  const record = recordOf(variable);
  store<i32>(record, select, SELECT);
  store<i32>(record, low, LOW);
  store<i32>(record, high, HIGH);
}

function define(gate: i32, select: i32, low: i32, high: i32): void {
  wire(gate, select, low, high);
  setCosts(gate, costThrough(select, low, high), costThrough(select, low ^ 1, high ^ 1));
}

export function loadGates(logic: usize): void {
  costs = allocate(mostVariables, 8);
  unknowns = allocate(nodes, 1);
  variables = nodes;
  for (let source = 0; source < firstGate; source++) {
    wire(source, TRUE, 2 * source, 2 * source);
    if (source >= FIRST_FREE_NODE) setCosts(source, 1, 1);
  }
  setCosts(FALSE, IMPOSSIBLE, 0);
  setCosts(UNKNOWN_NODE, IMPOSSIBLE, IMPOSSIBLE);
  store<bool>(unknowns + UNKNOWN_NODE, true);
  for (let node = firstGate; node < nodes; node++) {
    const select = at(logic, 3 * node);
    const low = at(logic, 3 * node + 1);
    const high = at(logic, 3 * node + 2);
    define(node, select, low, high);
    store<bool>(unknowns + usize(node), mayBeUnknown(select) || mayBeUnknown(low) || mayBeUnknown(high));
  }
}

/** A gate of the miter, or a literal that equals it in three values. Only before the first decision. */
export function mux(select: i32, low: i32, high: i32): i32 {
  if (select === FALSE || low === high) return low;
  if (select === TRUE) return high;
  if (low <= TRUE && high <= TRUE) return select ^ low;
  const gate = variables++;
  define(gate, select, low, high);
  wake(gate);
  examine(gate);
  return 2 * gate;
}

export function removeMiterGates(): void {
  addWork(2 * (variables - nodes));
  variables = nodes;
}
