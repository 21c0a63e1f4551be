/** A die's patterns, each with what the symptoms' defects leave wrong in it. */

import type { Symptoms } from '../../../diagnosis/evidence/symptoms.ts';
import type { BlockEvidence } from '../../../simulation/blocks/blockEvidence.ts';
import type { TimedBlock } from '../../../simulation/timing/timedBlock.ts';
import type { Timing } from '../../../simulation/timing/timing.ts';

export interface TimedPattern {
  readonly block: TimedBlock;
  readonly evidence: BlockEvidence;
  readonly lane: number;
  /** The compares that failed and are not yet explained. */
  readonly unexplained: Set<number>;
  /** Those, and the ones that are mispredicted. */
  wrongBits: number;
}

export function timedPatternsOf(
  symptoms: Symptoms,
  timing: Timing,
  isWanted: (block: TimedBlock) => boolean = () => true,
): TimedPattern[] {
  return symptoms.blocks.flatMap((evidence) => {
    const block = timing.blockOf(evidence.simulator);
    if (!isWanted(block)) return [];
    const lanes = Array.from(
      evidence.simulator.block.pattern,
      (_, lane): TimedPattern => ({ block, evidence, lane, unexplained: new Set(), wrongBits: 0 }),
    );
    evidence.forEachPicked(
      (_failed, wrong) => wrong,
      (compare, lane) => {
        lanes[lane].wrongBits++;
        if (evidence.outcome(compare, lane) === 'failed') lanes[lane].unexplained.add(compare);
      },
    );
    return lanes;
  });
}

export const isFailing = ({ unexplained }: TimedPattern): boolean => unexplained.size > 0;
