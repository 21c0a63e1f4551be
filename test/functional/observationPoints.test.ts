import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadBoard } from '../../bench/functional/boards.ts';
import { drawFaults, whereShown } from '../../bench/functional/observationPoints.ts';
import { BoardTest } from '../../examples/make/board.ts';
import { controllerStages } from '../../examples/make/controllerStages.ts';
import { FaultyMachines } from '../../server/src/functional/grade/faultyMachines.ts';
import { chooseObservedBits } from '../../server/src/functional/grade/observationPoints.ts';
import { functionalOutputs } from '../../server/src/functional/trace/structure.ts';
import { hasLane } from '../../server/src/simulation/blocks/lanes.ts';
import { replayTrace } from '../../server/src/workspace/functional/traces.ts';
import { folderWith } from '../support/cli.ts';
import { hasIcarus } from '../support/icarus.ts';

test('each point adds the most faults that neither the outputs nor earlier points show', () => {
  const lanes = (bits) => Int32Array.of(Number.parseInt(bits, 2));
  const inStates = ['111100000', '000011100', '000111000', '000000011', '000000001'].map(lanes);
  expect(chooseObservedBits({ atOutputs: lanes('111100000'), inStates }, 9)).toEqual([
    { state: 1, faults: 3 },
    { state: 3, faults: 2 },
  ]);
});

test.skipIf(!hasIcarus)(
  'faults that run beside a trace show where the simulator of diagnosis has them',
  async () => {
    const board = loadBoard('functional');
    const { circuit } = board;
    const [stage] = controllerStages(1);
    const faults = drawFaults(board, 100);
    const atNodes = faults.map(({ site: { net, pin }, value }) =>
      pin === undefined
        ? { node: circuit.nets.node[net], slots: 0, value }
        : { node: circuit.pins.node[pin], slots: circuit.pins.slots[pin], value },
    );
    const machines = new FaultyMachines(circuit, atNodes, functionalOutputs(circuit));
    const trace = join(folderWith(), 'stage.vcd');
    new BoardTest(board, [stage]).writeTrace(trace, 1);
    await replayTrace(
      circuit,
      trace,
      {},
      (levels, { followsGap }) => machines.step(levels, followsGap),
      board.problems,
    );

    const exact = whereShown(board, [stage], faults).map(({ atOutputs, inStates }) =>
      atOutputs ? 'outputs' : [...inStates].sort((a, b) => a - b).join(),
    );
    const modelled = faults.map((_, lane) =>
      hasLane(machines.atOutputs, lane)
        ? 'outputs'
        : machines.inStates.flatMap((lanes, state) => (hasLane(lanes, lane) ? state : [])).join(),
    );
    expect(exact).toContain('outputs');
    expect(new Set(exact).size).toBeGreaterThan(10);
    expect(modelled).toEqual(exact);
  },
);
