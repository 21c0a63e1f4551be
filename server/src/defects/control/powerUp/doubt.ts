/** The search for the bits that a die woke with may stop short. */

import { type Circuit, NONE } from '../../../design/circuit.ts';
import { cellOf, pinsOf, readersOf } from '../../../design/lookup.ts';
import type { TestModel } from '../../../patterns/model.ts';
import type { PowerUpBit } from '../../../simulation/defect.ts';
import { storageRolesOf } from './frozen.ts';

/** Local search tries every pair of bits, so up to two are sure to be right. */
export const SURELY_SOLVED = 2;

/** The nets on which a wrongly solved bit would look like a defect: all in and out of the gates that it reaches. */
export function netsInDoubt(circuit: Circuit, model: TestModel, powerUp: readonly PowerUpBit[]): Set<number> {
  if (powerUp.length <= SURELY_SOLVED) return new Set();
  const netsOf = (instance: number, direction: 'input' | 'output'): number[] =>
    pinsOf(circuit, instance, direction)
      .map((pin) => circuit.pins.net[pin])
      .filter((net) => net !== NONE);
  const { decompressor } = storageRolesOf(circuit, model);
  // A wrong bit in a decompressor is loaded into the chains.
  if (powerUp.some(({ state }) => decompressor.has(state))) return new Set(circuit.nets.node.keys());
  const reached = new Set(powerUp.map(({ state }) => circuit.states.instance[state]));
  const inDoubt = new Set<number>();
  for (const instance of reached) {
    for (const net of netsOf(instance, 'output')) {
      inDoubt.add(net);
      for (const pin of readersOf(circuit, net)) {
        const reader = circuit.pins.instance[pin];
        if (cellOf(circuit, reader).kind !== 'combinational' || reached.has(reader)) continue;
        reached.add(reader);
        for (const input of netsOf(reader, 'input')) inDoubt.add(input);
      }
    }
  }
  return inDoubt;
}
