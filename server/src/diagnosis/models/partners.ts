/** Finds the nets that could pull a victim the way the log demands, by comparing value words. Pairs are never listed. */
import { WORDS_PER_RAIL } from '../../patterns/model.ts';
import type { BlockSimulator } from '../../simulation/blockSimulator.ts';
import { bitCount } from '../../simulation/lanes.ts';
import { settledLiteral } from '../../simulation/sites.ts';
import type { Effect } from '../responses.ts';
import type { Scene } from '../scene.ts';

/** What 32 lanes ask of a partner. */
interface Demand {
  readonly simulator: BlockSimulator;
  readonly base: number;
  one: number;
  zero: number;
}

/** Another defect can hide or mimic the bridge in a few patterns, so near misses are kept too. */
const TOLERATED_SHARE = 0.15;
const NEAR = 2;

/**
 * The partner must carry the victim's wrong value where that helps, and its right value where it would do harm.
 * Returns the nets that come nearest, best first.
 */
export function findPartners(
  scene: Scene,
  effects: readonly Effect[],
  among: ArrayLike<number> | undefined,
): number[] {
  const demands = demandsOf(effects);
  const { node, count } = scene.circuit.nets;
  let allowed = Math.floor(TOLERATED_SHARE * effects.length);
  const found: { net: number; misses: number }[] = [];
  for (let index = 0, end = among ? among.length : count; index < end; index++) {
    const net = among ? among[index] : index;
    const misses = missesOf(demands, node[net], allowed);
    if (misses > allowed) continue;
    found.push({ net, misses });
    allowed = Math.min(allowed, misses + NEAR);
  }
  return found
    .filter(({ misses }) => misses <= allowed)
    .sort((a, b) => a.misses - b.misses)
    .map(({ net }) => net);
}

function missesOf(demands: readonly Demand[], node: number, allowed: number): number {
  let misses = 0;
  for (let index = 0; index < demands.length && misses <= allowed; index++) {
    const { simulator, base, one, zero } = demands[index];
    const { words } = simulator.kernel;
    const literal = settledLiteral(simulator.block, node);
    misses += bitCount(
      (one & words[base + WORDS_PER_RAIL * (literal ^ 1)]) | (zero & words[base + WORDS_PER_RAIL * literal]),
    );
  }
  return misses;
}

/** The most demanding first, so that most nets fall at the first word. */
function demandsOf(effects: readonly Effect[]): Demand[] {
  const byWord = new Map<number, Demand>();
  for (const { simulator, lane, id, gain, wrong } of effects) {
    const demand = byWord.get(id >> 5) ?? { simulator, base: simulator.wordBase(lane >> 5), one: 0, zero: 0 };
    byWord.set(id >> 5, demand);
    if (gain > 0 === (wrong === 1)) demand.one |= 1 << lane;
    else demand.zero |= 1 << lane;
  }
  return [...byWord.values()].sort((a, b) => bitCount(b.one | b.zero) - bitCount(a.one | a.zero));
}
