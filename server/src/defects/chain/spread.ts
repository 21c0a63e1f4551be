/** Whether failures lie as a broken chain leaves them. Without a failing chain test, only then is one looked for. */

import { logChoose, logFactorial } from '../../formats/logMath.ts';
import type { ScanChain } from '../../patterns/model.ts';
import { type BitSet, type ChainTrial, type Failures, tally } from './trial.ts';

/** A permanent fault fails this share of the patterns, each in this share of its cells. */
const FAILING_PATTERNS = 0.6;
const FAILING_CELLS = 0.04;
/** An intermittent one scatters its errors: over this many patterns, and over this share of a scan-out's cycles. */
const SCATTERED_PATTERNS = 8;
const SCATTERED_CELLS = 0.4;
const FEWEST_SCATTERED_BITS = 20;
/** Simulated chain faults stay under 0.8, and most logic defects are above 1. Placing a fault can take seconds. */
const MOST_CONCENTRATED = 0.9;

export const chainsBehind = (trial: ChainTrial, { spread }: Failures): ScanChain[] =>
  trial.chains.filter(({ scanOuts }) => scanOuts.some((signal) => spread.has(signal)));

const shortestOf = (chains: readonly ScanChain[]): number =>
  Math.min(...chains.map(({ cells }) => cells.length));

export const failsMostPatterns = (trial: ChainTrial): boolean =>
  trial.symptoms.counts.wrongLanes >= FAILING_PATTERNS * trial.recordedPatterns;

export function isWidespread(trial: ChainTrial, failures: Failures): boolean {
  const perPattern = Math.max(2, FAILING_CELLS * shortestOf(chainsBehind(trial, failures)));
  return failures.bits.size >= failures.patterns * perPattern;
}

export function isScattered(trial: ChainTrial, failures: Failures): boolean {
  const { bits, patterns, spread } = failures;
  if (bits.size < FEWEST_SCATTERED_BITS || patterns < SCATTERED_PATTERNS) return false;
  const cells = SCATTERED_CELLS * Math.min(shortestOf(chainsBehind(trial, failures)), bits.size);
  return (
    [...spread.values()].some((cycles) => cycles >= cells) &&
    concentrationOf(trial, failures) <= MOST_CONCENTRATED
  );
}

/**
 * By how much, in nats a bit, rates of their own describe the failing cells better than one rate for each scan-out.
 * Logic defects fail the same cells again and again.
 */
function concentrationOf(trial: ChainTrial, { bits, byScanOut }: Failures): number {
  const observed = countsByCell(trial, bits);
  const cells = cellsOf(trial, observed);
  const cellsEach = cells / trial.scanOuts;
  let evenly = -byScanOut.size * Math.log(trial.scanOuts);
  for (const count of byScanOut.values()) evenly += count * Math.log(count / bits.size / cellsEach);
  return (withOwnRates(observed, bits.size, cells) - evenly) / bits.size;
}

function countsByCell(trial: ChainTrial, failing: BitSet): Map<number, number> {
  const counts = new Map<number, number>();
  for (const bit of failing) tally(counts, trial.compareOf(bit));
  return counts;
}

const cellsOf = (trial: ChainTrial, observed: ReadonlyMap<number, number>): number =>
  Math.max(observed.size, Math.ceil(trial.knownBits / trial.recordedPatterns));

/** The log probability of these counts when any set of cells may fail, at any rates. */
function withOwnRates(observed: ReadonlyMap<number, number>, bits: number, cells: number): number {
  let sum = -logChoose(cells, observed.size) - logChoose(bits - 1, observed.size - 1) - logFactorial(bits);
  for (const count of observed.values()) sum += logFactorial(count);
  return sum;
}
