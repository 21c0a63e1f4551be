import type { DieReport, Provenance } from '../../protocol/report.ts';
import type { IndexedDie } from './dieIndex.ts';

/** Stands in for a diagnosis that threw, or that took its worker down. */
export function failedReport(
  { identity, sources }: IndexedDie,
  cause: string,
  madeBy?: Provenance,
): DieReport {
  const [{ name, file, part }] = sources;
  const message = `Diagnosis of this die failed: ${cause}. The other dies are not affected.`;
  return {
    log: name,
    ...(identity ? { die: identity } : {}),
    verdict: 'not-diagnosed',
    failingBits: 0,
    failingPatterns: 0,
    unexplainedBits: 0,
    truncated: false,
    defects: [],
    problems: [{ file: file.path, line: part?.line ?? 1, severity: 'error', message }],
    madeBy,
  };
}
