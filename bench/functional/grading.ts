/** The order that `grade` gives tests against their stuck-at coverage, and what its observation points add. */
import { join } from 'node:path';
import { type BoardStage, BoardTest } from '../../examples/make/board.ts';
import { controllerStages } from '../../examples/make/controllerStages.ts';
import { type Circuit, NONE, type Port } from '../../server/src/design/circuit.ts';
import { findNet } from '../../server/src/design/lookup.ts';
import { Random } from '../../server/src/formats/random.ts';
import { stateName } from '../../server/src/functional/grade/registers.ts';
import { functionalOutputs } from '../../server/src/functional/trace/structure.ts';
import { buildTestModel } from '../../server/src/patterns/buildModel.ts';
import { WORDS_PER_RAIL } from '../../server/src/patterns/model.ts';
import { BlockSimulator } from '../../server/src/simulation/blocks/blockSimulator.ts';
import { WORDS_PER_EVIDENCE } from '../../server/src/simulation/blocks/kernel.ts';
import { listFaults } from '../../server/src/testgen/faultList.ts';
import { FaultSimulator } from '../../server/src/testgen/faultSimulator.ts';
import { gradeTraces } from '../../server/src/workspace/functional/analyses.ts';
import { mean, printTable, scratchFolder } from '../support.ts';
import type { Board } from './boards.ts';

const TESTS = 16;
/** All tests are equally long, so that length cannot stand in for quality. */
const CYCLES = 96;
const POINTS = 8;
const RANDOM_DRAWS = 5;

/** Kendall's tau-b. */
function kendall(first: readonly number[], second: readonly number[]): number {
  const signs = (values: readonly number[]): number[] =>
    values.flatMap((own, index) => values.slice(0, index).map((other) => Math.sign(own - other)));
  const [a, b] = [signs(first), signs(second)];
  return (
    mean(a.map((sign, pair) => sign * b[pair])) / Math.sqrt(mean(a.map(Math.abs)) * mean(b.map(Math.abs)))
  );
}

/** The beginnings of one to four stages, one after another. */
function mixedTest(seed: number): BoardStage {
  const parts = 1 + (seed % 4);
  const stages = new Random(seed).shuffled(controllerStages(seed)).slice(0, parts);
  const cycles = stages.flatMap((stage) => [...stage.cycles, ...stage.cycles].slice(0, CYCLES / parts));
  return { ...stages[0], cycles };
}

/** By sequential fault simulation, with the functional outputs and the `observed` nets compared in every cycle. */
function coverageOf(board: Board, test: BoardStage, observed: readonly string[]): number {
  const { ports, nets } = board.circuit;
  const outputs = functionalOutputs(board.circuit);
  const points = observed.map((name): Port => {
    const net = findNet(board.circuit, name);
    return { name, direction: 'output', net, driveNode: NONE, enableNode: NONE, readNode: nets.node[net] };
  });
  const circuit: Circuit = {
    ...board.circuit,
    ports: [
      ...ports.filter(({ direction, net }) => direction === 'input' || outputs.includes(net)),
      ...points,
    ],
  };
  const [block] = buildTestModel(circuit, new BoardTest({ ...board, circuit }, [test]).program).value.blocks;
  const simulator = new BlockSimulator(block, 0);
  const { words, at } = simulator.kernel;
  for (let compare = 0; compare < block.compares.count; compare++) {
    const entry = at.evidence + compare * WORDS_PER_EVIDENCE;
    words.fill(-1, entry, entry + WORDS_PER_RAIL);
  }
  const faults = listFaults(board.circuit, 'stuck-at');
  let detected = 0;
  new FaultSimulator(simulator, faults).run(0, () => detected++);
  return detected / faults.count;
}

export async function printGrading(board: Board): Promise<void> {
  const { circuit } = board;
  const folder = scratchFolder();
  const tests = Array.from({ length: TESTS }, (_, seed) => ({
    test: mixedTest(seed),
    trace: join(folder, `${seed}.vcd`),
  }));
  for (const { test, trace } of tests) new BoardTest(board, [test]).writeTrace(trace, 1);
  const traces = tests.map(({ trace }) => trace);
  const goals = { outputs: functionalOutputs(circuit), points: POINTS };
  const grading = await gradeTraces(board, traces, goals);
  const deviations = tests.map(
    ({ trace }) => grading.tests.find((graded) => graded.trace === trace)?.deviation as number,
  );
  const coverages = tests.map(({ test }) => coverageOf(board, test, []));
  printTable(
    ['grade: tests', 'least coverage', 'most coverage', "Kendall's tau"],
    [[TESTS, Math.min(...coverages), Math.max(...coverages), kendall(deviations, coverages)]],
  );

  const random = new Random(1);
  const anyBits = (): string[] =>
    random
      .shuffled([...circuit.states.node.keys()])
      .slice(0, POINTS)
      .map((state) => stateName(circuit, state));
  const withPoints = (choose: () => string[]): number =>
    mean(tests.map(({ test }) => coverageOf(board, test, choose())));
  printTable(
    ['observation points', 'mean coverage'],
    [
      ['none', mean(coverages)],
      [`${POINTS} at random`, mean(Array.from({ length: RANDOM_DRAWS }, () => withPoints(anyBits)))],
      [`${POINTS} proposed`, withPoints(() => grading.observationPoints.map(({ net }) => net))],
    ],
  );
}
