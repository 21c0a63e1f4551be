/** Simulates one program on a series of circuits that differ in a few cells. */
import type { Circuit } from '../../design/circuit.ts';
import { nodeCount } from '../../design/logic.ts';
import { buildTestModel } from '../../patterns/buildModel.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import type { Compactor } from '../../patterns/unroll/wiring.ts';
import { SimulatedTest } from '../blocks/simulatedTest.ts';

/** Undefined when the test cannot be unrolled on that circuit. */
export type TrialSimulation = (circuit: Circuit) => SimulatedTest | undefined;

/**
 * A cell that stops the chains from shifting has the whole logic unrolled for every shift. So a trial is given up once
 * its graph is far larger than both the circuit and the first graph that was built.
 */
export function trialSimulation(program: TesterProgram, compactor: Compactor | undefined): TrialSimulation {
  let maxNodes: number | undefined;
  return (circuit) => {
    const { blocks, ...model } = buildTestModel(circuit, program, { compactor, maxNodes }).value;
    if (blocks.length === 0) return undefined;
    const largest = blocks.reduce((most, { logic }) => Math.max(most, nodeCount(logic)), 0);
    maxNodes ??= Math.max(8 * largest, 1_000_000 + 16 * nodeCount(circuit.logic));
    return new SimulatedTest(program, { ...model, blocks }, 0);
  };
}
