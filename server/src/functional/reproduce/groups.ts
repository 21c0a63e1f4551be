/** Groups of registers that are written under the same conditions. A design's state is judged group by group. */
import type { Circuit } from '../../design/circuit.ts';
import type { Dataflow, Register } from '../grade/registers.ts';

/**
 * Each set of conditions that no other contains makes a group, of all the registers whose conditions lie within it.
 * Those with no conditions stand alone. `conditions` is by register, and groups are lists of registers.
 */
export function groupByConditions<T>(conditions: readonly (readonly T[])[]): number[][] {
  const sets = conditions.map((own) => new Set(own));
  const isWithin = (inner: number, outer: number): boolean =>
    inner === outer ||
    (sets[inner].size > 0 && conditions[inner].every((condition) => sets[outer].has(condition)));
  const registers = [...conditions.keys()];
  const leads = (register: number): boolean =>
    registers.every(
      (other) => !isWithin(register, other) || (isWithin(other, register) && other >= register),
    );
  return registers.filter(leads).map((leader) => registers.filter((register) => isWithin(register, leader)));
}

/** Lists of states. In gates, a register's conditions are the signals, other than its own, that reach all its bits. */
export function stateGroups(
  circuit: Circuit,
  registers: readonly Register[],
  { cones }: Dataflow,
  ignored: ReadonlySet<number>,
): number[][] {
  const conditions = registers.map(({ states }) => {
    const own = new Set(states.map((state) => circuit.states.node[state]));
    const others = states.slice(1).map((state) => new Set(cones[state].sources));
    return cones[states[0]].sources.filter(
      (node) => !own.has(node) && !ignored.has(node) && others.every((sources) => sources.has(node)),
    );
  });
  return groupByConditions(conditions).map((group) =>
    group.flatMap((register) => registers[register].states),
  );
}
