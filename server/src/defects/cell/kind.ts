/** A defect inside a cell: told by the rows that it spoils, or with SPICE by its short or open. */

import { NONE } from '../../design/circuit.ts';
import { cellOf, cellPinOf, driverOf, pinsOf } from '../../design/lookup.ts';
import { stuckPinSets } from '../../simulation/blocks/cellInputs.ts';
import type { CellDefect } from '../../simulation/defect.ts';
import type { Draw } from '../common/draw.ts';
import { cellOutline } from '../common/places.ts';
import type { DefectModule } from '../kind.ts';
import { floatingModel } from './floating.ts';
import { cellEffects, cellForces } from './forces.ts';
import { insideCell } from './inside/places.ts';
import { insideModel } from './inside/propose.ts';
import { cellModel } from './propose.ts';
import { CELL_FORMS, cellText } from './text.ts';

function drawCell({ subject, test, random, net, value }: Draw): CellDefect | undefined {
  const { circuit } = subject;
  const instance = driverOf(circuit, net);
  const isOnShiftPath = subject.tests[test].model.shiftNets[net];
  if (instance === NONE || isOnShiftPath || cellOf(circuit, instance).kind !== 'combinational')
    return undefined;
  const inputs = pinsOf(circuit, instance, 'input').length;
  const rows = [...new Set(Array.from({ length: 1 + value }, () => random.below(2 ** inputs)))];
  const table = cellPinOf(circuit, circuit.nets.driver[net]).truthTable;
  const sorted = rows.toSorted((a, b) => a - b).join();
  const isStuckPin = table && stuckPinSets(table).some((set) => set.join() === sorted);
  return inputs < 2 || isStuckPin ? undefined : { kind: 'cell', instance, net, rows };
}

export const cell: DefectModule<CellDefect> = {
  models: [cellModel, floatingModel, insideModel],

  forces: (subject, defects, simulator) =>
    defects.flatMap((defect) => cellForces(subject, defect, simulator)),
  isFixed: () => false,

  effects: (circuit, { block }, defect) => cellEffects(circuit, block, defect),
  // A charge may outlast the two cycles that its effects look at.
  fidelity: ({ charges }) => (charges ? 'steady' : 'exact'),
  remembers: ({ charges }) => charges !== undefined,

  forms: CELL_FORMS,
  text: cellText,
  draws: { cell: drawCell },

  whereabouts: (_subject, { instance }) => ({ sites: [], instance }),
  wires: cellOutline,
  inside: insideCell,
};
