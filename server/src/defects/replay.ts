/** What given defects would do: to the tester's bits, and to the nets inside. */
import { NONE } from '../design/circuit.ts';
import { FIRST_FREE_NODE, HIGH, isConstant, LOW, nodeOf, SELECT, X } from '../design/logic.ts';
import { inTesterOrder, type TesterBit } from '../patterns/die.ts';
import type { BlockSimulator } from '../simulation/blocks/blockSimulator.ts';
import { testerBit } from '../simulation/blocks/simulatedTest.ts';
import { settledLiteral } from '../simulation/blocks/sites.ts';
import type { Defect } from '../simulation/defect.ts';
import type { Subject } from '../simulation/subject.ts';
import { withDefects } from './inject.ts';

/**
 * The bits that would fail, in tester order. With `possible`, also those that simulate to X and so may.
 * It replaces the test's evidence.
 */
export function predictFailures(
  subject: Subject,
  defects: readonly Defect[],
  test: number,
  { possible = false }: { readonly possible?: boolean } = {},
): TesterBit[] {
  const { simulators, evidence } = subject.tests[test];
  return withDefects(subject, defects, simulators, () => {
    const bits: TesterBit[] = [];
    for (const block of evidence) {
      block.reset();
      block.forEachPicked(
        (_failed, wrong, unsure) => (possible ? wrong | unsure : wrong),
        (compare, lane) => bits.push(testerBit(block.simulator.block, compare, lane)),
      );
    }
    return bits.sort(inTesterOrder);
  });
}

export interface NetValues {
  /** Levels by net, at the pattern's last capture. X for a net on which none of its compares can depend. */
  readonly good: Uint8Array;
  /** On the stem: a defect on one branch shows first at the output of the gate that it feeds. */
  readonly faulty: Uint8Array;
}

export function netValues(
  subject: Subject,
  defects: readonly Defect[],
  test: number,
  pattern: number,
): NetValues {
  const { nets } = subject.circuit;
  const address = subject.tests[test].laneOf(pattern);
  if (!address)
    return { good: new Uint8Array(nets.count).fill(X), faulty: new Uint8Array(nets.count).fill(X) };
  const simulator = subject.tests[test].simulators[address.block];
  const read = (): Uint8Array =>
    new Uint8Array(nets.count).map((_, net) =>
      simulator.level(settledLiteral(simulator.block, nets.node[net]), address.lane),
    );
  return { good: read(), faulty: withDefects(subject, defects, [simulator], read) };
}

export interface ObservedCell {
  /** A state of the circuit; `circuit.states.instance` gives its flip-flop. */
  readonly state: number;
  /** Whether the defects change what it captured. */
  readonly isWrong: boolean;
}

/** The scan cells whose captured values make up a tester bit; masked ones are left out. None for a plain output. */
export function cellsBehind(
  subject: Subject,
  test: number,
  bit: TesterBit,
  defects: readonly Defect[] = [],
): ObservedCell[] {
  const address = subject.tests[test].locate(bit);
  if (!address) return [];
  const simulator = subject.tests[test].simulators[address.block];
  const { unloadNode, firstCompare } = simulator.block;
  const states = unloadedStates(simulator, firstCompare + address.compare, address.lane);
  const read = (): number[] => states.map((state) => simulator.level(unloadNode[state] << 1, address.lane));
  const good = read();
  const faulty = defects.length > 0 ? withDefects(subject, defects, [simulator], read) : good;
  return states.map((state, index) => ({ state, isWrong: good[index] !== faulty[index] }));
}

const statesByUnloadNode = new WeakMap<BlockSimulator, Map<number, number>>();

/** The unloaded flip-flops that reach a node of the compactor, where inverting one alone would invert it. */
export function unloadedStates(simulator: BlockSimulator, from: number, lane: number): number[] {
  const { logic, origin, unloadNode } = simulator.block;
  const stateOf =
    statesByUnloadNode.get(simulator) ?? new Map(Array.from(unloadNode, (node, state) => [node, state]));
  statesByUnloadNode.set(simulator, stateOf);
  const states: number[] = [];
  const reached = new Set([from]);
  for (const node of reached) {
    const state = stateOf.get(node);
    if (state !== undefined) states.push(state);
    if (state !== undefined || node < FIRST_FREE_NODE || origin[node] !== NONE) continue;
    const [select, low, high] = [SELECT, LOW, HIGH].map((slot) => logic[3 * node + slot]);
    const chosen = simulator.level(select, lane);
    if (simulator.level(low, lane) !== simulator.level(high, lane) || simulator.level(low, lane) === X)
      reached.add(nodeOf(select));
    if (chosen !== 1 && !isConstant(low)) reached.add(nodeOf(low));
    if (chosen !== 0 && !isConstant(high)) reached.add(nodeOf(high));
  }
  // A mask register is unloaded too, but is not what the bit observes.
  return states.filter((state) => simulator.block.capturedLiteral[state] !== 0 || states.length === 1);
}
