/** Proposes defects that act while the chains shift. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import { changeBetween, NO_CHANGE } from '../../diagnosis/evidence/change.ts';
import type { DieEvidence } from '../../diagnosis/evidence/dieEvidence.ts';
import { type Hypothesis, placeOfInstance } from '../../diagnosis/evidence/hypothesis.ts';
import type { DefectModel, LeftByPlain, Proposals } from '../../diagnosis/evidence/proposals.ts';
import { shiftRolesOf } from '../../diagnosis/evidence/shiftRoles.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { logChanceOf, unsureBetween } from '../../diagnosis/evidence/unsureBits.ts';
import { wrongBits } from '../../diagnosis/posterior.ts';
import { logSequence } from '../../formats/logMath.ts';
import { hasLane } from '../../simulation/blocks/lanes.ts';
import type { LaneAddress, SimulatedTest } from '../../simulation/blocks/simulatedTest.ts';
import { cycleKernelOf } from '../../simulation/cycles/cycleKernel.ts';
import type { ControlDefect, Site } from '../../simulation/defect.ts';
import { failsMostPatterns, isWidespread } from '../chain/spread.ts';
import { ChainTrial } from '../chain/trial.ts';
import { breakingCandidates, FEWEST_BITS, quietCandidates, slowEnables } from './candidates.ts';
import { describeControl } from './describe.ts';
import { fitToChainTest } from './feeds.ts';
import { type Candidates, Narrowing } from './narrow.ts';
import { netsInDoubt } from './powerUp/doubt.ts';
import { cellsFedBy, feedsOnly, scanCellsOf } from './shiftPath.ts';
import type { Tried } from './trial.ts';

/** So many cells on each side of a broken chain's place have their own pins tried. */
const NEAR_CELLS = 2;
const FAR_CELLS = 20;
/** Of the bits that it explains: a well placed fault fails fewer passing bits than this. */
const WELL_PLACED = 0.05;
/** A broken chain that leaves this share of a log wrong, over so many scan patterns, is the only one. */
const LEFT_BY_NOISE = 0.02;
const TELLING_PATTERNS = 4;
/** Of the sets of defects that give the same outputs, so many are weighed. */
const MAX_SETS = 4;
/** A logic defect that leaves less than this of a log is no chance likeness of a control defect. */
const LEFT_BY_LOGIC = 0.1;
/** The same for one that fails no passing bit, and may be the stronger of two. */
const LEFT_BY_CLEAN_LOGIC = 0.6;
/** The strongest of a few logic defects leaves less than this. */
const LEFT_BY_ONE_OF_FEW = 0.7;
/** In multiples of what one site costs. A defect that costs more fails no passing bit only because it chooses not to. */
const FEW_CHOICES = 2.5;
/** A slow enable spoils nearly every two-pulse pattern. */
const FAILING_PATTERNS = 0.4;

/** By die and model. Trees are searched once, on the whole log; beside other defects the same few are weighed again. */
const found = new WeakMap<DieEvidence, Map<DefectModel, readonly Tried[][]>>();

function controlModel(
  effort: DefectModel['effort'],
  candidatesFor: (
    symptoms: Symptoms,
    test: SimulatedTest,
    proposals: Proposals,
    leftByPlain: LeftByPlain,
  ) => Candidates | undefined,
): DefectModel {
  const model: DefectModel = {
    effort,
    usesSuspects: false,
    propose(symptoms, proposals, leftByPlain): void {
      const { evidence, defects } = symptoms;
      const test = worstScanTest(evidence);
      if (!test || defects.some(({ kind }) => kind === 'control')) return;
      const byModel = found.get(evidence) ?? new Map<DefectModel, readonly Tried[][]>();
      found.set(evidence, byModel);
      if (!byModel.has(model) && defects.length === 0) {
        const candidates = candidatesFor(symptoms, test, proposals, leftByPlain);
        const leftByRival =
          proposals.best && isModelled(proposals.best)
            ? wrongBits(proposals.best.misfit)
            : Number.POSITIVE_INFINITY;
        byModel.set(model, candidates ? new Narrowing(evidence, test, leftByRival).run(candidates) : []);
      }
      for (const tied of byModel.get(model)?.slice(0, MAX_SETS) ?? [])
        proposeTied(symptoms, test, tied, proposals);
    },
  };
  return model;
}

/** One that leaves bits at X gets few wrong, however little it explains. */
const isModelled = (best: Hypothesis): boolean => best.describe().details?.match !== 'stand-in';

/** It follows the model of broken chains, whose places say which cells' own pins to try. */
export const breakingModel = controlModel('plain', (symptoms, worst, proposals) => {
  const broken = proposals.ofAnyScore().filter(({ scanCell }) => scanCell);
  const inChainTest = (one: SimulatedTest): number =>
    [...failuresByScanOut(symptoms, one, 'chain test').values()].reduce((sum, count) => sum + count, 0);
  const tested = [worst, ...symptoms.evidence.tests].find(
    (one) => one.model.wiring && inChainTest(one) >= FEWEST_BITS,
  );
  if (!tested && broken.length === 0) return undefined;
  const test = tested ?? worst;
  const cells = broken.length > 0 ? cellsAround(symptoms.circuit, broken[0]) : [];
  const failing = tested ? failuresByScanOut(symptoms, test, 'chain test') : worstScanOut(symptoms, test);
  const all = breakingCandidates(symptoms.circuit, test, failing, cells);
  const fitsChainTest = tested ? fitToChainTest(symptoms, test, inChainTest(test)) : () => true;
  // A late clock may race in just one of the chains that it feeds.
  const isLikely = ({ site, behaviour }: ControlDefect): boolean =>
    behaviour === 'late-clock' || fitsChainTest(site);
  const onlyChain = broken.length > 0 ? chainThatExplains(symptoms, test, broken[0]) : undefined;
  if (onlyChain === undefined)
    return { likely: all.filter(isLikely), unlikely: all.filter((defect) => !isLikely(defect)) };
  const mayRace = broken[0].defect.kind === 'chain' && !broken[0].defect.behaviour.startsWith('stuck');
  const places = broken.flatMap(({ scanCell }) => (scanCell?.chain.name === onlyChain ? scanCell.cell : []));
  const [lowest, highest] = [Math.min(...places) - NEAR_CELLS, Math.max(...places) + NEAR_CELLS];
  const breaksThere = (site: Site): boolean =>
    feedsOnly(symptoms.circuit, test.model, site, onlyChain) &&
    cellsFedBy(symptoms.circuit, test.model, site).every(
      ({ cells: [first] }) => first >= lowest && first <= highest,
    );
  const likely = all.filter(({ site, behaviour }) =>
    behaviour === 'late-clock' ? mayRace : breaksThere(site),
  );
  return { likely, unlikely: [] };
});

/** Wrong loads reach every scan-out through the logic, so without a chain test only the worst is sure to be broken. */
const worstScanOut = (symptoms: Symptoms, test: SimulatedTest): Map<number, number> =>
  new Map([...failuresByScanOut(symptoms, test, 'anywhere')].sort((a, b) => b[1] - a[1]).slice(0, 1));

/** For a die without a chain test, where several broken chains may be too many to place one by one. */
function failsLikeChains(symptoms: Symptoms): boolean {
  const trial = new ChainTrial(symptoms);
  return !trial.hasChainTest && failsMostPatterns(trial) && isWidespread(trial, trial.failures('anywhere'));
}

/** Once one chain accounts for scan patterns too, what would break others as well, or break it elsewhere, is no rival. */
function chainThatExplains(
  { evidence, counts }: Symptoms,
  test: SimulatedTest,
  broken: Hypothesis,
): string | undefined {
  const chainTestEnd = endOfChainTest(test);
  const beyond = test.lanes.filter(({ cycle }) => cycle >= chainTestEnd).at(TELLING_PATTERNS);
  const hasScanPatterns = evidence.die.results.some(
    (result) =>
      result.test === test.index && beyond && result.failures.some(({ cycle }) => cycle >= beyond.cycle),
  );
  const isClose = isModelled(broken) && wrongBits(broken.misfit) <= LEFT_BY_NOISE * wrongBits(counts);
  return hasScanPatterns && isClose ? broken.scanCell?.chain.name : undefined;
}

export const quietModel = controlModel('last-resort', (symptoms, test, { best }, leftByPlain) => {
  const { circuit, counts } = symptoms;
  const isClean = best?.misfit.mispredicted === 0 && best.logPrior > FEW_CHOICES * symptoms.priors.bestSite;
  const mostLeft = isClean ? LEFT_BY_CLEAN_LOGIC : LEFT_BY_LOGIC;
  if (best && wrongBits(best.misfit) < mostLeft * wrongBits(counts) && best.kind !== 'unknown')
    return undefined;
  const mayBeFew =
    best && wrongBits(best.misfit) < LEFT_BY_ONE_OF_FEW * wrongBits(counts) && isModelled(best);
  if (mayBeFew && leftByPlain() < LEFT_BY_LOGIC * wrongBits(counts)) return undefined;
  const patterns = symptoms.simulators.reduce(
    (sum, { block }) => sum + (block.launch === 'capture' ? block.lanes : 0),
    0,
  );
  const isCutShort = symptoms.evidence.die.results.some(({ unrecorded }) => unrecorded.length > 0);
  const mayBeSlow = isCutShort || counts.wrongLanes >= FAILING_PATTERNS * patterns;
  const likely = [
    // A logic defect with a wide cone fails like that too, so this waits until none has been found.
    ...(!best?.scanCell && failsLikeChains(symptoms)
      ? breakingCandidates(circuit, test, worstScanOut(symptoms, test), [])
      : []),
    ...quietCandidates(circuit, test, endOfChainTest(test)),
    ...(mayBeSlow ? slowEnables(circuit, test) : []),
  ];
  return { likely, unlikely: [] };
});

function worstScanTest({ tests, die }: DieEvidence): SimulatedTest | undefined {
  const failuresOf = ({ index }: SimulatedTest): number =>
    die.results.reduce((sum, { test, failures }) => sum + (test === index ? failures.length : 0), 0);
  const scanned = tests.filter(({ model }) => model.wiring && model.chains.length > 0);
  return scanned.sort((a, b) => failuresOf(b) - failuresOf(a)).at(0);
}

/** The worse a broken chain fits, the further from its place the true cell may be. */
function cellsAround({ states }: Circuit, broken: Hypothesis): number[] {
  const { scanCell, misfit, change } = broken;
  if (!scanCell || (isModelled(broken) && wrongBits(misfit) === 0)) return [];
  const reach = misfit.mispredicted > WELL_PLACED * -change.unexplained ? FAR_CELLS : NEAR_CELLS;
  const { chain, cell } = scanCell;
  return Array.from(
    chain.cells.subarray(Math.max(0, cell - reach), cell + reach + 1),
    (state) => states.instance[state],
  );
}

function failuresByScanOut(
  symptoms: Symptoms,
  test: SimulatedTest,
  where: 'chain test' | 'anywhere',
): Map<number, number> {
  const counts = new Map<number, number>();
  for (const [index, block] of symptoms.blocks.entries()) {
    const { flushLanes, isUnloaded } = symptoms.evidence.shiftRoles[index];
    if (block.simulator.test !== test.index) continue;
    block.forEachPicked(
      (failed) => failed,
      (compare, lane) => {
        const signal = block.simulator.block.compares.signal[compare];
        if (isUnloaded[compare] && (where === 'anywhere' || hasLane(flushLanes, lane)))
          counts.set(signal, (counts.get(signal) ?? 0) + 1);
      },
    );
  }
  return counts;
}

/** One past the last cycle of the chain tests that open the test; 0 without any. */
function endOfChainTest(test: SimulatedTest): number {
  const { lanes, simulators } = test;
  const isFlush = ({ block, lane }: LaneAddress): boolean =>
    hasLane(shiftRolesOf(simulators[block], test).flushLanes, lane);
  const first = lanes.findIndex((lane) => !isFlush(lane));
  return first > 0 ? lanes[first].cycle : 0;
}

const KINDS_BY_BEHAVIOUR = {
  'stuck-at-0': { kind: 'stuck-at', share: 'stuckAt' },
  'stuck-at-1': { kind: 'stuck-at', share: 'stuckAt' },
  'late-clock': { kind: 'hold', share: 'hold' },
  'slow-enable': { kind: 'transition', share: 'transitionAtSpeed' },
} as const;

function proposeTied(
  symptoms: Symptoms,
  test: SimulatedTest,
  tied: readonly Tried[],
  proposals: Proposals,
): void {
  const { circuit, priors } = symptoms;
  const { tally } = tied[0];
  // The tally is for the defect alone. Beside others, it can do no better than if they mended all that it leaves.
  const alone = {
    ...NO_CHANGE,
    unexplained: tally.unexplained - symptoms.counts.unexplained,
    mispredicted: tally.mispredicted,
  };
  const logPriorAlone = priors.bestSite + logSequence(tally.unsureFailed, tally.unsurePassed, 1, 1);
  const isFirst = symptoms.defects.length === 0;
  if (isFirst ? !proposals.wants(alone, logPriorAlone) : !proposals.mayWant(symptoms.cost, logPriorAlone))
    return;
  const counts = symptoms.countsWith(tied[0].defect);
  symptoms.evidence.checkpoint(cycleKernelOf(circuit).takeWork());
  const logChance = logChanceOf(unsureBetween(symptoms.counts, counts));
  for (const { defect } of tied) {
    const { site, behaviour, powerUp = [] } = defect;
    const { kind, share } = KINDS_BY_BEHAVIOUR[behaviour];
    const instance = site.pin === undefined ? NONE : circuit.pins.instance[site.pin];
    const scanCell = scanCellsOf(circuit, test.model).get(instance)?.[0];
    const choices = 1 + powerUp.filter(({ isGuess }) => !isGuess).length;
    proposals.add({
      defect,
      kind: scanCell ? 'chain' : kind,
      place: scanCell ? placeOfInstance(instance) : site.net,
      ...(scanCell ? { scanCell } : {}),
      change: changeBetween(symptoms.counts, counts),
      logPrior: priors.kind(share) + priors.anySite(site.net) - choices * Math.LN2 + logChance,
      netsInDoubt: () => netsInDoubt(circuit, test.model, powerUp),
      tie: `control ${tally.hash}`,
      describe: () => describeControl(circuit, test, defect, scanCell),
    });
  }
}
