/** Marks the candidates whose sites are proved equivalent, which is more than that this log cannot separate them. */

import { defectText } from '../../defects/text.ts';
import type { Candidate, ReportedDefect } from '../../protocol/report.ts';
import type { DiagnosisSubject } from '../subject.ts';
import type { Findings } from './findings.ts';

export function withProofs(
  subject: DiagnosisSubject,
  { reported, tied }: Findings,
): readonly ReportedDefect[] {
  const { equivalentSuspects } = subject;
  if (!equivalentSuspects) return reported;
  return reported.map((defect, index) => {
    const candidates = defect.candidates.map((candidate, rank): Candidate => {
      const names = tied[index][rank].map((suspect) => defectText(subject, suspect));
      const isProved =
        names.length > 1 && equivalentSuspects.some((set) => names.every((name) => set.includes(name)));
      if (!isProved) return candidate;
      return {
        ...candidate,
        provedEquivalent: true,
        reason: `${candidate.reason} Its sites are proved equivalent.`,
      };
    });
    return { ...defect, candidates };
  });
}
