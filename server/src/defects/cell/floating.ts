/** Proposes a cell whose output floats in some rows, and so keeps its last value. It needs no transistors. */
import { NONE } from '../../design/circuit.ts';
import { X } from '../../design/logic.ts';
import { cellPinOf } from '../../design/lookup.ts';
import { sumOf } from '../../diagnosis/evidence/change.ts';
import { fingerprint, helpful } from '../../diagnosis/evidence/flips.ts';
import { type CellDefect, isStem } from '../../simulation/defect.ts';
import { siteModel } from '../common/siteModel.ts';
import { fitCharges } from './charge.ts';
import type { CellAt } from './cycles.ts';
import { describeCell } from './describe.ts';
import { bestPrior, logPriorByRows } from './priors.ts';
import { flipsByRow, logFloatingPrior } from './rows.ts';

/** Beside each defect that spoils rows outright. From a shift to a slow capture, a charge seldom outlasts the hazards. */
const FLOATING_SHARE = { usual: 0.3, afterShift: 0.1 };

export function floatingOutput(
  { instance, net }: CellAt,
  table: Uint8Array,
  rows: readonly number[],
): CellDefect {
  return {
    kind: 'cell',
    instance,
    net,
    rows: [],
    upsets: rows.map((row) => ({ row, sites: [{ net }], holding: 1 - table[row] })),
    charges: Array.from(table, (level, row) => (rows.includes(row) ? X : level)),
  };
}

export const floatingModel = siteModel('cheap', bestPrior, (symptoms, site, proposals) => {
  const { circuit } = symptoms;
  const { net } = site;
  const driver = circuit.nets.driver[net];
  const table = isStem(site) && driver !== NONE ? cellPinOf(circuit, driver).truthTable : undefined;
  // With one input, it is a transition defect.
  if (!table || table.length < 4) return;
  const failing = helpful(symptoms.flips.stuck(site));
  // An open cuts the pull-up or the pull-down, so the output is only ever wrong one way.
  const [low, high] = [0, 1].map((level) => sumOf(failing.filter(({ wrong }) => wrong === level)));
  const holding = high.gain > low.gain ? 1 : 0;
  const cell = { instance: circuit.pins.instance[driver], net };
  const followsShift = failing.every(
    ({ simulator: { block } }) => block.loads > 0 && block.launch !== 'capture',
  );
  const share = followsShift ? FLOATING_SHARE.afterShift : FLOATING_SHARE.usual;
  const placePrior = logPriorByRows(symptoms, cell.instance, net) + Math.log(share);
  if (!proposals.wants([low, high][holding], placePrior)) return;

  const byRow = flipsByRow(symptoms, cell, symptoms.flips.late(site));
  byRow.delete(NONE);
  const rows = [...byRow].flatMap(([row, own]) =>
    table[row] === 1 - holding && helpful(own).length > 0 ? row : [],
  );
  const rowsPrior = placePrior + logFloatingPrior(table.length, byRow.size, rows.length);
  if (rows.length === 0 || !proposals.wants([low, high][holding], rowsPrior)) return;
  const { defect, acted, foretold, logChance } = fitCharges(
    symptoms,
    floatingOutput(
      cell,
      table,
      rows.sort((a, b) => a - b),
    ),
  );
  // Unless the rows before foretell most of it, it is an intermittent defect by another name.
  if (2 * foretold <= acted.length) return;
  proposals.add({
    defect,
    kind: 'cell',
    place: net,
    change: sumOf(acted),
    logPrior: rowsPrior + logChance,
    tie: fingerprint(acted),
    describe: () => describeCell(circuit, defect, net),
  });
});
