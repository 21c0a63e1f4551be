/** Explains a die by defects in its logic. */
import type { Candidate } from '../protocol/report.ts';
import { type OtherReading, weighBridges } from './bridgeOrStuck.ts';
import type { Hypothesis } from './evidence/hypothesis.ts';
import type { Scene } from './evidence/symptoms.ts';
import { type Finding, rounded, writeUp } from './report/candidates.ts';
import type { Explanation } from './report/findings.ts';
import { except, type Solution } from './search/proposer.ts';
import { Search } from './search/search.ts';

/** Among failures that are mostly unexplained, a defect is reported only with these log odds against noise. */
const CONVINCING = 12;

/** A lab starts with the defect whose place is surest. In tenths, so that weight of evidence orders near ties. */
const certaintyOf = ({ candidates }: Finding): number => Math.round(10 * candidates[0].probability);

export function explainLogic(scene: Scene, maxDefects: number): Explanation {
  const search = new Search(scene, maxDefects);
  const { solution, readings } = weighBridges(scene, search, search.run());
  search.proposer.assume(solution);
  const isMostlyExplained = 2 * scene.agreement().unexplained < search.failingBits;

  const writeUpAll = (members: Solution, whole: Solution): Finding[] =>
    members.map((chosen) => writeUp(scene, search, chosen, except(whole, [chosen])));
  const byHypothesis = new Map(
    writeUpAll(solution, solution).map((finding, index) => [solution[index], finding]),
  );
  for (const reading of readings.filter(({ replaces }) =>
    replaces.every((hypothesis) => byHypothesis.has(hypothesis)),
  )) {
    blend(
      byHypothesis,
      reading,
      writeUpAll(reading.defects, [...except(solution, reading.replaces), ...reading.defects]),
    );
  }
  const findings = [...byHypothesis]
    .filter(([, { evidence, isNeeded }]) => isNeeded && (isMostlyExplained || evidence > CONVINCING))
    .sort(([, a], [, b]) => certaintyOf(b) - certaintyOf(a) || b.evidence - a.evidence);
  search.proposer.assume(findings.map(([chosen]) => chosen));
  const { unexplained, mispredicted } = scene.agreement();
  return {
    reported: findings.map(([, { candidates }]) => ({ candidates })),
    tied: findings.map(([, { tied }]) => tied),
    unexplainedBits: unexplained,
    mispredictedBits: mispredicted,
  };
}

/** Shares the probability between two readings. The other's leading candidates join the weakest defect that it would replace. */
function blend(
  findings: Map<Hypothesis, Finding>,
  { replaces, probability: chance }: OtherReading,
  others: readonly Finding[],
): void {
  const ours = replaces.map((hypothesis) => findings.get(hypothesis) as Finding);
  const mixed = (candidate: Candidate, share: number, elsewhere: readonly Finding[]): Candidate => {
    // A place that holds a net of the other reading is right either way. A bridge is right only as a bridge.
    const sharesNet = ({ sites }: Candidate): boolean =>
      sites.some((site) => candidate.sites.some(({ net }) => net === site.net));
    const alike =
      candidate.kind === 'bridge' ? [] : elsewhere.flatMap(({ candidates }) => candidates).filter(sharesNet);
    const eitherWay = Math.min(
      candidate.probability,
      alike.reduce((sum, other) => sum + other.probability, 0),
    );
    return { ...candidate, probability: rounded(share * candidate.probability + (1 - share) * eitherWay) };
  };
  const weakest = ours.reduce((a, b) => (b.evidence < a.evidence ? b : a));
  const added = others.map(({ candidates, tied }) => ({
    candidate: mixed(candidates[0], chance, []),
    tied: tied[0],
  }));
  ours.forEach((finding, index) => {
    const own = finding.candidates.map((candidate, rank) => ({
      candidate: mixed(candidate, 1 - chance, others),
      tied: finding.tied[rank],
    }));
    const all = (finding === weakest ? [...own, ...added] : own).sort(
      (a, b) => b.candidate.probability - a.candidate.probability,
    );
    findings.set(replaces[index], {
      ...finding,
      candidates: all.map(({ candidate }) => candidate),
      tied: all.map(({ tied }) => tied),
    });
  });
}
