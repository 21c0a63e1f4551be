/** Marks the nets and pins that shifting depends on: scan data, and the clocks, resets and enables of its cells. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import {
  FALSE,
  FIRST_FREE_NODE,
  HIGH,
  isSource,
  LOW,
  literalOf,
  nodeCount,
  nodeOf,
  SELECT,
  TRUE,
} from '../../design/logic.ts';
import type { TestModel } from '../model.ts';
import { type ShiftRule, supportOf } from './shiftRule.ts';

const REACHED = 8;

export function findShiftPath(
  circuit: Circuit,
  rule: ShiftRule | undefined,
): Pick<TestModel, 'shiftNets' | 'shiftPins' | 'varyingStates'> {
  const marks = rule ? markShiftLogic(circuit, rule) : new Uint8Array(nodeCount(circuit.logic));
  const { nets, pins } = circuit;
  const shiftNets = new Uint8Array(nets.count);
  const shiftPins = new Uint8Array(pins.count);
  for (let net = 0; net < nets.count; net++) shiftNets[net] = marks[nets.node[net]] ? 1 : 0;
  for (let pin = 0; pin < pins.count; pin++) {
    if (pins.node[pin] !== NONE && marks[pins.node[pin]] & pins.slots[pin]) shiftPins[pin] = 1;
  }
  const varyingStates = Uint8Array.from(rule?.next ?? [], (literal) => Number(literal > TRUE));
  return { shiftNets, shiftPins, varyingStates };
}

/** By circuit node: REACHED, and a bit for each slot that matters. */
function markShiftLogic({ logic, states }: Circuit, rule: ShiftRule): Uint8Array {
  const marks = new Uint8Array(nodeCount(logic));
  const stateOfNode = new Map(Array.from(states.node, (node, state) => [node, state]));
  const support = supportOf(
    rule,
    rule.scanOuts.map(({ literal }) => literal),
  );
  const pending = rule.scanOuts.flatMap(({ strobe }) => strobe.readNodes.map(literalOf));
  for (let state = 0; state < states.count; state++) {
    if (support[FIRST_FREE_NODE + state]) pending.push(literalOf(states.node[state]));
  }
  const pulsing = new Set<number>();
  for (let literal = pending.pop(); literal !== undefined; literal = pending.pop()) {
    const node = nodeOf(literal);
    if (marks[node]) continue;
    marks[node] = REACHED;
    const state = stateOfNode.get(node);
    if (state !== undefined) {
      pending.push(states.clock[state], states.clear[state], states.preset[state]);
      const isHeld = nodeOf(rule.next[state]) === FIRST_FREE_NODE + state;
      if (!isHeld) pending.push(states.data[state]);
      if (!isHeld && rule.next[state] > TRUE) pulsing.add(nodeOf(states.clock[state]));
    } else if (!isSource(logic, node)) {
      const slots = slotsThatMatter(logic, node, rule.sample.values);
      if (pulsing.has(node) && slots.length === 2 && slots[0] === SELECT) {
        // The sample shows a clock at rest. Where that decides a gate, the gate's other input is its enable.
        const chosen = logic[3 * node + slots[1]];
        pulsing.add(nodeOf(chosen <= TRUE ? logic[3 * node + SELECT] : chosen));
        if (chosen <= TRUE) slots.push(slots[1] === LOW ? HIGH : LOW);
      }
      for (const slot of slots) {
        marks[node] |= 1 << slot;
        pending.push(logic[3 * node + slot]);
      }
    }
  }
  return marks;
}

function slotsThatMatter(logic: Int32Array, node: number, values: Int32Array): number[] {
  const [select, low, high] = [SELECT, LOW, HIGH].map((slot) => {
    const literal = logic[3 * node + slot];
    return (values[nodeOf(literal)] - 1) ^ (literal & 1);
  });
  if (select === FALSE) return [SELECT, LOW];
  if (select === TRUE) return [SELECT, HIGH];
  return low === high && low >= 0 ? [LOW, HIGH] : [SELECT, LOW, HIGH];
}
