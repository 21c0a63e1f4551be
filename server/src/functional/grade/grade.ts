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

  const graded = tests.map(({ trace, activity: { counts, open, cycles } }) => {
    // A register that this test never selects for an output is not observable in it.
    const depths = depthsOf(dataflowOf(circuit, open, outputs));
    const worth = registers.map(
      ({ states }, register) =>
        (weights[register] * sum(states.map((state) => 1 / depths[state]))) / states.length,
    );
    const kinds = registers.map(({ states }) =>
      CONFIDENCE.map((_, kind) => sum(states.map((state) => counts[KINDS * state + kind]))),
    );
    return { trace, cycles, deviation: deviationOf(kinds, worth, threshold) };
  });
  const observationPoints = (
    points === 0 ? [] : chooseObservedBits(flow, strainOf(flow, activities), points)
  ).map(({ state, gain }) => {
    return {
      net: stateName(circuit, state),
      gain,
      location: instanceLocation(circuit, circuit.states.instance[state]),
    };
  });
  return { tests: graded.sort((a, b) => b.deviation - a.deviation), threshold, observationPoints };
}

function strainOf(flow: Dataflow, activities: readonly TestActivity[]): number[] {
  const scale = REFERENCE_CYCLES / sum(activities.map(({ cycles }) => cycles));
  return relativeWeights(flow.cones.map((_, state) => gatesAround(flow, state))).map((weight, state) => {
    const countOf = (kind: number): number =>
      sum(activities.map(({ counts }) => counts[KINDS * state + kind]));
    return -weight * scale * sum(CONFIDENCE.map((confidence, kind) => countOf(kind) * Math.log(confidence)));
  });
}
