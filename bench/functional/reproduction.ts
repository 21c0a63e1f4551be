/** The share of functional failures that the patterns of `reproduce` catch in Icarus. */
import type { Stage } from '../../server/src/formats/stages.ts';
import { planSubstitute } from '../../server/src/functional/reproduce/reproduce.ts';
import { ScanTestWriter } from '../../server/src/functional/reproduce/scanTest.ts';
import type { TesterProgram } from '../../server/src/patterns/program.ts';
import { protocolOf } from '../../server/src/testgen/protocol/protocol.ts';
import { recordRun } from '../../server/src/workspace/functional/analyses.ts';
import { failuresInIcarus } from '../../test/support/icarus.ts';
import { mean, printTable } from '../support.ts';
import type { Board } from './boards.ts';
import type { BoardFailure } from './ranking.ts';

const OPTIONS = { cycles: 100, states: 5, inject: 3, replay: false, seed: 1 };

interface Substitute {
  readonly program: TesterProgram;
  readonly coverage: readonly number[];
}

async function substituteFor(board: Board, trace: string, stage: Stage): Promise<Substitute> {
  const run = await recordRun(board, trace, stage);
  const writer = new ScanTestWriter(protocolOf(board.loaded), run.clock, run.ports);
  const { patterns, coverage } = planSubstitute(run, writer.scanned, OPTIONS);
  const program = writer.program(patterns, 'substitute.stil');
  if (failuresInIcarus({ ...board, top: board.circuit.scopes[0].module, program }).length > 0)
    throw new Error(`The patterns for stage ${stage.name} fail the good design.`);
  return {
    program,
    coverage: coverage.flatMap(({ states, transitions, sequences }) => [states, transitions, sequences]),
  };
}

export async function printReproduction(
  board: Board,
  trace: string,
  failures: readonly BoardFailure[],
): Promise<void> {
  const substitutes = new Map<string, Substitute>();
  const caught = new Map<string, number[]>();
  for (const { defect, stages } of failures) {
    const stage = stages.find(({ hasFailed }) => hasFailed) as Stage;
    const substitute = substitutes.get(stage.name) ?? (await substituteFor(board, trace, stage));
    substitutes.set(stage.name, substitute);
    const wrong = failuresInIcarus({
      ...board,
      top: board.circuit.scopes[0].module,
      program: substitute.program,
      defects: [defect],
    });
    for (const kind of ['all', defect.kind])
      caught.set(kind, [...(caught.get(kind) ?? []), Number(wrong.length > 0)]);
  }
  printTable(
    ['reproduce: defects', 'failing boards', 'caught'],
    [...caught].map(([kind, outcomes]) => [kind, outcomes.length, mean(outcomes)]),
  );
  const averaged = (column: number): number =>
    mean([...substitutes.values()].map(({ coverage }) => coverage[column]));
  const rows = [0.8, 0.9, 1].map((alpha, row) => [
    alpha,
    ...[0, 1, 2].map((column) => averaged(3 * row + column)),
  ]);
  printTable(['alpha', 'states', 'transitions', 'sequences of 3'], rows);
}
