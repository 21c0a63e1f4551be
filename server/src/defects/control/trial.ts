/** Tries control defects against a log, 128 at a time. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import { X } from '../../design/logic.ts';
import { pinsOf } from '../../design/lookup.ts';
import type { BitAddress, SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { type CycleKernel, cycleKernelOf, LANES, type Tally } from '../../simulation/cycles/cycleKernel.ts';
import { CARRIES_DATA, shiftSignalsOf } from '../../simulation/cycles/shiftSignals.ts';
import type { ControlDefect, Site } from '../../simulation/defect.ts';
import { runLanes } from './run.ts';
import { cellsFedBy } from './shiftPath.ts';

export interface Tried {
  readonly defect: ControlDefect;
  readonly tally: Tally;
  /** The gate evaluations that it took. */
  readonly work: number;
  /** When asked for: the stored bits that keep their power-up values with this defect, though not without. */
  readonly frozen: readonly number[];
}

export type Outcomes = (address: BitAddress) => 'passed' | 'failed' | 'unknown';

export const DEFECTS_PER_RUN = LANES - 1;
/** The last lane keeps the good circuit. */
const GOOD_LANE = DEFECTS_PER_RUN;
/** Further frozen bits stay X. */
const MAX_FROZEN = 2 * DEFECTS_PER_RUN - 1;

export const endOfFirstUnload = ({ lanes, program }: SimulatedTest): number =>
  lanes[2]?.cycle ?? program.cycles;

export function tryDefects(
  circuit: Circuit,
  test: SimulatedTest,
  defects: readonly ControlDefect[],
  endCycle: number,
  outcomeOf: Outcomes,
  { findsFrozen = false } = {},
): Tried[] {
  const kernel = cycleKernelOf(circuit);
  const signals = shiftSignalsOf(circuit, test);
  // One lane that races, or that captures in place of shifting, slows its whole run. So those go together.
  const burdenOf = ({ site, behaviour }: ControlDefect): number =>
    behaviour === 'late-clock' ? 2 : Number(signals[site.net] < CARRIES_DATA);
  const order = [...defects.keys()].sort((a, b) => burdenOf(defects[a]) - burdenOf(defects[b]));
  const results = new Array<Tried>(defects.length);
  for (let first = 0; first < defects.length; first += DEFECTS_PER_RUN) {
    const batch = order.slice(first, first + DEFECTS_PER_RUN);
    let key = 0;
    runLanes(
      circuit,
      test,
      batch.map((index) => [defects[index]]),
      endCycle,
      {
        read(address, isOneExpected) {
          const outcome = outcomeOf(address);
          if (outcome !== 'unknown')
            kernel.compare(isOneExpected !== (outcome === 'failed'), outcome === 'failed', ++key);
        },
      },
    );
    const work = kernel.takeWork() / batch.length;
    const frozenIn = findsFrozen ? frozenFinder(kernel, test) : () => [];
    for (const [lane, index] of batch.entries()) {
      const defect = defects[index];
      const frozen = defect.powerUp?.map(({ state }) => state) ?? frozenIn(lane, defect.site);
      results[index] = { defect, tally: kernel.tallyOf(lane), work, frozen };
    }
  }
  return results;
}

/** For the run that has just ended. The codec's bits come first, then the scan cells from scan-out. */
function frozenFinder(kernel: CycleKernel, test: SimulatedTest): (lane: number, site: Site) => number[] {
  const { circuit } = kernel;
  const { model } = test;
  const signals = shiftSignalsOf(circuit, test);
  const { states, pins } = circuit;
  const positions = new Int32Array(states.count).fill(NONE);
  for (const { cells } of model.chains) for (const [cell, state] of cells.entries()) positions[state] = cell;
  const live = [...positions.keys()].filter((state) => kernel.wasClocked(state, GOOD_LANE));
  const isOnShiftPath = (state: number): boolean =>
    pinsOf(circuit, states.instance[state], 'output').some((pin) => model.shiftNets[pins.net[pin]]);
  const codec = live.filter((state) => positions[state] === NONE && isOnShiftPath(state));
  return (lane, site) => {
    const unclocked = live.filter((state) => !kernel.wasClocked(state, lane));
    const isUnknown = (state: number): boolean =>
      kernel.stateIn(state, lane) === X && kernel.stateIn(state, GOOD_LANE) !== X;
    // A bit that is clocked may still never be loaded: a mask without its update, or a cell without its scan-enable.
    const unloaded = (): number[] => {
      if (kernel.tallyOf(lane).unsureFailed + kernel.tallyOf(lane).unsurePassed === 0) return [];
      const fed = cellsFedBy(circuit, model, site).flatMap(({ chain, cells }) =>
        cells.map((cell) => chain.cells[cell]),
      );
      const own = signals[site.net] < CARRIES_DATA && fed.some(isUnknown) ? fed : [];
      return [...codec.filter(isUnknown), ...own];
    };
    const frozen = unclocked.length > 0 ? unclocked : unloaded();
    return frozen.sort((a, b) => positions[a] - positions[b]).slice(0, MAX_FROZEN);
  };
}
