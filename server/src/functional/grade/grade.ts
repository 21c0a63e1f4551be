/** Orders functional tests by register deviation. */
import type { Circuit } from '../../design/circuit.ts';
import { sum } from '../rank/belief.ts';
import { openInAny } from '../trace/sensitisation.ts';
import { deviationOf, relativeWeights, saturationThreshold } from './deviation.ts';
import { type Dataflow, dataflowOf, depthsOf, type Register } from './registers.ts';
import { KINDS, type TestActivity } from './transitions.ts';

export interface FunctionalTest {
  readonly trace: string;
  readonly activity: TestActivity;
}

export interface Grading {
  /** Best first. */
  readonly tests: readonly { readonly trace: string; readonly cycles: number; readonly deviation: number }[];
  readonly threshold: number;
}

const gatesAround = ({ cones, gatesFed }: Dataflow, state: number): number =>
  cones[state].gates + gatesFed[state];

/** `outputs` are the nets that the tests observe. */
export function gradeTests(
  circuit: Circuit,
  registers: readonly Register[],
  tests: readonly FunctionalTest[],
  outputs: readonly number[],
): Grading {
  const activities = tests.map(({ activity }) => activity);
  const flow = dataflowOf(circuit, openInAny(activities), outputs);
  const weights = relativeWeights(
    registers.map(({ states }) => sum(states.map((state) => gatesAround(flow, state)))),
  );
  const threshold = saturationThreshold(
    activities.map(({ totalAtNews }) => totalAtNews),
    registers.length,
  );

  // A register that a test never selects for an output is not observable in that test.
  const flows = activities.map(({ open }) => dataflowOf(circuit, open, outputs));
  const graded = tests.map(({ trace, activity: { counts, cycles } }, test) => {
    const depths = depthsOf(flows[test]);
    const worth = registers.map(
      ({ states }, register) =>
        (weights[register] * sum(states.map((state) => 1 / depths[state]))) / states.length,
    );
    const kinds = registers.map(({ states }) =>
      Array.from({ length: KINDS }, (_, kind) => sum(states.map((state) => counts[KINDS * state + kind]))),
    );
    return { trace, cycles, deviation: deviationOf(kinds, worth, threshold) };
  });

  return { tests: graded.sort((a, b) => b.deviation - a.deviation), threshold };
}
