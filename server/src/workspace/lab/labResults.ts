/** Ties lab results to dies and candidates by what they are, since ranks and paths change. */
import { dirname } from 'node:path';
import { groupBy } from '../../formats/grouping.ts';
import type { LabFinding } from '../../protocol/lab.ts';
import type { LotDie, LotReport } from '../../protocol/lot.ts';
import type { Candidate, DieIdentity, DieReport } from '../../protocol/report.ts';
import { pathOf } from '../../views/drawing/suspectWording.ts';
import { provenanceText, today } from '../../views/drawing/wording.ts';
import { hitRatesOf } from '../../volume/hitRate.ts';
import { normalised, sureKeyOf } from '../dies/identity.ts';
import { absolute } from '../io/paths.ts';
import { projectPath } from '../project/project.ts';
import { changeLabResults, type LabResult } from './labFile.ts';

/** A die as the lab file names it. */
export interface LabDie {
  readonly log: string;
  readonly place: number;
  readonly die?: DieIdentity;
}

export const labDieOf = (projectFile: string, log: string, place: number, die?: DieIdentity): LabDie => ({
  log: projectPath(dirname(projectFile), absolute(log)),
  place,
  die,
});

/** A die that its log singles out keeps its results when the log moves, and in its logs of other tests. */
const dieKey = ({ log, place, die }: LabDie): string =>
  sureKeyOf(normalised(die), log) ?? JSON.stringify([log, place]);

const sitesOf = ({ sites }: Candidate): string[] => sites.map(pathOf);

const isAbout = (result: LabResult, candidate: Candidate): boolean =>
  result.kind === candidate.kind && `${result.sites.toSorted()}` === `${sitesOf(candidate).sort()}`;

/** By defect, then candidate. */
export function findingsOf(results: readonly LabResult[], die: LabDie, report: DieReport): LabFinding[][] {
  const key = dieKey(die);
  const own = results.filter((result) => dieKey(result) === key);
  return report.defects.map(({ candidates }) =>
    candidates.map((candidate) => {
      const { outcome, note } = own.find((result) => isAbout(result, candidate)) ?? {};
      return { outcome, note };
    }),
  );
}

/** Replaces the candidate's finding. A later diagnosis cannot improve its record: the first probability stays. */
export function recordFinding(
  projectFile: string,
  die: LabDie,
  { madeBy }: DieReport,
  candidate: Candidate,
  finding: LabFinding,
): void {
  const { outcome } = finding;
  const note = finding.note?.trim() || undefined;
  changeLabResults(projectFile, (results) => {
    const known = results.find((result) => dieKey(result) === dieKey(die) && isAbout(result, candidate));
    if (!outcome && !note) return results.filter((result) => result !== known);
    const first: LabResult = known ?? {
      ...die,
      die: die.die && { ...die.die },
      kind: candidate.kind,
      sites: sitesOf(candidate),
      probability: candidate.probability,
      madeBy: madeBy && provenanceText(madeBy),
    };
    const recorded = { ...first, outcome, note, date: today() };
    return known ? results.map((result) => (result === known ? recorded : result)) : [...results, recorded];
  });
}

/** Marks the dies that the lab has examined, and adds their hit rates. */
export function withLabResults<Lot extends LotReport>(
  lot: Lot,
  projectFile: string,
  results: readonly LabResult[],
): Lot {
  const byDie = groupBy(
    results.filter(({ outcome }) => outcome),
    dieKey,
  );
  const ofLot = new Set<LabResult>();
  const dies = lot.dies.map((die): LotDie => {
    const own = byDie.get(dieKey(labDieOf(projectFile, die.log, die.die, die)));
    if (!own) return die;
    for (const result of own) ofLot.add(result);
    return { ...die, lab: own.some(({ outcome }) => outcome === 'confirmed') ? 'confirmed' : 'refuted' };
  });
  return ofLot.size === 0 ? lot : { ...lot, dies, hitRates: hitRatesOf([...ofLot]) };
}
