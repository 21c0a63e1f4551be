import type { ReportedDefect } from '../../protocol/report.ts';
import type { Defect } from '../../simulation/defect.ts';

/** What one way of reading a die's logs concludes. */
export interface Explanation {
  /** Strongest evidence first. */
  readonly reported: readonly ReportedDefect[];
  /** By reported defect, then candidate: the defects that tie there, likeliest first. */
  readonly tied: readonly (readonly (readonly Defect[])[])[];
  readonly unexplainedBits: number;
  readonly mispredictedBits: number;
}

export const isExact = ({ unexplainedBits, mispredictedBits }: Explanation): boolean =>
  unexplainedBits + mispredictedBits === 0;
