/**
 * Finds the likeliest set of defects. It adds the best hypothesis, injects it, and diagnoses what is left in that
 * faulty circuit, where masking and reinforcement are exact. Then it drops, swaps, splits and merges until nothing improves.
 */
import { type DefectModel, type Hypothesis, Proposals, scoreOf } from './hypothesis.ts';
import { LOGIC_MODELS, RIGID_MODELS } from './models/index.ts';
import { noiseCost, wrongBits } from './noise.ts';
import type { Scene } from './scene.ts';

/** Rivals this far behind the best hold under a thousandth of its probability each. */
const RIVAL_MARGIN = 7.5;

const MAX_PASSES = 4;
/** Bounds the split and merge moves of one die, each of which costs a few rounds of proposals. */
const MAX_COMPOUND_MOVES = 40;
const PROGRESS = 0.01;
/** Once most failures have causes, the rest are more likely a weak defect than noise. */
const MOSTLY_EXPLAINED = 0.6;
const WEAK_DEFECT_ALLOWANCE = 12;
const DEFECT_ALLOWANCE = 2;

type Solution = readonly Hypothesis[];

export class Search {
  private readonly models: readonly DefectModel[];
  private readonly rivalsByOthers = new Map<string, Hypothesis[]>();
  private readonly ids = new Map<Hypothesis, number>();
  private compoundMoves = 0;
  readonly comparedBits: number;
  readonly failingBits: number;

  constructor(
    private readonly scene: Scene,
    private readonly maxDefects: number,
  ) {
    this.models = [...LOGIC_MODELS, ...(scene.subject.models ?? [])];
    this.comparedBits = scene.evidence.reduce((sum, evidence) => sum + evidence.compared, 0);
    this.failingBits = wrongBits(scene.agreement());
  }

  run(): Solution {
    let solution = this.extend([], this.models, this.maxDefects);
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const before = this.valueOf(solution);
      solution = this.extend(this.swap(solution), this.models, this.maxDefects);
      if (this.valueOf(solution) <= before + PROGRESS) solution = this.merge(this.split(solution));
      if (this.valueOf(solution) <= before + PROGRESS) break;
    }
    return solution;
  }

  /** Everything that could stand beside these defects, best first. */
  rivals(others: Solution): Hypothesis[] {
    const key = others.map((hypothesis) => this.idOf(hypothesis)).join(' ');
    let rivals = this.rivalsByOthers.get(key);
    if (!rivals) {
      this.assume(others);
      const proposals = new Proposals(RIVAL_MARGIN);
      for (const model of this.models) model.propose(this.scene, proposals);
      rivals = proposals.ranked();
      this.rivalsByOthers.set(key, rivals);
    }
    return rivals;
  }

  assume(solution: Solution): void {
    this.scene.assume(solution.map((hypothesis) => hypothesis.defect));
  }

  private idOf(hypothesis: Hypothesis): number {
    if (!this.ids.has(hypothesis)) this.ids.set(hypothesis, this.ids.size);
    return this.ids.get(hypothesis) as number;
  }

  /** Log prior plus log likelihood, by full simulation. */
  private valueOf(solution: Solution): number {
    this.assume(solution);
    return solution.reduce((sum, hypothesis) => sum + hypothesis.logPrior, -this.scene.cost);
  }

  private bestNext(solution: Solution, models: readonly DefectModel[]): Hypothesis | undefined {
    if (solution.length === 0 && models === this.models) return this.rivals(solution)[0];
    this.assume(solution);
    const proposals = new Proposals(0);
    for (const model of models) {
      const isUnbeatable = (proposals.best?.gain ?? 0) >= (this.scene.suspects[0]?.ceiling ?? 0) - PROGRESS;
      const isRigid =
        proposals.best && !('only' in proposals.best.defect) && proposals.best.defect.kind === 'stuck-at';
      if (model.effort === 'costly' && isRigid && isUnbeatable) continue;
      model.propose(this.scene, proposals);
    }
    return proposals.best;
  }

  /** Adds defects for as long as each explains more than noise would. */
  private extend(start: Solution, models: readonly DefectModel[], limit: number): Solution {
    let solution = start;
    this.assume(solution);
    let wrong = wrongBits(this.scene.agreement());
    while (wrong > 0 && solution.length < limit) {
      const next = this.bestNext(solution, models);
      if (!next) break;
      this.assume([...solution, next]);
      const left = wrongBits(this.scene.agreement());
      if (!this.beatsNoise(next, wrong, left)) break;
      solution = [...solution, next];
      wrong = left;
    }
    return solution;
  }

  private beatsNoise({ logPrior }: Hypothesis, before: number, after: number): boolean {
    if (after >= before) return false;
    // The die failed, so it has a defect: one that explains everything needs no further excuse.
    if (after === 0) return true;
    const allowance =
      after < (1 - MOSTLY_EXPLAINED) * this.failingBits ? WEAK_DEFECT_ALLOWANCE : DEFECT_ALLOWANCE;
    return (
      noiseCost(this.comparedBits, before) - noiseCost(this.comparedBits, after) + logPrior + allowance > 0
    );
  }

  /** Diagnoses each defect afresh among the others; it may be replaced, or prove needless. */
  private swap(start: Solution): Solution {
    let solution = start;
    for (const hypothesis of start) {
      const others = solution.filter((other) => other !== hypothesis);
      const value = this.valueOf(solution);
      const cost = this.scene.cost;
      this.assume(others);
      if (this.scene.cost <= cost + PROGRESS) {
        solution = others;
        continue;
      }
      const [best] = this.rivals(others);
      if (!best || best === hypothesis) continue;
      const replaced = solution.map((other) => (other === hypothesis ? best : other));
      if (
        scoreOf(best) + this.valueOf(others) > value + PROGRESS &&
        this.valueOf(replaced) > value + PROGRESS
      )
        solution = replaced;
    }
    return solution;
  }

  /** A flexible defect may be standing in for several plain ones upstream of it. */
  private split(start: Solution): Solution {
    let solution = start;
    const plainPrior = this.scene.priors.bestSite;
    for (const hypothesis of start) {
      const isDear = hypothesis.logPrior < 2 * plainPrior;
      if (!isDear || !solution.includes(hypothesis)) continue;
      solution = this.replace(solution, [hypothesis], RIGID_MODELS);
    }
    return solution;
  }

  /** Two defects that reach the same outputs may be one, or two others. */
  private merge(start: Solution): Solution {
    let solution = start;
    for (const pair of this.overlappingPairs(start)) {
      if (pair.every((hypothesis) => solution.includes(hypothesis)))
        solution = this.replace(solution, pair, this.models);
    }
    return solution;
  }

  private replace(solution: Solution, removed: Solution, firstModels: readonly DefectModel[]): Solution {
    if (this.compoundMoves++ >= MAX_COMPOUND_MOVES) return solution;
    const kept = solution.filter((hypothesis) => !removed.includes(hypothesis));
    const limit = solution.length + 2;
    const begun = this.extend(kept, firstModels, firstModels === this.models ? kept.length + 1 : limit);
    if (begun.length === kept.length) return solution;
    const rebuilt = this.extend(begun, this.models, limit);
    const added = rebuilt.slice(kept.length);
    const trial = added.length > 1 ? this.swapAmong(kept, added) : rebuilt;
    return this.valueOf(trial) > this.valueOf(solution) + PROGRESS ? trial : solution;
  }

  private swapAmong(kept: Solution, added: Solution): Solution {
    let current = added;
    for (const hypothesis of added) {
      const others = current.filter((other) => other !== hypothesis);
      const best = this.bestNext([...kept, ...others], this.models);
      const options = [current, others, ...(best ? [[...others, best]] : [])];
      const values = options.map((option) => this.valueOf([...kept, ...option]));
      current = options[values.indexOf(Math.max(...values))];
    }
    return [...kept, ...current];
  }

  /** Pairs that change the same compared outputs, those that share most first. */
  private overlappingPairs(solution: Solution): Solution[] {
    if (solution.length < 2) return [];
    const outputs = solution.map((hypothesis) => {
      this.assume(solution.filter((other) => other !== hypothesis));
      const changed = new Set<number>();
      this.scene.evidence.forEach((evidence, block) => {
        evidence.forEachPicked(
          (_failed, wrong) => wrong,
          (compare) => changed.add(compare * this.scene.evidence.length + block),
        );
      });
      return changed;
    });
    const pairs = solution.flatMap((first, i) =>
      solution.slice(0, i).map((second, j) => {
        const shared = [...outputs[i]].filter((output) => outputs[j].has(output)).length;
        const overlap = shared / Math.max(1, Math.min(outputs[i].size, outputs[j].size));
        return { pair: [first, second], overlap: solution.length <= 3 ? 1 + overlap : overlap };
      }),
    );
    return pairs
      .filter(({ overlap }) => overlap > 0)
      .sort((a, b) => b.overlap - a.overlap)
      .map(({ pair }) => pair);
  }
}
