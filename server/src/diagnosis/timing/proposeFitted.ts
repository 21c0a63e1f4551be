/** Turns timing suspects into hypotheses. */
import { netName } from '../../design/lookup.ts';
import { plural } from '../../formats/problems.ts';
import { toNs } from '../../formats/sdf/entries.ts';
import type { Candidate } from '../../protocol/report.ts';
import type { WrongCapture } from '../../simulation/defect.ts';
import type { TimingDefect } from '../../simulation/timing/faultyTiming.ts';
import { captureForces } from '../../simulation/timing/injector.ts';
import type { Timing } from '../../simulation/timing/timing.ts';
import { patternWaveforms } from '../../simulation/timing/view.ts';
import type { Description, Hypothesis, Proposals } from '../hypothesis.ts';
import type { Scene } from '../scene.ts';
import { type Fitted, fitSuspect, type TimingSuspect, type Trial } from './fitSuspect.ts';

export interface Prospect {
  /** It cannot gain more. */
  readonly ceiling: number;
  /** Of its kind and its place. */
  readonly logPrior: number;
  readonly place: number;
  suspect(): TimingSuspect;
  defect(sizeNs: number): TimingDefect;
  describe(sizeNs: number, fitted: Fitted): Description;
}

interface Proposed {
  readonly hypothesis: Hypothesis & { tie: string };
  readonly fitted: Fitted;
  readonly meanGain: number;
}

const env = (name: string, value: number): number => Number(process.env[name] ?? value);
/** Odds under 3 to 1 are no grounds to prefer one of two suspects that explain the same bits with about the same size. */
const TIED_WITHIN = env('TIE', Math.log(3));
const SAME_SIZE = 0.1;
/** Narrower than the search's own, as each timing rival costs a simulation of every pattern. */
const RIVAL_MARGIN = env('RM', 5);
const PATHS_SHOWN = 3;

export function proposeFitted(
  scene: Scene,
  timing: Timing,
  proposals: Proposals,
  prospects: Prospect[],
  trial: Trial,
): void {
  const proposed: Proposed[] = [];
  let best = Number.NEGATIVE_INFINITY;
  for (const prospect of prospects.sort((a, b) => b.ceiling + b.logPrior - a.ceiling - a.logPrior)) {
    const floor = Math.max(proposals.floor, best - RIVAL_MARGIN);
    if (prospect.ceiling + prospect.logPrior <= floor) break;
    scene.checkpoint();
    const fitted = fitSuspect(prospect.suspect(), trial, Math.max(0, floor - prospect.logPrior));
    if (!fitted) continue;
    const { meanGain } = fitted.fit;
    best = Math.max(best, meanGain + prospect.logPrior);
    const sizeNs = Number(toNs(fitted.fit.quantile(0.5)).toFixed(3));
    const defect = { ...prospect.defect(sizeNs), captures: fitted.captures };
    const gain = gainOf(scene, fitted.captures);
    const hypothesis = {
      defect,
      place: prospect.place,
      gain,
      // The size, and which of the exposed bits fail, are its free choices.
      logPrior: prospect.logPrior + Math.min(0, meanGain - gain),
      tie: '',
      describe: () => withFindings(timing, defect, fitted, prospect.describe(sizeNs, fitted)),
    };
    proposals.add(hypothesis);
    proposed.push({ hypothesis, fitted, meanGain });
  }
  markTies(proposed);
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
    if (!leader) leaders.push({ ...entry, low: (1 - SAME_SIZE) * fit.quantile(0.025), high: (1 + SAME_SIZE) * fit.quantile(0.975) });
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
