/**
 * One clock cycle of a circuit, cut open at its stored bits. The inputs are the ports that the tester drives, then
 * the states. The compares are the ports that it reads, each state's next value, then the clocks and resets.
 * Faults that this graph cannot separate are equivalent under any test at all.
 */
import { coneOf } from '../design/cells/template.ts';
import { type Circuit, NONE } from '../design/circuit.ts';
import { findClocks } from '../design/clocks.ts';
import {
  FALSE,
  FIRST_FREE_NODE,
  isSource,
  type Logic,
  LogicBuilder,
  levelOf,
  literalOf,
  nodeCount,
  nodeOf,
  TRUE,
  UNKNOWN,
} from '../design/logic.ts';
import type { Effect } from '../simulation/blocks/effects.ts';
import type { FaultList } from './faultList.ts';
import { Cube } from './miter/cube.ts';
import { type Graph, Topology } from './miter/graph.ts';

/** Stands for the fault-free circuit where a fault is expected. */
export const GOOD = -1;

export interface Frame extends Graph {
  /** Ports of the circuit. */
  readonly driven: readonly number[];
  readonly read: readonly number[];
  readonly states: number;
  /** By node of the circuit: its node here, or NONE if nothing depends on it. */
  readonly copyOf: Int32Array;
  /** The inputs that clock flip-flops. */
  readonly clocks: readonly number[];
  /**
   * NONE when pulsing those inputs takes every state to its next value. Otherwise a state for which it does not: a
   * latch, or one with a gated or inverted clock, or that other states reset.
   */
  readonly oddState: number;
}

/** Copies the nodes that are asked for, with all that they depend on, in evaluation order. */
class Copier {
  readonly graph = new LogicBuilder();
  readonly copyOf: Int32Array;
  /** By source of the circuit: what it reads. Any other is X. */
  readonly sources = new Map<number, number>();

  constructor(private readonly logic: Logic) {
    this.copyOf = new Int32Array(nodeCount(logic)).map((_, node) => (node < FIRST_FREE_NODE ? node : NONE));
  }

  copy(root: number): number {
    const { logic, graph, copyOf } = this;
    const moved = (literal: number): number => literalOf(copyOf[nodeOf(literal)]) | (literal & 1);
    for (const pending = [nodeOf(root)]; copyOf[nodeOf(root)] === NONE; ) {
      const node = pending[pending.length - 1];
      const inputs = isSource(logic, node) ? undefined : logic.subarray(3 * node, 3 * node + 3);
      const missing = inputs?.find((literal) => copyOf[nodeOf(literal)] === NONE);
      if (missing !== undefined) pending.push(nodeOf(missing));
      else if (inputs)
        copyOf[pending.pop() as number] = nodeOf(
          graph.add(moved(inputs[0]), moved(inputs[1]), moved(inputs[2])),
        );
      else copyOf[pending.pop() as number] = nodeOf(graph.addBuffer(this.sources.get(node) ?? UNKNOWN));
    }
    return moved(root);
  }
}

/** With `drivesInouts` false, an inout is only read, as in the plain protocol. */
export function frameOf(circuit: Circuit, drivesInouts: boolean): Frame {
  const { logic, ports, states } = circuit;
  const copier = new Copier(logic);
  const { graph, sources } = copier;
  const driven = [...ports.keys()].filter(
    (port) => ports[port].direction === 'input' || (drivesInouts && ports[port].driveNode !== NONE),
  );
  const read = [...ports.keys()].filter((port) => ports[port].readNode !== NONE);
  for (const node of [...driven.map((port) => ports[port].driveNode), ...states.node])
    sources.set(node, graph.addSource());
  for (const { enableNode } of ports)
    if (enableNode !== NONE) sources.set(enableNode, drivesInouts ? graph.addSource() : FALSE);
  const inputs = graph.count - FIRST_FREE_NODE;

  const all = [...states.node.keys()];
  const stateNodes = new Set(states.node);
  const resetsOf = (state: number): number[] =>
    [states.clear[state], states.preset[state]].filter((literal) => literal > TRUE);
  const hasInnerReset = all.map((state) =>
    coneOf(logic, resetsOf(state)).some((node) => stateNodes.has(node)),
  );
  const afterReset = (state: number, value: number): number =>
    graph.fold(
      copier.copy(states.clear[state]),
      graph.fold(copier.copy(states.preset[state]), value, TRUE),
      FALSE,
    );
  // A reset acts at once, so the logic sees it in the same cycle.
  for (const state of all) {
    if (!hasInnerReset[state])
      sources.set(states.node[state], afterReset(state, sources.get(states.node[state]) as number));
  }
  const clockLiterals = Array.from(states.clock, (literal) => copier.copy(literal));
  const compares = [
    ...read.map((port) => copier.copy(literalOf(ports[port].readNode))),
    ...all.map((state) => afterReset(state, copier.copy(states.data[state]))),
    ...new Set([...clockLiterals, ...all.flatMap(resetsOf).map((literal) => copier.copy(literal))]),
  ];
  const firstCompare = graph.count;
  for (const literal of compares) graph.addBuffer(literal);
  const isCompared = new Uint8Array(compares.length).fill(1);
  const cut: Graph = {
    logic: graph.view().slice(),
    inputs,
    firstAuxiliary: firstCompare,
    firstCompare,
    isCompared,
  };

  const { ports: clockPorts, portOfState } = findClocks(circuit);
  const clocks = clockPorts.map((port) => driven.indexOf(port));
  const atRest = new Cube(new Topology(cut));
  for (const input of clocks) if (input !== NONE) atRest.choose(FIRST_FREE_NODE + input, 0);
  atRest.imply();
  const oddState = all.findIndex(
    (state) =>
      portOfState[state] === NONE ||
      hasInnerReset[state] ||
      levelOf(atRest.levels, clockLiterals[state]) !== 0,
  );
  return { ...cut, driven, read, states: states.count, copyOf: copier.copyOf, clocks, oddState };
}

/** Of a stuck-at fault, or of GOOD. */
export function effectsInFrame({ copyOf }: Frame, faults: FaultList, fault: number): Effect[] {
  const node = fault === GOOD ? NONE : copyOf[faults.node[fault]];
  return node === NONE ? [] : [{ node, slots: faults.slots[fault], to: faults.value[fault], when: [] }];
}
