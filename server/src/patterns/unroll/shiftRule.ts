/**
 * A long shift repeats one cycle. It is worked out once, as a rule from this cycle's stored bits to the next
 * one's. Most of the rule is plain copying, so replaying it is cheap, and adds only the codec's gates to the graph.
 */
import { NONE } from '../../design/circuit.ts';
import {
  FALSE,
  FIRST_FREE_NODE,
  HIGH,
  isConstant,
  isSource,
  LOW,
  type Logic,
  LogicBuilder,
  nodeCount,
  nodeOf,
  SELECT,
  TRUE,
  UNKNOWN,
} from '../../design/logic.ts';
import { readStrobe, runCycle } from './cycle.ts';
import type { PlannedStrobe, StepPlan } from './stepPlan.ts';
import { type Snapshot, SymbolicCircuit } from './symbolicCircuit.ts';

/** A source of the rule that stands for literals of the outer graph: one for all cycles, or one for each. */
interface Binding {
  readonly node: number;
  readonly literals: Int32Array;
  /** 1 for the level left over from the cycle before. */
  readonly lag: number;
}

export interface ShiftRule {
  /** State s is the source FIRST_FREE_NODE + s. */
  readonly logic: Logic;
  /** By state: its literal after the cycle. */
  readonly next: Int32Array;
  readonly reads: readonly { readonly strobe: PlannedStrobe; readonly literal: number }[];
  /** What each scan-out shows before the clock, wherever in the cycle it is strobed. */
  readonly scanOuts: ShiftRule['reads'];
  readonly bindings: readonly Binding[];
  /** The circuit at the shift clock's edge. */
  readonly sample: Snapshot;
}

const STEADY_ATTEMPTS = 4;

/** The state that a literal of the rule stands for, or NONE. */
export function stateOfLiteral(rule: ShiftRule, literal: number): number {
  const state = nodeOf(literal) - FIRST_FREE_NODE;
  return state >= 0 && state < rule.next.length ? state : NONE;
}

/** `before` and `after` are the ends of the step's first cycle. */
export function deriveShiftRule(
  machine: SymbolicCircuit,
  step: StepPlan,
  before: Snapshot,
  after: Snapshot,
): ShiftRule {
  // Mode registers must stay constants, or no scan multiplexer would fold. Assume it of every constant
  // that outlasted the first cycle, and withdraw those that the rule then contradicts.
  const first = machine.statesOf(before);
  let steady = machine
    .statesOf(after)
    .map((now, state) => (now === first[state] && now <= TRUE ? now : NONE));
  for (let attempt = 1; ; attempt++) {
    const rule = ruleAssuming(machine, step, after, steady);
    const kept = steady.map((value, state) => (rule.next[state] === value ? value : NONE));
    if (kept.every((value, state) => value === steady[state])) return rule;
    steady = attempt < STEADY_ATTEMPTS ? kept : kept.fill(NONE);
  }
}

function ruleAssuming(outer: SymbolicCircuit, step: StepPlan, now: Snapshot, steady: Int32Array): ShiftRule {
  const graph = new LogicBuilder();
  const machine = new SymbolicCircuit(outer.circuit, graph);
  const states = steady.map((value) => {
    const source = graph.addSource();
    return value === NONE ? source : value;
  });

  const bindings: Binding[] = [];
  const fixed = new Map<number, number>();
  const bind = (literals: Int32Array, lag: number): number => {
    const known =
      literals.length > 1 ? undefined : isConstant(literals[0]) ? literals[0] : fixed.get(literals[0]);
    if (known !== undefined) return known;
    const source = graph.addSource();
    bindings.push({ node: nodeOf(source), literals, lag });
    if (literals.length === 1) fixed.set(literals[0], source);
    return source;
  };
  const inputs = new Map([...now.inputs].map(([node, literal]) => [node, bind(Int32Array.of(literal), 0)]));
  const drives = step.moments.flatMap((moment) => moment.drives);
  for (const { node, literals } of drives) inputs.set(node, bind(literals, 1));
  const driven = new Map(drives.map((drive) => [drive, bind(drive.literals, 0)]));

  const reads: ShiftRule['reads'][number][] = [];
  const { end, sample } = runCycle(machine, machine.start(states, inputs, false), step.moments, false, {
    driven: (drive) => driven.get(drive) as number,
    read: (strobe, literal) => reads.push({ strobe, literal }),
  });
  const scanOuts = reads.map(({ strobe }) => ({ strobe, literal: readStrobe(machine, sample, strobe) }));
  return { logic: graph.view(), next: machine.statesOf(end), reads, scanOuts, bindings, sample };
}

/** By node of the rule: 1 when any of `literals` depends on it, now or after more cycles. */
export function supportOf(rule: ShiftRule, literals: readonly number[]): Uint8Array {
  const isNeeded = new Uint8Array(nodeCount(rule.logic));
  const pending = [...literals];
  for (let literal = pending.pop(); literal !== undefined; literal = pending.pop()) {
    const node = nodeOf(literal);
    if (isNeeded[node]) continue;
    isNeeded[node] = 1;
    const state = stateOfLiteral(rule, literal);
    if (state !== NONE) pending.push(rule.next[state]);
    else pending.push(rule.logic[3 * node + SELECT], rule.logic[3 * node + LOW], rule.logic[3 * node + HIGH]);
  }
  return isNeeded;
}

/**
 * Applies the rule for the step's cycles `from` up to `to`, and returns the stored bits then. A flip-flop that
 * computes something while shifting but never reaches a scan-out becomes X, rather than adding its cone to every cycle.
 */
export function replayShift(
  rule: ShiftRule,
  graph: LogicBuilder,
  states: Int32Array,
  [from, to]: readonly [number, number],
  read: (strobe: PlannedStrobe, cycle: number, literal: number) => void,
): Int32Array {
  const { logic } = rule;
  const isNeeded = supportOf(
    rule,
    [...rule.reads, ...rule.scanOuts].map(({ literal }) => literal),
  );
  const gates: number[] = [];
  for (let node = 0; node < isNeeded.length; node++) {
    if (isNeeded[node] && !isSource(logic, node)) gates.push(node);
  }
  const next = rule.next.map((literal) => {
    return isNeeded[nodeOf(literal)] || isSource(logic, nodeOf(literal)) ? literal : UNKNOWN;
  });

  let values = new Int32Array(nodeCount(logic));
  let following = new Int32Array(nodeCount(logic));
  for (const constant of [FALSE, UNKNOWN]) values[nodeOf(constant)] = following[nodeOf(constant)] = constant;
  values.set(states, FIRST_FREE_NODE);
  const outer = (literal: number): number => values[nodeOf(literal)] ^ (literal & 1);
  const isIdle = rule.reads.length === 0 && rule.bindings.every(({ literals }) => literals.length === 1);
  for (let cycle = from; cycle < to; cycle++) {
    for (const { node, literals, lag } of rule.bindings)
      values[node] = literals[literals.length > 1 ? cycle - lag : 0];
    for (const node of gates) {
      values[node] = graph.fold(
        outer(logic[3 * node + SELECT]),
        outer(logic[3 * node + LOW]),
        outer(logic[3 * node + HIGH]),
      );
    }
    for (const { strobe, literal } of rule.reads) read(strobe, cycle, outer(literal));
    copyStates(next, values, following);
    [values, following] = [following, values];
    // A long wait in set-up changes nothing once the flip-flops have settled.
    if (
      isIdle &&
      states.every((_, state) => values[FIRST_FREE_NODE + state] === following[FIRST_FREE_NODE + state])
    )
      break;
  }
  return values.slice(FIRST_FREE_NODE, FIRST_FREE_NODE + states.length);
}

/** Runs cycles × flip-flops times, so it stands alone for the compiler to optimise early. */
function copyStates(next: Int32Array, values: Int32Array, following: Int32Array): void {
  for (let state = 0; state < next.length; state++) {
    following[FIRST_FREE_NODE + state] = values[next[state] >> 1] ^ (next[state] & 1);
  }
}
