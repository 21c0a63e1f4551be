/** A broken chain, for SAT. This mirrors forces.ts. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import { FALSE, invert, SELECT, TRUE, UNKNOWN } from '../../design/logic.ts';
import { pinsOf } from '../../design/lookup.ts';
import { type Effect, stuckAtEffects } from '../../simulation/blocks/effects.ts';
import { pointOf } from '../../simulation/blocks/sites.ts';
import type { ChainBehaviour, ChainDefect } from '../../simulation/defect.ts';
import type { Unrolled } from '../kind.ts';
import { acrossInversions } from './fault.ts';

/** What a bit becomes, and when, as it passes the defect between the bits `before` and `next`. */
function passing(behaviour: ChainBehaviour, before: number, next: number): Pick<Effect, 'to' | 'when'> {
  const rules: Record<ChainBehaviour, Pick<Effect, 'to' | 'when'>> = {
    'stuck-at-0': { to: FALSE, when: [] },
    'stuck-at-1': { to: TRUE, when: [] },
    'slow-to-rise': { to: FALSE, when: [invert(before)] },
    'slow-to-fall': { to: TRUE, when: [before] },
    slow: { to: before, when: [] },
    'fast-to-rise': { to: TRUE, when: [next] },
    'fast-to-fall': { to: FALSE, when: [invert(next)] },
    hold: { to: next, when: [] },
    garbled: { to: UNKNOWN, when: [] },
  };
  return rules[behaviour];
}

export function chainEffects({ block, model }: Unrolled, defect: ChainDefect): Effect[] {
  const chain = model.chains.find(({ name }) => name === defect.chain);
  if (!chain) return [];
  const behaviour = acrossInversions(chain, defect.cell, defect.behaviour);
  const stage = (buffers: Int32Array, isAffected: (cell: number) => boolean): Effect[] => {
    const nodes = Array.from(chain.cells, (state) => buffers[state]);
    const bitAt = (cell: number): number =>
      (nodes[cell] ?? NONE) === NONE ? UNKNOWN : block.logic[3 * nodes[cell] + SELECT] ^ chain.inverted[cell];
    return nodes.flatMap((node, cell) => {
      if (node === NONE || !isAffected(cell)) return [];
      const isFirstOut = buffers === block.unloadNode && cell === defect.cell;
      const { to, when } = passing(behaviour, isFirstOut ? UNKNOWN : bitAt(cell - 1), bitAt(cell + 1));
      return [{ node, slots: 0, to: to ^ chain.inverted[cell], when }];
    });
  };
  const loadedThrough = defect.cell + (defect.inCell ? 1 : 0);
  return [
    ...stage(block.loadNode, (cell) => cell < loadedThrough),
    ...stage(block.unloadNode, (cell) => cell >= defect.cell),
  ];
}

/** X on the outputs of the defect's own flip-flop, since nothing says what it gives the logic during capture. */
export function chainDoubts(circuit: Circuit, { block, model }: Unrolled, defect: ChainDefect): Effect[] {
  const state = model.chains.find(({ name }) => name === defect.chain)?.cells[defect.cell];
  if (state === undefined) return [];
  const nets = pinsOf(circuit, circuit.states.instance[state], 'output').map((pin) => circuit.pins.net[pin]);
  return nets
    .filter((net) => net !== NONE)
    .flatMap((net) => stuckAtEffects(block, pointOf(circuit, { net }), UNKNOWN));
}
