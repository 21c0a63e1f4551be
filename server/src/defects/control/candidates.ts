/** The control defects that are worth simulating for a die. */
import type { Circuit } from '../../design/circuit.ts';
import { pinsOf } from '../../design/lookup.ts';
import { siteIndexOf } from '../../diagnosis/evidence/siteIndex.ts';
import type { TestModel } from '../../patterns/model.ts';
import type { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { CARRIES_DATA, PULSES, shiftSignalsOf } from '../../simulation/cycles/shiftSignals.ts';
import { type ControlDefect, isStem, type Site } from '../../simulation/defect.ts';
import { hasCopies, sharedSitesOf } from './shiftPath.ts';
import { endOfFirstUnload, tryDefects } from './trial.ts';

const VALUES = [0, 1] as const;
/** A scan-out with less than this share of the failures of the worst may fail for another reason. */
const MINOR_SCAN_OUT = 0.1;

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

const quietOnes = new WeakMap<TestModel, readonly ControlDefect[]>();

/** Those that let the chains shift: a stuck mask or mode bit, for one. `chainTestEnd` is 0 without a chain test. */
export function quietCandidates(
  circuit: Circuit,
  test: SimulatedTest,
  chainTestEnd: number,
): readonly ControlDefect[] {
  let quiet = quietOnes.get(test.model);
  if (!quiet) {
    const { shiftNets, compressed } = test.model;
    const signals = shiftSignalsOf(circuit, test);
    const mayBeQuiet = ({ site: { net }, behaviour }: ControlDefect): boolean =>
      !shiftNets[net] ||
      behaviour === `stuck-at-${signals[net]}` ||
      (compressed && chainTestEnd > 0 && signals[net] !== PULSES);
    const all = sharedSitesOf(circuit, test)
      .flatMap(({ site }) => defectsAt(circuit, test, site))
      .filter(mayBeQuiet);
    quiet = all;
    for (const endCycle of new Set([Math.min(endOfFirstUnload(test), chainTestEnd), chainTestEnd])) {
      quiet = tryDefects(circuit, test, quiet, endCycle, () => 'passed')
        .filter(({ tally }) => tally.mispredicted + tally.unsurePassed === 0)
        .map(({ defect }) => defect);
    }
    quietOnes.set(test.model, quiet);
  }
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
