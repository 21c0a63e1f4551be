/** What the observation points of `grade` add to stuck-at coverage, by the simulator that diagnosis uses. */
import { type BoardStage, BoardTest } from '../../examples/make/board.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { type Circuit, NONE, type Port } from '../../server/src/design/circuit.ts';
import { findNet } from '../../server/src/design/lookup.ts';
import { Random } from '../../server/src/formats/random.ts';
import { stateName } from '../../server/src/functional/grade/registers.ts';
import { functionalOutputs } from '../../server/src/functional/trace/structure.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import type { TesterProgram } from '../../server/src/patterns/program.ts';
import { SimulatedTest } from '../../server/src/simulation/blocks/simulatedTest.ts';
import type { Site } from '../../server/src/simulation/defect.ts';
import { withExpectedValues } from '../../server/src/simulation/goodCircuit/expectedValues.ts';
import { mean, printTable } from '../support.ts';
import { type Board, datapathStages } from './boards.ts';
import { graded, mixedTests } from './grading.ts';

const POINTS = 8;
const FAULTS = 600;
const RANDOM_DRAWS = 1000;

export interface StuckSite {
  readonly site: Site;
  readonly value: 0 | 1;
}

export interface Shown {
  atOutputs: boolean;
  readonly inStates: Set<number>;
}

/** On any pin that is off the clock tree and the scan enable's. */
export function drawFaults({ circuit: { pins, nets }, loaded }: Board, count: number): StuckSite[] {
  const random = new Random(2);
  const faults: StuckSite[] = [];
  while (faults.length < count) {
    const pin = random.below(pins.count);
    const net = pins.net[pin];
    if (net === NONE || loaded.tests[0].model.shiftNets[net]) continue;
    faults.push({
      site: nets.driver[net] === pin ? { net } : { net, pin },
      value: random.pick([0, 1] as const),
    });
  }
  return faults;
}

/** By fault: where any of the tests shows it, in a design that has every stored bit wired to an output. */
export function whereShown(
  board: Board,
  tests: readonly BoardStage[],
  faults: readonly StuckSite[],
): Shown[] {
  const { ports, nets, states } = board.circuit;
  const outputs = functionalOutputs(board.circuit);
  const kept = ports.filter(({ direction, net }) => direction === 'input' || outputs.includes(net));
  const points = Array.from(states.node, (_, state): Port => {
    const net = findNet(board.circuit, stateName(board.circuit, state));
    return {
      name: `${state}`,
      direction: 'output',
      net,
      driveNode: NONE,
      enableNode: NONE,
      readNode: nets.node[net],
    };
  });
  const circuit: Circuit = { ...board.circuit, ports: [...kept, ...points] };
  const shown = faults.map((): Shown => ({ atOutputs: false, inStates: new Set() }));
  for (const test of tests) {
    const { program } = new BoardTest({ ...board, circuit }, [test]);
    const simulated = (one: TesterProgram): SimulatedTest =>
      new SimulatedTest(one, buildTestModel(circuit, one).value, 0);
    const subject = { circuit, tests: [simulated(withExpectedValues(simulated(program)))] };
    for (const [index, fault] of faults.entries()) {
      if (shown[index].atOutputs) continue;
      for (const { signal } of predictFailures(subject, [{ kind: 'stuck-at', ...fault }], 0)) {
        const state = Number(program.signals[signal].name);
        if (Number.isNaN(state)) shown[index].atOutputs = true;
        else shown[index].inStates.add(state);
      }
    }
  }
  return shown;
}

/** The points are chosen on one set of tests, and judged on that and on another. */
async function rowsOf(
  board: Board,
  name: string,
  testsOf: (seed: number) => BoardStage[],
): Promise<(string | number)[][]> {
  const states = [...board.circuit.states.node.keys()];
  const nets = (await graded(board, testsOf(1), POINTS)).observationPoints.map(({ net }) => net);
  const proposed = states.filter((state) => nets.includes(stateName(board.circuit, state)));
  const random = new Random(1);
  return ['the same', 'others'].map((which, index) => {
    const shown = whereShown(board, testsOf(1 + index), drawFaults(board, FAULTS));
    const coverageWith = (points: readonly number[]): number =>
      mean(
        shown.map(({ atOutputs, inStates }) =>
          Number(atOutputs || points.some((state) => inStates.has(state))),
        ),
      );
    const drawn = Array.from({ length: RANDOM_DRAWS }, () =>
      coverageWith(random.shuffled(states).slice(0, POINTS)),
    );
    const coverage = coverageWith(proposed);
    return [
      name,
      which,
      coverageWith([]),
      mean(drawn),
      coverage,
      mean(drawn.map((other) => Number(other < coverage))),
      coverageWith(states),
    ];
  });
}

export async function printObservationPoints(controller: Board, datapath: Board): Promise<void> {
  printTable(
    [
      `${POINTS} observation points`,
      'tests',
      'none',
      'random',
      'proposed',
      'random sets beaten',
      'every bit',
    ],
    [
      ...(await rowsOf(controller, 'controller', (seed) => mixedTests(4 * seed, 4))),
      ...(await rowsOf(datapath, 'datapath', datapathStages)),
    ],
  );
}
