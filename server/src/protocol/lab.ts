/** What the lab found when it opened a die, and how that bears out the stated probabilities. */

export const LAB_FILE = 'faultline.lab.json';

export const LAB_OUTCOMES = ['confirmed', 'refuted'] as const;
export type LabOutcome = (typeof LAB_OUTCOMES)[number];

/** About one candidate. With neither part, nothing is recorded. */
export interface LabFinding {
  readonly outcome?: LabOutcome;
  readonly note?: string;
}

/** The examined candidates whose stated probability lay in one band. */
export interface HitRate {
  /** Such as `50% to 90%`, or `all`. */
  readonly band: string;
  readonly examined: number;
  readonly confirmed: number;
  /** The mean of their stated probabilities, which is the hit rate that Faultline promised. */
  readonly stated: number;
  /** The true hit rate lies here, with 95% confidence. */
  readonly range: readonly [number, number];
}
