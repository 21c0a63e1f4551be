/** The order that `grade` gives tests against their stuck-at coverage. */
import { join } from 'node:path';
import { type BoardStage, BoardTest } from '../../examples/make/board.ts';
import { controllerStages } from '../../examples/make/controllerStages.ts';
import type { Circuit } from '../../server/src/design/circuit.ts';
import { Random } from '../../server/src/formats/random.ts';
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

/** By sequential fault simulation, with the functional outputs compared in every cycle. */
function coverageOf(board: Board, test: BoardStage): number {
  const outputs = functionalOutputs(board.circuit);
  const circuit: Circuit = {
    ...board.circuit,
    ports: board.circuit.ports.filter(({ direction, net }) => direction === 'input' || outputs.includes(net)),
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

/** From traces that Icarus writes. The traces are parallel to the tests. */
export async function graded(board: Board, tests: readonly BoardStage[], points: number) {
  const folder = scratchFolder();
  const traces = tests.map((_, index) => join(folder, `${index}.vcd`));
  for (const [index, test] of tests.entries()) new BoardTest(board, [test]).writeTrace(traces[index], 1);
  return {
    traces,
    ...(await gradeTraces(board, traces, { outputs: functionalOutputs(board.circuit), points })),
  };
}

export const mixedTests = (first: number, count: number): BoardStage[] =>
  Array.from({ length: count }, (_, index) => mixedTest(first + index));

export async function printGrading(board: Board): Promise<void> {
  const tests = mixedTests(0, TESTS);
  const grading = await graded(board, tests, 0);
  const deviations = grading.traces.map(
    (trace) => grading.tests.find((test) => test.trace === trace)?.deviation as number,
  );
  const coverages = tests.map((test) => coverageOf(board, test));
  printTable(
    ['grade: tests', 'least coverage', 'most coverage', "Kendall's tau"],
    [[TESTS, Math.min(...coverages), Math.max(...coverages), kendall(deviations, coverages)]],
  );
}
