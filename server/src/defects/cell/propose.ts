/** A cell that gives the wrong output for some combinations of its inputs. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { nodeOf } from '../../design/logic.ts';
import { cellOf, cellPinOf, netName } from '../../design/lookup.ts';
import { type Flip, fingerprint, totalGain } from '../../diagnosis/evidence/flips.ts';
import type { Description } from '../../diagnosis/evidence/hypothesis.ts';
import { KIND_PRIOR, logSum } from '../../diagnosis/evidence/priors.ts';
import { reportedInstance } from '../../diagnosis/evidence/reportedSite.ts';
import type { Scene } from '../../diagnosis/evidence/symptoms.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { inputLiterals, rowIn } from '../../simulation/blocks/cellInputs.ts';
import { copiesOf, settledLiteral } from '../../simulation/blocks/sites.ts';
import type { CellDefect } from '../../simulation/defect.ts';
import { siteModel } from '../common/siteModel.ts';
import { logRowPrior } from './rows.ts';

/** There are fewer cells than stems and branches, so one cell is likelier than one site. */
const CELL_ALLOWANCE = 2;
/** That a pattern with X on an input applies a spoiled row. */
const UNSURE_ROW = 0.25;

export const cellModel = siteModel(KIND_PRIOR.cell + CELL_ALLOWANCE, (scene, site, proposals) => {
  const { circuit } = scene;
  const { net } = site;
  const driver = circuit.nets.driver[net];
  if (site.pin !== undefined || site.port !== undefined || driver === NONE) return;
  const instance = circuit.pins.instance[driver];
  const { truthTable } = cellPinOf(circuit, driver);
  // A cell with one input has no fault that a stuck pin does not describe.
  if (!truthTable || truthTable.length < 4) return;

  const byRow = flipsByRow(scene, instance, net);
  const unsure = byRow.get(NONE) ?? [];
  byRow.delete(NONE);
  const failing = [...byRow].filter(([, flips]) => totalGain(flips) > 0);
  const rows = failing.map(([row]) => row);
  const acted = failing.flatMap(([, flips]) => flips);
  let gain = totalGain(acted);
  for (const flip of unsure) gain += logSum(flip.gain + Math.log(UNSURE_ROW), Math.log(1 - UNSURE_ROW));
  if (rows.length === 0) return;
  const placePrior = KIND_PRIOR.cell + scene.priors.net(net) + scene.priors.shiftPath(site);
  if (!proposals.wants(gain, placePrior)) return;
  const logPrior = placePrior + logRowPrior(truthTable, new Set(byRow.keys()), rows);
  if (!proposals.wants(gain, logPrior)) return;

  const defect: CellDefect = { kind: 'cell', instance, net, rows: rows.sort((a, b) => a - b) };
  const actsOnce = scene.simulators.every(({ block }) => copiesOf(block, circuit.nets.node[net]).length < 2);
  proposals.add({
    defect,
    place: net,
    gain: actsOnce ? gain : scene.exactGain(defect),
    logPrior,
    tie: fingerprint(acted),
    describe: () => describeCell(circuit, defect),
  });
});

function flipsByRow(scene: Scene, instance: number, net: number): Map<number, Flip[]> {
  const { circuit } = scene;
  const byRow = new Map<number, Flip[]>();
  let literalsFor: BlockSimulator | undefined;
  let literals: number[] = [];
  for (const flip of scene.responses.inverted({ net })) {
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
    details: { failingInputs },
  };
}
