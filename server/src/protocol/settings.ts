/** The user's settings, under `faultline.` in the editor. package.json declares the same. */

export const LENS_DENSITIES = ['everyPattern', 'whereSuspectChanges', 'summaryOnly'] as const;

export interface Settings {
  readonly lensDensity: (typeof LENS_DENSITIES)[number];
  /** In per cent. */
  readonly lowestProbability: number;
  readonly suspectsInProblems: boolean;
  readonly workers: number;
}

export const DEFAULT_SETTINGS: Settings = {
  lensDensity: 'everyPattern',
  lowestProbability: 0,
  suspectsInProblems: true,
  workers: 1,
};
