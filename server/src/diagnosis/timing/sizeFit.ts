/** The likelihood of a log over a grid of defect sizes and spreads σ, built up pattern by pattern. Sizes are ticks. */
import { toNs } from '../../formats/sdf/entries.ts';
import type { TimingFindings } from '../../protocol/report.ts';
import type { Exposure } from '../../simulation/timing/lateEdge.ts';
import { logSum } from '../priors.ts';
import { COST_PER_BIT, COST_PER_PATTERN } from '../scene.ts';
import { chanceWrong, eitherWrong } from './captureOdds.ts';

export interface ExposedBit {
  readonly hasFailed: boolean;
  /** More than one under compaction. */
  readonly exposures: Exposure[];
  /** To take off every slack. */
  readonly spent: number;
  /** Below 1 when an earlier pattern has shown the same path doing the same. */
  weight: number;
}

/** What one pattern says about one suspect. */
export interface PatternEvidence {
  readonly bits: readonly ExposedBit[];
  /** The pattern's bits that are wrong without the suspect. */
  readonly wrongBits: number;
  /** The chance that the suspect's site moves at all. It is below 1 where only a glitch would move it. */
  readonly activation: number;
}

export interface SizeGrid {
  readonly size: Float64Array;
  readonly sigma: Float64Array;
  /** Sums to 1. */
  readonly prior: Float64Array;
  readonly largest: number;
}

const env = (name: string, value: number): number => Number(process.env[name] ?? value);
/** As shares of the largest size: from a die that all but matches its SDF to one far from it. */
const SIGMA_SHARES = [0.003, 0.0075, 0.019, 0.047];
const MAX_STEPS = 400;
const MIN_STEPS = 60;
/** No outcome is less likely than this, and a failure that would be is left unexplained. */
export const LEAST_CHANCE = 0.002;
/** The bits of one pattern share most of their path, so only its most surprising bit counts in full. */
const FURTHER_BITS = env('FB', 0.3);
const CURVE_POINTS = 120;

export function sizeGrid(largest: number, givenSigma?: number): SizeGrid {
  const sigmas = givenSigma === undefined ? SIGMA_SHARES.map((share) => share * largest) : [givenSigma];
  const points = sigmas.flatMap((sigma) => {
    const steps = Math.max(MIN_STEPS, Math.min(MAX_STEPS, Math.ceil(largest / sigma)));
    return Array.from({ length: steps }, (_, step) => ({
      size: ((step + 0.5) * largest) / steps,
      sigma,
      prior: 1 / (steps * sigmas.length),
    }));
  });
  const column = (key: 'size' | 'sigma' | 'prior'): Float64Array =>
    Float64Array.from(points, (point) => point[key]);
  return { size: column('size'), sigma: column('sigma'), prior: column('prior'), largest };
}

export const costOfWrongBits = (count: number): number =>
  count > 0 ? COST_PER_PATTERN + COST_PER_BIT * count : 0;

export function chanceOfFailing({ exposures, spent }: ExposedBit, size: number, sigma: number): number {
  let chance = 0;
  for (const { slacks } of exposures) chance = eitherWrong(chance, chanceWrong(slacks, size + spent, sigma));
  return chance;
}

/** The log likelihood of one pattern's outcome with the suspect, over that without it. */
export function patternGain(
  { bits, wrongBits, activation }: PatternEvidence,
  size: number,
  sigma: number,
): number {
  let explained = 0;
  let logLeast = 0;
  let logAll = 0;
  for (const bit of bits) {
    const fails = chanceOfFailing(bit, size, sigma);
    if (bit.hasFailed && fails < LEAST_CHANCE) continue;
    if (bit.hasFailed) explained++;
    const chance = bit.hasFailed ? fails : Math.max(1 - fails, LEAST_CHANCE);
    if (chance > 0.9999) continue;
    const logChance = bit.weight * Math.log(chance);
    logAll += logChance;
    logLeast = Math.min(logLeast, logChance);
  }
  if (explained === 0 && logAll === 0) return 0;
  const logLikelihood = FURTHER_BITS * logAll + (1 - FURTHER_BITS) * logLeast;
  const gain = costOfWrongBits(wrongBits) - costOfWrongBits(wrongBits - explained) + logLikelihood;
  return activation === 1 ? gain : logSum(gain + Math.log(activation), Math.log1p(-activation));
}

export class SizeFit {
  private readonly gain: Float64Array;
  /** The points of the grid that are still in the running. */
  private alive: number[];

  constructor(readonly grid: SizeGrid) {
    this.gain = new Float64Array(grid.size.length);
    this.alive = Array.from(grid.size.keys());
  }

  /** Drops the points whose gain is then below `needed`, and returns whether any are left. */
  add(evidence: PatternEvidence, needed: number): boolean {
    const { gain, alive } = this;
    const { size, sigma } = this.grid;
    let kept = 0;
    for (const point of alive) {
      gain[point] += patternGain(evidence, size[point], sigma[point]);
      if (gain[point] >= needed) alive[kept++] = point;
    }
    alive.length = kept;
    return kept > 0;
  }

  /** The likeliest point. */
  get best(): { size: number; sigma: number; gain: number } {
    const { gain, grid } = this;
    const point = this.alive.reduce((best, other) => (gain[other] > gain[best] ? other : best));
    return { size: grid.size[point], sigma: grid.sigma[point], gain: gain[point] };
  }

  /** The gain with size and σ integrated out. */
  get meanGain(): number {
    return this.best.gain + Math.log(this.masses().reduce((sum, { mass }) => sum + mass, 0));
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
    const levels = new Set(this.grid.sigma).size;
    const stepOf = (prior: number): number => prior * levels * this.grid.largest;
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
        (sum, { size, mass, prior }) =>
          sum + (mass / prior) * Math.max(0, 1 - Math.abs(at - size) / stepOf(prior)),
        0,
      ),
    );
    const peak = Math.max(...heights);
    return sizes.map((at, index) => [roundedNs(at), Number((heights[index] / peak).toFixed(3))]);
  }

  private masses(): { size: number; sigma: number; prior: number; mass: number }[] {
    const { size, sigma, prior } = this.grid;
    const peak = this.best.gain;
    return this.alive.map((point) => ({
      size: size[point],
      sigma: sigma[point],
      prior: prior[point],
      mass: prior[point] * Math.exp(this.gain[point] - peak),
    }));
  }
}

const roundedNs = (ticks: number): number => Number(toNs(ticks).toFixed(3));
