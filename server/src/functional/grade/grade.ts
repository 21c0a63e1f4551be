/** Orders functional tests by register deviation, and proposes observation points. */
import type { Circuit } from '../../design/circuit.ts';
import { instanceLocation } from '../../design/lookup.ts';
import type { Location } from '../../protocol/problem.ts';
import { sum } from '../rank/belief.ts';
import { openInAny } from '../trace/sensitisation.ts';
import { deviationOf, relativeWeights, saturationThreshold } from './deviation.ts';
import { chooseObservedBits } from './observationPoints.ts';
import { type Dataflow, dataflowOf, depthsOf, type Register, stateName } from './registers.ts';
import { KINDS, type TestActivity } from './transitions.ts';

export interface FunctionalTest {
  readonly trace: string;
  readonly activity: TestActivity;
}

export interface Grading {
  /** Best first. */
  readonly tests: readonly { readonly trace: string; readonly cycles: number; readonly deviation: number }[];
  readonly threshold: number;
  readonly observationPoints: readonly {
    readonly net: string;
    readonly gain: number;
    readonly location: Location;
  }[];
}

/** By kind of transition: the chance that it goes right. A change is likelier to go wrong than a value kept. */
const CONFIDENCE = [0.999, 0.99, 0.99, 0.999];
/** Counts are scaled to a run of this length, or in a long trace every bit's deviation would be 1. */
const REFERENCE_CYCLES = 1000;

const gatesAround = ({ cones, gatesFed }: Dataflow, state: number): number =>
  cones[state].gates + gatesFed[state];

/** `outputs` are the nets that the tests observe. */
export function gradeTests(
  circuit: Circuit,
  registers: readonly Register[],
  tests: readonly FunctionalTest[],
  { outputs, points }: { readonly outputs: readonly number[]; readonly points: number },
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
      CONFIDENCE.map((_, kind) => sum(states.map((state) => counts[KINDS * state + kind]))),
    );
    return { trace, cycles, deviation: deviationOf(kinds, worth, threshold) };
  });

  // Observing a bit shows only the faults in front of it.
  const bitWeights = relativeWeights(flow.cones.map(({ gates }) => gates));
  const strained = activities.map((activity, test) => ({
    flow: flows[test],
    strain: strainOf(activity, bitWeights),
  }));
  const observationPoints = chooseObservedBits(strained, points).map(({ state, gain }) => ({
    net: stateName(circuit, state),
    gain,
    location: instanceLocation(circuit, circuit.states.instance[state]),
  }));
  return { tests: graded.sort((a, b) => b.deviation - a.deviation), threshold, observationPoints };
}

function strainOf({ counts, cycles }: TestActivity, weights: readonly number[]): number[] {
  return weights.map((weight, state) => {
    const logs = CONFIDENCE.map((confidence, kind) => counts[KINDS * state + kind] * Math.log(confidence));
    return (-weight * sum(logs) * REFERENCE_CYCLES) / cycles;
  });
}
