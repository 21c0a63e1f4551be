/** Shortlists sites by the most that each could gain, if it were wrong in just the patterns where that helps. */
import { NONE } from '../../design/circuit.ts';
import type { Block } from '../../patterns/model.ts';
import { WORDS_PER_RECORD } from '../../simulation/blocks/kernel.ts';
import type { Site } from '../../simulation/defect.ts';
import type { DieEvidence } from './dieEvidence.ts';

export interface ScreenedSite {
  readonly site: Site;
  /** No defect at this site alone gains more. Over several capture cycles it is an estimate, with room to spare. */
  readonly ceiling: number;
}

export interface Screening {
  /** Best first. */
  readonly suspects: readonly ScreenedSite[];
  /** By net: in how many patterns a wrong bit traces back to it. */
  readonly tracedPatterns: ReadonlyMap<number, number>;
}

/** Stems that reach less than this share of the failing patterns that the best one explains wait for a later round. */
export const STEM_SHARE = 0.3;
/** Beyond this many capture cycles, flipping each copy of each stem costs more than trying every traced site. */
const DEEP = 4;
/** A defect that acts in several cycles can explain a pattern that none of them does alone. */
const SEVERAL_CYCLES_ALLOWANCE = 1.5;

/** In a node's record. */
const TRACED_LANES = 4;

const depths = new WeakMap<Block, number>();

/** The most copies that any gate has. */
export function depthOf(block: Block): number {
  let depth = depths.get(block);
  if (depth === undefined) {
    depth = 0;
    for (let node = 1; node < block.copyStart.length; node++) {
      depth = Math.max(depth, block.copyStart[node] - block.copyStart[node - 1]);
    }
    depths.set(block, depth);
  }
  return depth;
}

/** Of the simulation held. `limit` is the cost of all that is wrong, which no site can gain more than. */
export function screen({ simulators, sites: index, budget }: DieEvidence, limit: number): Screening {
  const tracedPatterns = new Map<number, number>();
  const scores = new Map<number, number>();
  for (const { kernel, block } of simulators) {
    const reached = kernel.run.trace();
    if (reached === 0) continue;
    const isDeep = depthOf(block) > DEEP;
    if (!isDeep) kernel.run.scoreStems(STEM_SHARE, budget.stepsLeft);
    for (const node of kernel.words.subarray(kernel.at.reached, kernel.at.reached + reached)) {
      const gate = block.origin[node];
      if (gate === NONE) continue;
      const record = kernel.at.records + WORDS_PER_RECORD * node;
      const net = index.stemAt(gate);
      if (net !== NONE)
        tracedPatterns.set(net, (tracedPatterns.get(net) ?? 0) + kernel.words[record + TRACED_LANES]);
      const allowance = block.copyStart[gate + 1] - block.copyStart[gate] > 1 ? SEVERAL_CYCLES_ALLOWANCE : 1;
      for (let slot = 0; slot < 4; slot++) {
        const id = index.siteAt[4 * gate + slot];
        const score = isDeep ? limit : allowance * kernel.floats[record + slot];
        if (id !== NONE && score > 0) scores.set(id, (scores.get(id) ?? 0) + score);
      }
    }
  }
  const suspects = [...scores]
    .sort((a, b) => b[1] - a[1] || a[0] - b[0])
    .map(([id, score]) => ({ site: index.site(id), ceiling: Math.min(score, limit) }));
  return { suspects, tracedPatterns };
}
