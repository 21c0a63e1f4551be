/** Proposes a cell that gives the wrong output for some combinations of its inputs. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { nodeOf } from '../../design/logic.ts';
import { cellOf, cellPinOf, netName } from '../../design/lookup.ts';
import { byChance, sumOf } from '../../diagnosis/evidence/change.ts';
import { type Flip, fingerprint, totalGain } from '../../diagnosis/evidence/flips.ts';
import type { Description } from '../../diagnosis/evidence/hypothesis.ts';
import type { Priors } from '../../diagnosis/evidence/priors.ts';
import { reportedInstance } from '../../diagnosis/evidence/reportedSite.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { inputLiterals, rowIn } from '../../simulation/blocks/cellInputs.ts';
import { copiesOf, settledLiteral } from '../../simulation/blocks/sites.ts';
import { type CellDefect, isStem } from '../../simulation/defect.ts';
import { siteModel } from '../common/siteModel.ts';
import { logRowPrior } from './rows.ts';

/** There are fewer cells than stems and branches, so one cell is likelier than one site. */
const CELL_ALLOWANCE = 2;
/** That a pattern with X on an input applies a spoiled row. */
const UNSURE_ROW = 0.25;

const bestPrior = (priors: Priors): number => priors.kind('cell') + CELL_ALLOWANCE;

export const cellModel = siteModel('cheap', bestPrior, (symptoms, site, proposals) => {
  const { circuit, priors } = symptoms;
  const { net } = site;
  const driver = circuit.nets.driver[net];
  if (!isStem(site) || driver === NONE) return;
  const instance = circuit.pins.instance[driver];
  const { truthTable } = cellPinOf(circuit, driver);
  // A cell with one input has no fault that a stuck pin does not describe.
  if (!truthTable || truthTable.length < 4) return;

  const byRow = flipsByRow(symptoms, instance, net);
  const unsure = byRow.get(NONE) ?? [];
  byRow.delete(NONE);
  const failing = [...byRow].filter(([, flips]) => totalGain(flips) > 0);
  if (failing.length === 0) return;
  const rows = failing.map(([row]) => row);
  const acted = failing.flatMap(([, flips]) => flips);
  const change = sumOf([...acted, ...unsure.map((flip) => byChance(flip, UNSURE_ROW))]);
  const placePrior = priors.kind('cell') + priors.net(net) + priors.shiftPath(site);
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
    describe: () => describeCell(circuit, defect),
  });
});

function flipsByRow(symptoms: Symptoms, instance: number, net: number): Map<number, Flip[]> {
  const { circuit } = symptoms;
  const byRow = new Map<number, Flip[]>();
  let literalsFor: BlockSimulator | undefined;
  let literals: number[] = [];
  for (const flip of symptoms.flips.inverted({ net })) {
    const { simulator, lane } = flip;
    if (simulator !== literalsFor) {
      const output = nodeOf(settledLiteral(simulator.block, circuit.nets.node[net]));
      literals = inputLiterals(circuit, simulator.block, instance, output);
      literalsFor = simulator;
    }
    const row = rowIn(simulator, literals, lane);
    const flips = byRow.get(row);
    if (flips) flips.push(flip);
    else byRow.set(row, [flip]);
  }
  return byRow;
}

function describeCell(circuit: Circuit, { instance, net, rows }: CellDefect): Description {
  const inputs = cellOf(circuit, instance).pins.filter((pin) => pin.direction === 'input');
  const failingInputs = rows.map((row) =>
    inputs.map(({ name }, bit) => `${name}=${(row >> bit) & 1}`).join(' '),
  );
  const behaviour = `wrong output for ${failingInputs.join(', ')}`;
  return {
    sites: [{ net: netName(circuit, net), ...reportedInstance(circuit, instance, behaviour) }],
    summary: `A ${behaviour}`,
    summaryOfTie: () => 'A wrong output of one of these cells, for the inputs given for each,',
    details: { failingInputs },
  };
}
