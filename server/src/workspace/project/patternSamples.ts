/** Pattern files, cut short and ready to be simulated on one circuit after another. */
import type { TesterProgram } from '../../patterns/program.ts';
import type { Compactor } from '../../patterns/unroll/wiring.ts';
import type { Simulations } from '../../simulation/goodCircuit/cellTrials.ts';
import { trialSimulation } from '../../simulation/goodCircuit/trialSimulation.ts';
import { circuitFor } from './assumedChain.ts';

const SAMPLE_PATTERNS = 512;

export function simulationsOf(programs: readonly TesterProgram[], compactor?: Compactor): Simulations {
  return programs.map((program) => {
    const sample = { ...program, patterns: program.patterns.slice(0, SAMPLE_PATTERNS) };
    const simulate = trialSimulation(sample, compactor);
    return (circuit) => simulate(circuitFor(circuit, sample));
  });
}
