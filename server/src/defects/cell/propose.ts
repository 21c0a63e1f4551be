/** Proposes a cell that gives the wrong output for some combinations of its inputs. */
import { NONE } from '../../design/circuit.ts';
import { cellPinOf } from '../../design/lookup.ts';
import { byChance, sumOf } from '../../diagnosis/evidence/change.ts';
import { fingerprint, totalGain } from '../../diagnosis/evidence/flips.ts';
import { copiesOf } from '../../simulation/blocks/sites.ts';
import { type CellDefect, isStem } from '../../simulation/defect.ts';
import { siteModel } from '../common/siteModel.ts';
import { describeCell } from './describe.ts';
import { bestPrior, logPriorByRows } from './priors.ts';
import { flipsByRow, logRowPrior, UNSURE_ROW } from './rows.ts';

export const cellModel = siteModel('cheap', bestPrior, (symptoms, site, proposals) => {
  const { circuit } = symptoms;
  const { net } = site;
  const driver = circuit.nets.driver[net];
  if (!isStem(site) || driver === NONE) return;
  const instance = circuit.pins.instance[driver];
  const { truthTable } = cellPinOf(circuit, driver);
  // A cell with one input has no fault that a stuck pin does not describe.
  if (!truthTable || truthTable.length < 4) return;

  const byRow = flipsByRow(symptoms, { instance, net }, symptoms.flips.inverted(site));
  const unsure = byRow.get(NONE) ?? [];
  byRow.delete(NONE);
  const failing = [...byRow].filter(([, flips]) => totalGain(flips) > 0);
  if (failing.length === 0) return;
  const rows = failing.map(([row]) => row);
  const acted = failing.flatMap(([, flips]) => flips);
  const change = sumOf([...acted, ...unsure.map((flip) => byChance(flip, UNSURE_ROW))]);
  const placePrior = logPriorByRows(symptoms, instance, net);
  if (!proposals.wants(change, placePrior)) return;
  const logPrior = placePrior + logRowPrior(truthTable, new Set(byRow.keys()), rows);
  if (!proposals.wants(change, logPrior)) return;

  const defect: CellDefect = { kind: 'cell', instance, net, rows: rows.sort((a, b) => a - b) };
  const actsOnce = symptoms.simulators.every(
    ({ block }) => copiesOf(block, circuit.nets.node[net]).length < 2,
  );
  proposals.add({
    defect,
    kind: 'cell',
    place: net,
    change: actsOnce ? change : symptoms.changeBy(defect),
    logPrior,
    tie: fingerprint(acted),
    describe: () => describeCell(circuit, defect, net),
  });
});
