/**
 * A chain that fails only now and then, or passes on garbage. Its chain test may show too few errors to tell which
 * chain it is, or how it fails, so the likeliest faults are each placed, with X for the bits that they may corrupt.
 */

import { logSometimes } from '../../diagnosis/evidence/priors.ts';
import { unsureBetween } from '../../diagnosis/evidence/unsureBits.ts';
import { wrongBits } from '../../diagnosis/posterior.ts';
import { logSequence } from '../../formats/logMath.ts';
import type { ScanChain } from '../../patterns/model.ts';
import { MOST_ACTIVE, shared, signaturesOf, wholeChain } from './classify.ts';
import type { ChainFault } from './fault.ts';
import { locate, locateEitherWay, type Placement, SLACK } from './locate.ts';
import type { BitSet, ChainTrial } from './trial.ts';

/** One fault, at each position that fits. */
export interface PlacedFault {
  readonly placements: readonly Placement[];
  /** Of what the tester saw where the fault leaves X, at the best position. */
  readonly logChance: number;
}

const MAX_RIVALS = 8;
/** A chain test in which a fault could fail this many bits measures how often it acts. */
const ENOUGH_CHANCES = 50;

export function placeIntermittent(
  trial: ChainTrial,
  suspects: readonly ScanChain[],
  inChainTest: BitSet,
): PlacedFault[] {
  const failing = trial.failures('anywhere').bits;
  let limit = failing.size / 2;
  return likeliestFaults(trial, suspects, failing).flatMap((fault): PlacedFault[] => {
    const found = locate(trial, fault, [], limit);
    if (found.length === 0) return [];
    limit = Math.min(limit, found[0].wrong + SLACK);
    const tightest = found
      .filter(({ wrong }) => wrong === found[0].wrong)
      .reduce((a, b) => (b.counts.unsurePassed < a.counts.unsurePassed ? b : a));
    const permanent = { ...tightest.fault, intermittent: undefined };
    const predicted = trial.bitsFailedBy(permanent, failing, 'anywhere');
    const tested = trial.bitsFailedBy(permanent, inChainTest, 'chain test');
    const chances = tested.size >= ENOUGH_CHANCES ? tested : predicted;
    const intermittent = {
      activity: Math.min(MOST_ACTIVE, (shared(chances, failing) + 0.5) / (chances.size + 1)),
    };

    // The bits that a permanent fault would fail do so at one rate, and the rest of those at X at another.
    const { unsureFailed, unsurePassed } = unsureBetween(trial.symptoms.counts, tightest.counts);
    const hits = Math.min(unsureFailed, shared(predicted, failing));
    const misses = Math.min(unsurePassed, predicted.size - hits);
    return [
      {
        placements: found.map((one) => ({ ...one, fault: { ...one.fault, intermittent } })),
        logChance:
          logSequence(hits, misses, 1, 1) + logSequence(unsureFailed - hits, unsurePassed - misses, 1, 1),
      },
    ];
  });
}

/** Each of these faults, whose X stands for data that has nothing to do with the chain's. */
export function placeOverridden(
  trial: ChainTrial,
  faults: readonly ChainFault[],
  mostWrong: number,
): PlacedFault[] {
  let limit = mostWrong;
  return faults.flatMap((fault): PlacedFault[] => {
    const placements = (fault.isCellUnsure ? locate : locateEitherWay)(trial, wholeChain(fault), [], limit);
    if (placements.length === 0) return [];
    limit = Math.min(limit, placements[0].wrong + SLACK);
    const { unsureFailed, unsurePassed } = unsureBetween(trial.symptoms.counts, placements[0].counts);
    return [{ placements, logChance: logSequence(unsureFailed, unsurePassed, 1, 1) }];
  });
}

/** Those that could cause most of the failures; among them, those whose unloaded errors match the log best. */
function likeliestFaults(trial: ChainTrial, suspects: readonly ScanChain[], failing: BitSet): ChainFault[] {
  const matchOf = (predicted: BitSet): number => {
    const hits = shared(failing, predicted);
    return (
      logSometimes(hits, predicted.size) + logSometimes(failing.size - hits, trial.knownBits - predicted.size)
    );
  };
  return signaturesOf(trial, suspects, failing, 'anywhere')
    .map(({ fault, bits }) => {
      const anywhere = wholeChain({ ...fault, intermittent: { activity: 0 } });
      return { fault: anywhere, wrong: wrongBits(trial.fit([anywhere])), match: matchOf(bits) };
    })
    .sort((a, b) => a.wrong - b.wrong || b.match - a.match)
    .slice(0, MAX_RIVALS)
    .map(({ fault }) => fault);
}
