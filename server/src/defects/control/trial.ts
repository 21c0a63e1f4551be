/** Tries control defects against a log, 128 at a time. */

import type { Circuit } from '../../design/circuit.ts';
import { COST_PER_BIT } from '../../diagnosis/evidence/change.ts';
import type { BitAddress, SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { cycleKernelOf, LANES, type Tally } from '../../simulation/cycles/cycleKernel.ts';
import { shiftSignalsOf } from '../../simulation/cycles/shiftSignals.ts';
import type { ControlDefect } from '../../simulation/defect.ts';
import { frozenIn } from './powerUp/frozen.ts';
import { runLanes } from './run.ts';

/** Bits of the log, numbered in tester order. */
export interface Misses {
  readonly wrong: number[];
  readonly unsure: number[];
}

export interface Tried {
  readonly defect: ControlDefect;
  readonly tally: Tally;
  /** When asked for: the stored bits that keep their power-up values with this defect, though not without. */
  readonly frozen: readonly number[];
  /** Empty unless asked for. */
  readonly misses: Misses;
}

export interface TrialOptions {
  readonly findsFrozen?: boolean;
  readonly listsMisses?: boolean;
  /** A run ends early once all its defects have more wrong bits, unless other power-up bits might mend one. */
  readonly mostWrong?: number;
  /** Is told the steps of the budget as they are taken. */
  readonly spend?: (work: number) => void;
}

export type Outcomes = (address: BitAddress) => 'passed' | 'failed' | 'unknown';

/** The last lane keeps the good circuit. */
export const DEFECTS_PER_RUN = LANES - 1;
/** A run asks every so many cycles whether to go on. */
const CYCLES_PER_CHECK = 16;

export const wrongIn = ({ unexplained, mispredicted }: Tally): number => unexplained + mispredicted;

/** A bit at X is a coin toss. */
export const costOf = ({ tally }: Tried): number =>
  COST_PER_BIT * wrongIn(tally) + Math.LN2 * (tally.unsureFailed + tally.unsurePassed);

export const cheapestFirst = <T extends Tried>(results: readonly T[]): T[] =>
  results.toSorted((a, b) => costOf(a) - costOf(b));

export const endOfFirstUnload = ({ lanes, program }: SimulatedTest): number =>
  lanes[2]?.cycle ?? program.cycles;

export function tryDefects(
  circuit: Circuit,
  test: SimulatedTest,
  defects: readonly ControlDefect[],
  endCycle: number,
  outcomeOf: Outcomes,
  { findsFrozen, listsMisses, mostWrong, spend }: TrialOptions = {},
): Tried[] {
  const kernel = cycleKernelOf(circuit);
  const signals = shiftSignalsOf(circuit, test);
  // One lane that races, or that captures in place of shifting, slows its whole run. So those go together.
  const burdenOf = ({ site, behaviour }: ControlDefect): number =>
    behaviour === 'late-clock' ? 2 : Number(behaviour === `stuck-at-${1 - signals[site.net]}`);
  const burdens = defects.map(burdenOf);
  const order = [...defects.keys()].sort((a, b) => burdens[a] - burdens[b]);
  const results = new Array<Tried>(defects.length);
  for (let first = 0; first < defects.length; first += DEFECTS_PER_RUN) {
    const batch = order.slice(first, first + DEFECTS_PER_RUN);
    const lanes = batch.map((index) => [defects[index]]);
    const misses = batch.map((): Misses => ({ wrong: [], unsure: [] }));
    const isOpen = ([{ powerUp }]: ControlDefect[], lane: number): boolean =>
      mostWrong === undefined || powerUp !== undefined || wrongIn(kernel.tallyOf(lane)) <= mostWrong;
    let key = 0;
    runLanes(circuit, test, lanes, endCycle, {
      read(address, isOneExpected) {
        const outcome = outcomeOf(address);
        if (outcome === 'unknown') return;
        const readOne = isOneExpected !== (outcome === 'failed');
        kernel.compare(readOne, outcome === 'failed', ++key);
        if (listsMisses) kernel.forEachMiss(readOne, (lane, how) => misses[lane]?.[how].push(key));
      },
      goesOn(cycle) {
        if (cycle % CYCLES_PER_CHECK !== 0) return true;
        spend?.(kernel.takeWork());
        return lanes.some(isOpen);
      },
    });
    spend?.(kernel.takeWork());
    for (const [lane, index] of batch.entries()) {
      const defect = defects[index];
      const isWanted = findsFrozen && isOpen(lanes[lane], lane);
      const frozen =
        defect.powerUp?.map(({ state }) => state) ??
        (isWanted ? frozenIn(kernel, test, lane, defect.site) : []);
      results[index] = { defect, tally: kernel.tallyOf(lane), frozen, misses: misses[lane] };
    }
  }
  return results;
}
