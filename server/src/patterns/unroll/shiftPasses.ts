/** A Shift block of several vectors is one long cycle, repeated. Joined so, it has a rule like any other shift. */
import { NONE } from '../../design/circuit.ts';
import type { Moment, StepPlan } from './stepPlan.ts';

/** A plan to run, and the first of the lane's steps that it stands for. */
export interface Stage {
  readonly step: number;
  readonly plan: StepPlan;
}

export function stagesOf(steps: readonly StepPlan[]): Stage[] {
  const stages: Stage[] = [];
  for (let first = 0; first < steps.length; ) {
    const passes = passesFrom(steps, first);
    if (passes.length === 0) stages.push({ step: first, plan: steps[first++] });
    // The first pass runs alone, as it may still see levels from before the block.
    const runs: { step: number; cycles: StepPlan[]; outline: string }[] = [];
    for (const [pass, vectors] of passes.entries()) {
      const cycle = inOneCycle(vectors);
      const outline = outlineOf(cycle);
      if (pass > 1 && outline === runs[runs.length - 1].outline) runs[runs.length - 1].cycles.push(cycle);
      else runs.push({ step: first, cycles: [cycle], outline });
      first += vectors.length;
    }
    for (const { step, cycles } of runs) stages.push({ step, plan: repeated(cycles) });
  }
  return stages;
}

/** The vectors of each pass of the block that starts here. None if it is no such block, or holds a Loop. */
function passesFrom(steps: readonly StepPlan[], first: number): StepPlan[][] {
  const passes: StepPlan[][] = [];
  for (let index = first; index < steps.length; index++) {
    const { pass, cycles } = steps[index];
    if (pass === undefined || pass < passes.length - 1 || pass > passes.length) break;
    if (cycles > 1) return [];
    passes[pass] ??= [];
    passes[pass].push(steps[index]);
  }
  return passes;
}

function inOneCycle(vectors: readonly StepPlan[]): StepPlan {
  const moments: Moment[] = [];
  let periodNs = 0;
  for (const vector of vectors) {
    for (const moment of vector.moments) moments.push({ ...moment, timeNs: periodNs + moment.timeNs });
    periodNs += vector.periodNs;
  }
  return { role: 'shift', cycles: 1, periodNs, moments };
}

const outlineOf = ({ moments }: StepPlan): string =>
  moments
    .map(
      ({ timeNs, strobes, drives }) =>
        `${timeNs} ${strobes.map(({ signal }) => signal)} ${drives.map(({ node }) => node)}`,
    )
    .join(';');

/** The cycles have one outline. */
function repeated(cycles: readonly StepPlan[]): StepPlan {
  const moments = cycles[0].moments.map(({ timeNs, strobes, drives }, at): Moment => {
    const alike = cycles.map((cycle) => cycle.moments[at]);
    return {
      timeNs,
      strobes: strobes.map((strobe, index) => {
        const bits = Int32Array.from(alike, (moment) => moment.strobes[index].firstBit);
        return { ...strobe, firstBit: NONE, bits };
      }),
      drives: drives.map((drive, index) => {
        const literals = Int32Array.from(alike, (moment) => moment.drives[index].literals[0]);
        return literals.every((literal) => literal === literals[0]) ? drive : { ...drive, literals };
      }),
    };
  });
  return { ...cycles[0], cycles: cycles.length, moments };
}
