/** The patterns that a scene's defects leave wrong. */
import type { BlockEvidence } from '../../simulation/blockEvidence.ts';
import type { TimedBlock } from '../../simulation/timing/timedBlock.ts';
import type { Timing } from '../../simulation/timing/timing.ts';
import type { Scene } from '../scene.ts';

export interface Lane {
  readonly block: TimedBlock;
  readonly evidence: BlockEvidence;
  readonly lane: number;
}

export interface FailingLane extends Lane {
  /** The compares that failed and are not yet explained. */
  readonly unexplained: Set<number>;
  /** Those, and the ones that are mispredicted. */
  wrongBits: number;
}

export function* everyLane(scene: Scene, timing: Timing, isWanted: (block: TimedBlock) => boolean): Iterable<Lane> {
  for (const evidence of scene.evidence) {
    const block = timing.blockOf(evidence.simulator);
    if (!isWanted(block)) continue;
    for (let lane = 0; lane < evidence.simulator.block.lanes; lane++) yield { block, evidence, lane };
  }
}

export function failingLanes(
  scene: Scene,
  timing: Timing,
  isWanted: (block: TimedBlock) => boolean,
): FailingLane[] {
  return scene.evidence.flatMap((evidence) => {
    const block = timing.blockOf(evidence.simulator);
    if (!isWanted(block)) return [];
    const lanes = new Map<number, FailingLane>();
    evidence.forEachPicked(
      (_failed, wrong) => wrong,
      (compare, lane) => {
        const entry = lanes.get(lane) ?? { block, evidence, lane, unexplained: new Set(), wrongBits: 0 };
        lanes.set(lane, entry);
        entry.wrongBits++;
        if (evidence.outcome(compare, lane) === 'failed') entry.unexplained.add(compare);
      },
    );
    return [...lanes.values()].filter(({ unexplained }) => unexplained.size > 0);
  });
}
