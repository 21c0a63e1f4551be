/** One die's report against the defect that ngspice solved. */
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import type { DiagnosisSubject } from '../../server/src/diagnosis/subject.ts';
import type { Candidate, InsidePlace, ReportedSite } from '../../server/src/protocol/report.ts';
import type { SpiceDie } from './spiceDies.ts';

export interface Score {
  readonly isFound: boolean;
  readonly isFirst: boolean;
  /** Nets and cells to inspect. */
  readonly places: number;
  /** The very short or open is listed; for a bridge, both nets are in one candidate. */
  readonly isExact: boolean;
  /** Places listed inside the defective cell. */
  readonly spots: number;
  /** Of the processor. */
  readonly seconds: number;
  readonly candidates: readonly Candidate[];
}

const keyOf = (place: InsidePlace): string =>
  `${place.type === 'short' ? place.nodes.toSorted() : [place.transistor, place.terminals]}`;

export function scoreDie(subject: DiagnosisSubject, { failures, nets, instance, defect }: SpiceDie): Score {
  const results = [
    { test: 0, log: 'die', failures: failures.map((bit) => ({ ...bit, line: 1 })), unrecorded: [] },
  ];
  const start = process.cpuUsage();
  const { report } = diagnoseDie(subject, { log: 'die', line: 1, results, currents: [], problems: [] });
  const { user, system } = process.cpuUsage(start);
  const candidates = report.defects.flatMap((reported) => reported.candidates);
  const sites = candidates.flatMap((candidate) => candidate.sites);
  const isOnCell = (site: ReportedSite): boolean =>
    instance !== undefined && (site.instance === instance || site.pin?.startsWith(`${instance}/`) === true);
  const isRight = (site: ReportedSite): boolean => isOnCell(site) || nets.includes(site.net ?? '');
  const spots = new Set(sites.filter(isOnCell).flatMap(({ inside = [] }) => inside.map(keyOf)));
  const isPair = ({ kind, sites: own }: Candidate): boolean =>
    kind === 'bridge' && nets.every((net) => own.some((site) => site.net === net));
  return {
    isFound: sites.some(isRight),
    isFirst: candidates[0]?.sites.some(isRight) ?? false,
    places: new Set(sites.map((site) => site.net ?? site.instance)).size,
    isExact: instance === undefined ? candidates.some(isPair) : spots.has(keyOf(defect)),
    spots: spots.size,
    seconds: (user + system) / 1e6,
    candidates,
  };
}
