/** What a defect model proposes, and how proposals are collected. Scores are natural logarithms. */
import type { Candidate, ReportedSite } from '../../protocol/report.ts';
import type { Defect } from '../../simulation/defect.ts';
import type { Suspect } from './screening.ts';
import type { Scene } from './symptoms.ts';

export interface Description {
  readonly sites: readonly ReportedSite[];
  /** What the defect does, to open the report's sentence: `Stuck at 0`. */
  readonly summary: string;
  readonly details?: Partial<Candidate>;
}

export interface Hypothesis {
  /** With every free choice made, so that injecting it gives the failures that it claims. */
  readonly defect: Defect;
  /** What a lab would inspect. A net's id, or for a flip-flop `placeOfInstance`. Kinds at one place are merged. */
  readonly place: number;
  /** How much injecting it lowers `scene.cost`. */
  readonly gain: number;
  /** The log probability of its kind, its site and each of its free choices. */
  readonly logPrior: number;
  /** Equal for hypotheses that this log cannot tell apart. */
  readonly tie: string;
  /** Called only for those that are reported. */
  describe(): Description;
}

export interface Shortlist {
  readonly suspects: readonly Suspect[];
  /** Whether it holds every likely rival even if the model that drew it up is beaten. */
  readonly isComplete: boolean;
}

/** A new kind of defect is a model, and an entry in the list of models. */
export interface DefectModel {
  /** Cheap models are tried first; where one of them leaves nothing to improve, the search may skip the rest. */
  readonly effort: 'cheap' | 'costly';
  /** Offers explanations of what the scene's defects leave wrong. Must leave the scene as it found it. */
  propose(scene: Scene, proposals: Proposals): void;
  /** Given its own proposals, best first: the only sites worth trying against them, if it can tell. */
  narrow?(scene: Scene, ranked: readonly Hypothesis[]): Shortlist | undefined;
}

export const scoreOf = (hypothesis: Hypothesis): number => hypothesis.gain + hypothesis.logPrior;

export const placeOfInstance = (instance: number): number => -1 - instance;

const ROUNDING = 1e-3;

export class Proposals {
  private readonly all: Hypothesis[] = [];
  best: Hypothesis | undefined;

  /** Keeps what scores within `margin` of the best. */
  constructor(private readonly margin: number) {}

  /** Nothing that scores below this is worth working out. */
  get floor(): number {
    return this.best ? scoreOf(this.best) - this.margin - ROUNDING : Number.NEGATIVE_INFINITY;
  }

  /** For a model to ask before it builds a hypothesis. */
  wants(gain: number, logPrior: number): boolean {
    return gain > 0 && gain + logPrior > this.floor;
  }

  add(hypothesis: Hypothesis): void {
    if (!this.wants(hypothesis.gain, hypothesis.logPrior)) return;
    this.all.push(hypothesis);
    if (!this.best || scoreOf(hypothesis) > scoreOf(this.best)) this.best = hypothesis;
  }

  copy(): Proposals {
    const copy = new Proposals(this.margin);
    for (const hypothesis of this.all) copy.add(hypothesis);
    return copy;
  }

  /** Best first, with those that were beaten after they were added. */
  ofAnyScore(): Hypothesis[] {
    return this.all.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  }

  /** Best first. */
  ranked(): Hypothesis[] {
    const { floor } = this;
    return this.ofAnyScore().filter((hypothesis) => scoreOf(hypothesis) >= floor);
  }
}
