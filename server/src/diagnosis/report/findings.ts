import type { ReportedDefect } from '../../protocol/report.ts';
import type { Defect } from '../../simulation/defect.ts';
import type { Misfit } from '../posterior.ts';

/** What one way of reading a die's logs concludes. */
export interface Findings {
  /** Surest first. */
  readonly reported: readonly ReportedDefect[];
  /** By reported defect, then candidate: the defects that tie there, likeliest first. */
  readonly tied: readonly (readonly (readonly Defect[])[])[];
  readonly misfit: Misfit;
}

export const rounded = (probability: number): number => Number(probability.toPrecision(3));
