/** What keeps coming back over many dies: the data of the lot view. */
import type { HitRate, LabOutcome } from './lab.ts';
import type { Location } from './problem.ts';
import type { DefectKind, DieIdentity, Provenance, Verdict } from './report.ts';

export interface LotDie extends DieIdentity {
  readonly log: string;
  /** The die's place in a log that holds several; otherwise 0. */
  readonly die: number;
  readonly verdict: Verdict;
  readonly failingBits: number;
  /** The likeliest candidate of each defect, strongest first. */
  readonly defects: readonly LotDefect[];
  /** `confirmed` if the lab confirmed any of its candidates; `refuted` if it refuted all that it examined. */
  readonly lab?: LabOutcome;
}

export interface LotDefect {
  readonly kind: DefectKind;
  readonly probability: number;
  /** Its first site, in words. */
  readonly site: string;
  /** How many places a lab would have to inspect. */
  readonly places: number;
}

export type CauseCategory = 'cell-type' | 'transistor' | 'module' | 'net' | 'layer';

export interface LotCause extends Partial<Location> {
  readonly category: CauseCategory;
  readonly name: string;
  /** How many dies point to it; a die counts by its probability. */
  readonly observed: number;
  /** How many would if defects fell at random. */
  readonly expected: number;
  /** Corrected for the number of causes tested. */
  readonly pValue: number;
  readonly systematic: boolean;
  /** Set when it stands out only through the dies of this stronger cause. */
  readonly explainedBy?: string;
  /** For a systematic cause: others of its category that nearly all its dies also point to, so either may be the one. */
  readonly tiedWith?: readonly string[];
  /** Indexes into the lot's dies, the best to send to the lab first. */
  readonly dies: readonly number[];
}

/** The last three add up to the first. */
export interface DieCounts {
  readonly read: number;
  /** These failed on the tester, and were searched for defects. */
  readonly diagnosed: number;
  readonly passed: number;
  /** These have the verdict `not-diagnosed`. */
  readonly failed: number;
}

export interface LotReport {
  readonly title: string;
  /** Both are absent from a lot of 0.1.0. */
  readonly counts?: DieCounts;
  readonly madeBy?: Provenance;
  readonly dies: readonly LotDie[];
  /** Most significant first. */
  readonly causes: readonly LotCause[];
  /** By band of stated probability, then all together. Absent while the lab has examined none of these dies. */
  readonly hitRates?: readonly HitRate[];
}
