/** One defect as a possible cause. */

import { NONE } from '../../design/circuit.ts';
import type { ScanChain } from '../../patterns/model.ts';
import type { Candidate, DefectKind, ReportedSite } from '../../protocol/report.ts';
import type { Defect } from '../../simulation/defect.ts';
import type { Misfit } from '../posterior.ts';
import type { Change } from './change.ts';

export interface Description {
  readonly sites: readonly ReportedSite[];
  /** What the defect does, to open the report's sentence: `Stuck at 0`. */
  readonly summary: string;
  /** In its place, for all the sites that tie with these. */
  summaryOfTie?(sites: readonly ReportedSite[]): string;
  readonly details?: Partial<Candidate>;
  /** They take a timing simulation, so only the first of tied sites is asked. */
  paths?(): Candidate['paths'];
}

export interface Proposal {
  /** With every free choice made, so that injecting it gives the failures that it claims. */
  readonly defect: Defect;
  /** As the report calls it. */
  readonly kind: DefectKind;
  /** What a lab would inspect: a net's id, or for a flip-flop `placeOfInstance`. Kinds at one place are merged. */
  readonly place: number;
  /** For a short, the net at its other end. */
  readonly partner?: number;
  /** For a defect of a scan cell. */
  readonly scanCell?: { readonly chain: ScanChain; readonly cell: number };
  /** The chance that such a cause lies at `place`, where it may be only near it. */
  readonly atPlace?: number;
  /** To the symptoms that it was proposed for. */
  readonly change: Change;
  /** The natural log of the probability of its kind, its site and each of its free choices. */
  readonly logPrior: number;
  /** The part of `logPrior` that pays for the bits that it turns to X. Beside other defects, those may be other bits. */
  readonly forUnsure?: number;
  /** How many proposals fit about as well. Each may be negligible where together they are not. */
  readonly alike?: number;
  /** Equal for proposals of a kind that this log cannot tell apart. */
  readonly tie: string;
  /** Where a mistake in its free choices would look like a further defect, so that none can be claimed. */
  netsInDoubt?(): ReadonlySet<number>;
  /** Called only for those that are reported. */
  describe(): Description;
}

export interface Hypothesis extends Proposal {
  /** The part of `logPrior` that it owes to lying near the defects that it was proposed beside. */
  readonly closeness: number;
  /** What is left wrong with it. */
  readonly misfit: Misfit;
  /** Its log prior, and what it adds to the log likelihood. */
  readonly score: number;
}

export const placeOfInstance = (instance: number): number => -1 - instance;
export const instanceAtPlace = (place: number): number => (place < 0 ? -1 - place : NONE);

export const byScore = (first: Hypothesis, second: Hypothesis): number => second.score - first.score;
