/** Tries control defects against a log, 128 at a time. */

import type { Circuit } from '../../design/circuit.ts';
import type { BitAddress, SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { cycleKernelOf, LANES, type Tally } from '../../simulation/cycles/cycleKernel.ts';
import type { ControlDefect } from '../../simulation/defect.ts';
import { runLanes } from './run.ts';

export interface Tried {
  readonly defect: ControlDefect;
  readonly tally: Tally;
  /** The gate evaluations that it took. */
  readonly work: number;
  /** When asked for: the stored bits that are never clocked with this defect, though they are without. */
  readonly frozen: readonly number[];
}

export type Outcomes = (address: BitAddress) => 'passed' | 'failed' | 'unknown';

/** The last lane keeps the good circuit. */
const GOOD_LANE = LANES - 1;

export function tryDefects(
  circuit: Circuit,
  test: SimulatedTest,
  defects: readonly ControlDefect[],
  endCycle: number,
  outcomeOf: Outcomes,
  { findsFrozen = false } = {},
): Tried[] {
  const kernel = cycleKernelOf(circuit);
  const results: Tried[] = [];
  for (let first = 0; first < defects.length; first += GOOD_LANE) {
    const batch = defects.slice(first, first + GOOD_LANE);
    let key = 0;
    runLanes(
      circuit,
      test,
      batch.map((defect) => [defect]),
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
    const live = findsFrozen
      ? [...circuit.states.node.keys()].filter((state) => kernel.wasClocked(state, GOOD_LANE))
      : [];
    for (const [lane, defect] of batch.entries())
      results.push({
        defect,
        tally: kernel.tallyOf(lane),
        work,
        frozen: live.filter((state) => !kernel.wasClocked(state, lane)),
      });
  }
  return results;
}
