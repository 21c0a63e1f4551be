/** What the pins of a flip-flop or latch are for, read from the logic inside its cell. */
import { type Circuit, NONE } from '../circuit.ts';
import { FIRST_FREE_NODE, HIGH, isSource, LOW, literalOf, nodeCount, nodeOf, SELECT } from '../logic.ts';
import { pinsOf } from '../lookup.ts';

export interface FlipFlop {
  readonly instance: number;
  /** NONE when the clock is tied off. */
  readonly clockPin: number;
  /** The edge at the clock pin on which it acts. */
  readonly clockEdge: number;
  readonly dataPins: readonly number[];
  /** The nets that follow one of its stored bits. */
  readonly outputs: readonly { readonly net: number; readonly state: number; readonly isInverted: boolean }[];
}

/** By instance. */
export function findFlipFlops(circuit: Circuit): Map<number, FlipFlop> {
  const { states, nets } = circuit;
  const isNet = new Uint8Array(nodeCount(circuit.logic));
  for (const node of nets.node) isNet[node] = 1;
  const statesOf = new Map<number, number[]>();
  for (let state = 0; state < states.count; state++) {
    const instance = states.instance[state];
    if (instance === NONE) continue;
    const own = statesOf.get(instance) ?? [];
    own.push(state);
    statesOf.set(instance, own);
  }
  return new Map([...statesOf].map(([instance, own]) => [instance, describe(circuit, isNet, instance, own)]));
}

function describe(circuit: Circuit, isNet: Uint8Array, instance: number, own: readonly number[]): FlipFlop {
  const { states, nets, pins, logic } = circuit;
  const isLeaf = (node: number): boolean =>
    node < FIRST_FREE_NODE || isNet[node] === 1 || isSource(logic, node);

  /** The cell's own nodes behind these literals. */
  function inside(literals: readonly number[]): Set<number> {
    const nodes = new Set(literals.map(nodeOf));
    for (const node of nodes) {
      if (!isLeaf(node)) for (const slot of [SELECT, LOW, HIGH]) nodes.add(nodeOf(logic[3 * node + slot]));
    }
    return nodes;
  }

  /** The literal's value while `leaf` is 1, if it follows `leaf` when all else is low, or all else high. */
  function sense(root: number, leaf: number): number | undefined {
    const evaluate = (literal: number, level: number, others: number): number => {
      const node = nodeOf(literal);
      if (node === leaf) return level ^ (literal & 1);
      if (literal !== root && isLeaf(node)) return (node < FIRST_FREE_NODE ? 0 : others) ^ (literal & 1);
      if (isSource(logic, node)) return others;
      const slot = evaluate(logic[3 * node + SELECT], level, others) ? HIGH : LOW;
      return evaluate(logic[3 * node + slot], level, others) ^ (literal & 1);
    };
    const others = [0, 1].find((level) => evaluate(root, 0, level) !== evaluate(root, 1, level));
    return others === undefined ? undefined : evaluate(root, 1, others);
  }

  const inputs = pinsOf(circuit, instance, 'input').filter((pin) => pins.net[pin] !== NONE);
  const behindClock = inside(own.map((state) => states.clock[state]));
  const behindData = inside(own.map((state) => states.data[state]));
  const clockPin = inputs.find((pin) => behindClock.has(pins.node[pin])) ?? NONE;
  const outputNets = pinsOf(circuit, instance, 'output').map((pin) => pins.net[pin]);
  return {
    instance,
    clockPin,
    clockEdge: clockPin === NONE ? 1 : (sense(states.clock[own[0]], nets.node[pins.net[clockPin]]) ?? 1),
    dataPins: inputs.filter((pin) => pin !== clockPin && behindData.has(pins.node[pin])),
    outputs: outputNets.flatMap((net) => {
      if (net === NONE) return [];
      const senseOf = (state: number): number | undefined =>
        sense(literalOf(nets.node[net]), states.node[state]);
      const state = own.find((state) => senseOf(state) !== undefined);
      return state === undefined ? [] : [{ net, state, isInverted: senseOf(state) === 0 }];
    }),
  };
}
