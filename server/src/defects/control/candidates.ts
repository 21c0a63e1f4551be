/** The control defects that are worth simulating for a die. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { driverOf, pinsOf } from '../../design/lookup.ts';
import { siteIndexOf } from '../../diagnosis/evidence/siteIndex.ts';
import type { TestModel } from '../../patterns/model.ts';
import type { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { CARRIES_DATA, PULSES, shiftSignalsOf } from '../../simulation/cycles/shiftSignals.ts';
import { type ControlDefect, isStem, type Site } from '../../simulation/defect.ts';
import { storageRolesOf } from './powerUp/frozen.ts';
import { hasCopies, scanCellsOf, sharedSitesOf } from './shiftPath.ts';
import { DEFECTS_PER_RUN, endOfFirstUnload, type Tried, tryDefects } from './trial.ts';

const VALUES = [0, 1] as const;
/** A chain test with fewer failing bits is no sign of a broken shift path. */
export const FEWEST_BITS = 4;
/** A scan-out with less than this share of the failures of the worst may fail for another reason. */
const MINOR_SCAN_OUT = 0.1;
/** A defect that fails no more than this share of its X bits from one state may fail none from another. */
const SELDOM = 0.1;
/** Some seconds' work. The chain test is played once for all dies, so no die's budget can bound it. */
const MOST_BITS_SHIFTED = 1e8;

/** Whether a stuck site needs every cycle simulated. If not, it holds its shift level, and acts only in captures. */
export function actsOutsideCaptures(
  circuit: Circuit,
  test: SimulatedTest,
  site: Site,
  value: 0 | 1,
): boolean {
  const { shiftNets, shiftPins } = test.model;
  const isOnPath = site.pin === undefined ? shiftNets[site.net] : shiftPins[site.pin];
  const isHarmless = !isOnPath || shiftSignalsOf(circuit, test)[site.net] === value;
  return !isHarmless || !hasCopies(circuit, test, site);
}

function defectsAt(circuit: Circuit, test: SimulatedTest, site: Site): ControlDefect[] {
  const stuck = VALUES.filter((value) => actsOutsideCaptures(circuit, test, site, value));
  const behaviours: ControlDefect['behaviour'][] = stuck.map((value) => `stuck-at-${value}` as const);
  if (isStem(site) && shiftSignalsOf(circuit, test)[site.net] === PULSES) behaviours.push('late-clock');
  return behaviours.map((behaviour) => ({ kind: 'control', site, behaviour }));
}

/** For a die whose chains are broken: all that can reach the scan-outs that fail, and the pins of these scan cells. */
export function breakingCandidates(
  circuit: Circuit,
  test: SimulatedTest,
  failuresByScanOut: ReadonlyMap<number, number>,
  scanCells: readonly number[],
): ControlDefect[] {
  const most = Math.max(...failuresByScanOut.values());
  const failing = [...failuresByScanOut].reduce(
    (bits, [signal, count]) => (count < MINOR_SCAN_OUT * most ? bits : bits | (1 << signal)),
    0,
  );
  const shared = sharedSitesOf(circuit, test).filter(({ reach }) => (failing & ~reach) === 0);
  const signals = shiftSignalsOf(circuit, test);
  const pins = scanCells
    .flatMap((instance) => pinsOf(circuit, instance, 'input'))
    .filter((pin) => test.model.shiftPins[pin] && signals[circuit.pins.net[pin]] !== CARRIES_DATA)
    .map((pin): Site => ({ net: circuit.pins.net[pin], pin }))
    .filter(({ net }) => siteIndexOf(circuit).fanOut(net) > 1);
  return [...shared.map(({ site }) => site), ...pins].flatMap((site) => defectsAt(circuit, test, site));
}

/** The nets that reach a clock, scan-enable or reset pin of a scan cell through nothing but buffers. */
function treeNetsOf(circuit: Circuit, test: SimulatedTest): Set<number> {
  const signals = shiftSignalsOf(circuit, test);
  const nets = new Set<number>();
  for (const instance of scanCellsOf(circuit, test.model).keys()) {
    for (const pin of pinsOf(circuit, instance, 'input'))
      if (test.model.shiftPins[pin] && signals[circuit.pins.net[pin]] !== CARRIES_DATA)
        nets.add(circuit.pins.net[pin]);
  }
  for (const net of nets) {
    const driver = driverOf(circuit, net);
    const inputs = driver === NONE ? [] : pinsOf(circuit, driver, 'input');
    if (inputs.length === 1) nets.add(circuit.pins.net[inputs[0]]);
  }
  return nets;
}

/** Those that fail next to none of the chain test, in some state that the die may wake in. */
function passingChainTest(
  circuit: Circuit,
  test: SimulatedTest,
  candidates: readonly ControlDefect[],
  chainTestEnd: number,
): ControlDefect[] {
  const tried = (defects: readonly ControlDefect[], endCycle = chainTestEnd): Tried[] =>
    tryDefects(circuit, test, defects, endCycle, () => 'passed', { mostWrong: FEWEST_BITS - 1 });
  const passes = ({ tally }: Tried): boolean => tally.mispredicted < FEWEST_BITS;
  const isSure = ({ tally }: Tried): boolean => tally.unsurePassed === 0;
  const early = tried(candidates, Math.min(endOfFirstUnload(test), chainTestEnd)).filter(passes);
  const results = tried(early.map(({ defect }) => defect)).filter(passes);

  // X never leaves a ring that is not cleared, though its values may. So those are tried from real states.
  const { codec } = storageRolesOf(circuit, test.model);
  const states = VALUES.map((value) => codec.map((state) => ({ state, value })));
  const unsure = results.filter((result) => !isSure(result));
  const woken = states.map((powerUp) => tried(unsure.map(({ defect }) => ({ ...defect, powerUp }))));
  const mayPass = (atX: Tried, result: Tried): boolean =>
    isSure(result) && result.tally.mispredicted < FEWEST_BITS + SELDOM * atX.tally.unsurePassed;
  const lucky = unsure.filter((atX, index) => woken.some((all) => mayPass(atX, all[index])));
  return [...results.filter(isSure), ...lucky].map(({ defect }) => defect);
}

function findQuiet(circuit: Circuit, test: SimulatedTest, chainTestEnd: number): ControlDefect[] {
  const { shiftNets, compressed } = test.model;
  const signals = shiftSignalsOf(circuit, test);
  const all = sharedSitesOf(circuit, test).flatMap(({ site }) => defectsAt(circuit, test, site));
  const keepsShiftLevel = ({ site: { net }, behaviour }: ControlDefect): boolean =>
    !shiftNets[net] || behaviour === `stuck-at-${signals[net]}`;
  if (chainTestEnd === 0) return all.filter(keepsShiftLevel);

  const trees = treeNetsOf(circuit, test);
  const drivesTree = (pin: number): boolean => {
    const instance = circuit.pins.instance[pin];
    const [output] = pinsOf(circuit, instance, 'output');
    return pinsOf(circuit, instance, 'input').length === 1 && trees.has(circuit.pins.net[output]);
  };
  const isInCodec = ({ net, pin }: Site): boolean =>
    compressed && signals[net] !== PULSES && !(pin === undefined ? trees.has(net) : drivesTree(pin));
  const possible = all.filter((defect) => keepsShiftLevel(defect) || isInCodec(defect.site));
  const bitsShifted =
    Math.ceil(possible.length / DEFECTS_PER_RUN) * endOfFirstUnload(test) * circuit.states.count;
  return bitsShifted > MOST_BITS_SHIFTED
    ? all.filter(keepsShiftLevel)
    : passingChainTest(circuit, test, possible, chainTestEnd);
}

const quietOnes = new WeakMap<TestModel, readonly ControlDefect[]>();

/** Those that let the chains shift: a stuck mask or mode bit, for one. `chainTestEnd` is 0 without a chain test. */
export function quietCandidates(
  circuit: Circuit,
  test: SimulatedTest,
  chainTestEnd: number,
): readonly ControlDefect[] {
  const quiet = quietOnes.get(test.model) ?? findQuiet(circuit, test, chainTestEnd);
  quietOnes.set(test.model, quiet);
  return quiet;
}

/** The stems that are steady while shifting, in a test with two-pulse patterns. */
export function slowEnables(circuit: Circuit, test: SimulatedTest): ControlDefect[] {
  if (!test.model.blocks.some(({ launch }) => launch === 'capture')) return [];
  const signals = shiftSignalsOf(circuit, test);
  return sharedSitesOf(circuit, test)
    .filter(({ site }) => isStem(site) && signals[site.net] < CARRIES_DATA)
    .map(({ site }) => ({ kind: 'control', site, behaviour: 'slow-enable' }));
}
