/** Finds the stored bits that no shift flushes, because they feed themselves: shift registers with feedback, and held bits. */
import { NONE } from '../../design/circuit.ts';
import { FIRST_FREE_NODE, isSource, literalOf, nodeCount, nodeOf } from '../../design/logic.ts';
import { type ShiftRule, stateOfLiteral } from './shiftRule.ts';

function inputsOf(rule: ShiftRule, node: number): number[] {
  const state = stateOfLiteral(rule, literalOf(node));
  if (state !== NONE) return [nodeOf(rule.next[state])];
  return isSource(rule.logic, node) ? [] : Array.from(rule.logic.subarray(3 * node, 3 * node + 3), nodeOf);
}

/** By state: 1 if a scan-out depends on it, and it lies on a loop of the rule. Tarjan's method, without recursion. */
export function statesWithFeedback(rule: ShiftRule): Uint8Array {
  const isOnLoop = new Uint8Array(nodeCount(rule.logic));
  const order = new Int32Array(isOnLoop.length);
  const lowest = new Int32Array(isOnLoop.length);
  const isOpen = new Uint8Array(isOnLoop.length);
  const open: number[] = [];
  const path: { readonly node: number; readonly inputs: number[] }[] = [];
  let visited = 0;
  const enter = (node: number): void => {
    order[node] = lowest[node] = ++visited;
    isOpen[node] = 1;
    open.push(node);
    path.push({ node, inputs: inputsOf(rule, node) });
  };
  for (const { literal } of rule.scanOuts) {
    if (order[nodeOf(literal)] === 0) enter(nodeOf(literal));
    while (path.length > 0) {
      const { node, inputs } = path[path.length - 1];
      const input = inputs.at(-1);
      if (input !== undefined && order[input] === 0) enter(input);
      else if (input !== undefined) {
        if (input === node) isOnLoop[node] = 1;
        if (isOpen[input]) lowest[node] = Math.min(lowest[node], lowest[input]);
        inputs.pop();
      } else {
        path.pop();
        const component = lowest[node] === order[node] ? open.splice(open.lastIndexOf(node)) : [];
        for (const member of component) {
          isOpen[member] = 0;
          if (component.length > 1) isOnLoop[member] = 1;
        }
      }
    }
  }
  return isOnLoop.slice(FIRST_FREE_NODE, FIRST_FREE_NODE + rule.next.length);
}
