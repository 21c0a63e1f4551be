/** Where a net or a branch lies in a block. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { literalOf, UNKNOWN } from '../../design/logic.ts';
import type { Block } from '../../patterns/model.ts';
import type { Site } from '../defect.ts';
import type { Force } from './blockSimulator.ts';
import type { Lanes } from './lanes.ts';

/** A node's output (no slots) or some of its inputs. */
export interface Point {
  readonly node: number;
  readonly slots: number;
}

/** In the circuit. The node is NONE for a pin that its cell ignores. */
export function pointOf({ nets, pins, ports }: Circuit, { net, pin, port }: Site): Point {
  if (pin !== undefined) return { node: pins.node[pin], slots: pins.slots[pin] };
  return { node: port === undefined ? nets.node[net] : ports[port].readNode, slots: 0 };
}

export function copiesOf(block: Block, node: number): Int32Array {
  return node === NONE
    ? block.copies.subarray(0, 0)
    : block.copies.subarray(block.copyStart[node], block.copyStart[node + 1]);
}

/** The same force in every capture cycle. */
export function forceThroughout(
  block: Block,
  { node, slots }: Point,
  action: Force['action'],
  lanes: Lanes,
): Force[] {
  const forces: Force[] = [];
  for (const copy of copiesOf(block, node)) forces.push({ node: copy, slots, action, lanes });
  return forces;
}

export function forceAtCapture(
  block: Block,
  { node, slots }: Point,
  action: Force['action'],
  lanes: Lanes,
): Force[] {
  const copy = node === NONE ? NONE : block.captureNode[node];
  return copy === NONE ? [] : [{ node: copy, slots, action, lanes }];
}

/** The literal of a circuit node at the last capture, or failing that the last time it matters; UNKNOWN if never. */
export function settledLiteral(block: Block, node: number): number {
  if (block.captureNode[node] !== NONE) return literalOf(block.captureNode[node]);
  const end = block.copyStart[node + 1];
  return end > block.copyStart[node] ? literalOf(block.copies[end - 1]) : UNKNOWN;
}
