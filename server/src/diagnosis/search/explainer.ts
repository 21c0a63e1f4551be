/** Weighs explanations, and makes the two simple moves on them: adding defects, and diagnosing one afresh. */

import { except } from '../../formats/grouping.ts';
import { COST_PER_BIT } from '../evidence/change.ts';
import { byScore, type Hypothesis } from '../evidence/hypothesis.ts';
import { MOST_CLUSTERED } from '../parameters.ts';
import { logMassOf, logPriorOfAnother, wrongBits } from '../posterior.ts';
import { isPlain, type Proposer, type Question, RIVAL_MARGIN } from './proposer.ts';

/** A defect of an explanation. */
export interface Member extends Hypothesis {
  /** All that could stand in its place among the other defects, itself included, best first. */
  readonly rivals: readonly Hypothesis[];
}

export type Explanation = readonly Member[];

export const PROGRESS = 0.01;
/** Defects too weak to count alone may together leave the log clean. */
const MAX_PENDING = 3;
/** Of the bits that a defect mends: with fewer than this share wrong, it fits roughly. */
const ROUGH_FIT = 0.2;
/** A defect is decisive if it leaves less than this share of the bits that it mends, and pays less than this for each. */
const LEFT_BY_DECISIVE = 0.02;
const PRICE_OF_DECISIVE = 0.5;

export const memberOf = (rivals: readonly Hypothesis[], chosen = rivals[0]): Member => ({
  ...chosen,
  rivals,
});

export const isSameSuspect = (first: Hypothesis, second: Hypothesis): boolean =>
  first.kind === second.kind &&
  first.tie === second.tie &&
  [second.place, second.partner].includes(first.place);

/** Other defects may hide what it would fail in error, up to about as many bits as it mends. */
export const mayBeMasked = ({ change }: Hypothesis): boolean =>
  change.mispredicted <= Math.max(0, -change.unexplained);

/** No set of defects can rival it, and placing one for each chain behind a dead clock would take seconds. */
function isDecisive({ change, misfit, logPrior }: Hypothesis): boolean {
  const mended = -wrongBits(change);
  return wrongBits(misfit) <= LEFT_BY_DECISIVE * mended && -logPrior <= PRICE_OF_DECISIVE * mended;
}

export class Explainer {
  constructor(readonly proposer: Proposer) {}

  /** The log weight of the explanation, with those of its members' rivals added in. */
  valueOf(explanation: Explanation): number {
    // Closeness is mutual, so each defect counts it only toward those before it.
    const logPriors = explanation.map(({ logPrior, closeness, place, rivals, score }, index) => {
      const toEarlier = this.proposer
        .priorsBeside(explanation.length > MOST_CLUSTERED + 1 ? [] : explanation.slice(0, index))
        .closenessOf(place);
      return logPrior - closeness + toEarlier + logMassOf(rivals) - score;
    });
    return this.proposer.evidence.posterior.logWeight(logPriors, this.proposer.countsOf(explanation));
  }

  /**
   * Adds the best defect, injects it, and diagnoses what is left in that faulty circuit, where masking and
   * reinforcement are exact. It gives up once not even a perfect fit could reach the value `needed`.
   */
  cover(start: Explanation, question: Question, needed = Number.NEGATIVE_INFINITY): Explanation {
    const { proposer } = this;
    let accepted = { explanation: start, value: this.valueOf(start) };
    let explanation = start;
    while (explanation.length < accepted.explanation.length + MAX_PENDING) {
      if (wrongBits(proposer.countsOf(explanation)) === 0 || this.mostAfter(explanation) < needed) break;
      const steps = this.stepsFrom(explanation, question).map((next) => ({
        explanation: next,
        value: this.valueOf(next),
      }));
      if (steps.length === 0) break;
      const best = steps.reduce((a, b) => (b.value > a.value ? b : a));
      ({ explanation } = best);
      if (best.value > accepted.value) accepted = best;
    }
    return accepted.explanation;
  }

  /** Adds plain defects, though each fits badly: near defects mask one another, and fit only all together. */
  coverPlainly(start: Explanation, most: number, needed: number): Explanation {
    const { proposer } = this;
    let explanation = start;
    while (explanation.length < most && wrongBits(proposer.countsOf(explanation)) > 0) {
      const ranked = this.mostAfter(explanation) < needed ? [] : proposer.ask(explanation, 'plain');
      if (ranked.length === 0 || !mayBeMasked(ranked[0])) break;
      explanation = [...explanation, memberOf(ranked)];
    }
    return explanation;
  }

  /** Diagnoses each of `members` afresh among the other defects; it may be replaced, or prove needless. */
  refresh(
    start: Explanation,
    question: Question,
    members = start,
  ): { explanation: Explanation; isChanged: boolean } {
    let explanation = start;
    let isChanged = false;
    for (const member of members) {
      const others = except(explanation, [member]);
      const found = this.proposer.ask(others, question);
      // What a spent budget left of the answer is no match for the rivals already known.
      if (this.proposer.evidence.budget.isSpent) break;
      const fresh = this.replacement(others, member, found);
      const isNeeded = logMassOf(fresh.rivals) + logPriorOfAnother(others.length) > 0;
      explanation = isNeeded ? explanation.with(explanation.indexOf(member), fresh) : others;
      isChanged ||= !isNeeded || fresh.defect !== member.defect;
    }
    return { explanation, isChanged };
  }

  private replacement(others: Explanation, member: Member, found: readonly Hypothesis[]): Member {
    const own = this.proposer.rescore(others, member);
    const best =
      found.length > 0 && found[0].score > own.score + PROGRESS
        ? this.proposer.rescore(others, found[0])
        : own;
    const chosen = best.score > own.score + PROGRESS ? best : own;
    // The search may have reached its choice by another way than these proposals.
    const listed = found.find((other) => isSameSuspect(other, chosen));
    if (listed && listed.score > chosen.score - RIVAL_MARGIN)
      return memberOf(found, { ...chosen, score: listed.score });
    return memberOf([...found, chosen].sort(byScore), chosen);
  }

  private stepsFrom(explanation: Explanation, question: Question): Explanation[] {
    const ranked = this.nextDefect(explanation, question);
    const wantsSets = question !== 'plain' && question !== 'fixed' && !ranked.slice(0, 1).some(isDecisive);
    const sets = wantsSets ? this.proposer.askTogether(explanation) : [];
    const additions = sets.map((set) => set.map((hypothesis) => memberOf([hypothesis])));
    if (ranked.length > 0) additions.push([memberOf(ranked)]);
    return additions.map((added) => [...explanation, ...added]);
  }

  /**
   * While more defects are to come, the best next one is the cheapest for each bit that it mends. The likeliest is
   * often a flexible one that stands in for two.
   */
  private nextDefect(explanation: Explanation, question: Question): readonly Hypothesis[] {
    const likeliest = this.proposer.ask(explanation, question);
    const [best] = likeliest;
    if (!best) return likeliest;
    if (question === 'plain' || question === 'fixed')
      return best.change.mispredicted <= ROUGH_FIT * -best.change.unexplained ? likeliest : [];
    const left = wrongBits(best.misfit);
    if (left <= ROUGH_FIT * -wrongBits(best.change) || isPlain(this.proposer.evidence.priors, best))
      return likeliest;
    const plain = this.proposer.ask(explanation, best.partner === undefined ? 'plain' : 'fixed');
    const priceOf = ({ logPrior, change }: Hypothesis): number =>
      (COST_PER_BIT * Math.max(0, change.mispredicted) - logPrior) / Math.max(1, -change.unexplained);
    return plain.length > 0 && priceOf(plain[0]) < priceOf(best) ? plain : likeliest;
  }

  /** The value that one more defect would give if it left nothing wrong. */
  private mostAfter(explanation: Explanation): number {
    const { posterior, priors } = this.proposer.evidence;
    const misfit = posterior.logLikelihood(this.proposer.countsOf(explanation));
    return this.valueOf(explanation) - misfit + logPriorOfAnother(explanation.length) + priors.bestSite;
  }
}
