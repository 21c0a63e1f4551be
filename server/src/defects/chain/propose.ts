/** Proposes broken chains. */

import { changeBetween } from '../../diagnosis/evidence/change.ts';
import { type Proposal, placeOfInstance } from '../../diagnosis/evidence/hypothesis.ts';
import type { DefectModel, Proposals } from '../../diagnosis/evidence/proposals.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { unsureBetween } from '../../diagnosis/evidence/unsureBits.ts';
import { wrongBits } from '../../diagnosis/posterior.ts';
import { logSequence } from '../../formats/logMath.ts';
import type { ScanChain } from '../../patterns/model.ts';
import type { Counts } from '../../simulation/blocks/blockEvidence.ts';
import { classifyByChainTest, guessFromScanPatterns, wholeChain } from './classify.ts';
import { describeChainFault } from './describe.ts';
import { CHAIN_BEHAVIOURS, type ChainFault, defectOf } from './fault.ts';
import { type PlacedFault, placeIntermittent, placeOverridden } from './intermittent.ts';
import { locateAll, locateEitherWay, type Placement } from './locate.ts';
import { chainsBehind, failsMostPatterns, isScattered, isWidespread } from './spread.ts';
import { type BitSet, ChainTrial, type Failures, shownInChainTest } from './trial.ts';

/** Of chain defects: stuck at one value, on the link or in the cell. The rest are shared among the other behaviours. */
const STUCK_SHARE = 0.15;
const OTHER_SHARE = 0.4 / 9;
const INTERMITTENT_SHARE = 0.2;
/** One wrongly loaded bit makes X of many, which are far from independent. So each counts for little in placing a fault. */
const COST_PER_UNSURE_BIT = 0.02;
const MOST_FOR_UNSURE_BITS = 3;
/** A chain test with fewer failing bits may match a permanent fault by chance. */
const CONCLUSIVE_BITS = 16;
/** A fault that fails this many passing bits, as a share of the wrong ones, matched the chain test by chance. */
const MISPREDICTED_BY_LIKENESS = 0.25;
/** Faults account for failures when they leave at most this share. */
const LEFT_OVER = 0.1;
/** A logic defect that leaves less than this of a log is no chance likeness of a chain's. */
const LEFT_BY_LOGIC = 0.25;
const MAX_UNTESTED_CHAINS = 4;

/** A chain that shows in less than this share of the chain test's failures is not their only cause. */
const ONLY_CAUSE = 1 / 3;

export const chainModel: DefectModel = {
  effort: 'plain',
  usesSuspects: false,
  propose: (symptoms, proposals) => addAll(symptoms, symptoms.once(singleFaults), proposals),
  proposeTogether(symptoms): Proposal[] {
    const together = symptoms.once(jointFaults);
    // The bits at X are those of all the faults, and are paid for once.
    const proposals = together.map((fault) => proposalOf(symptoms, fault, fault.placements[0]));
    const unsureCost = (proposals[0]?.change.unsureCost ?? 0) / Math.max(1, together.length);
    return proposals.map((one) => ({ ...one, logPrior: one.logPrior - one.change.unsureCost + unsureCost }));
  },
};

/** A fault that seldom acts may pass the chain test. Placing one is dear. */
export const faintChainModel: DefectModel = {
  effort: 'last-resort',
  usesSuspects: false,
  propose(symptoms, proposals): void {
    const { counts, evidence } = symptoms;
    const left = wrongBits(proposals.best?.misfit ?? counts);
    const isAlone = counts.unexplained === evidence.posterior.failingBits;
    if (!isAlone || left < LEFT_BY_LOGIC * counts.unexplained) return;
    const trial = new ChainTrial(symptoms);
    const all = trial.failures('anywhere');
    if (trial.failures('chain test').bits.size > 0 || !isScattered(trial, all)) return;
    addAll(symptoms, placeIntermittent(trial, chainsBehind(trial, all), new Set()), proposals);
  },
};

function addAll(symptoms: Symptoms, faults: readonly PlacedFault[], proposals: Proposals): void {
  for (const fault of faults) {
    for (const placement of fault.placements) proposals.add(proposalOf(symptoms, fault, placement));
  }
}

const chainTestOf = (symptoms: Symptoms): Failures => new ChainTrial(symptoms).failures('chain test');

/** The chains that show in more than this many of the chain test's wrong bits. */
function chainsShownIn(trial: ChainTrial, bits: number): ScanChain[] {
  const shown = trial.symptoms.once(shownInChainTest);
  return trial.chains.filter(({ name }) => (shown.get(name)?.wrong ?? 0) > bits);
}

/** One fault for each broken chain, not yet placed. */
function brokenChains(symptoms: Symptoms): ChainFault[] {
  const trial = new ChainTrial(symptoms);
  const { bits } = symptoms.once(chainTestOf);
  if (bits.size > 0) return classifyByChainTest(trial, chainsShownIn(trial, 0), bits);
  if (trial.chains.length === 0 || !failsMostPatterns(trial) || trial.hasChainTest) return [];
  const all = trial.failures('anywhere');
  return isWidespread(trial, all) ? fromScanPatterns(trial, chainsBehind(trial, all)) : [];
}

/** Faults that could each be the only one. */
function singleFaults(symptoms: Symptoms): PlacedFault[] {
  const trial = new ChainTrial(symptoms);
  if (trial.chains.length === 0) return [];
  const { bits } = symptoms.once(chainTestOf);
  return bits.size > 0 ? afterChainTest(trial, bits) : withoutChainTest(trial);
}

/** Faults in several chains, each placed among the others. */
function jointFaults(symptoms: Symptoms): PlacedFault[] {
  const faults = symptoms.once(brokenChains);
  return faults.length > 1 ? placeAll(new ChainTrial(symptoms), faults) : [];
}

/** What X a permanent fault leaves is only where the simulation of a chain's ends is unsure, and is no evidence. */
function placeAll(trial: ChainTrial, faults: readonly ChainFault[]): PlacedFault[] {
  return locateAll(trial, faults).map((placements): PlacedFault => {
    const { unsureFailed, unsurePassed } = unsureBetween(trial.symptoms.counts, placements[0].counts);
    const erratic = faults.filter(({ intermittent }) => intermittent).length;
    const logChance = placements[0].fault.intermittent
      ? logSequence(unsureFailed, unsurePassed, 1, 1) / erratic
      : 0;
    return { placements, logChance };
  });
}

function afterChainTest(trial: ChainTrial, failing: BitSet): PlacedFault[] {
  const suspects = chainsShownIn(trial, ONLY_CAUSE * failing.size);
  if (suspects.length === 0) return [];
  const faults = trial.symptoms.once(brokenChains);
  const isPermanent = faults.length > 0 && faults.every(({ intermittent }) => !intermittent);
  const placed = isPermanent && faults.length === 1 ? placeAll(trial, faults) : [];
  const isConclusive = failing.size >= CONCLUSIVE_BITS;
  const shorted = isPermanent && isConclusive ? shortedCells(trial, placed) : [];
  const mostMispredicted = MISPREDICTED_BY_LIKENESS * wrongBits(trial.symptoms.counts);
  const isLikeness =
    placed.length > 0 &&
    [...placed, ...shorted].every(({ placements }) => placements[0].counts.mispredicted > mostMispredicted);
  if (isPermanent && isConclusive && !isLikeness) return [...placed, ...shorted];
  const garbled =
    isConclusive || failsMostPatterns(trial)
      ? suspects.map((chain): ChainFault => ({ chain, behaviour: 'garbled', lowest: 0, highest: 0 }))
      : [];
  return [
    ...placed,
    ...shorted,
    ...placeIntermittent(trial, suspects, failing),
    ...placeOverridden(trial, garbled, wrongBits(trial.symptoms.counts) / 2),
  ];
}

/** A cell that is shorted to a resting net looks stuck while the chains shift, but not in captures. */
function shortedCells(trial: ChainTrial, placed: readonly PlacedFault[]): PlacedFault[] {
  const best = placed[0]?.placements[0];
  if (!best || best.wrong === 0 || !best.fault.behaviour.startsWith('stuck')) return [];
  return placeOverridden(trial, [{ ...best.fault, inCell: false, isCellUnsure: true }], best.wrong - 1);
}

/** The chain test is missing, or has nothing left to explain. */
function withoutChainTest(trial: ChainTrial): PlacedFault[] {
  if (!failsMostPatterns(trial)) return [];
  const faults = trial.symptoms.once(brokenChains);
  if (faults.length === 0) return behindKnownFaults(trial);
  return faults.length === 1 ? placeAll(trial, faults) : [];
}

/** A second defect in a broken chain shows in no chain test, but only in what the cells between the two are loaded with. */
function behindKnownFaults(trial: ChainTrial): PlacedFault[] {
  const { defects, counts } = trial.symptoms;
  const broken = trial.chains.filter(({ name }) =>
    defects.some((defect) => defect.kind === 'chain' && defect.chain === name),
  );
  return broken.flatMap((chain) =>
    CHAIN_BEHAVIOURS.flatMap((behaviour): PlacedFault[] => {
      const placements = locateEitherWay(
        trial,
        wholeChain({ chain, behaviour, lowest: 0, highest: 0 }),
        [],
        wrongBits(counts) / 2,
      );
      return placements.length > 0 ? [{ placements, logChance: 0 }] : [];
    }),
  );
}

function fromScanPatterns(trial: ChainTrial, suspects: readonly ScanChain[]): ChainFault[] {
  const failing = wrongBits(trial.symptoms.counts);
  const found: ChainFault[] = [];
  for (let wrong = failing; found.length < MAX_UNTESTED_CHAINS && wrong > LEFT_OVER * failing; ) {
    const rest = suspects.filter((chain) => !found.some((fault) => fault.chain === chain));
    let best: Placement | undefined;
    for (const guess of guessFromScanPatterns(trial, rest, found, 3)) {
      best = locateEitherWay(trial, guess, found, (best?.wrong ?? (1 - LEFT_OVER) * wrong) - 1).at(0) ?? best;
      if (best?.wrong === 0) break;
    }
    if (!best) break;
    found.push(best.fault);
    wrong = best.wrong;
  }
  return found.map(wholeChain);
}

function proposalOf(
  symptoms: Symptoms,
  { placements, logChance }: PlacedFault,
  { fault, counts, wrong }: Placement,
): Proposal {
  const { circuit, priors, evidence } = symptoms;
  const { chain, behaviour, intermittent } = fault;
  const cells = evidence.tests[0].model.chains.reduce((sum, other) => sum + other.cells.length, 0);
  const share =
    (behaviour.startsWith('stuck') && !fault.isCellUnsure ? STUCK_SHARE : OTHER_SHARE) *
    (intermittent ? INTERMITTENT_SHARE : 1 - INTERMITTENT_SHARE);
  const unsure = (one: Counts): number => one.unsureFailed + one.unsurePassed;
  const furtherUnsure = unsure(counts) - Math.min(...placements.map((placement) => unsure(placement.counts)));
  const forUnsure = logChance < 0 ? Math.min(MOST_FOR_UNSURE_BITS, COST_PER_UNSURE_BIT * furtherUnsure) : 0;
  const change = changeBetween(symptoms.counts, counts);
  // The link from scan-in belongs to the last cell.
  const cell = Math.min(fault.lowest, chain.cells.length - 1);
  return {
    defect: defectOf(fault),
    kind: 'chain',
    place: placeOfInstance(circuit.states.instance[chain.cells[cell]]),
    scanCell: { chain, cell },
    change,
    logPrior:
      priors.kind('chain') + Math.log(share / Math.max(1, cells)) + logChance - forUnsure + change.unsureCost,
    tie: `${chain.name} ${behaviour} ${wrong} ${intermittent !== undefined}`,
    describe: () => describeChainFault(symptoms, fault, cell),
  };
}
