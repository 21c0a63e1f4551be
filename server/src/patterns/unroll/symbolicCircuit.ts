/**
 * Runs the sequential circuit on symbols rather than values: each signal is a literal of a combinational
 * graph that grows as time passes. Logic is evaluated only when a clock edge or a strobe asks for it.
 */
import { type Circuit, NONE } from '../../design/circuit.ts';
import {
  FALSE,
  HIGH,
  LOW,
  type LogicBuilder,
  nodeCount,
  nodeOf,
  SELECT,
  TRUE,
  UNKNOWN,
} from '../../design/logic.ts';
import { latchPairsOf } from './latchPairs.ts';

/** The circuit between two input events. */
export interface Snapshot {
  /** By circuit node: its literal plus 1, or UNSEEN or PENDING. */
  readonly values: Int32Array;
  /** By the circuit node that the tester drives. */
  readonly inputs: ReadonlyMap<number, number>;
  /**
   * In a capture cycle every gate gets a node of its own, where a defect can sit. While shifting, gates are
   * folded away instead, and a scan chain costs nothing.
   */
  readonly keepsSites: boolean;
}

/** A snapshot just reached, with what it took to get there. */
export interface Advance {
  readonly snapshot: Snapshot;
  /** By state: the literal that is 1 where the flip-flop was clocked. Absent when none was. */
  readonly edges?: Int32Array;
}

const UNSEEN = 0;
const PENDING = -1;
/** Returned in place of a literal when an input has been put on the stack. */
const WAITING = -1;
/** How many of a gate's latest copies are tried for reuse: enough for a clock's two levels and two frames. */
const REUSE_DEPTH = 4;

export class SymbolicCircuit {
  /** By graph node: the circuit node that it copies, plus 1. */
  private origins = new Int32Array(0);
  /** By graph node: the constant literal that it always equals without a defect, plus 1. */
  private constants = new Int32Array(0);
  /** By graph node: the previous node made for the same gate. */
  private earlier = new Int32Array(0);
  private readonly latest: Int32Array;
  private readonly stateOfNode: Int32Array;
  private readonly slaveOf: Int32Array;
  private readonly stack: number[] = [];
  private before: Snapshot | undefined;
  private edges: Int32Array | undefined;

  constructor(
    readonly circuit: Circuit,
    readonly graph: LogicBuilder,
  ) {
    this.slaveOf = latchPairsOf(circuit).slaveOf;
    this.latest = new Int32Array(nodeCount(circuit.logic));
    this.stateOfNode = new Int32Array(nodeCount(circuit.logic)).fill(NONE);
    for (let state = 0; state < circuit.states.count; state++) {
      this.stateOfNode[circuit.states.node[state]] = state;
    }
  }

  /** A snapshot with the given stored bits, reached without any clock. */
  start(states: Int32Array, inputs: ReadonlyMap<number, number>, keepsSites: boolean): Snapshot {
    const snapshot = this.blank(inputs, keepsSites);
    for (let state = 0; state < states.length; state++) {
      snapshot.values[this.circuit.states.node[state]] = states[state] + 1;
    }
    return snapshot;
  }

  advance(before: Snapshot, inputs: ReadonlyMap<number, number>, keepsSites: boolean): Advance {
    const snapshot = this.blank(inputs, keepsSites);
    this.before = before;
    this.edges = undefined;
    for (const node of this.circuit.states.node) this.evaluate(snapshot, node << 1);
    this.before = undefined;
    return { snapshot, edges: this.edges };
  }

  statesOf(snapshot: Snapshot): Int32Array {
    return this.circuit.states.node.map((node) => snapshot.values[node] - 1);
  }

  /** The circuit node that a graph node copies, or NONE. */
  originOf(node: number): number {
    return node < this.origins.length ? this.origins[node] - 1 : NONE;
  }

  evaluate(snapshot: Snapshot, literal: number): number {
    const { values } = snapshot;
    const { stack } = this;
    const floor = stack.length;
    if (values[nodeOf(literal)] <= UNSEEN) stack.push(nodeOf(literal));
    while (stack.length > floor) {
      const node = stack[stack.length - 1];
      values[node] = PENDING;
      const value = this.attempt(snapshot, node);
      if (value === WAITING) continue;
      values[node] = value + 1;
      stack.pop();
    }
    return (values[nodeOf(literal)] - 1) ^ (literal & 1);
  }

  private blank(inputs: ReadonlyMap<number, number>, keepsSites: boolean): Snapshot {
    const values = new Int32Array(nodeCount(this.circuit.logic));
    values[nodeOf(FALSE)] = FALSE + 1;
    values[nodeOf(UNKNOWN)] = UNKNOWN + 1;
    return { values, inputs, keepsSites };
  }

  private read(snapshot: Snapshot, literal: number): number {
    const value = snapshot.values[nodeOf(literal)];
    if (value > UNSEEN) return (value - 1) ^ (literal & 1);
    // A loop through an open latch or an asynchronous pin: it still carries what it did a moment ago.
    if (value === PENDING) return this.before ? this.evaluate(this.before, literal) : UNKNOWN;
    this.stack.push(nodeOf(literal));
    return WAITING;
  }

  private attempt(snapshot: Snapshot, node: number): number {
    const { logic } = this.circuit;
    if (nodeOf(logic[3 * node + HIGH]) === node) {
      const state = this.stateOfNode[node];
      if (state !== NONE) return this.attemptState(snapshot, state);
      const driven = snapshot.inputs.get(node) ?? UNKNOWN;
      return snapshot.keepsSites ? this.copy(node, driven, FALSE, TRUE, true) : driven;
    }
    const select = this.read(snapshot, logic[3 * node + SELECT]);
    if (select === WAITING) return WAITING;
    if (!snapshot.keepsSites && select <= TRUE) {
      return this.read(snapshot, logic[3 * node + (select === TRUE ? HIGH : LOW)]);
    }
    const low = this.read(snapshot, logic[3 * node + LOW]);
    if (low === WAITING) return WAITING;
    const high = this.read(snapshot, logic[3 * node + HIGH]);
    if (high === WAITING) return WAITING;
    return this.copy(node, select, low, high, snapshot.keepsSites);
  }

  private attemptState(snapshot: Snapshot, state: number): number {
    const { states } = this.circuit;
    const before = this.before as Snapshot;
    const clear = this.readControl(snapshot, states.clear[state]);
    if (clear === WAITING) return WAITING;
    const preset = this.readControl(snapshot, states.preset[state]);
    if (preset === WAITING) return WAITING;
    const clock = this.readControl(snapshot, states.clock[state]);
    if (clock === WAITING) return WAITING;

    let value = before.values[states.node[state]] - 1;
    const slave = this.slaveOf[state];
    // A pair of latches captures as its master closes.
    if (slave !== NONE && clock !== TRUE) value = this.afterEdge(state, slave, value, clock, 1);
    else if (clock !== FALSE && !states.isLatch[state]) value = this.afterEdge(state, state, value, clock, 0);
    if (clock !== FALSE && states.isLatch[state]) {
      const data = this.read(snapshot, states.data[state]);
      if (data === WAITING) return WAITING;
      value = this.graph.fold(clock, value, data);
    }
    return this.graph.fold(clear, this.graph.fold(preset, value, TRUE), FALSE);
  }

  /** The state's value once its clock has reached this level. An edge is noted for `flipFlop`. */
  private afterEdge(state: number, flipFlop: number, value: number, clock: number, isFalling: 0 | 1): number {
    const { states } = this.circuit;
    const before = this.before as Snapshot;
    const clockBefore = this.constantOr(this.evaluate(before, states.clock[state]));
    const edge =
      clockBefore === clock ? FALSE : this.graph.fold(clockBefore ^ isFalling, clock ^ isFalling, FALSE);
    if (edge === FALSE) return value;
    this.edges ??= new Int32Array(states.count);
    this.edges[flipFlop] = edge;
    // A set or reset that this very edge releases still holds the flip-flop when the edge arrives.
    const [wasClear, wasPreset] = [states.clear[state], states.preset[state]].map((control) =>
      this.constantOr(this.evaluate(before, control)),
    );
    const data = this.graph.fold(wasPreset, this.evaluate(before, states.data[state]), TRUE);
    return this.graph.fold(edge, value, this.graph.fold(wasClear, data, FALSE));
  }

  /** A control that the tester fixes is taken as fixed, so that an idle clock or reset adds no logic. */
  private readControl(snapshot: Snapshot, literal: number): number {
    const value = this.read(snapshot, literal);
    return value === WAITING ? WAITING : this.constantOr(value);
  }

  private constantOr(literal: number): number {
    const node = nodeOf(literal);
    const constant = node < this.constants.length ? this.constants[node] : 0;
    return constant === 0 ? literal : (constant - 1) ^ (literal & 1);
  }

  /** The graph's version of a gate on these inputs. Frames share the logic that does not change between them. */
  private copy(gate: number, select: number, low: number, high: number, isSite: boolean): number {
    const { graph } = this;
    let node = this.latest[gate];
    for (let tries = 0; node !== 0 && tries < REUSE_DEPTH; tries++, node = this.earlier[node]) {
      if (graph.reads(node, select, low, high) && (this.origins[node] !== 0) === isSite) return node << 1;
    }
    node = graph.count;
    const literal = isSite ? graph.add(select, low, high) : graph.fold(select, low, high);
    if (graph.count === node) return literal;

    if (node >= this.origins.length) this.reserve(2 * node + 1024);
    this.earlier[node] = this.latest[gate];
    this.latest[gate] = node;
    if (isSite) {
      this.origins[node] = gate + 1;
      const constant = constantResult(this.constantOr(select), this.constantOr(low), this.constantOr(high));
      this.constants[node] = constant + 1;
    }
    return literal;
  }

  private reserve(nodes: number): void {
    const widened = (column: Int32Array): Int32Array<ArrayBuffer> => {
      const wider = new Int32Array(nodes);
      wider.set(column);
      return wider;
    };
    this.origins = widened(this.origins);
    this.constants = widened(this.constants);
    this.earlier = widened(this.earlier);
  }
}

/** FALSE or TRUE when the inputs decide it, else NONE. */
function constantResult(select: number, low: number, high: number): number {
  if (select !== FALSE && select !== TRUE && low !== high) return NONE;
  const result = select === TRUE ? high : low;
  return result <= TRUE ? result : NONE;
}
