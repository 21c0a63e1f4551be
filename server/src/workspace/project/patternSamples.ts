/** Pattern files, cut short and ready to be simulated on one circuit after another. */
import { buildTestModel } from '../../patterns/buildModel.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import type { Compactor } from '../../patterns/unroll/wiring.ts';
import { SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import type { Simulations } from '../../simulation/goodCircuit/cellTrials.ts';
import { circuitFor } from './assumedChain.ts';

const SAMPLE_PATTERNS = 512;

export function simulationsOf(programs: readonly TesterProgram[], compactor?: Compactor): Simulations {
  return programs.map((program) => {
    const sample = { ...program, patterns: program.patterns.slice(0, SAMPLE_PATTERNS) };
    return (circuit) =>
      new SimulatedTest(sample, buildTestModel(circuitFor(circuit, sample), sample, { compactor }).value, 0);
  });
}
