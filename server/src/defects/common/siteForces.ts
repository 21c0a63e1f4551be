/** Forces on a stem or branch, in given patterns. */

import type { Circuit } from '../../design/circuit.ts';
import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import type { Lanes } from '../../simulation/blocks/lanes.ts';
import { forceThroughout, pointOf } from '../../simulation/blocks/sites.ts';
import type { Misread, PatternSets, Site } from '../../simulation/defect.ts';

/** The search injects the same defects many times over. */
const knownLanes = new WeakMap<PatternSets, Map<BlockSimulator, Lanes>>();

export function lanesIn(simulator: BlockSimulator, patterns: PatternSets): Lanes {
  const byBlock = knownLanes.get(patterns) ?? new Map<BlockSimulator, Lanes>();
  knownLanes.set(patterns, byBlock);
  let lanes = byBlock.get(simulator);
  if (!lanes) {
    const wanted = new Set(patterns[simulator.test]);
    lanes = simulator.lanesWhere((lane) => wanted.has(simulator.block.pattern[lane]));
    byBlock.set(simulator, lanes);
  }
  return lanes;
}

/** In every capture cycle of these patterns, or of all. */
export function forcesAt(
  circuit: Circuit,
  simulator: BlockSimulator,
  site: Site,
  action: Force['action'],
  patterns?: PatternSets,
): Force[] {
  const lanes = patterns ? lanesIn(simulator, patterns) : simulator.allLanes;
  return forceThroughout(simulator.block, pointOf(circuit, site), action, lanes);
}

export const misreadForces = (
  circuit: Circuit,
  simulator: BlockSimulator,
  misreads: readonly Misread[],
): Force[] => misreads.flatMap(({ site, wrong }) => forcesAt(circuit, simulator, site, 'invert', wrong));
