/** Ranks a design's blocks from a good run's activity and the verdict on each stage. */
import type { Circuit } from '../../design/circuit.ts';
import type { Stage } from '../../formats/stages.ts';
import type { BlockRanking } from '../../protocol/blockRanking.ts';
import { hasLane } from '../../simulation/blocks/lanes.ts';
import { type Activity, characteristicNets } from './activity.ts';
import { type Belief, combine, noBelief, stageBelief, sum } from './belief.ts';
import { blocksOf, type DesignBlock } from './blocks.ts';
import { netPlausibility } from './exposure.ts';

export const EVIDENCE = ['all', 'toggles'] as const;

export interface RankOptions {
  readonly depth: number;
  /** `toggles` is the published method alone: failing stages only, and blocks weighted by their register bits. */
  readonly evidence: (typeof EVIDENCE)[number];
}

export interface StagedRun {
  readonly stages: readonly Stage[];
  /** By stage: the nodes that it checks. */
  readonly checks: readonly (readonly number[])[];
  readonly activity: Activity;
}

/** How far toggling is trusted beside the evidence on nets. It favours blocks that are always busy. */
const TRUST_IN_TOGGLES = 0.5;
const TRUST_IN_NETS = 0.99;

export function rankBlocks(circuit: Circuit, run: StagedRun, { depth, evidence }: RankOptions): BlockRanking {
  const blocks = blocksOf(circuit, depth);
  const toggles = beliefFromToggles(blocks, run);
  const { mass, uncommitted } =
    evidence === 'toggles'
      ? toggles
      : combine(
          discounted(toggles, TRUST_IN_TOGGLES),
          discounted(beliefFromNets(circuit, blocks, run), TRUST_IN_NETS),
        );
  const ranked = blocks.map(({ block, module, location }, index) => ({
    block,
    module,
    belief: mass[index],
    location,
  }));
  return { version: 1, depth, blocks: ranked.sort((a, b) => b.belief - a.belief), uncommitted };
}

function discounted({ mass, uncommitted }: Belief, trust: number): Belief {
  return { mass: mass.map((value) => value * trust), uncommitted: 1 - trust * (1 - uncommitted) };
}

function beliefFromToggles(blocks: readonly DesignBlock[], { stages, activity }: StagedRun): Belief {
  const weights = blocks.map(({ registerBits }) => Math.max(1, registerBits));
  const characteristic = blocks.map(({ nets }) => characteristicNets(nets, activity.toggles));
  const activeIn = (toggled: Int32Array): number[] =>
    characteristic.flatMap((nets, block) => (nets.some((net) => hasLane(toggled, net)) ? [block] : []));
  return activity.stages
    .filter((_, stage) => stages[stage].hasFailed)
    .map(({ slots }) => stageBelief(slots.map(activeIn), weights))
    .reduce(combine, noBelief(blocks.length));
}

function beliefFromNets(circuit: Circuit, blocks: readonly DesignBlock[], run: StagedRun): Belief {
  const plausibility = netPlausibility(circuit, run.stages, run.checks, run.activity.stages);
  const ofBlock = blocks.map(({ nets }) => sum(nets.map((net) => plausibility[net])));
  const total = sum(ofBlock);
  return total === 0
    ? noBelief(blocks.length)
    : { mass: ofBlock.map((value) => value / total), uncommitted: 0 };
}
