/** Which stored bits a control defect leaves to the state that the die woke in. */

import { type Circuit, NONE } from '../../../design/circuit.ts';
import { X } from '../../../design/logic.ts';
import { driverOf, pinsOf } from '../../../design/lookup.ts';
import type { ScanChain, TestModel } from '../../../patterns/model.ts';
import type { SimulatedTest } from '../../../simulation/blocks/simulatedTest.ts';
import { type CycleKernel, LANES } from '../../../simulation/cycles/cycleKernel.ts';
import { CARRIES_DATA, shiftSignalsOf } from '../../../simulation/cycles/shiftSignals.ts';
import type { Site } from '../../../simulation/defect.ts';
import { feedersOf } from '../feeds.ts';
import { cellsFedBy, scanCellsOf } from '../shiftPath.ts';

const GOOD_LANE = LANES - 1;
/** Further frozen bits stay X. */
const MAX_FROZEN = 6 * GOOD_LANE - 1;

interface Roles {
  /** By state: its cell in its chain, or NONE. */
  readonly positions: Int32Array;
  /** The states on the shift path that are no scan cells, and those of them that make the chains' data. */
  readonly codec: readonly number[];
  readonly decompressor: ReadonlySet<number>;
}

const known = new WeakMap<TestModel, Roles>();

export function storageRolesOf(circuit: Circuit, model: TestModel): Roles {
  if (!known.has(model)) {
    const { states, pins, nets } = circuit;
    const positions = new Int32Array(states.count).fill(NONE);
    for (const { cells } of model.chains)
      for (const [cell, state] of cells.entries()) positions[state] = cell;
    const feedsChain = new Uint8Array(nets.count);
    for (const feeders of feedersOf(circuit, model)) for (const net of feeders) feedsChain[net] = 1;
    const drivesAny = (state: number, isWanted: Uint8Array): boolean =>
      pinsOf(circuit, states.instance[state], 'output').some((pin) => isWanted[pins.net[pin]]);
    // A latch that feeds a chain is a lock-up latch or a clock gate's, and is open every cycle.
    const isStage = (state: number): boolean => !states.isLatch[state] || !drivesAny(state, feedsChain);
    const codec = [...positions.keys()].filter(
      (state) => positions[state] === NONE && drivesAny(state, model.shiftNets) && isStage(state),
    );
    const decompressor = codec.filter((state) => drivesAny(state, feedsChain));
    known.set(model, { positions, codec, decompressor: new Set(decompressor) });
  }
  return known.get(model) as Roles;
}

/** For the run that has just ended. The codec's bits come first, then the scan cells from scan-out. */
export function frozenIn(kernel: CycleKernel, test: SimulatedTest, lane: number, site: Site): number[] {
  const { unsureFailed, unsurePassed } = kernel.tallyOf(lane);
  if (unsureFailed + unsurePassed === 0) return [];
  const { positions } = storageRolesOf(kernel.circuit, test.model);
  const unclocked = kernel.unclockedIn(lane, GOOD_LANE);
  const frozen = unclocked.length > 0 ? unclocked : unloadedIn(kernel, test, lane, site);
  return frozen.sort((a, b) => positions[a] - positions[b]).slice(0, MAX_FROZEN);
}

/** A bit that is clocked may still never be loaded: a mask without its update, or a cell without its scan-enable. */
function unloadedIn(kernel: CycleKernel, test: SimulatedTest, lane: number, site: Site): number[] {
  const { circuit } = kernel;
  const { codec, decompressor } = storageRolesOf(circuit, test.model);
  const isUnknown = (state: number): boolean =>
    kernel.stateIn(state, lane) === X && kernel.stateIn(state, GOOD_LANE) !== X;
  // A ring that is never cleared also keeps what the stages before it woke with, though they have moved on.
  const remembers = [...decompressor].some(isUnknown);
  const inCodec = codec.filter((state) => isUnknown(state) || (remembers && decompressor.has(state)));
  if (remembers || shiftSignalsOf(circuit, test)[site.net] >= CARRIES_DATA) return inCodec;
  const fed = cellsFedBy(circuit, test.model, site).flatMap(({ chain, cells }) =>
    cells.map((cell) => chain.cells[cell]),
  );
  return fed.some(isUnknown) ? [...inCodec, ...cellsBehind(circuit, test.model, fed)] : inCodec;
}

/** Cells that capture in place of shifting take in what these woke with: all of each chain that their logic reads. */
function cellsBehind(circuit: Circuit, model: TestModel, capturing: readonly number[]): number[] {
  const cellsAt = scanCellsOf(circuit, model);
  const own = new Set(capturing.map((state) => circuit.states.instance[state]));
  const reached = new Set(own);
  const chains = new Set<ScanChain>();
  for (const instance of reached) {
    for (const { chain } of cellsAt.get(instance) ?? []) chains.add(chain);
    if (cellsAt.has(instance) && !own.has(instance)) continue;
    for (const pin of pinsOf(circuit, instance, 'input')) {
      const net = circuit.pins.net[pin];
      const isShiftPin = own.has(instance) && model.shiftPins[pin];
      if (net !== NONE && !isShiftPin && driverOf(circuit, net) !== NONE) reached.add(driverOf(circuit, net));
    }
  }
  return [...chains].flatMap(({ cells }) => [...cells]);
}
