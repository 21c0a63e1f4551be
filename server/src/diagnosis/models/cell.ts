/** A cell that gives the wrong output for some combinations of its inputs. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { nodeOf } from '../../design/logic.ts';
import { cellOf, cellPinOf, netName } from '../../design/lookup.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { inputLiterals, rowIn } from '../../simulation/blocks/cellInputs.ts';
import { copiesOf, settledLiteral } from '../../simulation/blocks/sites.ts';
import type { CellDefect } from '../../simulation/defect.ts';
import type { Description } from '../hypothesis.ts';
import { KIND_PRIOR, logSum } from '../priors.ts';
import { reportedInstance } from '../reportedSite.ts';
import { type Effect, fingerprint, totalGain } from '../responses.ts';
import type { Scene } from '../scene.ts';
import { logRowPrior } from './cellRows.ts';
import { siteModel } from './siteModel.ts';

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

  const byRow = effectsByRow(scene, instance, net);
  const unsure = byRow.get(NONE) ?? [];
  byRow.delete(NONE);
  const failing = [...byRow].filter(([, effects]) => totalGain(effects) > 0);
  const rows = failing.map(([row]) => row);
  const acted = failing.flatMap(([, effects]) => effects);
  let gain = totalGain(acted);
  for (const effect of unsure) gain += logSum(effect.gain + Math.log(UNSURE_ROW), Math.log(1 - UNSURE_ROW));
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

function effectsByRow(scene: Scene, instance: number, net: number): Map<number, Effect[]> {
  const { circuit } = scene;
  const byRow = new Map<number, Effect[]>();
  let literalsFor: BlockSimulator | undefined;
  let literals: number[] = [];
  for (const effect of scene.responses.inverted({ net })) {
    const { simulator, lane } = effect;
    if (simulator !== literalsFor) {
      const output = nodeOf(settledLiteral(simulator.block, circuit.nets.node[net]));
      literals = inputLiterals(circuit, simulator.block, instance, output);
      literalsFor = simulator;
    }
    const row = rowIn(simulator, literals, lane);
    const effects = byRow.get(row);
    if (effects) effects.push(effect);
    else byRow.set(row, [effect]);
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
