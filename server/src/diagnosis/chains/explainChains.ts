/** A broken chain corrupts every pattern, so it is looked for before any logic defect. */
import type { ScanChain } from '../../patterns/model.ts';
import type { ChainFault } from '../../simulation/chainForces.ts';
import type { Explanation } from '../explanation.ts';
import type { Scene } from '../scene.ts';
import { defectOf, reportChain } from './chainReport.ts';
import { ChainTrial } from './chainTrial.ts';
import { classifyByChainTest, guessFromScanPatterns, guessIntermittent, wholeChain } from './classify.ts';
import { locateAll, locateEitherWay, type Placement } from './locate.ts';
import { findSharedDriver } from './sharedDriver.ts';

export interface ChainExplanation extends Explanation {
  /** Nothing but the spread of the failures speaks for it, so a good logic explanation is better. */
  readonly isTentative: boolean;
}

/** Without a failing chain test, a chain is suspected when this share of the patterns fail, each in this share of its cells. */
const FAILING_PATTERNS = 0.6;
const FAILING_CELLS = 0.04;
/** And it is blamed when its faults leave at most this share of the failures. */
const LEFT_OVER = 0.1;
const MAX_UNTESTED_CHAINS = 4;

export function explainChains(scene: Scene): ChainExplanation | undefined {
  if (scene.simulators.every(({ test }) => scene.subject.tests[test].model.chains.length === 0))
    return undefined;
  const trial = new ChainTrial(scene);
  const failingBits = scene.agreement().unexplained;
  const behind = (signals: ReadonlySet<number>): ScanChain[] =>
    trial.chains.filter(({ scanOuts }) => scanOuts.some((signal) => signals.has(signal)));
  try {
    const flush = trial.wrongBits([], 'chain test');
    if (flush.bits.size > 0) {
      const faults = classifyByChainTest(trial, behind(flush.signals), flush.bits);
      // Only the shift path can fail a chain test, so it is never put down to logic.
      const unexplained = {
        reported: [],
        tied: [],
        unexplainedBits: failingBits,
        mispredictedBits: 0,
        isTentative: false,
      };
      return faults.length > 0 ? explanationOf(scene, locateAll(trial, faults), false) : unexplained;
    }
    const mostPatterns = FAILING_PATTERNS * recordedPatterns(scene);
    if (scene.wrongPatterns < mostPatterns || trial.hasChainTest) return undefined;
    const all = trial.wrongBits([], 'anywhere');
    const suspects = behind(all.signals);
    const shortest = Math.min(...suspects.map(({ cells }) => cells.length));
    const isWidespread =
      all.lanes >= mostPatterns && all.bits.size >= all.lanes * Math.max(2, FAILING_CELLS * shortest);
    if (!isWidespread) return undefined;
    const placements = fromScanPatterns(trial, suspects);
    if (placements) return explanationOf(scene, placements, false);
    const intermittent = guessIntermittent(trial, suspects, all.bits);
    const placed = intermittent ? locateEitherWay(trial, intermittent, [], LEFT_OVER * all.bits.size) : [];
    return placed.length > 0 ? explanationOf(scene, [placed], true) : undefined;
  } finally {
    scene.restore();
  }
}

function recordedPatterns({ evidence }: Scene): number {
  let count = 0;
  for (const block of evidence) {
    const { lanes, compares } = block.simulator.block;
    const probes = [0, 0.25, 0.5, 0.75].map((share) => Math.floor(share * compares.count));
    for (let lane = 0; lane < lanes && compares.count > 0; lane++) {
      if (probes.some((compare) => block.outcome(compare, lane) !== 'unknown')) count++;
    }
  }
  return count;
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

function explanationOf(
  scene: Scene,
  placements: readonly Placement[][],
  isTentative: boolean,
): ChainExplanation {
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
    reportChain({ scene, others: best.toSpliced(index, 1), sharedDriver }, list),
  );
  scene.assume(best);
  const { unexplained, mispredicted } = scene.agreement();
  scene.assume([]);
  return {
    reported: chains.map(({ reported }) => reported),
    tied: chains.map(({ defects }) => defects.map((defect) => [defect])),
    unexplainedBits: unexplained,
    mispredictedBits: mispredicted,
    isTentative,
  };
}
