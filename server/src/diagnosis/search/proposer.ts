/** Asks the models what else could be wrong beside a given set of defects, and remembers their answers. */

import { except } from '../../formats/grouping.ts';
import type { Counts } from '../../simulation/blocks/blockEvidence.ts';
import type { Defect } from '../../simulation/defect.ts';
import { changeBetween } from '../evidence/change.ts';
import type { DieEvidence } from '../evidence/dieEvidence.ts';
import { helpfulGain } from '../evidence/flips.ts';
import { byScore, type Hypothesis, type Proposal } from '../evidence/hypothesis.ts';
import type { Priors } from '../evidence/priors.ts';
import {
  type Bar,
  type DefectModel,
  type LeftByPlain,
  type Limits,
  Proposals,
} from '../evidence/proposals.ts';
import { Symptoms } from '../evidence/symptoms.ts';
import { logChanceOf, unsureBetween } from '../evidence/unsureBits.ts';
import { MOST_CLUSTERED } from '../parameters.ts';
import { logPriorOfAnother, wrongBits } from '../posterior.ts';

/** Rivals this far behind the best hold a quarter of a percent each, far less than is set aside for mimicry. */
export const RIVAL_MARGIN = 6;
/** Beside several defects, only the leading rivals of each are reported. */
export const SEVERAL_DEFECTS = 3;
const BRIEF_MARGIN = 5;
/** Room for a runner-up, should full simulation refute the best. */
const RUNNER_UP_MARGIN = 3;
const MAX_CONFIRMED = 6;
/** One of a short's two nets explains about half of its failures, or more. */
const HALF = 0.45;
/** The most that a defect with no free choice costs, kind and all, as multiples of the cost of one site. */
const ONE_SITE = 1.5;
const TWO_SITES = 2.5;
const MAX_BRANCHES = 24;
/** Plain defects are asked for in place of a flexible one. Where none fits, no ceiling would end that search. */
const MAX_PLAIN_SITES = 150;
/** Moves come back to the same few sets of defects, whose screening and flips are dear. */
const REMEMBERED_SYMPTOMS = 24;
const NO_BAR: Bar = { score: Number.NEGATIVE_INFINITY, guide: Number.NEGATIVE_INFINITY };

type ModelFilter = (model: DefectModel, proposals: Proposals, symptoms: Symptoms) => boolean;

/** A plain defect that fails no passing bit, and is among the largest left, is as good a next step as any. */
function isUnbeatable({ best }: Proposals, { evidence, suspects }: Symptoms): boolean {
  if (!best || best.logPrior < ONE_SITE * evidence.priors.bestSite || best.change.mispredicted > 0)
    return false;
  return best.change.gain >= HALF * (suspects[0]?.ceiling ?? 0);
}

/** Whether it costs no more than a site or two, and so makes next to no free choice. */
export const isPlain = (priors: Priors, { logPrior }: Proposal): boolean =>
  logPrior > TWO_SITES * priors.bestSite;

const QUESTIONS = {
  /** Everything that could stand there. */
  rivals: { margin: RIVAL_MARGIN, tries: () => true },
  /** The next defect to add. */
  next: {
    margin: RUNNER_UP_MARGIN,
    tries: ({ effort }, proposals, symptoms) =>
      effort === 'plain' || effort === 'cheap' || !isUnbeatable(proposals, symptoms),
  },
  /** The same, where a last resort is to be done without. */
  modelled: {
    margin: RUNNER_UP_MARGIN,
    tries: (model, ...rest): boolean =>
      model.effort !== 'last-resort' && QUESTIONS.next.tries(model, ...rest),
  },
  /** The same, where next to no free choice may be made. */
  fixed: { margin: RUNNER_UP_MARGIN, tries: (...all): boolean => QUESTIONS.modelled.tries(...all) },
  plain: { margin: RUNNER_UP_MARGIN, tries: ({ effort }) => effort === 'plain' },
} satisfies Record<string, { margin: number; tries: ModelFilter }>;

export type Question = keyof typeof QUESTIONS;

export class Proposer {
  private readonly models: readonly DefectModel[];
  private readonly answers = new Map<string, readonly Hypothesis[]>();
  private readonly counts = new Map<string, Counts>();
  private readonly wrongBitsKeys = new Map<string, string>();
  private readonly idOfDefect = new WeakMap<Defect, number>();
  private readonly idOfText = new Map<string, number>();
  /** Latest last. */
  private readonly recentSymptoms = new Map<string, Symptoms>();

  /** The models are tried in the order given, but for those that go late and the last resorts. */
  constructor(
    readonly evidence: DieEvidence,
    models: readonly DefectModel[],
  ) {
    const turnOf = ({ effort, goesLate }: DefectModel): number =>
      effort === 'last-resort' ? 2 : goesLate ? 1 : 0;
    this.models = models.toSorted((a, b) => turnOf(a) - turnOf(b));
  }

  symptomsOf(present: readonly Proposal[]): Symptoms {
    const key = this.keyOf(present);
    const { recentSymptoms } = this;
    const defects = present.map(({ defect }) => defect);
    const symptoms =
      recentSymptoms.get(key) ?? new Symptoms(this.evidence, defects, this.priorsBeside(present));
    recentSymptoms.delete(key);
    recentSymptoms.set(key, symptoms);
    if (recentSymptoms.size > REMEMBERED_SYMPTOMS) recentSymptoms.delete([...recentSymptoms.keys()][0]);
    this.counts.set(key, symptoms.counts);
    return symptoms;
  }

  countsOf(present: readonly Proposal[]): Counts {
    return this.counts.get(this.keyOf(present)) ?? this.symptomsOf(present).counts;
  }

  /** Best first. */
  ask(present: readonly Proposal[], wanted: Question): readonly Hypothesis[] {
    const key = this.questionKeyOf(present);
    const question = wanted === 'next' && this.wantsRivals(present, key) ? 'rivals' : wanted;
    let ranked = this.answers.get(`${question} ${key}`);
    if (!ranked) {
      const { tries } = QUESTIONS[question];
      const margin = Math.min(
        QUESTIONS[question].margin,
        present.length < SEVERAL_DEFECTS ? RIVAL_MARGIN : BRIEF_MARGIN,
      );
      const bar = { score: -logPriorOfAnother(present.length), guide: Number.NEGATIVE_INFINITY };
      const symptoms = this.symptomsOf(present);
      const limits = {
        mostSites: question === 'plain' || question === 'fixed' ? MAX_PLAIN_SITES : undefined,
        leastLogPrior: question === 'fixed' ? TWO_SITES * this.evidence.priors.bestSite : undefined,
      };
      ranked = this.collect(symptoms, new Proposals(symptoms, margin, bar, limits), tries);
      this.answers.set(`${question} ${key}`, ranked);
    }
    return ranked;
  }

  /** The single defects on these nets that come near the bar, best first. */
  askOn(
    present: readonly Proposal[],
    nets: ReadonlySet<number>,
    bar: Bar,
    limits: Limits,
  ): readonly Hypothesis[] {
    const key = `on ${[...nets]} ${this.questionKeyOf(present)}`;
    const ranked =
      this.answers.get(key) ?? this.collectOn(this.symptomsOf(present), nets, bar, () => true, limits);
    this.answers.set(key, ranked);
    return ranked;
  }

  /** The plain defects on this net that do any good, however many passing bits they fail, best first. */
  askPlainOn(present: readonly Proposal[], net: number): readonly Hypothesis[] {
    return this.collectOn(this.symptomsOf(present), new Set([net]), NO_BAR, QUESTIONS.plain.tries);
  }

  /** The defects on this net alone, with no other end, best first. */
  askAloneOn(present: readonly Proposal[], net: number): readonly Hypothesis[] {
    return this.collectOn(
      this.symptomsOf(present),
      new Set([net]),
      NO_BAR,
      ({ effort, joinsTwoNets }) => effort !== 'last-resort' && !joinsTwoNets,
    );
  }

  private collectOn(
    symptoms: Symptoms,
    nets: ReadonlySet<number>,
    bar: Bar,
    tries: ModelFilter,
    limits?: Limits,
  ): Hypothesis[] {
    const { sites, flips } = symptoms;
    const suspects = [...nets]
      .flatMap((net) =>
        sites.fanOut(net) < 2 ? [{ net }] : [{ net }, ...sites.branchesOf(net).slice(0, MAX_BRANCHES)],
      )
      .map((site) => ({ site, ceiling: helpfulGain(flips.inverted(site)) }))
      .sort((a, b) => b.ceiling - a.ceiling);
    const narrowed = symptoms.narrowedTo(suspects);
    return this.collect(
      narrowed,
      new Proposals(narrowed, RIVAL_MARGIN, bar, limits),
      (model, ...rest) => model.usesSuspects && tries(model, ...rest),
    );
  }

  /** Sets of defects that a model can place only together. */
  askTogether(present: readonly Proposal[]): Hypothesis[][] {
    const sets: Hypothesis[][] = [];
    this.evidence.budget.whileItLasts(() => {
      for (const model of this.models) {
        const set = model.proposeTogether?.(this.symptomsOf(present)) ?? [];
        if (set.length > 0)
          sets.push(set.map((one) => this.rescore([...present, ...except(set, [one])], one)));
      }
    });
    return sets;
  }

  /** By full simulation, beside other defects than it was proposed for. */
  rescore(present: readonly Proposal[], proposal: Proposal & Partial<Hypothesis>): Hypothesis {
    const before = this.countsOf(present);
    const misfit = this.countsOf([...present, proposal]);
    const { posterior } = this.evidence;
    const closeness = this.priorsBeside(present).closenessOf(proposal.place);
    const forUnsure =
      proposal.forUnsure === undefined ? undefined : logChanceOf(unsureBetween(before, misfit));
    const ownPrior = proposal.logPrior - (proposal.closeness ?? 0) - (proposal.forUnsure ?? 0);
    const logPrior = ownPrior + closeness + (forUnsure ?? 0);
    const score = logPrior + posterior.logLikelihood(misfit) - posterior.logLikelihood(before);
    return {
      ...proposal,
      change: changeBetween(before, misfit),
      logPrior,
      closeness,
      forUnsure,
      misfit,
      score,
    };
  }

  priorsBeside(present: readonly Proposal[]): Priors {
    return this.evidence.priors.beside(present.map(({ place }) => place));
  }

  private collect(symptoms: Symptoms, proposals: Proposals, tries: ModelFilter): Hypothesis[] {
    this.evidence.budget.whileItLasts(() => this.proposeAll(symptoms, proposals, tries));
    return this.confirmed(symptoms, proposals);
  }

  /** While a model that can narrow the search stays best on its own shortlist, that is all. */
  private proposeAll(symptoms: Symptoms, proposals: Proposals, tries: ModelFilter): void {
    for (const [index, model] of this.models.entries()) {
      if (!tries(model, proposals, symptoms)) continue;
      const { best: earlier } = proposals;
      model.propose(symptoms, proposals, this.leftByPlain);
      const shortlist = proposals.best === earlier ? undefined : model.narrow?.(symptoms, proposals.ranked());
      if (!shortlist) continue;
      const narrowed = symptoms.narrowedTo(shortlist.suspects);
      const trial = proposals.fork();
      for (const other of this.models.slice(index + 1)) {
        const isQuick = other.usesSuspects ? other.effort !== 'costly' : other.effort !== 'last-resort';
        if (isQuick && tries(other, trial, narrowed)) other.propose(narrowed, trial, this.leftByPlain);
      }
      const isBeaten = (trial.best?.score ?? Number.NEGATIVE_INFINITY) > (proposals.best as Hypothesis).score;
      if (isBeaten && !shortlist.isComplete) continue;
      for (const hypothesis of trial.ranked()) proposals.add(hypothesis);
      return;
    }
  }

  private readonly leftByPlain: LeftByPlain = () => {
    const present: Hypothesis[] = [];
    while (present.length < SEVERAL_DEFECTS && wrongBits(this.countsOf(present)) > 0) {
      const [next] = this.ask(present, 'fixed');
      if (!next) break;
      present.push(next);
    }
    return wrongBits(this.countsOf(present));
  };

  /** A model's trial leaves the other defects as they were, but a bridge or a broken cell responds to what reaches it. */
  private confirmed(symptoms: Symptoms, proposals: Proposals): Hypothesis[] {
    let ranked = proposals.ranked();
    const checked = new Set<string>();
    const tieOf = ({ kind, tie }: Hypothesis): string => `${kind} ${tie}`;
    while (symptoms.defects.length > 0 && ranked.length > 0 && checked.size < MAX_CONFIRMED) {
      const [best] = ranked;
      if (checked.has(tieOf(best))) break;
      checked.add(tieOf(best));
      const change = symptoms.changeBy(best.defect);
      if (wrongBits(change) === wrongBits(best.change)) break;
      const isAlike = (other: Hypothesis): boolean =>
        tieOf(other) === tieOf(best) && other.change.gain === best.change.gain;
      ranked = ranked
        .map((other) => (isAlike(other) ? proposals.scored({ ...other, change }) : other))
        .sort(byScore);
    }
    return ranked.filter(({ score, logPrior }) => score > logPrior);
  }

  /** Most dies have one defect, whose rivals will be wanted anyway. */
  private wantsRivals(present: readonly Proposal[], key: string): boolean {
    if (this.answers.has(`rivals ${key}`)) return true;
    if (present.length > 0) return false;
    const { suspects, cost } = this.symptomsOf(present);
    return (suspects[0]?.ceiling ?? 0) >= HALF * cost;
  }

  /** Among several defects, a change to one that leaves the same bits wrong makes no difference to the rest. */
  private questionKeyOf(present: readonly Proposal[]): string {
    const key = this.keyOf(present);
    if (present.length <= MOST_CLUSTERED) return key;
    const wrongBitsKey = this.wrongBitsKeys.get(key) ?? this.symptomsOf(present).fingerprint();
    this.wrongBitsKeys.set(key, wrongBitsKey);
    return wrongBitsKey;
  }

  /** The same for the same defects, in any order and however often they were proposed. */
  private keyOf(present: readonly Proposal[]): string {
    const ids = present.map(({ defect }) => {
      if (!this.idOfDefect.has(defect)) {
        const text = JSON.stringify(defect);
        if (!this.idOfText.has(text)) this.idOfText.set(text, this.idOfText.size);
        this.idOfDefect.set(defect, this.idOfText.get(text) as number);
      }
      return this.idOfDefect.get(defect) as number;
    });
    return ids.sort((a, b) => a - b).join();
  }
}
