/** Puts defects into the simulators. */
import { type BlockSimulator, type Force, isSameForces } from './blocks/blockSimulator.ts';
import { either } from './blocks/lanes.ts';
import { chainForces } from './chainForces.ts';
import type { Defect } from './defect.ts';
import { logicForces } from './logicForces.ts';
import type { Subject } from './subject.ts';

/** Each round carries errors through one more dependent defect or cycle; a feedback bridge may never settle. */
const MAX_ROUNDS = 12;

/** Kinds whose forces do not depend on any value, so that one round is enough. */
export const isFixed = ({ kind }: Defect): boolean =>
  kind === 'stuck-at' || kind === 'unknown' || kind === 'open';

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
  const fixed = defects.filter(isFixed);
  const fixedForces = new Map(fixed.map((defect) => [defect, logicForces(subject, defect, simulator)]));
  const forcesNow = (): Force[] => {
    const groups: (readonly Force[])[] = defects.map(
      (defect) => fixedForces.get(defect) ?? logicForces(subject, defect, simulator),
    );
    for (const defect of defects) groups.push(chainForces(subject, defect, simulator));
    for (const injector of subject.injectors ?? []) groups.push(injector.forces(defects, simulator));
    return joined(groups);
  };
  // A loop through a bridge can hold either value, so it must start from the same state every time.
  if (start === 'afresh' || fixed.length === defects.length)
    simulator.setForces(joined(fixedForces.values()));
  if (fixed.length === defects.length) return;
  let earlier: readonly Force[] = [];
  for (let round = 0; ; round++) {
    const present = simulator.forces;
    const next = forcesNow();
    if (isSameForces(next, present)) return;
    if (round === MAX_ROUNDS || (round > 1 && isSameForces(next, earlier))) {
      simulator.setForces([...present, ...oscillating(present, next, simulator)]);
      return;
    }
    simulator.setForces(next);
    earlier = present;
  }
}

/** In place of `flatMap`, which led the profile of a search for loops. */
function joined(groups: Iterable<readonly Force[]>): Force[] {
  const all: Force[] = [];
  for (const group of groups) for (const force of group) all.push(force);
  return all;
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
