/** Asks the models what else could be wrong beside a given set of defects, and remembers their answers. */

import { bridgeModel } from '../../defects/bridge/propose.ts';
import { cellModel } from '../../defects/cell/propose.ts';
import { holdModel } from '../../defects/hold/propose.ts';
import { isFixed } from '../../defects/inject.ts';
import { openModel } from '../../defects/open/propose.ts';
import { smallDelayModel } from '../../defects/smallDelay/propose.ts';
import { intermittentModel, stuckAtModel } from '../../defects/stuckAt/propose.ts';
import { transitionModel } from '../../defects/transition/propose.ts';
import { unknownModel } from '../../defects/unknown/propose.ts';
import { unsteadyModel } from '../../defects/unknown/region.ts';
import type { Defect } from '../../simulation/defect.ts';
import { type DefectModel, type Hypothesis, Proposals, scoreOf } from '../evidence/hypothesis.ts';
import { COST_PER_BIT, COST_PER_PATTERN, type Scene } from '../evidence/symptoms.ts';

const RIGID_MODELS = [stuckAtModel, transitionModel];
const LOGIC_MODELS = [
  ...RIGID_MODELS,
  intermittentModel,
  cellModel,
  unknownModel,
  openModel,
  unsteadyModel,
  bridgeModel,
];

export type Solution = readonly Hypothesis[];

export const except = (solution: Solution, removed: Solution): Solution =>
  solution.filter((other) => !removed.includes(other));

/** Rivals this far behind the best hold under a thousandth of its probability each. */
const RIVAL_MARGIN = 7.5;
/** Room for a runner-up, should full simulation refute the best. */
const RUNNER_UP_MARGIN = 3;
const MAX_CONFIRMED = 6;
/** A rigid defect that explains this much is no chance likeness of half a bridge. */
const DECISIVE_GAIN = 16 * (COST_PER_PATTERN + COST_PER_BIT);
const ROUNDING = 0.01;

/** Whether the defect makes no choice from pattern to pattern. */
export function isRigid(defect: Defect): boolean {
  if (defect.kind === 'stuck-at') return defect.only === undefined;
  if (defect.kind === 'small-delay' || defect.kind === 'hold') return true;
  return defect.kind === 'transition' || (defect.kind === 'bridge' && defect.rule !== 'pattern-dependent');
}

export class Proposer {
  private readonly models: readonly DefectModel[];
  private readonly answers = new Map<string, Hypothesis[]>();
  private readonly texts = new WeakMap<Hypothesis, string>();
  private readonly ids = new Map<string, number>();

  constructor(private readonly scene: Scene) {
    this.models = [...LOGIC_MODELS, smallDelayModel, holdModel];
  }

  assume(solution: Solution): void {
    this.scene.assume(solution.map((hypothesis) => hypothesis.defect));
  }

  /** Everything that could stand beside these defects, best first. */
  rivals(others: Solution): Hypothesis[] {
    return this.ask(others, 'rivals', RIVAL_MARGIN, (proposals) => this.proposeAll(proposals, () => true));
  }

  best(others: Solution): Hypothesis | undefined {
    // Most dies have one defect, whose rivals will be wanted anyway.
    if (others.length === 0 || this.answers.has(`rivals ${this.keyOf(others)}`))
      return this.rivals(others)[0];
    return this.ask(others, 'best', RUNNER_UP_MARGIN, (proposals) =>
      this.proposeAll(proposals, (model) => model.effort === 'cheap' || !this.isUnbeatable(proposals.best)),
    )[0];
  }

  bestRigid(others: Solution): Hypothesis | undefined {
    return this.ask(others, 'rigid', 0, (proposals) => {
      for (const model of RIGID_MODELS) model.propose(this.scene, proposals);
    })[0];
  }

  /** A model that can narrow the search goes first. While its best stays best on its own shortlist, that is all. */
  private proposeAll(proposals: Proposals, isWanted: (model: DefectModel) => boolean): void {
    const { scene } = this;
    const leader = this.models.find((model) => model.narrow);
    const rest = this.models.filter((model) => model !== leader);
    leader?.propose(scene, proposals);
    const shortlist = proposals.best && leader?.narrow?.(scene, proposals.ranked());
    if (shortlist) {
      const trial = proposals.copy();
      scene.among(shortlist.suspects, () => {
        for (const model of rest) {
          if (model.effort === 'cheap' || !LOGIC_MODELS.includes(model)) model.propose(scene, trial);
        }
      });
      if (shortlist.isComplete || trial.best === proposals.best) {
        const known = new Set(proposals.ranked());
        for (const hypothesis of trial.ranked()) if (!known.has(hypothesis)) proposals.add(hypothesis);
        return;
      }
    }
    for (const model of rest) if (isWanted(model)) model.propose(scene, proposals);
  }

  private isUnbeatable(best: Hypothesis | undefined): boolean {
    return (
      best !== undefined &&
      isRigid(best.defect) &&
      best.gain >= Math.max(DECISIVE_GAIN, (this.scene.suspects[0]?.ceiling ?? 0) - ROUNDING)
    );
  }

  private ask(
    others: Solution,
    question: string,
    margin: number,
    propose: (proposals: Proposals) => void,
  ): Hypothesis[] {
    const key = `${question} ${this.keyOf(others)}`;
    let ranked = this.answers.get(key);
    if (!ranked) {
      this.assume(others);
      const proposals = new Proposals(margin);
      propose(proposals);
      ranked = others.every(({ defect }) => isFixed(defect))
        ? proposals.ranked()
        : this.confirmed(proposals.ranked());
      this.answers.set(key, ranked);
    }
    return ranked;
  }

  /** A model's trial leaves the other defects as they were, but a bridge or a broken cell responds to what reaches it. */
  private confirmed(ranked: readonly Hypothesis[]): Hypothesis[] {
    const result = [...ranked];
    const checked = new Set<string>();
    for (let count = 0; count < MAX_CONFIRMED && result.length > 0 && !checked.has(result[0].tie); count++) {
      const [{ tie, defect, gain }] = result;
      checked.add(tie);
      const error = this.scene.exactGain(defect) - gain;
      if (error > -ROUNDING) break;
      result.forEach((hypothesis, index) => {
        if (hypothesis.tie === tie) result[index] = { ...hypothesis, gain: hypothesis.gain + error };
      });
      result.sort((a, b) => scoreOf(b) - scoreOf(a));
    }
    return result.filter(({ gain }) => gain > 0);
  }

  /** The same for the same defects, in any order and however often they were proposed. */
  private keyOf(solution: Solution): string {
    const ids = solution.map((hypothesis) => {
      const text = this.texts.get(hypothesis) ?? JSON.stringify(hypothesis.defect);
      this.texts.set(hypothesis, text);
      if (!this.ids.has(text)) this.ids.set(text, this.ids.size);
      return this.ids.get(text) as number;
    });
    return ids.sort((a, b) => a - b).join();
  }
}
