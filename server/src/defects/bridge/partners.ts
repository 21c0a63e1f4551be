/** Finds the nets that could pull a victim the way the log demands, by comparing value words. Pairs are never listed. */

import { X } from '../../design/logic.ts';
import type { Flip } from '../../diagnosis/evidence/flips.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { addLane } from '../../simulation/blocks/lanes.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';

/** Another defect can hide or mimic the bridge in a few patterns, so near misses are kept too. */
const TOLERATED_SHARE = 0.15;
const NEAR = 2;
/** So many nets fit only when the log says next to nothing about the partner. */
const MAX_MATCHES = 2000;

const literalsOfNets = new WeakMap<BlockSimulator, Int32Array>();

export type Demand = Pick<Flip, 'simulator' | 'lane' | 'gain' | 'wrong'>;

/** The partner must carry the victim's wrong value where that helps, and its right value where it would do harm. */
const demanded = ({ gain, wrong }: Demand): number => (gain > 0 ? wrong : 1 - wrong);

/** The nets that come nearest to what these flips demand, best first. */
export function findPartners(
  symptoms: Symptoms,
  flips: readonly Demand[],
  among?: readonly number[],
  toleratedShare = TOLERATED_SHARE,
): number[] {
  if (!flips.some(({ gain }) => gain > 0)) return [];
  const { node } = symptoms.circuit.nets;
  const byBlock = symptoms.simulators.map((simulator) =>
    flips.filter((flip) => flip.simulator === simulator),
  );
  const main = byBlock.reduce((a, b) => (b.length > a.length ? b : a));
  const { simulator } = main[0];
  const literals = literalsOfNets.get(simulator) ?? node.map((gate) => settledLiteral(simulator.block, gate));
  literalsOfNets.set(simulator, literals);
  const wanted = [simulator.noLanes(), simulator.noLanes()];
  for (const flip of main) addLane(wanted[demanded(flip)], flip.lane);

  const allowed = Math.floor(toleratedShare * flips.length);
  const candidates = among ? Int32Array.from(among, (net) => literals[net]) : literals;
  const matches = simulator.match(candidates, { mayBeZero: wanted[0], mayBeOne: wanted[1] }, allowed, NEAR);
  const rest = flips.filter((flip) => flip.simulator !== simulator);
  const byMisses: number[][] = [];
  for (let at = 0; at < matches.length; at += 2) {
    if (byMisses[matches[at + 1]]?.length >= MAX_MATCHES) continue;
    const net = among ? among[matches[at]] : matches[at];
    let misses = matches[at + 1];
    for (const flip of rest) {
      const level = flip.simulator.level(settledLiteral(flip.simulator.block, node[net]), flip.lane);
      if (level !== X && level !== demanded(flip)) misses++;
    }
    byMisses[misses] ??= [];
    byMisses[misses].push(net);
  }
  symptoms.evidence.checkpoint(matches.length * (1 + rest.length));
  const fewest = byMisses.findIndex((nets) => nets !== undefined);
  // `flat` would take longer than the search.
  return ([] as number[]).concat(...byMisses.slice(0, Math.min(allowed, fewest + NEAR) + 1).filter(Boolean));
}
