/**
 * Control defects as forces on a block, whose graph has folded the shifts away. Every tester cycle is simulated once.
 * The block is then given the loads that this made, and its outputs are corrected to those that it gave. So it is exact
 * by itself, and logic defects act on top of it.
 */

import { type Circuit, NONE } from '../../design/circuit.ts';
import { type Level, literalOf } from '../../design/logic.ts';
import { isSameList } from '../../formats/grouping.ts';
import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import { both, lanesAt, opposed, type Rails, unknownLanes, without } from '../../simulation/blocks/lanes.ts';
import type { LaneAddress, SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { cycleKernelOf } from '../../simulation/cycles/cycleKernel.ts';
import type { ControlDefect } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { forcesAt } from '../common/siteForces.ts';
import { runLanes } from './run.ts';
import { cellsFedBy } from './shiftPath.ts';

/** One block's share of a run. Each holds a signal for each state, or each compare, one after another. */
interface Recording {
  readonly loads: Rails;
  readonly outputs: Rails;
}

interface Known {
  readonly defects: readonly ControlDefect[];
  readonly forces: ReadonlyMap<BlockSimulator, readonly Force[]>;
}

/** By the first of the defects, then by test. */
const known = new WeakMap<ControlDefect, Map<SimulatedTest, Known>>();

export function controlForces(
  { circuit, tests }: Subject,
  defects: readonly ControlDefect[],
  simulator: BlockSimulator,
): readonly Force[] {
  const test = tests[simulator.test];
  if (!test.model.wiring) return [];
  const byTest = known.get(defects[0]) ?? new Map<SimulatedTest, Known>();
  known.set(defects[0], byTest);
  if (!isSameList(byTest.get(test)?.defects ?? [], defects)) {
    const recordings = record(circuit, test, defects);
    const forces = test.simulators.map(
      (own, block) => [own, forcesIn(circuit, test, defects, own, recordings[block])] as const,
    );
    byTest.set(test, { defects, forces: new Map(forces) });
  }
  return byTest.get(test)?.forces.get(simulator) ?? [];
}

function record(circuit: Circuit, test: SimulatedTest, defects: readonly ControlDefect[]): Recording[] {
  const kernel = cycleKernelOf(circuit);
  const blank = (signals: number, { allLanes }: BlockSimulator): Rails => ({
    mayBeOne: new Int32Array(signals * allLanes.length),
    mayBeZero: new Int32Array(signals * allLanes.length),
  });
  const recordings = test.simulators.map((simulator) => ({
    loads: blank(circuit.states.count, simulator),
    outputs: blank(simulator.block.compares.count, simulator),
  }));
  const note = (rails: Rails, signal: number, { block, lane }: LaneAddress, level: Level): void => {
    const word = signal * test.simulators[block].allLanes.length + (lane >> 5);
    if (level !== 0) rails.mayBeOne[word] |= 1 << lane;
    if (level !== 1) rails.mayBeZero[word] |= 1 << lane;
  };
  const endCycle = Math.max(
    ...defects.map(({ endCycles }) => endCycles?.[test.index] ?? test.program.cycles),
  );
  runLanes(circuit, test, [defects], endCycle, {
    read: (address) => note(recordings[address.block].outputs, address.compare, address, kernel.levelRead(0)),
    loaded(pattern) {
      const address = test.laneOf(pattern);
      if (!address) return;
      for (let state = 0; state < circuit.states.count; state++)
        note(recordings[address.block].loads, state, address, kernel.stateIn(state, 0));
    },
  });
  return recordings;
}

/** Neither rail is set in a lane that the run did not reach. */
function signalOf(
  { mayBeOne, mayBeZero }: Rails,
  signal: number,
  { allLanes: { length } }: BlockSimulator,
): Rails {
  return {
    mayBeOne: mayBeOne.subarray(signal * length, (signal + 1) * length),
    mayBeZero: mayBeZero.subarray(signal * length, (signal + 1) * length),
  };
}

/** Where both are known it inverts, so that the error of another defect still shows. */
function corrections(node: number, present: Rails, wanted: Rails): Force[] {
  const isUnknown = unknownLanes(present);
  const forces: Force[] = [
    { node, slots: 0, action: 'invert', lanes: opposed(present, wanted) },
    { node, slots: 0, action: 'unknown', lanes: without(unknownLanes(wanted), isUnknown) },
    { node, slots: 0, action: 'one', lanes: both(lanesAt(wanted, 1), isUnknown) },
    { node, slots: 0, action: 'zero', lanes: both(lanesAt(wanted, 0), isUnknown) },
  ];
  return forces.filter(({ lanes }) => lanes.some(Boolean));
}

function forcesIn(
  circuit: Circuit,
  test: SimulatedTest,
  defects: readonly ControlDefect[],
  simulator: BlockSimulator,
  { loads, outputs }: Recording,
): Force[] {
  const { block, allLanes, forces: before } = simulator;
  simulator.setForces([]);
  const forces = [...block.loadNode].flatMap((node, state) =>
    node === NONE
      ? []
      : corrections(node, simulator.rails(literalOf(node)), signalOf(loads, state, simulator)),
  );
  for (const { site, behaviour } of defects.filter(({ behaviour }) => behaviour.startsWith('stuck'))) {
    forces.push(...forcesAt(circuit, simulator, site, behaviour === 'stuck-at-1' ? 'one' : 'zero'));
    // What the cells behind a break captured never comes out.
    for (const { chain, cells } of cellsFedBy(circuit, test.model, site)) {
      const hidden = [...chain.cells.subarray(cells[0])].map((state) => block.unloadNode[state]);
      for (const node of hidden)
        if (node !== NONE) forces.push({ node, slots: 0, action: 'zero', lanes: allLanes });
    }
  }
  simulator.setForces([...forces]);
  for (let compare = 0; compare < block.compares.count; compare++) {
    const node = block.firstCompare + compare;
    forces.push(
      ...corrections(node, simulator.rails(literalOf(node)), signalOf(outputs, compare, simulator)),
    );
  }
  simulator.setForces(before);
  return forces;
}
