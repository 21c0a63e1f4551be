/** How the models of defects offer explanations, and how those are collected. */

import type { Misfit } from '../posterior.ts';
import { type Change, COST_PER_BIT, COST_PER_PATTERN, mostBitsFor } from './change.ts';
import { byScore, type Hypothesis, type Proposal } from './hypothesis.ts';
import type { ScreenedSite } from './screening.ts';
import type { Symptoms } from './symptoms.ts';

export interface Shortlist {
  readonly suspects: readonly ScreenedSite[];
  /** Whether it holds every likely rival even if the model that drew it up is beaten. */
  readonly isComplete: boolean;
}

/** How many bits of the whole log a few defects with next to no free choice leave wrong. Only a last resort may ask. */
export type LeftByPlain = () => number;

export interface DefectModel {
  /**
   * A `plain` model makes no free choice. A `costly` one waits while a plain defect is all that could be asked.
   * A `last-resort` is tried after the rest, and the search also tries to do without it.
   */
  readonly effort: 'plain' | 'cheap' | 'costly' | 'last-resort';
  /** It is tried after all but the last resorts, since their scores spare it most of its work. */
  readonly goesLate?: boolean;
  /** Whether it looks only at the symptoms' suspects, so that narrowing those narrows it. */
  readonly usesSuspects: boolean;
  /** Whether its defects have a `partner`. */
  readonly joinsTwoNets?: boolean;
  /** Offers single defects that would mend the symptoms. */
  propose(symptoms: Symptoms, proposals: Proposals, leftByPlain: LeftByPlain): void;
  /** Offers defects that can be placed only together. */
  proposeTogether?(symptoms: Symptoms): readonly Proposal[];
  /** Given that it has the best proposal, and all of them best first: the only sites worth trying against them. */
  narrow?(symptoms: Symptoms, ranked: readonly Hypothesis[]): Shortlist | undefined;
}

/** A score that is already within reach, and the gain plus log prior that goes with it. */
export interface Bar {
  readonly score: number;
  readonly guide: number;
}

export interface Limits {
  /** Of the suspects, how many are worth trying. */
  readonly mostSites?: number;
  /** Keeps out the defects that make many free choices. */
  readonly leastLogPrior?: number;
  /** Keeps out the defects that mend little. */
  readonly leastGain?: number;
}

/** What a model needs of `Proposals` to weigh one place. */
export type Judge = Pick<Proposals, 'best' | 'mayWant' | 'wants' | 'wouldLead' | 'add'>;

/** Bounds the time on a log with so few failures that nearly every traced site fits. */
const MAX_SITES = 3000;
const ROUNDING = 1e-3;

export class Proposals {
  private readonly all: Hypothesis[] = [];
  private readonly mostByCeiling = new Map<number, number>();
  private readonly logLikelihood: number;
  best: Hypothesis | undefined;

  /** Keeps what scores within `margin` of the best, and of the bar. */
  constructor(
    private readonly symptoms: Symptoms,
    private readonly margin: number,
    private bar: Bar,
    private readonly limits: Limits = {},
  ) {
    this.logLikelihood = symptoms.evidence.posterior.logLikelihood(symptoms.counts);
  }

  get mostSites(): number {
    return this.limits.mostSites ?? MAX_SITES;
  }

  /** A proposal whose gain and log prior add up to less is not worth working out. */
  get floor(): number {
    return this.bar.guide - this.margin - ROUNDING;
  }

  /** For a model to ask of a site, before it simulates it. */
  mayWant(ceiling: number, logPrior: number): boolean {
    if (ceiling <= (this.limits.leastGain ?? 0) || ceiling + logPrior <= this.floor) return false;
    let most = this.mostByCeiling.get(ceiling);
    if (most === undefined) {
      // A ceiling is net of the passing bits that the site would fail, and a noisy tester has missed some.
      const missed = Math.max(0, this.best?.change.mispredicted ?? 0);
      most = Math.max(
        this.mostFor(ceiling, 0),
        this.mostFor(ceiling + missed * (COST_PER_BIT + COST_PER_PATTERN), missed),
      );
      this.mostByCeiling.set(ceiling, most);
    }
    return this.isWanted(most + logPrior, logPrior);
  }

  /** For a model to ask before it builds a proposal. */
  wants(change: Change, logPrior: number): boolean {
    if (change.gain < (this.limits.leastGain ?? Number.NEGATIVE_INFINITY)) return false;
    return this.isWanted(this.scoreOf(change, logPrior), logPrior);
  }

  wouldLead(change: Change, logPrior: number): boolean {
    return this.scoreOf(change, logPrior) > (this.best?.score ?? 0);
  }

  private scoreOf(change: Change, logPrior: number): number {
    const { posterior } = this.symptoms.evidence;
    return logPrior + posterior.logLikelihood(this.misfitAfter(change)) - this.logLikelihood;
  }

  scored(proposal: Proposal): Hypothesis {
    const { change, logPrior } = proposal;
    const closeness = this.symptoms.priors.closenessOf(proposal.place);
    return {
      ...proposal,
      closeness,
      misfit: this.misfitAfter(change),
      score: this.scoreOf(change, logPrior),
    };
  }

  add(proposal: Proposal): void {
    const hypothesis = this.scored(proposal);
    const { score, change, logPrior } = hypothesis;
    if (!this.isKept(hypothesis)) return;
    this.all.push(hypothesis);
    if (score <= (this.best?.score ?? Number.NEGATIVE_INFINITY)) return;
    if (change.mispredicted !== this.best?.change.mispredicted) this.mostByCeiling.clear();
    this.best = hypothesis;
    if (score > this.bar.score) this.bar = { score, guide: change.gain + logPrior };
  }

  /** An empty collection that keeps only what could stand beside these. */
  fork(): Proposals {
    return new Proposals(this.symptoms, this.margin, this.bar, this.limits);
  }

  /** Best first, with those that were beaten after they were added. */
  ofAnyScore(): Hypothesis[] {
    return this.all.toSorted(byScore);
  }

  /** Best first. */
  ranked(): Hypothesis[] {
    return this.all.filter((hypothesis) => this.isKept(hypothesis)).sort(byScore);
  }

  /** The most that this gain could add to the log likelihood, whichever wrong bits it mends. */
  private mostFor(gain: number, missed: number): number {
    const { counts } = this.symptoms;
    const bits = mostBitsFor(gain, counts);
    const mispredicted = Math.min(counts.mispredicted, bits);
    const ways = [
      { unexplained: -bits, mispredicted: missed + Math.min(0, counts.unexplained - bits) },
      { unexplained: mispredicted - bits, mispredicted: missed - mispredicted },
    ];
    return Math.max(...ways.map((way) => this.scoreOf({ ...way, unsureCost: -counts.unsureCost, gain }, 0)));
  }

  private isKept({ score, logPrior, alike = 1 }: Hypothesis): boolean {
    return this.isWanted(score + Math.log(alike), logPrior + Math.log(alike));
  }

  /** A defect must make the log likelier, whatever its prior. */
  private isWanted(score: number, logPrior: number): boolean {
    if (logPrior < (this.limits.leastLogPrior ?? Number.NEGATIVE_INFINITY)) return false;
    return score > logPrior + ROUNDING && score > this.bar.score - this.margin - ROUNDING;
  }

  private misfitAfter({ unexplained, mispredicted, unsureCost }: Change): Misfit {
    const { counts } = this.symptoms;
    return {
      unexplained: Math.max(0, counts.unexplained + unexplained),
      mispredicted: Math.max(0, counts.mispredicted + mispredicted),
      unsureCost: counts.unsureCost + unsureCost,
    };
  }
}
