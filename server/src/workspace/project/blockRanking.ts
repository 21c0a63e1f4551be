/** Loads the project's `blockRanking`, as a prior for diagnosis and for the editor to show. */
import * as z from 'zod';
import type { Circuit } from '../../design/circuit.ts';
import { InputError, ProblemList, quoted } from '../../formats/problems.ts';
import { blocksOf } from '../../functional/rank/blocks.ts';
import { netLogWeightsOf } from '../../functional/rank/prior.ts';
import type { BlockRanking } from '../../protocol/blockRanking.ts';
import type { Outcome } from '../../protocol/problem.ts';
import { readSource } from '../io/files.ts';
import { parseJsonInput } from '../io/jsonInput.ts';
import type { Project } from './project.ts';

export interface RankedDesign {
  /** Its locations are those of the netlist as it is now. */
  readonly blockRanking?: BlockRanking;
  readonly netLogWeights?: Float32Array;
}

const mass = z.number().min(0).max(1.000001);
const rankingSchema = z.object({
  version: z.literal(1),
  depth: z.int().min(1),
  blocks: z.array(z.object({ block: z.string(), belief: mass })),
  uncommitted: mass,
});

/** Empty when the project has no ranking. */
export function loadBlockRanking({ blockRanking: file }: Project, circuit: Circuit): Outcome<RankedDesign> {
  if (file === undefined) return { value: {}, problems: [] };
  const { value: source, problems: unread } = readSource(file);
  if (!source) return { value: {}, problems: unread };
  const problems = new ProblemList();
  const value = problems.attempt((): RankedDesign => {
    const stored = parseJsonInput(source, rankingSchema, 'faultline functional rank --json');
    const known = new Map(blocksOf(circuit, stored.depth).map((block) => [block.block, block]));
    const blocks = stored.blocks.map(({ block, belief }) => {
      const found = known.get(block);
      if (found) return { block, module: found.module, belief, location: found.location };
      const message = `The design has no block ${quoted(block)}. Rank this design again, or remove "blockRanking" from the project file.`;
      throw new InputError({ file, line: 1 }, message);
    });
    const blockRanking = { ...stored, blocks };
    return { blockRanking, netLogWeights: netLogWeightsOf(circuit, blockRanking) };
  });
  return { value: value ?? {}, problems: problems.list() };
}
