/** Dies in equals dies out. */
import { plural } from '../formats/problems.ts';
import type { DieCounts } from '../protocol/lot.ts';
import type { Verdict } from '../protocol/report.ts';

/** `read` is what the index found, and `verdicts` what came out. A run in which they differ must not pass for whole. */
export function countDies(read: number, verdicts: readonly Verdict[]): DieCounts {
  if (verdicts.length !== read)
    throw new Error(`${plural(read, 'die')} gave ${plural(verdicts.length, 'report')}.`);
  const [passed, failed] = (['passed', 'not-diagnosed'] as const).map(
    (wanted) => verdicts.filter((verdict) => verdict === wanted).length,
  );
  return { read, diagnosed: read - passed - failed, passed, failed };
}
