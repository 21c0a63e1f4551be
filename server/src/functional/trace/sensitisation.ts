/** Which paths of the logic were ever open during part of a trace, and so what could reach a given net. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import {
  FIRST_FREE_NODE,
  HIGH,
  isConstant,
  isSource,
  LOW,
  levelOf,
  nodeCount,
  nodeOf,
  SELECT,
  X,
} from '../../design/logic.ts';

/** By node: a bit for each slot through which a change could have passed. */
export type OpenSlots = Uint8Array;

const ALL_SLOTS = (1 << SELECT) | (1 << LOW) | (1 << HIGH);

export const noOpenSlots = ({ logic }: Circuit): OpenSlots => new Uint8Array(nodeCount(logic));

/** Adds the slots that are open at these levels. X opens everything that it might. */
export function addOpenSlots({ logic }: Circuit, levels: Uint8Array, open: OpenSlots): void {
  for (let node = FIRST_FREE_NODE; node < open.length; node++) {
    if (open[node] === ALL_SLOTS) continue;
    const select = levelOf(levels, logic[3 * node + SELECT]);
    const low = levelOf(levels, logic[3 * node + LOW]);
    if (low === X || low !== levelOf(levels, logic[3 * node + HIGH])) open[node] |= 1 << SELECT;
    if (select !== 1) open[node] |= 1 << LOW;
    if (select !== 0) open[node] |= 1 << HIGH;
  }
}

export const openInAny = (parts: readonly { readonly open: OpenSlots }[]): OpenSlots =>
  parts.map(({ open }) => open).reduce((all, open) => all.map((slots, node) => slots | open[node]));

export function stateOfNodes({ logic, states }: Circuit): Int32Array {
  const stateOf = new Int32Array(nodeCount(logic)).fill(NONE);
  for (const [state, node] of states.node.entries()) stateOf[node] = state;
  return stateOf;
}

/** Visits the nodes that this one reads through open slots. */
export function forEachOpenInput(
  { logic }: Circuit,
  open: OpenSlots,
  node: number,
  visit: (input: number) => void,
): void {
  if (isSource(logic, node)) return;
  for (const slot of [SELECT, LOW, HIGH]) {
    const literal = logic[3 * node + slot];
    if (open[node] & (1 << slot) && !isConstant(literal)) visit(nodeOf(literal));
  }
}

/** By node: 1 when open paths lead from it to one of `roots`, through any number of flip-flops. */
export function nodesReaching(circuit: Circuit, open: OpenSlots, roots: readonly number[]): Uint8Array {
  const { states } = circuit;
  const stateOf = stateOfNodes(circuit);
  const reaches = new Uint8Array(open.length);
  const pending = [...roots];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (reaches[node]) continue;
    reaches[node] = 1;
    forEachOpenInput(circuit, open, node, (input) => pending.push(input));
    const state = stateOf[node];
    if (state === NONE) continue;
    for (const pin of [states.data, states.clock, states.clear, states.preset])
      pending.push(nodeOf(pin[state]));
  }
  return reaches;
}
