/** Finds the bits that a die woke with, where a control defect keeps them from being overwritten. */

import { X } from '../../../design/logic.ts';
import type { ControlDefect, PowerUpBit } from '../../../simulation/defect.ts';
import { cheapestFirst, costOf, type Tried, wrongIn } from '../trial.ts';
import { bitsInDoubt, branch } from './branch.ts';
import { decode } from './decode.ts';
import { descend } from './descend.ts';
import { SURELY_SOLVED } from './doubt.ts';
import { type Played, type Search, type Waking, withLevel } from './search.ts';

/** About how many runs a round of local search takes, and how many either of the other methods. */
const RUNS_PER_ROUND = 3;
const RUNS_TO_PERSIST = 8;

export interface Solution {
  readonly best: Tried;
  /** Whether no state could fit the log, as against none having been found. */
  readonly isRefuted: boolean;
}

/** What solving needs of the search for defects. */
export interface Bench {
  /** The most wrong bits with which a defect still fits. */
  readonly allowed: number;
  /** Whether the runs cover the whole log. X that is cheap on a part of it may spread through the rest. */
  readonly isWholeLog: boolean;
  play(defects: readonly ControlDefect[], listsMisses: boolean): Tried[];
  /** Whether there is work to spare for so many more runs. */
  affords(runs: number): boolean;
}

/** Each method goes on from the best state so far, and only while bits are wrong. */
function* solve(start: Waking, bench: Bench): Search<Solution> {
  const { allowed } = bench;
  const descendFrom = (waking: Waking): Search<Played> =>
    descend(waking, allowed, () => bench.affords(RUNS_PER_ROUND));
  let best = yield* descendFrom(start);
  const fits = (): boolean => wrongIn(best.tally) <= allowed;
  const goesOn = (): boolean => wrongIn(best.tally) > 0 && bench.affords(RUNS_TO_PERSIST);
  function* goOnFrom(waking: Waking): Search<void> {
    [best] = cheapestFirst([best, yield* descendFrom(waking)]);
  }
  if (start.length <= SURELY_SOLVED) return { best, isRefuted: !fits() };

  if (goesOn()) {
    const { waking, contradictions } = yield* decode(start.length, allowed);
    if (contradictions > allowed && !fits()) return { best, isRefuted: true };
    if (contradictions < wrongIn(best.tally)) yield* goOnFrom(waking);
  }
  let inDoubt = fits() && goesOn() ? yield* bitsInDoubt(best) : [];
  while (inDoubt.length > 0 && goesOn()) {
    const before = best;
    const waking = yield* branch(best, inDoubt);
    if (waking) yield* goOnFrom(waking);
    if (best === before) break;
    inDoubt = wrongIn(best.tally) > 0 ? yield* bitsInDoubt(best) : [];
  }
  if (inDoubt.length === 0 || !bench.isWholeLog) return { best, isRefuted: false };
  const [unsure] = yield { wakings: [withLevel(best.waking, inDoubt, X)] };
  return { best: costOf(unsure) < costOf(best) ? unsure : best, isRefuted: false };
}

function wakingAs({ defect, frozen }: Tried, waking: Waking): ControlDefect {
  const powerUp: PowerUpBit[] = [];
  waking.forEach((value, bit) => {
    if (value === 0 || value === 1) powerUp.push({ state: frozen[bit], value });
  });
  return { ...defect, powerUp };
}

/** For the `frozen` bits of each, starting from the values that it has. */
export function solvePowerUps(leaders: readonly Tried[], bench: Bench): Solution[] {
  const searches = leaders.map(({ defect, frozen }) =>
    solve(defect.powerUp?.map(({ value }) => value) ?? frozen.map(() => 0), bench),
  );
  let steps = searches.map((search) => search.next());
  while (steps.some(({ done }) => !done)) {
    const wanted = steps.map((step) => (step.done ? [] : step.value.wakings));
    const results = bench.play(
      wanted.flatMap((wakings, index) => wakings.map((waking) => wakingAs(leaders[index], waking))),
      steps.some((step) => !step.done && step.value.listsMisses),
    );
    steps = steps.map((step, index) => {
      const own = results.splice(0, wanted[index].length);
      const played = own.map((result, at): Played => ({ ...result, waking: wanted[index][at] }));
      return step.done ? step : searches[index].next(played);
    });
  }
  return steps.map(({ value }) => value as Solution);
}
