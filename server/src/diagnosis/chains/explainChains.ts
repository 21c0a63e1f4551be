/** A broken chain corrupts every pattern, so it is looked for before any logic defect. */

import { classifyByChainTest, guessFromScanPatterns, wholeChain } from '../../defects/chain/classify.ts';
import type { ChainFault } from '../../defects/chain/forces.ts';
import {
  beatsNoise,
  concentrationOf,
  costOf,
  findIntermittent,
  predictsTheRates,
} from '../../defects/chain/intermittent.ts';
import { locateAll, locateEitherWay, type Placement } from '../../defects/chain/locate.ts';
import { findSharedDriver } from '../../defects/chain/sharedDriver.ts';
import { ChainTrial, type Failures } from '../../defects/chain/trial.ts';
import type { ScanChain } from '../../patterns/model.ts';
import type { Scene } from '../evidence/symptoms.ts';
import { explainLogic } from '../explainLogic.ts';
import { type Explanation, isExact } from '../report/findings.ts';
import { defectOf, reportChain } from './chainReport.ts';

/** Without a failing chain test, a chain is suspected when this share of the patterns fail, each in this share of its cells. */
const FAILING_PATTERNS = 0.6;
const FAILING_CELLS = 0.04;
/** And it is blamed when its faults leave at most this share of the failures. */
const LEFT_OVER = 0.1;
const MAX_UNTESTED_CHAINS = 4;
/** An intermittent chain scatters its errors: over this many patterns, and over this share of a scan-out's cycles. */
const SCATTERED_PATTERNS = 8;
const SCATTERED_CELLS = 0.4;
const FEWEST_SCATTERED_BITS = 20;
/** Simulated chain faults stay under 0.8, and most logic defects are above 1. Placing a fault can take seconds. */
const MOST_CONCENTRATED = 0.9;
const FEW_LOGIC_DEFECTS = 2;
/** A chain test with fewer failing bits may match a permanent fault by chance. */
const CONCLUSIVE_BITS = 16;

export function explainChains(scene: Scene): Explanation | undefined {
  if (scene.simulators.every(({ test }) => scene.subject.tests[test].model.chains.length === 0))
    return undefined;
  const trial = new ChainTrial(scene);
  try {
    const flush = trial.failures('chain test');
    return flush.bits.size > 0 ? afterChainTest(scene, trial, flush) : withoutChainTest(scene, trial);
  } finally {
    scene.restore();
  }
}

const chainsBehind = (trial: ChainTrial, { spread }: Failures): ScanChain[] =>
  trial.chains.filter(({ scanOuts }) => scanOuts.some((signal) => spread.has(signal)));

/** Only the shift path can fail a chain test, so it is never put down to logic. */
function afterChainTest(scene: Scene, trial: ChainTrial, flush: Failures): Explanation {
  const unexplainedBits = scene.agreement().unexplained;
  const suspects = chainsBehind(trial, flush);
  const faults = classifyByChainTest(trial, suspects, flush.bits);
  const isPermanent = faults.length > 0 && faults.every(({ intermittent }) => !intermittent);
  if (isPermanent && flush.bits.size >= CONCLUSIVE_BITS)
    return explanationOf(scene, locateAll(trial, faults));

  const single = findIntermittent(trial, suspects, trial.failures('anywhere').bits, flush.bits);
  const isSuperseded = single !== undefined && faults.length === 1 && !isPermanent;
  if (faults.length > 0 && !isSuperseded) {
    const placements = locateAll(trial, faults);
    const cost = costOf(trial, trial.fit(placements.map(([{ fault }]) => fault)));
    if (!single || cost < single.cost) return explanationOf(scene, placements);
  }
  if (single) return explanationOf(scene, [single.placements], single.confidence);
  return { reported: [], tied: [], unexplainedBits, mispredictedBits: 0 };
}

/** The chain test is missing, or passed, as it may with a fault that seldom acts. */
function withoutChainTest(scene: Scene, trial: ChainTrial): Explanation | undefined {
  if (scene.agreement().unexplained < FEWEST_SCATTERED_BITS) return undefined;
  const all = trial.failures('anywhere');
  const suspects = chainsBehind(trial, all);
  const shortest = Math.min(...suspects.map(({ cells }) => cells.length));
  const { patterns } = all;
  const isWidespread =
    all.bits.size >= patterns * Math.max(2, FAILING_CELLS * shortest) &&
    patterns >= FAILING_PATTERNS * trial.recordedPatterns;
  const permanent = isWidespread && !trial.hasChainTest ? fromScanPatterns(trial, suspects) : undefined;
  if (permanent) return explanationOf(scene, permanent);

  const isScattered = [...all.spread.values()].some(
    (cycles) => cycles >= SCATTERED_CELLS * Math.min(shortest, all.bits.size),
  );
  if (!isScattered || patterns < SCATTERED_PATTERNS) return undefined;
  if (concentrationOf(trial, all) > MOST_CONCENTRATED || isFewLogicDefects(scene)) return undefined;
  const single = findIntermittent(trial, suspects, all.bits, new Set());
  if (!single) return undefined;
  const { fault } = single.placements[single.placements.length >> 1];
  if (!beatsNoise(trial, fault, all.bits) || !predictsTheRates(trial, fault, all.bits)) return undefined;
  return explanationOf(scene, [single.placements], single.confidence);
}

/** Nothing but the spread of the failures speaks for an intermittent chain, so an exact explanation is better. */
function isFewLogicDefects(scene: Scene): boolean {
  scene.restore();
  // If so few defects made the log, one site would explain a good share of it.
  if ((scene.suspects[0]?.ceiling ?? 0) * FEW_LOGIC_DEFECTS < scene.cost) return false;
  const logic = explainLogic(scene, FEW_LOGIC_DEFECTS);
  scene.assume([]);
  return isExact(logic);
}

function fromScanPatterns(trial: ChainTrial, suspects: readonly ScanChain[]): Placement[][] | undefined {
  const failing = trial.fit([]).wrong;
  const found: ChainFault[] = [];
  for (let wrong = failing; found.length < MAX_UNTESTED_CHAINS; ) {
    const rest = suspects.filter((chain) => !found.some((fault) => fault.chain === chain));
    let best: Placement | undefined;
    for (const guess of guessFromScanPatterns(trial, rest, found, 3)) {
      best = locateEitherWay(trial, guess, found, (best?.wrong ?? (1 - LEFT_OVER) * wrong) - 1).at(0) ?? best;
      if (best?.wrong === 0) break;
    }
    if (!best) return undefined;
    found.push(best.fault);
    wrong = best.wrong;
    if (wrong <= LEFT_OVER * failing) return locateAll(trial, found.map(wholeChain));
  }
  return undefined;
}

function explanationOf(scene: Scene, placements: readonly Placement[][], confidence = 1): Explanation {
  const best = placements.map(([placement]) => defectOf(placement.fault));
  const broken = placements.map((list) => ({
    chain: list[0].fault.chain,
    positions: list.map(({ fault }) => fault.lowest),
  }));
  const sharedDriver = findSharedDriver(
    scene.circuit,
    scene.subject.tests[scene.simulators[0].test].model,
    broken,
  );
  scene.restore();
  const chains = placements.map((list, index) =>
    reportChain({ scene, others: best.toSpliced(index, 1), sharedDriver, confidence }, list),
  );
  scene.assume(best);
  const { unexplained, mispredicted } = scene.agreement();
  scene.assume([]);
  return {
    reported: chains.map(({ reported }) => reported),
    tied: chains.map(({ defects }) => defects.map((defect) => [defect])),
    unexplainedBits: unexplained,
    mispredictedBits: mispredicted,
  };
}
