/** Puts defects into the simulators. */

import { groupBy } from '../formats/grouping.ts';
import { type BlockSimulator, type Force, isSameForces } from '../simulation/blocks/blockSimulator.ts';
import { either } from '../simulation/blocks/lanes.ts';
import type { Defect } from '../simulation/defect.ts';
import type { Subject } from '../simulation/subject.ts';
import { kindOf } from './registry.ts';

/** Each round carries errors through one more dependent defect or cycle; a feedback bridge may never settle. */
const MAX_ROUNDS = 12;

export const isFixed = (defect: Defect): boolean => kindOf(defect).isFixed(defect);

function forcesOf(subject: Subject, defects: readonly Defect[], simulator: BlockSimulator): Force[] {
  const all: Force[] = [];
  for (const ofKind of groupBy(defects, ({ kind }) => kind).values()) {
    for (const force of kindOf(ofKind[0]).forces(subject, ofKind, simulator)) all.push(force);
  }
  return all;
}

/**
 * Replaces the defects in one block. With none, the good circuit is back. Starting from the `present` values saves
 * rounds when one defect is added to those already there.
 */
export function injectInto(
  subject: Subject,
  defects: readonly Defect[],
  simulator: BlockSimulator,
  start: 'afresh' | 'present' = 'afresh',
): void {
  const fixed = forcesOf(subject, defects.filter(isFixed), simulator);
  const dependent = defects.filter((defect) => !isFixed(defect));
  // A loop through a bridge can hold either value, so it must start from the same state every time.
  if (start === 'afresh' || dependent.length === 0) simulator.setForces(fixed);
  if (dependent.length === 0) return;
  let earlier: readonly Force[] = [];
  for (let round = 0; ; round++) {
    const present = simulator.forces;
    const next = fixed.concat(forcesOf(subject, dependent, simulator));
    if (isSameForces(next, present)) return;
    if (round === MAX_ROUNDS || (round > 1 && isSameForces(next, earlier))) {
      simulator.setForces([...present, ...oscillating(present, next, simulator)]);
      return;
    }
    simulator.setForces(next);
    earlier = present;
  }
}

/** X wherever the forces still change from one round to the next. */
function oscillating(forces: readonly Force[], next: readonly Force[], simulator: BlockSimulator): Force[] {
  const unsettled = new Map<number, Force>();
  forces.forEach(({ node, slots, lanes }, index) => {
    if (next[index]?.node !== node) return;
    const changing = lanes.map((word, at) => word ^ next[index].lanes[at]);
    const earlier = unsettled.get(8 * node + slots)?.lanes ?? simulator.noLanes();
    unsettled.set(8 * node + slots, { node, slots, action: 'unknown', lanes: either(earlier, changing) });
  });
  return [...unsettled.values()];
}

/** Runs `read` with the defects in these simulators, and leaves the good circuit behind. */
export function withDefects<T>(
  subject: Subject,
  defects: readonly Defect[],
  simulators: readonly BlockSimulator[],
  read: () => T,
): T {
  try {
    for (const simulator of simulators) injectInto(subject, defects, simulator);
    return read();
  } finally {
    for (const simulator of simulators) simulator.setForces([]);
  }
}
