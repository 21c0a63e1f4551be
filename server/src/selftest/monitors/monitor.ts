/** A monitor, and what it costs. */
import type { Circuit } from '../../design/circuit.ts';
import { cellOf } from '../../design/lookup.ts';

/**
 * Values of up to three outputs that the good circuit never gives together in one set of vectors: those whose
 * number is `set`, modulo `sets`. `sets` is a power of two, so the low bits of the vector counter decode the set.
 */
export interface Monitor {
  readonly sets: number;
  readonly set: number;
  /** 2 × the output's place in the view, plus its value. */
  readonly literals: readonly number[];
}

export const monitorName = (index: number): string => `monitor${index}`;

/** In two-input gates: one AND over its outputs, the counter's bits and the enable. */
export const areaOf = ({ sets, literals }: Monitor): number => literals.length + Math.log2(sets);

const GATES_PER_STORED_BIT = 6;

/** In two-input gates, likewise. */
export function designArea(circuit: Circuit): number {
  let area = GATES_PER_STORED_BIT * circuit.states.count;
  for (let instance = 0; instance < circuit.instances.count; instance++) {
    const { kind, pins } = cellOf(circuit, instance);
    if (kind === 'combinational')
      area += Math.max(1, pins.filter(({ direction }) => direction === 'input').length - 1);
  }
  return area;
}
