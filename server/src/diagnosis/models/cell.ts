/** A cell that gives the wrong output for some combinations of its inputs. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { nodeOf } from '../../design/logic.ts';
import { cellOf, netName } from '../../design/lookup.ts';
import type { BlockSimulator } from '../../simulation/blockSimulator.ts';
import { inputLiterals, rowIn } from '../../simulation/cellInputs.ts';
import type { CellDefect } from '../../simulation/defect.ts';
import { copiesOf, settledLiteral } from '../../simulation/sites.ts';
import type { Description } from '../hypothesis.ts';
import { KIND_PRIOR, logSum } from '../priors.ts';
import { reportedInstance } from '../reportedSite.ts';
import { type Effect, fingerprint, totalGain } from '../responses.ts';
import type { Scene } from '../scene.ts';
import { siteModel } from './siteModel.ts';

/** A broken transistor or an inner short spoils about this many rows. */
const ROWS_EXPECTED = 1.5;
const MOST_LIKELY_ROW = 0.35;
const MAX_INPUTS = 12;
/** There are fewer cells than stems and branches, so one cell is likelier than one site. */
const CELL_ALLOWANCE = 2;

export const cellModel = siteModel(KIND_PRIOR.cell + CELL_ALLOWANCE, (scene, site, proposals) => {
  const { circuit } = scene;
  const { net } = site;
  if (site.pin !== undefined || site.port !== undefined || circuit.nets.driver[net] === NONE) return;
  const instance = circuit.pins.instance[circuit.nets.driver[net]];
  const cell = cellOf(circuit, instance);
  const inputs = cell.pins.filter((pin) => pin.direction === 'input').length;
  // A cell with one input has no fault that a stuck pin does not describe.
  if (cell.kind !== 'combinational' || inputs < 2 || inputs > MAX_INPUTS) return;

  const chance = Math.min(MOST_LIKELY_ROW, ROWS_EXPECTED / 2 ** inputs);
  let logPrior = KIND_PRIOR.cell + scene.priors.net(net) + scene.priors.shiftPath(site);
  let gain = 0;
  const rows: number[] = [];
  const acted: Effect[] = [];
  const byRow = effectsByRow(scene, instance, net);
  for (const [row, effects] of byRow) {
    if (row === NONE) continue;
    const fails = totalGain(effects) + Math.log(chance) > Math.log(1 - chance);
    logPrior += Math.log(fails ? chance : 1 - chance);
    if (!fails) continue;
    rows.push(row);
    acted.push(...effects);
  }
  gain += totalGain(acted);
  for (const effect of byRow.get(NONE) ?? [])
    gain += logSum(effect.gain + Math.log(chance), Math.log(1 - chance));
  if (rows.length === 0 || !proposals.wants(gain, logPrior)) return;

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
