/** Turns timing suspects into hypotheses. */
import { netName } from '../../../design/lookup.ts';
import { type Change, sumOf } from '../../../diagnosis/evidence/change.ts';
import type { Description, Proposal } from '../../../diagnosis/evidence/hypothesis.ts';
import type { Proposals } from '../../../diagnosis/evidence/proposals.ts';
import type { Symptoms } from '../../../diagnosis/evidence/symptoms.ts';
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

export interface SizedSuspect {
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
  readonly sized: SizedSuspect;
  readonly fitted: Fitted;
  readonly score: number;
}

interface Proposed {
  readonly hypothesis: Proposal & { tie: string };
  readonly fitted: Fitted;
  readonly meanGain: number;
}

/** Odds under 3 to 1 are no grounds to prefer one of two suspects that explain the same bits with about the same size. */
const TIED_WITHIN = Math.log(3);
const SAME_SIZE = 0.1;
/** Narrower than the search's own, as each timing rival costs a simulation of every pattern. */
const RIVAL_MARGIN = 5;
const MAX_FURTHER_PATTERNS = 3;
/** The log chance that a die repeats so fine a detail of its simulation. */
const FURTHER_CAPTURE = Math.log(0.3);
const PATHS_SHOWN = 3;
/** In steps of the budget: simulating one suspect in one pattern, and weighing it at each size. */
const STEPS_PER_ACTION = 1000;

export function proposeFitted(
  symptoms: Symptoms,
  timing: Timing,
  proposals: Proposals,
  sizedSuspects: SizedSuspect[],
  trial: Trial,
): void {
  const proposed = contenders(symptoms, proposals, sizedSuspects, trial).map((contender) =>
    propose(symptoms, timing, trial, contender),
  );
  markTies(proposed);
  for (const { hypothesis } of proposed) proposals.add(hypothesis);
}

function propose(
  symptoms: Symptoms,
  timing: Timing,
  trial: Trial,
  { sized, fitted: byLateEdge, score }: Contender,
): Proposed {
  const sizeNs = Number(toNs(byLateEdge.fit.quantile(0.5)).toFixed(3));
  const further = furtherCaptures(sized.defect(sizeNs), byLateEdge.captures, trial);
  const fitted = { ...byLateEdge, captures: [...byLateEdge.captures, ...further] };
  const defect = { ...sized.defect(sizeNs), captures: fitted.captures };
  const change = changeOf(symptoms, fitted.captures);
  const { gain } = change;
  const furtherGain =
    further.length === 0
      ? 0
      : gain - changeOf(symptoms, byLateEdge.captures).gain + further.length * FURTHER_CAPTURE;
  const meanGain = score - sized.logPrior + furtherGain;
  const isComplete =
    fitted.captures.length >= trial.failing.reduce((sum, { unexplained }) => sum + unexplained.size, 0);
  const hypothesis = {
    defect,
    kind: defect.kind,
    place: sized.place,
    change,
    // The size, and which of the exposed bits fail, are its free choices.
    logPrior: sized.logPrior + Math.min(0, meanGain - gain),
    tie: '',
    describe: () =>
      withFindings(
        symptoms.subject.timing ?? timing,
        defect,
        fitted,
        sized.describe(sizeNs, confidenceClass(isComplete, fitted)),
      ),
  };
  return { hypothesis, fitted, meanGain };
}

/** The sizedSuspects that score near the best. */
function contenders(
  symptoms: Symptoms,
  proposals: Proposals,
  sizedSuspects: SizedSuspect[],
  trial: Trial,
): Contender[] {
  const found: Contender[] = [];
  let best = Number.NEGATIVE_INFINITY;
  const floor = (): number => Math.max(proposals.floor, best - RIVAL_MARGIN);
  for (const sized of sizedSuspects.sort((a, b) => b.ceiling + b.logPrior - a.ceiling - a.logPrior)) {
    if (sized.ceiling + sized.logPrior <= floor()) break;
    const behaviour = sized.suspect();
    const charged: TimingSuspect = (pattern, reach) => {
      const action = behaviour(pattern, reach);
      symptoms.evidence.checkpoint(action ? STEPS_PER_ACTION : 1);
      return action;
    };
    const fitted = fitSuspect(charged, trial, Math.max(0, floor() - sized.logPrior));
    if (!fitted) continue;
    const score = fitted.fit.meanGain + sized.logPrior;
    found.push({ sized, fitted, score });
    best = Math.max(best, score);
  }
  return found.filter(({ score }) => score >= floor());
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

const changeOf = (symptoms: Symptoms, captures: readonly WrongCapture[]): Change =>
  sumOf(symptoms.flips.probe(0, (simulator) => captureForces(symptoms.subject, captures, simulator)));

function markTies(proposed: Proposed[]): void {
  const leaders: (Proposed & { low: number; high: number })[] = [];
  for (const entry of proposed.sort((a, b) => b.meanGain - a.meanGain)) {
    const { fit } = entry.fitted;
    const size = fit.quantile(0.5);
    const leader = leaders.find(
      ({ hypothesis, meanGain, low, high }) =>
        meanGain - entry.meanGain <= TIED_WITHIN &&
        hypothesis.change.gain === entry.hypothesis.change.gain &&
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
  bySdf: Timing,
  defect: TimingDefect,
  fitted: Fitted,
  { sites, summary, summaryOfTie, details }: Description,
): Description {
  const findings = fitted.fit.findings();
  const [low, high] = findings.sizeRangeNs;
  const variation =
    fitted.surprises > 0
      ? `, with ${plural(fitted.surprises, 'bit')} put down to silicon that is faster or slower than the SDF,`
      : '';
  const match: Partial<Candidate> = fitted.surprises > 0 ? { match: 'stand-in' } : {};
  return {
    sites,
    summary: `${summary} (${low} to ${high})${variation}`,
    summaryOfTie: (all) => `${summaryOfTie?.(all) ?? summary} (${low} to ${high})${variation}`,
    details: { ...findings, ...match, ...details },
    paths: () => failingPaths(bySdf, defect),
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
