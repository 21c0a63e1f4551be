/** Finds the likeliest set of defects, and the other sets that come near it. It knows no kind of defect. */

import { except } from '../../formats/grouping.ts';
import type { DieEvidence } from '../evidence/dieEvidence.ts';
import type { Hypothesis } from '../evidence/hypothesis.ts';
import type { DefectModel } from '../evidence/proposals.ts';
import { type Misfit, type Rearrangement, wrongBits } from '../posterior.ts';
import { Explainer, type Explanation, isSameSuspect, type Member, PROGRESS } from './explainer.ts';
import { Proposer, RIVAL_MARGIN, SEVERAL_DEFECTS } from './proposer.ts';
import { type Move, Rearranger } from './rearrange.ts';

const MAX_PASSES = 8;
/** Of the bits that a move set out to cover. */
const NEARLY_RIGHT = 0.25;

export interface Conclusion {
  readonly explanation: Explanation;
  readonly rearrangements: readonly Rearrangement<Hypothesis>[];
  readonly misfit: Misfit;
}

export function search(evidence: DieEvidence, models: readonly DefectModel[]): Conclusion {
  const proposer = new Proposer(evidence, models);
  const explainer = new Explainer(proposer);
  const rearranger = new Rearranger(explainer);
  let explanation = explainer.cover([], 'next');
  let rearrangements: Conclusion['rearrangements'] = [];
  let isSettled = wrongBits(proposer.countsOf(explanation)) === 0;
  for (let pass = 1; !evidence.budget.isSpent; pass++) {
    // Each change to one defect outdates the rivals of the rest, so among several those wait until nothing changes.
    const question =
      isSettled || explanation.length <= SEVERAL_DEFECTS || pass === MAX_PASSES ? 'rivals' : 'next';
    const refreshed = explainer.refresh(explanation, question);
    ({ explanation } = refreshed);
    if (pass === MAX_PASSES) break;
    const covered = explainer.cover(explanation, 'next');
    const isChanged = refreshed.isChanged || covered !== explanation;
    explanation = covered;
    isSettled = !isChanged || wrongBits(proposer.countsOf(explanation)) === 0;
    if (isChanged || question === 'next') continue;
    const tried = tryMoves(explainer, explanation, rearranger.movesOn(explanation));
    if (tried.explanation === explanation) {
      ({ rearrangements } = tried);
      break;
    }
    ({ explanation } = tried);
  }
  const claimed = withoutDoubtful(explanation);
  const misfit = proposer.countsOf(claimed);
  if (claimed.length < explanation.length) {
    // What is left over is shown, but is no noise, and does not count against the defects that stay.
    const shown = claimed.map((member) => ({
      ...member,
      rivals: member.rivals.map((rival) => ({ ...rival, misfit })),
    }));
    return { explanation: shown, rearrangements: [], misfit };
  }
  const { posterior, budget } = evidence;
  // What a spent budget left over is no tester's noise, so it is priced as it is in the upset.
  const forLeftovers = budget.isSpent
    ? Math.max(0, posterior.logWeightOfUpset(wrongBits(misfit)) - posterior.logLikelihood(misfit))
    : 0;
  const logOdds = posterior.logWeightOfUpset() - explainer.valueOf(explanation) - forLeftovers;
  if (logOdds > 0) return { explanation: [], rearrangements: [], misfit: proposer.countsOf([]) };
  const upset = { removed: [...explanation.keys()], added: [], logOdds };
  return { explanation, rearrangements: [...rearrangements, upset], misfit };
}

/** Drops the defects that may only make up for a wrong choice of another's. */
function withoutDoubtful(explanation: Explanation): Explanation {
  if (explanation.length < 2) return explanation;
  const doubted = explanation.flatMap((member) => {
    const nets = member.netsInDoubt?.();
    if (!nets) return [];
    return except(explanation, [member]).filter(({ rivals }) => rivals.some(({ place }) => nets.has(place)));
  });
  return except(explanation, doubted);
}

/** Makes each move that gains. The rearrangements are those of `start` that fall just short of it. */
function tryMoves(
  explainer: Explainer,
  start: Explanation,
  moves: readonly Move[],
): Omit<Conclusion, 'misfit'> {
  const nearMisses = new Map<string, Rearrangement<Hypothesis>>();
  // Defects that were each chosen before the next may yet be bettered among them all.
  const isNearlyRight = (kept: Explanation, made: Explanation): boolean => {
    const [before, after] = [kept, made].map((one) => explainer.proposer.countsOf(one));
    return after.mispredicted > before.mispredicted && wrongBits(after) <= NEARLY_RIGHT * wrongBits(before);
  };
  let explanation = start;
  for (const move of moves) {
    if (explainer.proposer.evidence.budget.isSpent) break;
    if (!move.removed.every((member) => explanation.includes(member))) continue;
    const value = explainer.valueOf(explanation);
    const kept = except(explanation, move.removed);
    const made = move.make(kept, value - RIVAL_MARGIN);
    if (made.length === kept.length) continue;
    const isNear = explainer.valueOf(made) > value - 2 * RIVAL_MARGIN;
    const needsRivals = made.length > kept.length + 1 && (isNear || isNearlyRight(kept, made));
    const other = needsRivals
      ? explainer.refresh(made, isNear ? 'rivals' : 'next', except(made, kept)).explanation
      : made;
    const logOdds = explainer.valueOf(other) - value;

    // A defect that came back, or as one of its rivals, is already counted.
    const fresh = except(other, kept);
    const cameBack = (member: Member, added: Member): boolean =>
      (fresh.length < move.removed.length ? [member] : member.rivals).some((rival) =>
        isSameSuspect(rival, added),
      );
    const added = fresh.filter((one) => !move.removed.some((member) => cameBack(member, one)));
    const removed = move.removed.filter((member) => !fresh.some((one) => cameBack(member, one)));
    if (added.length === 0) continue;
    if (logOdds > PROGRESS) explanation = other;
    else if (logOdds > -RIVAL_MARGIN && removed.length > 0) {
      const indexes = removed.map((member) => start.indexOf(member)).sort();
      const key = `${indexes} ${added.map(({ kind, tie }) => `${kind} ${tie}`).sort()}`;
      nearMisses.set(key, { removed: indexes, added: added.map(({ rivals }) => rivals), logOdds });
    }
  }
  return { explanation, rearrangements: [...nearMisses.values()] };
}
