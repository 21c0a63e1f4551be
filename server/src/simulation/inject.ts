/** Puts defects into the simulators. */
import type { BlockSimulator, Force } from './blockSimulator.ts';
import { chainForces } from './chainForces.ts';
import type { Defect } from './defect.ts';
import { either } from './lanes.ts';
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
  const forcesNow = (of: readonly Defect[]): Force[] => [
    ...of.flatMap((defect) => logicForces(subject, defect, simulator)),
    ...of.flatMap((defect) => chainForces(subject, defect, simulator)),
    ...(of.length === 0 ? [] : (subject.injectors ?? [])).flatMap((injector) =>
      injector.forces(of, simulator),
    ),
  ];
  // A loop through a bridge can hold either value, so it must start from the same state every time.
  const fixed = defects.filter(isFixed);
  if (start === 'afresh' || fixed.length === defects.length) {
    simulator.setForces(fixed.flatMap((defect) => logicForces(subject, defect, simulator)));
  }
  if (fixed.length === defects.length) return;
  let forces: Force[] = [];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    forces = forcesNow(defects);
    if (!simulator.setForces(forces)) return;
  }
  simulator.setForces([...forces, ...oscillating(forces, forcesNow(defects), simulator)]);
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
