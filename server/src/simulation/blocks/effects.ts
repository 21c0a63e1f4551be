/** What a defect does to a block, in the form that the SAT encoding takes. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import { invert, literalOf } from '../../design/logic.ts';
import type { Block } from '../../patterns/model.ts';
import type { Site } from '../defect.ts';
import { copiesOf, type Point, pointOf } from './sites.ts';

/**
 * What a defect does to a node's output, or to what some of its slots read: it becomes the literal `to` wherever all
 * of `when` are 1. An UNKNOWN among `when` gives X wherever the defect would change anything.
 */
export interface Effect {
  readonly node: number;
  readonly slots: number;
  readonly to: number;
  readonly when: readonly number[];
}

export function stuckAtEffects(block: Block, { node, slots }: Point, value: number): Effect[] {
  return Array.from(copiesOf(block, node), (copy) => ({ node: copy, slots, to: value, when: [] }));
}

/** At the last capture, the point keeps the value `from` if its net, the node `stem`, had it before the launch. */
export function transitionEffects(
  block: Block,
  { node, slots }: Point,
  stem: number,
  from: number,
): Effect[] {
  const copy = node === NONE || block.launch === 'none' ? NONE : block.captureNode[node];
  return copy === NONE ? [] : [{ node: copy, slots, to: from, when: [block.launchLiteral[stem] ^ from ^ 1] }];
}

export function inversionAt(circuit: Circuit, block: Block, site: Site): Effect[] {
  const { node, slots } = pointOf(circuit, site);
  return Array.from(copiesOf(block, node), (copy) => {
    const arriving = slots === 0 ? literalOf(copy) : block.logic[3 * copy + Math.log2(slots & -slots)] & ~1;
    return { node: copy, slots, to: invert(arriving), when: [] };
  });
}
