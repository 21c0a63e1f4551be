/** `faultline functional`, against boards that Icarus Verilog simulates. */
import { controllerStages } from '../../examples/make/controllerStages.ts';
import { hasIcarus } from '../../test/support/icarus.ts';
import { datapathStages, loadBoard } from '../functional/boards.ts';
import { printGrading } from '../functional/grading.ts';
import { printObservationPoints } from '../functional/observationPoints.ts';
import { failingBoards, rankingRows } from '../functional/ranking.ts';
import { printReproduction } from '../functional/reproduction.ts';
import { printTable } from '../support.ts';

const HEADER = ['rank: design', 'evidence', 'failing boards', 'first', 'in top three'];

export async function run(): Promise<void> {
  if (!hasIcarus) return console.log('Skipped: Icarus Verilog is not installed.');
  const controller = loadBoard('functional');
  const { trace, failures } = failingBoards(controller, controllerStages(1), 60);
  printTable(HEADER, await rankingRows(controller, trace, failures));
  await printGrading(controller);
  await printReproduction(controller, trace, failures);

  const datapath = loadBoard('datapath');
  const busy = failingBoards(datapath, datapathStages(1), 33);
  printTable(HEADER, await rankingRows(datapath, busy.trace, busy.failures));
  await printObservationPoints(controller, datapath);
}
