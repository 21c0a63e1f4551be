/** Diagnoses injected defects, and measures the reports against them. */

import { predictFailures } from '../server/src/defects/replay.ts';
import { findInstance, findNet } from '../server/src/design/lookup.ts';
import { diagnoseDie } from '../server/src/diagnosis/diagnose.ts';
import type { DiagnosisSubject } from '../server/src/diagnosis/subject.ts';
import type { Die, TesterBit } from '../server/src/patterns/die.ts';
import type { Candidate, DieReport, ReportedSite } from '../server/src/protocol/report.ts';
import type { Defect } from '../server/src/simulation/defect.ts';
import { mean, printTable, timed } from './support.ts';

/** For each row of a table. */
export const DIES = Number(process.env.FAULTLINE_BENCH_DIES ?? 50);

export interface Trial {
  readonly injected: readonly Defect[];
  readonly report: DieReport;
  readonly seconds: number;
}

export function dieWith(failures: readonly TesterBit[], test = 0): Die {
  const results = [
    { test, log: 'injected', failures: failures.map((bit) => ({ ...bit, line: 1 })), unrecorded: [] },
  ];
  return { log: 'injected', results, currents: [], problems: [] };
}

export function runTrial(
  subject: DiagnosisSubject,
  injected: readonly Defect[],
  die = dieWith(predictFailures(subject, injected, 0)),
): Trial {
  const { value, seconds } = timed(() => diagnoseDie(subject, die));
  return { injected, report: value.report, seconds };
}

/** What a lab must be told: one key for each site of the defect. */
function keysOf(defect: Defect): string[] {
  switch (defect.kind) {
    case 'bridge':
      return defect.nets.map((net) => `net ${net}`);
    case 'open':
    case 'cell':
      return [`net ${defect.net}`];
    case 'hold':
      return [`instance ${defect.instance}`];
    case 'chain':
      return [`chain ${defect.chain} ${defect.cell}`];
    default:
      return [`net ${defect.site.net}`];
  }
}

function keyOf({ circuit }: DiagnosisSubject, { net, instance, chain, cell }: ReportedSite): string {
  if (chain !== undefined) return `chain ${chain} ${cell}`;
  return net === undefined
    ? `instance ${findInstance(circuit, instance ?? '')}`
    : `net ${findNet(circuit, net)}`;
}

const names = (subject: DiagnosisSubject, candidate: Candidate, key: string): boolean =>
  candidate.sites.some((site) => keyOf(subject, site) === key);

const holds = (subject: DiagnosisSubject, candidate: Candidate, defect: Defect): boolean =>
  keysOf(defect).some((key) => names(subject, candidate, key));

const joins = (subject: DiagnosisSubject, candidate: Candidate, defect: Defect): boolean =>
  defect.kind === 'bridge' &&
  candidate.kind === 'bridge' &&
  keysOf(defect).every((key) => names(subject, candidate, key));

/** A bridge is right only with both its nets. */
export const isRightAbout = (
  subject: DiagnosisSubject,
  candidate: Candidate,
  injected: readonly Defect[],
): boolean =>
  injected.some((defect) => (candidate.kind === 'bridge' ? joins : holds)(subject, candidate, defect));

export interface Figures {
  readonly found: number;
  readonly first: number;
  readonly places: number;
  readonly kind: number;
  readonly pair: number;
  /** The share of dies whose first candidate is given 90% or more, and is right. */
  readonly sure: number;
  readonly calibration: number;
  /** Of candidates given 90% or more, the share that are wrong. */
  readonly confidentlyWrong: number;
  readonly seconds: number;
}

export function figuresOf(subject: DiagnosisSubject, trials: readonly Trial[]): Figures {
  const seen = {
    found: [],
    first: [],
    places: [],
    kind: [],
    pair: [],
    sure: [],
    confidentlyWrong: [],
  } as Record<string, number[]>;
  const gaps = [0, 0, 0, 0, 0];
  let stated = 0;
  for (const { injected, report } of trials) {
    const byRank = report.defects
      .flatMap(({ candidates }) => [...candidates.entries()])
      .sort((a, b) => a[0] - b[0]);
    const candidates = byRank.map(([, candidate]) => candidate);
    const keys = injected.flatMap(keysOf);
    seen.found.push(
      ...keys.map((key) => Number(candidates.some((candidate) => names(subject, candidate, key)))),
    );
    seen.first.push(
      Number(candidates.length > 0 && injected.some((defect) => holds(subject, candidates[0], defect))),
    );
    seen.sure.push(
      Number(candidates[0]?.probability >= 0.9 && isRightAbout(subject, candidates[0], injected)),
    );
    seen.places.push(
      new Set(candidates.flatMap(({ sites }) => sites.map((site) => keyOf(subject, site)))).size /
        keys.length,
    );
    for (const defect of injected) {
      const best = candidates.find((candidate) => holds(subject, candidate, defect));
      if (best) seen.kind.push(Number(best.kind === defect.kind));
      if (defect.kind === 'bridge')
        seen.pair.push(Number(candidates.some((candidate) => joins(subject, candidate, defect))));
    }
    for (const candidate of candidates) {
      const isRight = isRightAbout(subject, candidate, injected);
      gaps[Math.min(4, Math.floor(5 * candidate.probability))] += candidate.probability - Number(isRight);
      if (candidate.probability >= 0.9) seen.confidentlyWrong.push(Number(!isRight));
      stated++;
    }
  }
  const [found, first, places, kind, pair, sure, confidentlyWrong] = Object.values(seen).map(mean);
  const calibration = gaps.reduce((sum, gap) => sum + Math.abs(gap), 0) / stated;
  return {
    found,
    first,
    places,
    kind,
    pair,
    sure,
    calibration,
    confidentlyWrong,
    seconds: mean(trials.map(({ seconds }) => seconds)),
  };
}

export function printFigures(title: string, rows: readonly (readonly [string, Figures])[]): void {
  const rounded = (value: number): string => (Number.isNaN(value) ? '-' : value.toFixed(2));
  printTable(
    [title, 'found', 'first', 'places', 'kind', 'pair', 'sure', 'calibration', 'wrong at 90%', 'ms'],
    rows.map(([name, { seconds, ...figures }]) => [
      name,
      ...Object.values(figures).map(rounded),
      Math.round(1000 * seconds),
    ]),
  );
}
