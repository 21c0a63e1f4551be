/** The likelihood of a log over a grid of defect sizes and spreads σ, built up pattern by pattern. Sizes are ticks. */

import { COST_PER_BIT, COST_PER_PATTERN } from '../../../diagnosis/evidence/change.ts';
import { logSum } from '../../../formats/logMath.ts';
import { toNs, toTicks } from '../../../formats/sdf/entries.ts';
import type { TimingFindings } from '../../../protocol/report.ts';
import type { Exposure } from '../../../simulation/timing/lateEdge.ts';
import type { Timing } from '../../../simulation/timing/timing.ts';
import { chanceWrong, eitherWrong, REACH } from './captureOdds.ts';

export interface ExposedBit {
  readonly hasFailed: boolean;
  /** More than one under compaction. */
  readonly exposures: Exposure[];
  /** To take off every slack. */
  readonly spent: number;
  /** The least of the slacks, less `spent`. */
  leastSlack: number;
  /** Below 1 when an earlier pattern has shown the same path doing the same. */
  weight: number;
}

/** What moves the suspect's site: a change of value, a glitch that the SDF's delays make, or one that only others would. */
export type Cause = 'transition' | 'glitch' | 'hazard';

/** What one pattern says about one suspect. */
export interface PatternEvidence {
  readonly bits: readonly ExposedBit[];
  /** The pattern's bits that are wrong without the suspect. */
  readonly wrongBits: number;
  readonly cause: Cause;
}

export interface SizeGrid {
  readonly size: Float64Array;
  /** The distance to the next size with the same σ. */
  readonly step: Float64Array;
  readonly sigma: Float64Array;
  /** Sums to 1. */
  readonly prior: Float64Array;
  readonly largest: number;
}

/** As shares of the largest size: from a die that all but matches its SDF to one far from it. */
const SIGMA_SHARES = [0.003, 0.0075, 0.019, 0.047];
const MAX_STEPS = 700;
const MIN_STEPS = 60;
/** No outcome is less likely than this, and a failure that would be is left unexplained. */
export const LEAST_CHANCE = 0.002;
const LOG_LEAST_CHANCE = Math.log(LEAST_CHANCE);
/** The bits of one pattern share most of their path, so only its most surprising bit counts in full. */
const FURTHER_BITS = 0.3;
/** Points this far behind what is needed add nothing that matters to the integral. */
const KEPT_BEHIND = 1;
const UNLIKELY = 0.2;
const NEGLIGIBLE = 12;
const NOTICED_SIGMAS = 3;
/** The further a die is from its SDF, the likelier that a glitch comes or goes: by this times σ over the period. */
const GLITCH_DOUBT = 4;
const NO_GLITCH = -8;
const MOST_GLITCH_DOUBT = 0.25;
const CURVE_POINTS = 120;

/** In ticks; undefined when it is to be fitted. */
export const givenSigma = ({ options: { sigmaNs } }: Timing): number | undefined =>
  sigmaNs === undefined ? undefined : Math.max(1, toTicks(sigmaNs));

/** Sizes are equally likely, as for a delay. */
export const evenGrid = (largest: number, sigma: number | undefined): SizeGrid => sizeGrid(largest, sigma, 1);

/** Small sizes are likelier, as for a skew. They race along short paths, whose times are also more certain. */
export const gridFavouringSmall = (largest: number, sigma: number | undefined): SizeGrid =>
  sizeGrid(largest, sigma, 3);

/** Sizes are `largest` × u ^ `power`, for evenly spaced u, about one σ apart. */
function sizeGrid(largest: number, fixedSigma: number | undefined, power: number): SizeGrid {
  const sigmas = fixedSigma === undefined ? SIGMA_SHARES.map((share) => share * largest) : [fixedSigma];
  const points = sigmas.flatMap((sigma) => {
    const steps = Math.max(MIN_STEPS, Math.min(MAX_STEPS, Math.ceil((power * largest) / sigma)));
    return Array.from({ length: steps }, (_, index) => {
      const u = (index + 0.5) / steps;
      const stretch = u ** (power - 1);
      return {
        size: largest * u * stretch,
        step: (largest * power * stretch) / steps,
        sigma: fixedSigma ?? sigma * stretch,
        prior: 1 / (steps * sigmas.length),
      };
    });
  });
  const column = (key: keyof (typeof points)[number]): Float64Array =>
    Float64Array.from(points, (point) => point[key]);
  return {
    size: column('size'),
    step: column('step'),
    sigma: column('sigma'),
    prior: column('prior'),
    largest,
  };
}

const tempered = (logAll: number, logLeast: number): number =>
  FURTHER_BITS * logAll + (1 - FURTHER_BITS) * logLeast;

export const costOfWrongBits = (count: number): number =>
  count > 0 ? COST_PER_PATTERN + COST_PER_BIT * count : 0;

export function chanceOfFailing({ exposures, spent }: ExposedBit, size: number, sigma: number): number {
  if (exposures.length === 1) return chanceWrong(exposures[0].slacks, size + spent, sigma);
  let chance = 0;
  for (const { slacks } of exposures) chance = eitherWrong(chance, chanceWrong(slacks, size + spent, sigma));
  return chance;
}

/** The log likelihood of one pattern's outcome with the suspect, over that without it. Below `hopeless` it is only a bound. */
export function patternGain(
  { bits, wrongBits, cause }: PatternEvidence,
  { size: sizes, sigma: sigmas, largest }: SizeGrid,
  point: number,
  hopeless = Number.NEGATIVE_INFINITY,
): number {
  const size = sizes[point];
  const sigma = sigmas[point];
  const furthest = size + REACH * sigma;
  let explained = 0;
  let logLeast = 0;
  let logAll = 0;
  // Past this, a glitch has almost surely not happened.
  const enough = cause === 'transition' ? hopeless : NO_GLITCH;
  for (const bit of bits) {
    if (bit.leastSlack > furthest) continue;
    const fails = chanceOfFailing(bit, size, sigma);
    if (bit.hasFailed && fails < LEAST_CHANCE) continue;
    if (bit.hasFailed) explained++;
    const chance = bit.hasFailed ? fails : Math.max(1 - fails, LEAST_CHANCE);
    if (chance > 0.999) continue;
    // An unlikely failure gets no discount for repeating, or a path that mostly passes could explain any log.
    const weight = bit.hasFailed && fails < UNLIKELY ? 1 : bit.weight;
    const logChance = weight * (chance === LEAST_CHANCE ? LOG_LEAST_CHANCE : Math.log(chance));
    logAll += logChance;
    logLeast = Math.min(logLeast, logChance);
    if (wrongBits === 0 && tempered(logAll, logLeast) < enough) break;
  }
  if (explained === 0 && logAll === 0) return 0;
  const logLikelihood = tempered(logAll, logLeast);
  const gain = costOfWrongBits(wrongBits) - costOfWrongBits(wrongBits - explained) + logLikelihood;
  if (cause === 'transition') return gain;
  const doubt = Math.min(MOST_GLITCH_DOUBT, (GLITCH_DOUBT * sigma) / largest);
  const moves = cause === 'glitch' ? 1 - doubt : doubt / 2;
  return logSum(gain + Math.log(moves), Math.log1p(-moves));
}

export class SizeFit {
  meanGain = 0;
  private readonly gain: Float64Array;
  /** The points of the grid that are still in the running. */
  private alive: number[];

  constructor(readonly grid: SizeGrid) {
    this.gain = new Float64Array(grid.size.length);
    this.alive = [];
    for (let point = 0; point < grid.size.length; point++) this.alive.push(point);
  }

  /** Returns the gain so far with size and σ integrated out, over the points that have not fallen far behind `needed`. */
  add(evidence: PatternEvidence, needed: number): number {
    const { gain, alive } = this;
    const { prior } = this.grid;
    let kept = 0;
    let peak = Number.NEGATIVE_INFINITY;
    for (const point of alive) {
      gain[point] += patternGain(evidence, this.grid, point, needed - KEPT_BEHIND - gain[point]);
      if (gain[point] < needed - KEPT_BEHIND) continue;
      alive[kept++] = point;
      peak = Math.max(peak, gain[point]);
    }
    alive.length = kept;
    let mass = 0;
    for (const point of alive) {
      if (gain[point] > peak - NEGLIGIBLE) mass += prior[point] * Math.exp(gain[point] - peak);
    }
    this.meanGain = peak + Math.log(mass);
    return this.meanGain;
  }

  /** No size in the running can fail an edge with more slack than this. */
  get reach(): number {
    const { size, sigma } = this.grid;
    let reach = 0;
    for (const point of this.alive) reach = Math.max(reach, size[point] + NOTICED_SIGMAS * sigma[point]);
    return reach;
  }

  /** The likeliest point. */
  get best(): { point: number; size: number; sigma: number; gain: number } {
    const { gain, grid } = this;
    const point = this.alive.reduce((best, other) => (gain[other] > gain[best] ? other : best));
    return { point, size: grid.size[point], sigma: grid.sigma[point], gain: gain[point] };
  }

  /** The size below which this share of the probability lies. */
  quantile(share: number): number {
    const masses = this.masses().sort((a, b) => a.size - b.size);
    let left = share * masses.reduce((sum, { mass }) => sum + mass, 0);
    for (const { size, mass } of masses) {
      left -= mass;
      if (left <= 0) return size;
    }
    return masses[masses.length - 1].size;
  }

  findings(): Required<Pick<TimingFindings, 'sizeNs' | 'sizeRangeNs' | 'sizeCurve' | 'sigmaNs'>> {
    const masses = this.masses();
    const total = masses.reduce((sum, { mass }) => sum + mass, 0);
    const logSigma = masses.reduce((sum, { mass, sigma }) => sum + mass * Math.log(sigma), 0) / total;
    return {
      sizeNs: roundedNs(this.quantile(0.5)),
      sizeRangeNs: [roundedNs(this.quantile(0.025)), roundedNs(this.quantile(0.975))],
      sizeCurve: this.curve(),
      sigmaNs: roundedNs(Math.exp(logSigma)),
    };
  }

  /** Each point's mass is spread over its own step of the grid, and the curve shows only the stretch that has any. */
  private curve(): [number, number][] {
    const masses = this.masses();
    const [low, high] = [this.quantile(0.001), this.quantile(0.999)];
    const margin = Math.max((high - low) / 2, this.grid.largest / 50);
    const from = Math.max(0, low - margin);
    const span = Math.min(this.grid.largest, high + margin) - from;
    const sizes = Array.from(
      { length: CURVE_POINTS + 1 },
      (_, index) => from + (span * index) / CURVE_POINTS,
    );
    const heights = sizes.map((at) =>
      masses.reduce(
        (sum, { size, mass, step }) => sum + (mass / step) * Math.max(0, 1 - Math.abs(at - size) / step),
        0,
      ),
    );
    const peak = Math.max(...heights);
    return sizes.map((at, index) => [roundedNs(at), Number((heights[index] / peak).toFixed(3))]);
  }

  private masses(): { size: number; sigma: number; step: number; mass: number }[] {
    const { size, sigma, step, prior } = this.grid;
    const peak = this.best.gain;
    return this.alive.map((point) => ({
      size: size[point],
      sigma: sigma[point],
      step: step[point],
      mass: prior[point] * Math.exp(this.gain[point] - peak),
    }));
  }
}

const roundedNs = (ticks: number): number => Number(toNs(ticks).toFixed(3));
