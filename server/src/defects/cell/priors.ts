/** How the prior of a cell defect is shared out. All are natural logarithms. */
import type { SolvedCell } from '../../design/transistors/solvedCell.ts';
import type { Priors } from '../../diagnosis/evidence/priors.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';

/** There are fewer cells than stems and branches, so one cell is likelier than one site. */
const CELL_ALLOWANCE = 2;
/** Of the defects of a cell whose transistors are known: those that are no one short or open, as the solver has it. */
const BEYOND_THE_SOLVER = 0.15;

export const bestPrior = (priors: Priors): number => priors.kind('cell') + CELL_ALLOWANCE;

/** Of a defect at this output that is told only by its rows. */
export function logPriorByRows({ subject, priors }: Symptoms, instance: number, net: number): number {
  const share = subject.transistors?.cellOfInstance(instance) ? BEYOND_THE_SOLVER : 1;
  return priors.kind('cell') + priors.net(net) + priors.shiftPath({ net }) + Math.log(share);
}

/** Of any one place in a cell, seen at this net. A cell draws defects by its transistors. */
export function logPriorOfPlace(
  { subject, priors }: Symptoms,
  { network, places }: SolvedCell,
  net: number,
): number {
  const size = network.transistors.length / (subject.transistors?.meanTransistors ?? 1);
  return priors.kind('cell') + priors.net(net) + Math.log(((1 - BEYOND_THE_SOLVER) * size) / places.length);
}
