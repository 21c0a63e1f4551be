/** The ways in which the readers of a cell's nets could take a voltage between the levels, and what the log says of each. */
import type { Site } from '../../../simulation/defect.ts';
import type { Signal } from './placedCell.ts';
import type { Tally } from './tallies.ts';

/** At an even chance of a wrong reading, the readers of a net disagree this often. */
const DISAGREEMENT = 0.3;
const MOST_BRANCHES = 12;

const disagreement = (chance: number, { branches }: Signal): number =>
  branches.length > 1 ? 4 * DISAGREEMENT * chance * (1 - chance) : 0;

export interface Way {
  readonly tally: Tally;
  readonly logChance: number;
}

/** Sets of signals are masks, with a bit for each. */
export class Ways {
  private readonly wholes: Tally[] = [];
  private readonly branches: Tally[][] = [];
  private readonly mixed = new Map<string, Tally>();

  /** `suspected` has the signals that could mend some of the log. */
  constructor(
    readonly signals: readonly Signal[],
    private readonly suspected: number,
    private readonly tallyOf: (sites: readonly Site[]) => Tally,
  ) {}

  /** With every reader of these signals wrong. */
  whole(wrong: number): Tally {
    this.wholes[wrong] ??= this.tallyOf(this.sitesOf(wrong));
    return this.wholes[wrong];
  }

  /** About the most that any way could gain. */
  potential(situation: number): number {
    let most = 0;
    for (let wrong = 1; wrong < 1 << this.signals.length; wrong++) {
      if (wrong & this.suspected) most = Math.max(most, this.whole(wrong).gains[situation]);
    }
    let apart = 0;
    for (let signal = 0; signal < this.signals.length; signal++) {
      if (!((this.suspected >> signal) & 1)) continue;
      const some = this.branchesOf(signal).reduce((sum, { gains }) => sum + Math.max(0, gains[situation]), 0);
      apart += Math.max(some, this.whole(1 << signal).gains[situation]);
    }
    return Math.max(most, apart);
  }

  /** Given the chance that each signal is misread. The readers of one signal at most may disagree. */
  likeliest(situation: number, given: readonly number[]): Way {
    const { signals } = this;
    const chances = signals.map(({ whole }, signal) => (whole.length > 0 ? given[signal] : 0));
    const agreeing = (wrong: number, signal: number): number =>
      ((wrong >> signal) & 1 ? chances[signal] : 1 - chances[signal]) *
      (1 - disagreement(chances[signal], signals[signal]));
    let best = { tally: this.whole(0), logChance: 0, value: Number.NEGATIVE_INFINITY };
    let isSeen = false;
    const offer = (tally: Tally, chance: number): void => {
      const value = tally.gains[situation] + Math.log(chance);
      isSeen ||= tally.flips[situation].length > 0;
      if (value > best.value) best = { tally, logChance: Math.log(chance), value };
    };
    for (let wrong = 0; wrong < 1 << signals.length; wrong++) {
      const chance = signals.reduce((product, _, signal) => product * agreeing(wrong, signal), 1);
      if (chance === 0) continue;
      offer(this.whole(wrong), chance);
      signals.forEach((own, signal) => {
        const mixed = (wrong >> signal) & 1 ? 0 : disagreement(chances[signal], own);
        const tally = mixed > 0 && this.suggested(situation, signal, wrong);
        if (tally)
          offer(tally, ((chance / agreeing(wrong, signal)) * mixed) / (2 ** own.branches.length - 2));
      });
    }
    // What the log cannot see is summed over, and so costs nothing.
    return isSeen ? best : { tally: best.tally, logChance: 0 };
  }

  private sitesOf(wrong: number): Site[] {
    return this.signals.flatMap(({ whole }, signal) => ((wrong >> signal) & 1 ? whole : []));
  }

  private branchesOf(signal: number): Tally[] {
    const { branches } = this.signals[signal];
    const mayDisagree =
      branches.length > 1 && branches.length <= MOST_BRANCHES && (this.suspected >> signal) & 1;
    this.branches[signal] ??= mayDisagree ? branches.map((branch) => this.tallyOf([branch])) : [];
    return this.branches[signal];
  }

  /** With just those readers of a signal wrong that the log suggests, beside the `wrong` signals. */
  private suggested(situation: number, signal: number, wrong: number): Tally | undefined {
    const all = this.branchesOf(signal);
    const readers = all.reduce(
      (mask, { gains }, branch) => mask | (Number(gains[situation] > 0) << branch),
      0,
    );
    if (readers === 0 || readers === 2 ** all.length - 1) return undefined;
    const key = `${signal} ${readers} ${wrong}`;
    const tally =
      this.mixed.get(key) ??
      this.tallyOf([
        ...this.sitesOf(wrong),
        ...all.flatMap(({ sites }, branch) => ((readers >> branch) & 1 ? sites : [])),
      ]);
    this.mixed.set(key, tally);
    return tally;
  }
}
