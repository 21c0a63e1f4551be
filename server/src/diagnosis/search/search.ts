/**
 * Finds the likeliest set of defects. It adds the best hypothesis, injects it, and diagnoses what is left in that
 * faulty circuit, where masking and reinforcement are exact. Then it drops, swaps, splits and merges until nothing improves.
 */
import { isStem } from '../../simulation/defect.ts';
import type { Hypothesis } from '../evidence/hypothesis.ts';
import type { Scene } from '../evidence/symptoms.ts';
import { noiseCost, wrongBits } from '../noise.ts';
import { except, isRigid, Proposer, type Solution } from './proposer.ts';

const MAX_PASSES = 5;
/** Bounds the split and merge moves of one die, each of which costs a few rounds of proposals. */
const MAX_COMPOUND_MOVES = 24;
const PROGRESS = 0.01;
/** Once most failures have causes, the rest are more likely a weak defect than noise. */
const MOSTLY_EXPLAINED = 0.6;
const WEAK_DEFECT_ALLOWANCE = 12;
const DEFECT_ALLOWANCE = 2;
/** Defects too weak to count alone may together leave no noise at all, if each leaves few bits or a much smaller share. */
const MAX_PENDING = 4;
const GOOD_STEP = 0.8;
const FEW_BITS = 12;

type Next = (others: Solution) => Hypothesis | undefined;

export class Search {
  readonly proposer: Proposer;
  readonly comparedBits: number;
  readonly failingBits: number;
  private readonly best: Next;
  private compoundMoves = 0;

  constructor(
    private readonly scene: Scene,
    private readonly maxDefects: number,
  ) {
    this.proposer = new Proposer(scene);
    this.best = (others) => this.proposer.best(others);
    this.comparedBits = scene.evidence.reduce((sum, evidence) => sum + evidence.compared, 0);
    this.failingBits = wrongBits(scene.agreement());
  }

  run(): Solution {
    let solution = this.extend([], this.best, this.maxDefects);
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const before = this.valueOf(solution);
      const swapped = this.swap(solution, solution, (others) => this.proposer.rivals(others)[0]);
      solution = this.extend(swapped, this.best, this.maxDefects);
      if (this.valueOf(solution) <= before + PROGRESS)
        solution = this.merge(this.split(this.unite(solution)));
      if (this.valueOf(solution) <= before + PROGRESS) break;
    }
    return solution;
  }

  /** Log prior plus log likelihood, by full simulation. */
  valueOf(solution: Solution): number {
    this.proposer.assume(solution);
    return solution.reduce((sum, hypothesis) => sum + hypothesis.logPrior, -this.scene.cost);
  }

  private wrongBitsOf(solution: Solution): number {
    this.proposer.assume(solution);
    return wrongBits(this.scene.agreement());
  }

  /** Adds defects for as long as each, or a few in a row, explain more than noise would. */
  extend(start: Solution, next: Next, limit: number): Solution {
    let accepted = { solution: start, wrong: this.wrongBitsOf(start) };
    for (let { solution, wrong } = accepted; wrong > 0 && solution.length < limit; ) {
      const added = next(solution);
      const left = added ? this.wrongBitsOf([...solution, added]) : wrong;
      if (!added || left >= wrong) break;
      const isPromising = left <= Math.max(FEW_BITS, GOOD_STEP * wrong);
      [solution, wrong] = [[...solution, added], left];
      const pending = solution.slice(accepted.solution.length);
      if (this.beatsNoise(pending, accepted.wrong, left)) accepted = { solution, wrong };
      else if (pending.length === MAX_PENDING || !isPromising) break;
    }
    return accepted.solution;
  }

  private beatsNoise(added: Solution, before: number, after: number): boolean {
    // The die failed, so it has a defect: one that explains everything needs no further excuse.
    if (after === 0 && added.length === 1) return true;
    const isMostlyExplained = before < (1 - MOSTLY_EXPLAINED) * this.failingBits;
    const allowance = isMostlyExplained ? WEAK_DEFECT_ALLOWANCE * added.length : DEFECT_ALLOWANCE;
    const logPrior = added.reduce((sum, hypothesis) => sum + hypothesis.logPrior, 0);
    return (
      noiseCost(this.comparedBits, before) - noiseCost(this.comparedBits, after) + logPrior + allowance > 0
    );
  }

  /** Diagnoses each of `members` afresh among the other defects; it may be replaced, or prove needless. */
  private swap(start: Solution, members: Solution, next: Next): Solution {
    let solution = start;
    let value = this.valueOf(solution);
    let { cost } = this.scene;
    for (const hypothesis of members) {
      const others = except(solution, [hypothesis]);
      const valueWithout = this.valueOf(others);
      const best = this.scene.cost <= cost + PROGRESS ? undefined : (next(others) ?? hypothesis);
      if (best && (best === hypothesis || valueWithout + best.gain + best.logPrior <= value + PROGRESS))
        continue;
      const changed = best ? [...others, best] : others;
      const changedValue = this.valueOf(changed);
      if (best && changedValue <= value + PROGRESS) continue;
      [solution, value, cost] = [changed, changedValue, this.scene.cost];
    }
    return solution;
  }

  /** A defect that pays more for its freedom than a second one would cost may be standing in for several plain ones. */
  private split(start: Solution): Solution {
    let solution = start;
    for (const hypothesis of start) {
      // A rigid bridge pays for two sites anyway, and for more only where it makes X.
      const sites = isRigid(hypothesis.defect) ? 4 : 2;
      if (hypothesis.logPrior > sites * this.scene.priors.bestSite || !solution.includes(hypothesis))
        continue;
      solution = this.rebuild(solution, [hypothesis], (others) => this.proposer.bestRigid(others));
    }
    return solution;
  }

  /** Where one stuck stem could stand for either of two defects, they may just be its branches. */
  private unite(solution: Solution): Solution {
    if (solution.length < 2) return solution;
    const memberFor = new Map<string, Hypothesis>();
    for (const member of solution) {
      for (const rival of this.proposer.rivals(except(solution, [member]))) {
        const { defect } = rival;
        if (defect.kind !== 'stuck-at' || !isRigid(defect) || !isStem(defect.site)) continue;
        const key = `${defect.site.net} ${defect.value}`;
        const other = memberFor.get(key) ?? member;
        memberFor.set(key, member);
        if (other === member) continue;
        const united = [...except(solution, [member, other]), rival];
        if (this.valueOf(united) > this.valueOf(solution) + PROGRESS) return united;
      }
    }
    return solution;
  }

  /** Two defects that reach the same outputs may be one, none, or two others. */
  private merge(start: Solution): Solution {
    // Two rigid defects that leave nothing wrong cannot be bettered by two others, and one would have been found first.
    const isSettled = this.wrongBitsOf(start) === 0;
    const isWorthTrying = (defects: Solution): boolean =>
      !isSettled || defects.some(({ defect }) => !isRigid(defect));
    let solution = start;
    for (const pair of isWorthTrying(start) ? this.overlappingPairs(start) : []) {
      if (isWorthTrying(pair) && pair.every((hypothesis) => solution.includes(hypothesis)))
        solution = this.rebuild(solution, pair, this.best);
    }
    return solution;
  }

  /** Takes some defects out and covers their failures again, starting with `first`. */
  private rebuild(solution: Solution, removed: Solution, first: Next): Solution {
    if (this.compoundMoves++ >= MAX_COMPOUND_MOVES) return solution;
    const kept = except(solution, removed);
    const limit = solution.length + 2;
    const begun = this.extend(kept, first, limit);
    if (begun.length === kept.length && this.wrongBitsOf(kept) > this.wrongBitsOf(solution)) return solution;
    const rebuilt = this.extend(begun, this.best, limit);
    const trial =
      rebuilt.length > kept.length + 1 ? this.swap(rebuilt, except(rebuilt, kept), this.best) : rebuilt;
    return this.valueOf(trial) > this.valueOf(solution) + PROGRESS ? trial : solution;
  }

  /** Pairs that change the same compared outputs, those that share most first. With few defects, all pairs. */
  private overlappingPairs(solution: Solution): Solution[] {
    if (solution.length < 2) return [];
    const { evidence } = this.scene;
    const outputs = solution.map((hypothesis) => {
      this.proposer.assume(except(solution, [hypothesis]));
      const changed = new Set<number>();
      for (const [index, block] of evidence.entries()) {
        block.forEachPicked(
          (_failed, wrong) => wrong,
          (compare) => changed.add(compare * evidence.length + index),
        );
      }
      return changed;
    });
    const pairs = solution.flatMap((first, i) =>
      solution.slice(0, i).map((second, j) => {
        const shared = [...outputs[i]].filter((output) => outputs[j].has(output)).length;
        return {
          pair: [first, second],
          overlap: shared / Math.max(1, Math.min(outputs[i].size, outputs[j].size)),
        };
      }),
    );
    return pairs
      .filter(({ overlap }) => overlap > 0 || solution.length <= 3)
      .sort((a, b) => b.overlap - a.overlap)
      .map(({ pair }) => pair);
  }
}
