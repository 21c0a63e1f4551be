/**
 * How many dies each cause would have if defects fell at random. A net or a layer gets the most that any spread gives
 * it. A cell type or a module is too large for that caution, which would hide a real excess; it gets the blend of
 * spreads that describes the rest of the lot best, and a margin that grows with how badly even that one fits.
 */
import type { CauseCategory } from '../protocol/lot.ts';
import type { Causes } from './causes.ts';

export interface ExposedStratum {
  /** How many of the lot's defects are in it. */
  readonly weight: number;
  /** By spread, then cause. */
  readonly exposures: readonly Float32Array[];
}

export interface Baseline {
  readonly expected: number;
  readonly margin: number;
}

/** Fewer instances do not average out the accidents of their wiring, and are treated like nets. */
const LEAST_FITTED_INSTANCES = 10;
const UNFITTED_MARGIN = 1.25;
/** A test shows the defects of some of a cell's transistors far more readily than those of others. */
const TRANSISTOR_MARGIN = 2.5;
const LEAST_FITTED_MARGIN = 1.1;
/** A cause three standard deviations out pulls no harder on the blend for being further. */
const MOST_DEVIANCE = 9;
const FITTED_NETS = 20_000;
const STEPS = [1, 0.5, 0.25, 0.25, 0.1, 0.1, 0.05, 0.05, 0.02];
/** Smaller counts say little about a relative error. */
const TELLING_COUNT = 10;
/** The median of a chi-squared variable with one degree of freedom. */
const MEDIAN_CHI_SQUARED = 0.455;

/** `observed` is by cause. */
export function baselineOf(
  causes: Causes,
  strata: readonly ExposedStratum[],
  observed: Float64Array,
): (cause: number) => Baseline {
  const stride = Math.ceil(causes.countOf('net') / FITTED_NETS);
  const fitted = [...observed.keys()].filter((cause) => {
    const category = causes.categoryOf(cause);
    return category === 'net' ? cause % stride === 0 : category === 'cell-type' || category === 'module';
  });
  const blend = bestBlend(strata, fitted, observed);
  const blended = new Map(fitted.map((cause, index) => [cause, blend[index]]));
  const marginOf = (category: CauseCategory): number => {
    const own = [...blended].filter(([cause]) => causes.categoryOf(cause) === category);
    return Math.max(LEAST_FITTED_MARGIN, 1 + 3 * relativeError(own, observed));
  };
  const margins: Partial<Record<CauseCategory, number>> = {
    'cell-type': marginOf('cell-type'),
    module: marginOf('module'),
  };
  return (cause) => {
    const margin = margins[causes.categoryOf(cause)];
    if (margin !== undefined && causes.instancesOf(cause) >= LEAST_FITTED_INSTANCES)
      return { expected: blended.get(cause) ?? 0, margin };
    const most = strata.map(
      ({ weight, exposures }) => weight * Math.max(0, ...exposures.map((shares) => shares[cause])),
    );
    return {
      expected: most.reduce((sum, count) => sum + count, 0),
      margin: causes.categoryOf(cause) === 'transistor' ? TRANSISTOR_MARGIN : UNFITTED_MARGIN,
    };
  };
}

/** The counts of the `fitted` causes. Each stratum starts from an even blend, and moves towards any spread that fits better. */
function bestBlend(
  strata: readonly ExposedStratum[],
  fitted: readonly number[],
  observed: Float64Array,
): Float64Array {
  const sumOfAll = (parts: readonly Float64Array[]): Float64Array =>
    new Float64Array(fitted.length).map((_, index) => parts.reduce((sum, part) => sum + part[index], 0));
  const misfitOf = (parts: readonly Float64Array[]): number =>
    sumOfAll(parts).reduce(
      (sum, count, index) => sum + Math.min(MOST_DEVIANCE, deviance(observed[fitted[index]], count)),
      0,
    );
  const choices = strata.map(({ weight, exposures }) =>
    exposures.map((shares) => Float64Array.from(fitted, (cause) => weight * shares[cause])),
  );
  let parts: Float64Array[] = choices.map((spreads) =>
    sumOfAll(spreads).map((count) => count / Math.max(1, spreads.length)),
  );
  let least = misfitOf(parts);
  for (const step of STEPS) {
    for (const [stratum, spreads] of choices.entries()) {
      const from = parts;
      for (const spread of spreads) {
        const moved = from.with(
          stratum,
          from[stratum].map((count, index) => count + step * (spread[index] - count)),
        );
        const misfit = misfitOf(moved);
        if (misfit < least) [parts, least] = [moved, misfit];
      }
    }
  }
  return sumOfAll(parts);
}

/** Poisson's. */
function deviance(observed: number, expected: number): number {
  return 2 * (expected - observed + (observed > 0 ? observed * Math.log(observed / expected) : 0));
}

/** The typical error of the expected counts, beyond twice the variance of chance. A median ignores the few real causes. */
function relativeError(
  expected: readonly (readonly [cause: number, count: number])[],
  observed: Float64Array,
): number {
  const squares = expected
    .filter(([, count]) => count >= TELLING_COUNT)
    .map(([cause, count]) => ((observed[cause] - count) ** 2 / MEDIAN_CHI_SQUARED - 2 * count) / count ** 2)
    .sort((a, b) => a - b);
  return Math.sqrt(Math.max(0, squares[(squares.length - 1) >> 1] ?? 0));
}
