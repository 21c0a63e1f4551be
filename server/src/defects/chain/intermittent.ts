/**
 * A chain that fails only now and then. Its chain test may show too few errors to tell which chain it is, or how it
 * fails, so the likeliest faults are each placed, and weighed on the whole log.
 */

import { logChoose, logFactorial, logSometimes } from '../../diagnosis/evidence/priors.ts';
import { noiseCost } from '../../diagnosis/noise.ts';
import type { ScanChain } from '../../patterns/model.ts';
import { MOST_ACTIVE, shared, signaturesOf, wholeChain } from './classify.ts';
import type { ChainFault } from './forces.ts';
import { locate, type Placement, SLACK } from './locate.ts';
import { type BitSet, type ChainTrial, type Failures, type Fit, tally } from './trial.ts';

export interface IntermittentChain {
  readonly placements: Placement[];
  readonly cost: number;
  /** The chance that the fault is near these positions, and not where a rival chain or behaviour would put it. */
  readonly confidence: number;
}

const MAX_RIVALS = 8;
/** One wrongly loaded bit may fail many, so bits are not independent, and a difference in cost counts for less. */
const TEMPER = 0.3;
/** A chain test in which a fault could fail this many bits measures how often it acts. */
const ENOUGH_CHANCES = 50;
/** In nats: about what the choice of a behaviour and a place is worth. */
const BETTER_THAN_NOISE = 10;
const SAMPLE_DIES = 8;
/** How often a cell that failed in no sample die is taken to have failed. */
const UNSEEN = 0.5;

/** Minus the log likelihood of the log: the bits at X fail at some rate, and any other mismatch is noise. */
export function costOf(trial: ChainTrial, { wrong, unsureFailed, unsurePassed }: Fit): number {
  return noiseCost(trial.knownBits, wrong) - logSometimes(unsureFailed, unsureFailed + unsurePassed);
}

/** The log likelihood of the log, if the `predicted` bits fail at one rate and all others at another. */
function matchOf(trial: ChainTrial, predicted: BitSet, failing: BitSet): number {
  const hits = shared(failing, predicted);
  return (
    logSometimes(hits, predicted.size) + logSometimes(failing.size - hits, trial.knownBits - predicted.size)
  );
}

/** Near scan-in, a fault makes X of almost every bit. Random failures fit that, but favour no bit that it would fail. */
export function beatsNoise(trial: ChainTrial, fault: ChainFault, failing: BitSet): boolean {
  const predicted = trial.bitsFailedBy({ ...fault, intermittent: undefined }, failing, 'anywhere');
  return matchOf(trial, predicted, failing) > logSometimes(failing.size, trial.knownBits) + BETTER_THAN_NOISE;
}

/**
 * Whether the cells fail about as often as they do in simulations of the fault. X fits any log, so this is what
 * rules out logic defects: their failures are better described by giving each cell a rate of its own.
 */
export function predictsTheRates(trial: ChainTrial, fault: ChainFault, failing: BitSet): boolean {
  const observed = countsByCell(trial, failing);
  const simulated = new Map<number, number>();
  const cells = cellsOf(trial, observed);
  let total = UNSEEN * cells;
  for (let seed = 1; seed <= SAMPLE_DIES; seed++) {
    const intermittent = { activity: fault.intermittent?.activity ?? 1, seed };
    for (const bit of trial.bitsFailedBy({ ...fault, intermittent }, failing, 'anywhere')) {
      tally(simulated, trial.compareOf(bit));
      total++;
    }
  }
  // Both are log probabilities of how the failing bits are shared out among the cells.
  let asSimulated = 0;
  for (const [cell, count] of observed)
    asSimulated += count * Math.log(((simulated.get(cell) ?? 0) + UNSEEN) / total);
  return asSimulated > withOwnRates(observed, failing.size, cells);
}

/**
 * By how much, in nats a bit, rates of their own describe the failing cells better than one rate for each scan-out.
 * Logic defects fail the same cells again and again.
 */
export function concentrationOf(trial: ChainTrial, { bits, byScanOut }: Failures): number {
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

export function findIntermittent(
  trial: ChainTrial,
  suspects: readonly ScanChain[],
  failing: BitSet,
  inChainTest: BitSet,
): IntermittentChain | undefined {
  const rivals: Omit<IntermittentChain, 'confidence'>[] = [];
  let limit = failing.size / 2;
  for (const fault of likeliestFaults(trial, suspects, failing)) {
    const placements = locate(trial, fault, [], limit);
    if (placements.length === 0) continue;
    limit = Math.min(limit, placements[0].wrong + SLACK);
    rivals.push({ placements, cost: Math.min(...placements.map((fit) => costOf(trial, fit))) });
  }
  const best = rivals.sort((a, b) => a.cost - b.cost).at(0);
  if (!best) return undefined;

  const weight = (of: typeof rivals): number =>
    of.reduce((sum, { cost }) => sum + Math.exp(TEMPER * (best.cost - cost)), 0);
  const { fault } = best.placements[0];
  const positions = new Set(best.placements.map((placement) => placement.fault.lowest));
  const agreeing = rivals.filter(({ placements }) =>
    placements.some((other) => other.fault.chain === fault.chain && positions.has(other.fault.lowest)),
  );
  const intermittent = { activity: activityOf(trial, fault, failing, inChainTest) };
  return {
    placements: best.placements.map((one) => ({ ...one, fault: { ...one.fault, intermittent } })),
    cost: best.cost,
    confidence: weight(agreeing) / weight(rivals),
  };
}

/** Those that could cause most of the failures; among them, those whose unloaded errors match the log best. */
function likeliestFaults(trial: ChainTrial, suspects: readonly ScanChain[], failing: BitSet): ChainFault[] {
  return signaturesOf(trial, suspects, failing, 'anywhere')
    .map(({ fault, bits }) => {
      const anywhere = wholeChain({ ...fault, intermittent: { activity: 0 } });
      return {
        fault: anywhere,
        wrong: trial.fit([anywhere]).wrong,
        match: matchOf(trial, bits, failing),
      };
    })
    .sort((a, b) => a.wrong - b.wrong || b.match - a.match)
    .slice(0, MAX_RIVALS)
    .map(({ fault }) => fault);
}

/** The share that did fail of the bits that a permanent fault would. */
function activityOf(trial: ChainTrial, fault: ChainFault, failing: BitSet, inChainTest: BitSet): number {
  const permanent = { ...fault, intermittent: undefined };
  const tested = trial.bitsFailedBy(permanent, inChainTest, 'chain test');
  const chances = tested.size >= ENOUGH_CHANCES ? tested : trial.bitsFailedBy(permanent, failing, 'anywhere');
  return Math.min(MOST_ACTIVE, (shared(chances, failing) + 0.5) / (chances.size + 1));
}
