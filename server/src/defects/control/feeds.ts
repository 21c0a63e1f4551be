/** Which chains each net of the shift path feeds, and how that agrees with a die's chain test. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import { driverOf, pinsOf } from '../../design/lookup.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import type { ScanChain, TestModel } from '../../patterns/model.ts';
import type { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import type { Site } from '../../simulation/defect.ts';
import { shownInChainTest } from '../chain/trial.ts';
import { scanCellsOf } from './shiftPath.ts';

const known = new WeakMap<TestModel, Int32Array[]>();

/** By chain: the nets that reach its cells along the shift path, without passing through a scan cell. */
export function feedersOf(circuit: Circuit, model: TestModel): readonly Int32Array[] {
  const cellsAt = scanCellsOf(circuit, model);
  const ofChain = ({ cells }: ScanChain): Int32Array => {
    const nets = new Set<number>();
    const addInputsOf = (instance: number): void => {
      for (const pin of pinsOf(circuit, instance, 'input'))
        if (model.shiftPins[pin] && circuit.pins.net[pin] !== NONE) nets.add(circuit.pins.net[pin]);
    };
    for (const state of cells) addInputsOf(circuit.states.instance[state]);
    for (const net of nets) {
      const driver = driverOf(circuit, net);
      if (driver !== NONE && !cellsAt.has(driver)) addInputsOf(driver);
    }
    return Int32Array.from(nets);
  };
  const feeders = known.get(model) ?? model.chains.map(ofChain);
  known.set(model, feeders);
  return feeders;
}

/**
 * Says whether a site feeds the chains that fail the chain test: those that hold half of its `failingBits`, and no more
 * chains that pass than that fail. One that feeds no chain, as in a compactor, always does.
 */
export function fitToChainTest(
  symptoms: Symptoms,
  test: SimulatedTest,
  failingBits: number,
): (site: Site) => boolean {
  const { circuit } = symptoms;
  const shown = symptoms.once(shownInChainTest);
  const byNet = new Map<number, { bits: number; failing: number; passing: number }>();
  feedersOf(circuit, test.model).forEach((nets, chain) => {
    const { bits, wrong } = shown.get(test.model.chains[chain].name) ?? { bits: 0, wrong: 0 };
    for (const net of nets) {
      const fed = byNet.get(net) ?? { bits: 0, failing: 0, passing: 0 };
      byNet.set(net, fed);
      fed.bits += wrong;
      if (wrong > 0) fed.failing++;
      else if (bits > 0) fed.passing++;
    }
  });
  const fits = (net: number): boolean => {
    const fed = byNet.get(net);
    return !fed || (2 * fed.bits >= failingBits && fed.failing >= fed.passing);
  };
  return ({ net, pin }) => {
    if (pin === undefined) return fits(net);
    const instance = circuit.pins.instance[pin];
    if (scanCellsOf(circuit, test.model).has(instance)) return true;
    return pinsOf(circuit, instance, 'output').some((output) => fits(circuit.pins.net[output]));
  };
}
