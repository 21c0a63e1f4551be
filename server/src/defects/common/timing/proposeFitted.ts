/** Turns timing suspects into hypotheses. */
import { netName } from '../../../design/lookup.ts';
import type { Description, Hypothesis, Proposals } from '../../../diagnosis/evidence/hypothesis.ts';
import type { Scene } from '../../../diagnosis/evidence/symptoms.ts';
import { plural } from '../../../formats/problems.ts';
import { toNs } from '../../../formats/sdf/entries.ts';
import type { Candidate } from '../../../protocol/report.ts';
import type { WrongCapture } from '../../../simulation/defect.ts';
import { captureForces, causedViolations, wrongCapture } from '../../../simulation/timing/captures.ts';
import type { TimingDefect } from '../../../simulation/timing/faultyTiming.ts';
import type { Timing } from '../../../simulation/timing/timing.ts';
import { patternWaveforms } from '../../../simulation/timing/view.ts';
import { type Fitted, fitSuspect, type TimingSuspect, type Trial } from './fitSuspect.ts';

type ConfidenceClass = NonNullable<Candidate['confidenceClass']>;

export interface Prospect {
  /** It cannot gain more. */
  readonly ceiling: number;
  /** Of its kind and its place. */
  readonly logPrior: number;
  readonly place: number;
  suspect(): TimingSuspect;
  defect(sizeNs: number): TimingDefect;
  describe(sizeNs: number, confidenceClass: ConfidenceClass): Description;
}

interface Contender {
  readonly prospect: Prospect;
  readonly fitted: Fitted;
  readonly score: number;
}

interface Proposed {
  readonly hypothesis: Hypothesis & { tie: string };
  readonly fitted: Fitted;
  readonly meanGain: number;
}

/** Odds under 3 to 1 are no grounds to prefer one of two suspects that explain the same bits with about the same size. */
const TIED_WITHIN = Math.log(3);
const SAME_SIZE = 0.1;
/** Narrower than the search's own, as each timing rival costs a simulation of every pattern. */
const RIVAL_MARGIN = 5;
/** σ, as a share of the period. */
const FAR_FROM_SDF = 0.01;
const MAX_FURTHER_PATTERNS = 3;
/** The log chance that a die repeats so fine a detail of its simulation. */
const FURTHER_CAPTURE = Math.log(0.3);
const PATHS_SHOWN = 3;

export function proposeFitted(
  scene: Scene,
  timing: Timing,
  proposals: Proposals,
  prospects: Prospect[],
  trial: Trial,
): void {
  const proposed = contenders(scene, proposals, prospects, trial).map((contender) =>
    propose(scene, timing, trial, contender),
  );
  markTies(proposed);
  for (const { hypothesis } of proposed) proposals.add(hypothesis);
}

function propose(
  scene: Scene,
  timing: Timing,
  trial: Trial,
  { prospect, fitted: byLateEdge, score }: Contender,
): Proposed {
  const sizeNs = Number(toNs(byLateEdge.fit.quantile(0.5)).toFixed(3));
  const further = furtherCaptures(prospect.defect(sizeNs), byLateEdge.captures, trial);
  const fitted = { ...byLateEdge, captures: [...byLateEdge.captures, ...further] };
  const defect = { ...prospect.defect(sizeNs), captures: fitted.captures };
  const gain = gainOf(scene, fitted.captures);
  const furtherGain =
    further.length === 0 ? 0 : gain - gainOf(scene, byLateEdge.captures) + further.length * FURTHER_CAPTURE;
  const meanGain = score - prospect.logPrior + furtherGain;
  const isComplete =
    fitted.captures.length >= trial.failing.reduce((sum, { unexplained }) => sum + unexplained.size, 0);
  const hypothesis = {
    defect,
    place: prospect.place,
    gain,
    // The size, and which of the exposed bits fail, are its free choices.
    logPrior: prospect.logPrior + Math.min(0, meanGain - gain),
    tie: '',
    describe: () =>
      withFindings(timing, defect, fitted, prospect.describe(sizeNs, confidenceClass(isComplete, fitted))),
  };
  return { hypothesis, fitted, meanGain };
}

/** The prospects that score near the best. */
function contenders(scene: Scene, proposals: Proposals, prospects: Prospect[], trial: Trial): Contender[] {
  const found: Contender[] = [];
  let best = { score: Number.NEGATIVE_INFINITY, temperature: 1 };
  const floor = (): number => Math.max(proposals.floor, best.score - RIVAL_MARGIN * best.temperature);
  for (const prospect of prospects.sort((a, b) => b.ceiling + b.logPrior - a.ceiling - a.logPrior)) {
    if (prospect.ceiling + prospect.logPrior <= floor()) break;
    scene.checkpoint();
    const fitted = fitSuspect(prospect.suspect(), trial, Math.max(0, floor() - prospect.logPrior));
    if (!fitted) continue;
    const score = fitted.fit.meanGain + prospect.logPrior;
    found.push({ prospect, fitted, score });
    if (score > best.score) best = { score, temperature: temperatureOf(fitted) };
  }
  return found
    .filter(({ score }) => score >= floor())
    .map((contender) => ({
      ...contender,
      score: best.score - (best.score - contender.score) / best.temperature,
    }));
}

/**
 * The likelihood takes each path's variation as independent, but paths share gates. So on a die that is far from its
 * SDF, the odds between suspects are flattened, the more so the more bits go against the best one.
 */
function temperatureOf({ fit, surprises }: Fitted): number {
  const distance = Math.min(1, fit.best.sigma / (FAR_FROM_SDF * fit.grid.largest));
  return Math.sqrt(1 + surprises * distance ** 2);
}

/**
 * On a path with next to no slack, a delay can fail a capture by reshaping a glitch before the circuit has come to rest.
 * So a few leftover failures are put to a full simulation at the fitted size.
 */
function furtherCaptures(
  defect: TimingDefect,
  known: readonly WrongCapture[],
  { failing }: Trial,
): WrongCapture[] {
  const done = new Set(known.map(({ test, pattern }) => `${test} ${pattern}`));
  const left = failing.filter(
    ({ block: { simulator }, lane }) => !done.has(`${simulator.test} ${simulator.block.pattern[lane]}`),
  );
  if (defect.kind !== 'small-delay' || left.length > MAX_FURTHER_PATTERNS) return [];
  return left.flatMap(({ block, lane, unexplained }) => {
    const failed = new Set([...unexplained].flatMap((compare) => block.endpointsBehind(compare, lane)));
    const wrong = causedViolations(block, [lane], 'setup', [defect])[0];
    return wrong
      .filter(([endpoint]) => failed.has(endpoint))
      .map(([endpoint, value]) => wrongCapture(block, lane, endpoint, value));
  });
}

function confidenceClass(explainsEverything: boolean, { hasPassingEvidence }: Fitted): ConfidenceClass {
  if (!explainsEverything) return 'III';
  return hasPassingEvidence ? 'II' : 'I';
}

function gainOf(scene: Scene, captures: readonly WrongCapture[]): number {
  let total = 0;
  for (const simulator of scene.simulators) {
    const forces = captureForces(scene.subject, captures, simulator);
    if (forces.length === 0) continue;
    simulator.probe(forces, (_lane, gain) => {
      total += gain;
    });
  }
  return total;
}

function markTies(proposed: Proposed[]): void {
  const leaders: (Proposed & { low: number; high: number })[] = [];
  for (const entry of proposed.sort((a, b) => b.meanGain - a.meanGain)) {
    const { fit } = entry.fitted;
    const size = fit.quantile(0.5);
    const leader = leaders.find(
      ({ hypothesis, meanGain, low, high }) =>
        meanGain - entry.meanGain <= TIED_WITHIN &&
        hypothesis.gain === entry.hypothesis.gain &&
        size >= low &&
        size <= high,
    );
    entry.hypothesis.tie = leader?.hypothesis.tie ?? `${entry.hypothesis.place} ${leaders.length}`;
    if (!leader)
      leaders.push({
        ...entry,
        low: (1 - SAME_SIZE) * fit.quantile(0.025),
        high: (1 + SAME_SIZE) * fit.quantile(0.975),
      });
  }
}

function withFindings(
  timing: Timing,
  defect: TimingDefect,
  fitted: Fitted,
  { sites, summary, details }: Description,
): Description {
  const findings = fitted.fit.findings();
  const [low, high] = findings.sizeRangeNs;
  const variation =
    fitted.surprises > 0 ? `, if delays vary enough to turn ${plural(fitted.surprises, 'bit')},` : '';
  const match: Partial<Candidate> = fitted.surprises > 0 ? { match: 'stand-in' } : {};
  return {
    sites,
    summary: `${summary} (${low} to ${high})${variation}`,
    details: { ...findings, ...match, ...details, paths: failingPaths(timing, defect) },
  };
}

/** Those of the first few failing patterns that differ. */
function failingPaths(timing: Timing, defect: TimingDefect): string[][] {
  const patterns = new Map(
    defect.captures?.map((capture) => [`${capture.test} ${capture.pattern}`, capture]),
  );
  const paths = [...patterns.values()].slice(0, PATHS_SHOWN).flatMap(({ test, pattern }) => {
    const path = patternWaveforms(timing, [defect], test, pattern, [])?.path ?? [];
    return path.length > 0 ? [path.map((net) => netName(timing.subject.circuit, net))] : [];
  });
  return [...new Map(paths.map((path) => [path.join(' '), path])).values()];
}
