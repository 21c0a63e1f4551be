/** Finds the nets that could pull a victim the way the log demands, by comparing value words. Pairs are never listed. */

import type { Flip } from '../../diagnosis/evidence/flips.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { addLane, bitCount, both, lanesAt, type Rails } from '../../simulation/blocks/lanes.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';

/** Another defect can hide or mimic the bridge in a few patterns, so near misses are kept too. */
const TOLERATED_SHARE = 0.15;
const NEAR = 2;
/** So many nets fit only when the log says next to nothing about the partner. */
const MAX_MATCHES = 2000;

const literalsOfNets = new WeakMap<BlockSimulator, Int32Array>();

/** By block: the lanes in which the partner must be 1, and those in which it must be 0. */
export type Demands = readonly Rails[];

const countIn = ({ mayBeOne, mayBeZero }: Rails): number =>
  mayBeOne.reduce((sum, word, at) => sum + bitCount(word | mayBeZero[at]), 0);

export const isDemanding = (demands: Demands): boolean => demands.some((rails) => countIn(rails) > 0);

/** The partner must carry the victim's wrong value where that helps, and its right value where it would do harm. */
export function demandsOf({ simulators }: Symptoms, flips: readonly Flip[]): Demands {
  const isOfUse = flips.some(({ gain }) => gain > 0);
  return simulators.map((own) => {
    const [mayBeZero, mayBeOne] = [own.noLanes(), own.noLanes()];
    for (const { simulator, lane, gain, wrong } of isOfUse ? flips : []) {
      if (simulator === own) addLane((wrong === 1) === gain > 0 ? mayBeOne : mayBeZero, lane);
    }
    return { mayBeZero, mayBeOne };
  });
}

/** That the partner differs from this net in each pattern that is still wrong. */
export function inEveryFailure(symptoms: Symptoms, net: number): Demands {
  return symptoms.simulators.map((simulator) => {
    const wrong = symptoms.wrongLanesIn(simulator);
    const own = simulator.rails(settledLiteral(simulator.block, symptoms.circuit.nets.node[net]));
    return { mayBeZero: both(wrong, lanesAt(own, 1)), mayBeOne: both(wrong, lanesAt(own, 0)) };
  });
}

/** The nets that come nearest to the demands, best first; none if nothing is demanded. */
export function findPartners(
  symptoms: Symptoms,
  demands: Demands,
  among?: readonly number[],
  toleratedShare = TOLERATED_SHARE,
): number[] {
  const counts = demands.map(countIn);
  const blocks = [...counts.keys()]
    .filter((block) => counts[block] > 0)
    .sort((a, b) => counts[b] - counts[a]);
  if (blocks.length === 0) return [];
  const allowed = Math.floor(toleratedShare * counts.reduce((sum, count) => sum + count));
  let nets = among;
  let misses: number[] = [];
  for (const block of blocks) {
    const simulator = symptoms.simulators[block];
    const near = block === blocks[0] ? NEAR : allowed;
    const matches = simulator.match(literalsOf(symptoms, simulator, nets), demands[block], allowed, near);
    const [matched, missed]: number[][] = [[], []];
    for (let at = 0; at < matches.length; at += 2) {
      matched.push(nets ? nets[matches[at]] : matches[at]);
      missed.push((misses[matches[at]] ?? 0) + matches[at + 1]);
    }
    [nets, misses] = [matched, missed];
    symptoms.evidence.checkpoint(matches.length);
  }
  return fewestMissesFirst(nets as number[], misses, allowed);
}

function literalsOf({ circuit }: Symptoms, simulator: BlockSimulator, nets?: readonly number[]): Int32Array {
  const all =
    literalsOfNets.get(simulator) ?? circuit.nets.node.map((node) => settledLiteral(simulator.block, node));
  literalsOfNets.set(simulator, all);
  if (!nets) return all;
  const literals = new Int32Array(nets.length);
  for (let index = 0; index < nets.length; index++) literals[index] = all[nets[index]];
  return literals;
}

function fewestMissesFirst(nets: readonly number[], misses: readonly number[], allowed: number): number[] {
  const fewest = misses.reduce((least, count) => Math.min(least, count), allowed);
  const ranked: number[] = [];
  for (let count = fewest; count <= Math.min(allowed, fewest + NEAR); count++) {
    for (let index = 0; index < nets.length && ranked.length < MAX_MATCHES; index++) {
      if (misses[index] === count) ranked.push(nets[index]);
    }
  }
  return ranked;
}
