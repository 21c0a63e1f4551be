import type { Defect } from '../../simulation/defect.ts';

export interface Suspect {
  /** Absent for the possibility that there is no such defect. */
  readonly defect?: Defect;
  /** The reported defect whose suspect it is. */
  readonly owner: number;
}

export interface SuspectPair {
  readonly suspects: readonly [Suspect, Suspect];
  /** How many more patterns should separate it. */
  wanted: number;
  isSeparated: boolean;
  caution: Caution;
}

export type Caution = 'others-unknown' | 'others-likeliest';
