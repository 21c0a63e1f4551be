/** How often `rank` puts the faulty block near the top. */
import { join } from 'node:path';
import { type BoardStage, BoardTest } from '../../examples/make/board.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { parseStages, type Stage } from '../../server/src/formats/stages.ts';
import { type RankOptions, rankBlocks } from '../../server/src/functional/rank/rank.ts';
import { recordStages } from '../../server/src/workspace/functional/analyses.ts';
import type { VerilogDefect } from '../../test/support/icarusDefects.ts';
import { mean, scratchFolder } from '../support.ts';
import { type Board, defectsOf } from './boards.ts';

export interface BoardFailure {
  readonly block: string;
  readonly defect: VerilogDefect;
  readonly stages: readonly Stage[];
}

/** Injects defects until `count` of them fail some stage in Icarus. */
export function failingBoards(
  board: Board,
  stages: readonly BoardStage[],
  count: number,
): { trace: string; failures: BoardFailure[] } {
  const test = new BoardTest(board, stages);
  const trace = join(scratchFolder(), 'good.vcd');
  test.writeTrace(trace, 0);
  const failures: BoardFailure[] = [];
  for (const { block, defect } of defectsOf(board, 1)) {
    const verdicts = test.failures(defect);
    if (verdicts.includes(true))
      failures.push({
        block,
        defect,
        stages: parseStages(sourceFromText('stages.csv', test.table(verdicts))),
      });
    if (failures.length === count) break;
  }
  return { trace, failures };
}

export async function rankingRows(
  board: Board,
  trace: string,
  failures: readonly BoardFailure[],
): Promise<(string | number)[][]> {
  const run = await recordStages(board, trace, failures[0].stages, 100);
  const unchecked = await recordStages(
    board,
    trace,
    run.stages.map((stage) => ({ ...stage, checks: [] })),
    100,
  );
  const ways = [
    ['default', run, 'all'],
    ['no "checks" column', unchecked, 'all'],
    ['--evidence toggles', run, 'toggles'],
  ] as const;
  return ways.map(([label, recorded, evidence]) => {
    const options: RankOptions = { depth: 1, evidence };
    const places = failures.map(({ block, stages }) =>
      rankBlocks(board.circuit, { ...recorded, stages }, options).blocks.findIndex(
        (ranked) => ranked.block === block,
      ),
    );
    const within = (top: number): number => mean(places.map((place) => Number(place < top)));
    return [board.circuit.scopes[0].module, label, failures.length, within(1), within(3)];
  });
}
