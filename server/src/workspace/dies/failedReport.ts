import { resolve } from 'node:path';
import type { DieReport } from '../../protocol/report.ts';

/** Stands in for a diagnosis that threw, or that took its worker down. */
export function failedReport(log: string, cause: string): DieReport {
  const message = `Diagnosis of this log failed: ${cause}. The other logs are not affected.`;
  return {
    log,
    verdict: 'not-diagnosed',
    failingBits: 0,
    failingPatterns: 0,
    unexplainedBits: 0,
    truncated: false,
    defects: [],
    problems: [{ file: resolve(log), line: 1, severity: 'error', message }],
  };
}
