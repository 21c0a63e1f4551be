/** Decides which causes are more common than their exposure allows. */
import { logChoose } from '../formats/logMath.ts';

/** The chance of any false alarm in a lot is held below this. */
const SIGNIFICANCE = 0.01;
/** A die is taken to belong to a cause once this much of it points there. */
const MEMBER_SHARE = 0.05;
/** Two causes are tied when this much of one lies on dies that belong to the other. */
const TIED_SHARE = 0.75;

export interface Count {
  /** By die: how much of it points to the cause, at most 1. */
  readonly shares: ReadonlyMap<number, number>;
  readonly expected: number;
  /** No exposure is exact, and in a large lot the least error would be significant. The count must beat it by this factor. */
  readonly margin: number;
  /** Its chance is multiplied by this, for all the causes that could have been found. */
  readonly tests: number;
}

export interface Judged<T extends Count> {
  readonly count: T;
  readonly observed: number;
  /** With Bonferroni's correction. */
  readonly pValue: number;
  readonly systematic: boolean;
  readonly explainedBy?: T;
}

/** The log of the chance of `least` or more successes. */
export function logBinomialTail(least: number, trials: number, chance: number): number {
  if (least <= 0 || chance >= 1) return 0;
  if (least > trials) return Number.NEGATIVE_INFINITY;
  const logTerm =
    logChoose(trials, least) + least * Math.log(chance) + (trials - least) * Math.log1p(-chance);
  // So far below the mean that the terms, relative to this one, would overflow.
  if (least < trials * chance && logTerm < -50) return 0;
  let sum = 0;
  for (let successes = least, term = 1; term > 1e-17 * sum; successes++) {
    sum += term;
    term *= ((trials - successes) / (successes + 1)) * (chance / (1 - chance));
  }
  return Math.min(0, logTerm + Math.log(sum));
}

export const sumOf = (values: Iterable<number>): number => [...values].reduce((sum, value) => sum + value, 0);

/**
 * The significant come first, and within both groups the most enriched. Fractions of dies vary less than whole ones,
 * so rounding the count down and taking the binomial tail errs towards silence.
 */
export function judge<T extends Count>(counts: readonly T[], dies: number): Judged<T>[] {
  const logChance = (observed: number, { expected, tests }: Count, margin: number): number =>
    Math.log(tests) + logBinomialTail(Math.floor(observed), dies, (margin * expected) / dies);
  const pValueOf = (observed: number, count: Count): number =>
    Math.min(1, Math.exp(logChance(observed, count, count.margin)));
  const ranked = counts
    .map((count) => {
      const observed = sumOf(count.shares.values());
      return { count, observed, pValue: pValueOf(observed, count), order: logChance(observed, count, 1) };
    })
    .sort((a, b) => Number(b.pValue < SIGNIFICANCE) - Number(a.pValue < SIGNIFICANCE) || a.order - b.order);

  const found: Judged<T>[] = [];
  return ranked.map(({ count, observed, pValue }): Judged<T> => {
    if (pValue >= SIGNIFICANCE) return { count, observed, pValue, systematic: false };
    // Of causes with the very same dies, the strongest is no likelier than the others to be the real one.
    if (found.some((other) => isTied(other.count, count) && isTied(count, other.count)))
      return { count, observed, pValue, systematic: true };
    const { left, strongest } = discount(count, found);
    if (strongest && pValueOf(left, count) >= SIGNIFICANCE)
      return { count, observed, pValue, systematic: false, explainedBy: strongest };
    found.push({ count, observed, pValue, systematic: true });
    return found[found.length - 1];
  });
}

/**
 * A bad net also raises its gate's cell type, its module, and the nets that tie with it. This takes out of a count the
 * excess dies of each stronger cause, and says which of those took the most.
 */
function discount<T extends Count>(
  count: Count,
  stronger: readonly Judged<T>[],
): { left: number; strongest?: T } {
  const shares = new Map(count.shares);
  let strongest: T | undefined;
  let most = 0;
  for (const { count: other, observed } of stronger) {
    const excess = 1 - other.expected / observed;
    let taken = 0;
    for (const [die, share] of shares) {
      if ((other.shares.get(die) ?? 0) < MEMBER_SHARE) continue;
      taken += share * excess;
      shares.set(die, share * (1 - excess));
    }
    if (taken > most) [most, strongest] = [taken, other];
  }
  return { left: sumOf(shares.values()), strongest };
}

/** Whether the dies of a cause leave it open that the other is the real one. */
export function isTied(count: Count, other: Count): boolean {
  let shared = 0;
  for (const [die, share] of other.shares) {
    if (share >= MEMBER_SHARE) shared += count.shares.get(die) ?? 0;
  }
  return other !== count && shared >= TIED_SHARE * sumOf(count.shares.values());
}
