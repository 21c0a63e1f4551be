/**
 * One clock cycle of a circuit, cut open at its stored bits. The inputs are the ports that the tester drives, then
 * the states. The compares are the ports that it reads, then each state's next value, then each state's clock.
 * Faults that this graph cannot separate are equivalent under any test at all.
 */
import { type Circuit, NONE } from '../design/circuit.ts';
import {
  FALSE,
  FIRST_FREE_NODE,
  isSource,
  LogicBuilder,
  literalOf,
  nodeCount,
  nodeOf,
  TRUE,
  UNKNOWN,
} from '../design/logic.ts';
import type { FaultList } from './faultList.ts';
import type { Effect, Graph } from './miter/graph.ts';

export interface Frame extends Graph {
  /** Ports of the circuit. */
  readonly driven: readonly number[];
  readonly read: readonly number[];
  readonly states: number;
  /** By node of the circuit: its node here, or NONE if nothing depends on it. */
  readonly copyOf: Int32Array;
}

/** With `drivesInouts` false, an inout is only read, as in the plain protocol. */
export function frameOf({ logic, ports, states }: Circuit, drivesInouts: boolean): Frame {
  const graph = new LogicBuilder();
  const driven = [...ports.keys()].filter(
    (port) => ports[port].direction === 'input' || (drivesInouts && ports[port].driveNode !== NONE),
  );
  const read = [...ports.keys()].filter((port) => ports[port].readNode !== NONE);
  const enables = ports.map(({ enableNode }) => enableNode).filter((node) => node !== NONE);
  const sources = [
    ...driven.map((port) => ports[port].driveNode),
    ...states.node,
    ...(drivesInouts ? enables : []),
  ];
  const sourceLiteral = new Map([
    ...enables.map((node) => [node, FALSE] as const),
    ...sources.map((node) => [node, graph.addSource()] as const),
  ]);

  const copyOf = new Int32Array(nodeCount(logic)).fill(NONE);
  for (let node = 0; node < FIRST_FREE_NODE; node++) copyOf[node] = node;
  const moved = (literal: number): number => literalOf(copyOf[nodeOf(literal)]) | (literal & 1);
  const copy = (root: number): number => {
    for (const pending = [nodeOf(root)]; copyOf[nodeOf(root)] === NONE; ) {
      const node = pending[pending.length - 1];
      const inputs = isSource(logic, node) ? undefined : logic.subarray(3 * node, 3 * node + 3);
      const missing = inputs?.find((literal) => copyOf[nodeOf(literal)] === NONE);
      if (missing !== undefined) pending.push(nodeOf(missing));
      else {
        const made = inputs
          ? graph.add(moved(inputs[0]), moved(inputs[1]), moved(inputs[2]))
          : graph.addBuffer(sourceLiteral.get(node) ?? UNKNOWN);
        copyOf[pending.pop() as number] = nodeOf(made);
      }
    }
    return moved(root);
  };
  const all = [...states.node.keys()];
  const overridden = (state: number, value: number): number =>
    graph.fold(copy(states.clear[state]), graph.fold(copy(states.preset[state]), value, TRUE), FALSE);
  // A clear or preset acts at once, so the cell's outputs show it in the same cycle, and an idle clock does not hide it.
  const controls = all
    .flatMap((state) => [states.clear[state], states.preset[state]])
    .filter((literal) => literal > TRUE);
  const compares = [
    ...read.map((port) => copy(literalOf(ports[port].readNode))),
    ...all.map((state) => overridden(state, copy(states.data[state]))),
    ...new Set([...states.clock, ...controls].map(copy)),
  ];
  const firstCompare = graph.count;
  for (const literal of compares) graph.addBuffer(literal);
  return {
    logic: graph.view().slice(),
    inputs: sources.length,
    firstAuxiliary: firstCompare,
    firstCompare,
    isCompared: new Uint8Array(compares.length).fill(1),
    driven,
    read,
    states: states.count,
    copyOf,
  };
}

/** Of a stuck-at fault. */
export function effectsInFrame({ copyOf }: Frame, faults: FaultList, fault: number): Effect[] {
  const node = copyOf[faults.node[fault]];
  return node === NONE ? [] : [{ node, slots: faults.slots[fault], to: faults.value[fault], when: [] }];
}
