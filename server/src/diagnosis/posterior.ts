/**
 * The only place that makes a probability. An explanation is a set of defects. Its weight is its prior times the
 * likelihood of the log, and a place's probability is the weight of the explanations that hold it, over that of all.
 */
import { logChoose, logFactorial, logSequence, logSum, logTotal } from '../formats/logMath.ts';
import {
  CAUGHT_PER_MISSED,
  DEFECT_COUNT_POWER,
  type FittedParameters,
  MOST_STRAY_RATE,
  TYPICAL_STRAY_BITS,
  TYPICAL_STRAY_RATE,
  UPSET_DIES,
} from './parameters.ts';

/** What a set of defects leaves wrong in a log. */
export interface Misfit {
  readonly unexplained: number;
  readonly mispredicted: number;
  /** Minus the log chance of what the tester saw where the simulation has X. */
  readonly unsureCost: number;
}

export const wrongBits = ({ unexplained, mispredicted }: Misfit): number => unexplained + mispredicted;

/** One defect's rival explanations, each with the log of its weight over the weight without that defect. */
export type Rivals<T> = readonly (T & { readonly score: number })[];

/** Another explanation: the likeliest, with some of its defects replaced. */
export interface Rearrangement<T> {
  /** Indexes of the defects that go. */
  readonly removed: readonly number[];
  readonly added: readonly Rivals<T>[];
  /** Against the likeliest explanation, with the rivals of each defect of either summed. */
  readonly logOdds: number;
}

export interface Weighed<T> {
  readonly item: T;
  readonly probability: number;
}

export interface WeighedDefect<T> {
  /** What may be reported for this defect. */
  readonly own: readonly Weighed<T>[];
  /** What would replace it along with another defect, under which it is reported. */
  readonly shared: readonly Weighed<T>[];
  /** The chance that there is a defect here at all. Two defects of one rearrangement may add up to more. */
  readonly most: number;
}

export const logMassOf = (rivals: Rivals<unknown>): number => logTotal(rivals.map(({ score }) => score));

/** The defects of a set come in any order, hence the factorial. */
const logPriorOfCount = (defects: number): number =>
  DEFECT_COUNT_POWER * Math.log(Math.max(1, defects)) + logFactorial(defects);

/** What one more defect adds to the log prior of `count` defects, apart from its own prior. */
export const logPriorOfAnother = (count: number): number =>
  logPriorOfCount(count + 1) - logPriorOfCount(count);

/** What holding the rate of stray bits to its limit costs, against the rate that suits them best. */
function costOfExcess(stray: number, bits: number): number {
  const rate = stray / bits;
  if (!(rate > MOST_STRAY_RATE)) return 0;
  const forQuiet = rate < 1 ? (bits - stray) * Math.log((1 - rate) / (1 - MOST_STRAY_RATE)) : 0;
  return stray * Math.log(rate / MOST_STRAY_RATE) + forQuiet;
}

/** For one die's log. */
export class Posterior {
  constructor(
    private readonly parameters: FittedParameters,
    readonly failingBits: number,
    /** Those that are known to have passed or failed. */
    private readonly knownBits: number,
  ) {}

  /** Most dies are clean. A noisy one has its own two rates, of missed and of stray bits, and both are summed over. */
  logLikelihood(misfit: Misfit): number {
    const stray = Math.max(0, Math.min(this.failingBits, misfit.unexplained));
    const missed = Math.max(0, misfit.mispredicted);
    const caught = this.failingBits - stray;
    const quiet = Math.max(stray, this.knownBits - caught - missed);
    const typical = Math.min(TYPICAL_STRAY_BITS, TYPICAL_STRAY_RATE * this.knownBits);
    const strayCount = typical / ((stray + typical) * (stray + typical + 1));
    const noisy =
      Math.log(this.parameters.noisyDies * strayCount) -
      logChoose(quiet, stray) -
      costOfExcess(stray, quiet) +
      logSequence(missed, caught, 1, CAUGHT_PER_MISSED);
    const clean = stray + missed === 0 ? Math.log1p(-this.parameters.noisyDies) : Number.NEGATIVE_INFINITY;
    return logSum(clean, noisy) - misfit.unsureCost;
  }

  /** `logPriors` has one entry for each defect: its kind, its place and all its free choices. */
  logWeight(logPriors: readonly number[], misfit: Misfit): number {
    const logPrior = logPriors.reduce((sum, own) => sum + own, logPriorOfCount(logPriors.length));
    return logPrior + this.logLikelihood(misfit);
  }

  /** Of an upset of the whole die, as from its supply, that fails any bit at one rate and has no place. */
  logWeightOfUpset(failingBits = this.failingBits): number {
    return Math.log(UPSET_DIES) + logSequence(failingBits, this.knownBits - this.failingBits, 1, 1);
  }

  /** Of explanations that exclude one another. Part of every weight goes to causes that only mimic it. */
  probabilities(logWeights: readonly number[]): number[] {
    const total = logTotal(logWeights);
    return logWeights.map((logWeight) => (1 - this.parameters.mimicry) * Math.exp(logWeight - total));
  }

  /**
   * `defects` are those of the likeliest explanation, in which each may be replaced by a rival, or be absent.
   * Rearrangements that share a defect exclude one another, and others are taken to be independent.
   */
  weigh<T>(defects: readonly Rivals<T>[], rearrangements: readonly Rearrangement<T>[]): WeighedDefect<T>[] {
    const absences = defects.map(
      (rivals, index): Rearrangement<T> => ({
        removed: [index],
        added: [],
        logOdds: -logMassOf(rivals) - logPriorOfAnother(defects.length - 1),
      }),
    );
    const all = [...absences, ...rearrangements];
    const chances = all.map(({ removed, logOdds }) => {
      const competing = all.filter((other) => other.removed.some((index) => removed.includes(index)));
      return Math.exp(logOdds - logTotal([0, ...competing.map((other) => other.logOdds)]));
    });
    const weakestOf = (indexes: readonly number[]): number =>
      indexes.reduce((a, b) => (absences[b].logOdds > absences[a].logOdds ? b : a));
    return defects.map((rivals, index) => {
      const own: Weighed<T>[] = [];
      const shared: Weighed<T>[] = [];
      let present = 1;
      let absent = 0;
      all.forEach(({ removed, added }, at) => {
        if (!removed.includes(index)) return;
        present -= chances[at];
        if (added.length === 0) absent += chances[at];
        (weakestOf(removed) === index ? own : shared).push(
          ...added.flatMap((list) => this.share(list, chances[at])),
        );
      });
      return {
        own: [...this.share(rivals, Math.max(0, present)), ...own],
        shared,
        most: (1 - this.parameters.mimicry) * (1 - absent),
      };
    });
  }

  private share<T>(rivals: Rivals<T>, total: number): Weighed<T>[] {
    const probabilities = this.probabilities(rivals.map(({ score }) => score));
    return rivals.map((item, index) => ({ item, probability: total * probabilities[index] }));
  }
}
