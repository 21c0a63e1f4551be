/** Local search. It suits cells that are never clocked, where each output depends on few of them. */

import { cheapestFirst, costOf, type Tried, wrongIn } from '../trial.ts';
import type { Played, Search, Waking } from './search.ts';

const MAX_ROUNDS = 8;
/** A state that is still far from the log is given up when a round gains less than this share. */
const LEAST_GAIN = 0.15;
/** Their pairs fit in one run. */
const MAX_PAIRED_BITS = 16;

const flipping = (waking: Waking, bits: readonly number[]): Waking =>
  waking.map((level, bit) => (bits.includes(bit) ? (level ? 0 : 1) : level));

/** Flips each bit alone, then several of those that helped, until nothing gains. The result marks its guesses. */
export function* descend(start: Waking, allowed: number, affordsRound: () => boolean): Search<Played> {
  for (let waking = start, round = 1; ; round++) {
    const [base, ...flips] = yield { wakings: [waking, ...waking.map((_, bit) => flipping(waking, [bit]))] };
    if (round === MAX_ROUNDS || (round > 1 && !affordsRound())) return withGuesses(base, flips);
    const moves = movesAfter(base, flips);
    const moved = moves.length > 0 ? yield { wakings: moves.map((bits) => flipping(waking, bits)) } : [];
    const [best] = cheapestFirst([base, ...flips, ...moved]);
    const bar = costOf(base) * (wrongIn(best.tally) <= allowed ? 1 : 1 - LEAST_GAIN);
    if (costOf(best) >= bar) return withGuesses(base, flips);
    if (flips.length === 1) return withGuesses(best, [base]);
    ({ waking } = best);
  }
}

/** The sets of bits to flip together, given the outcome of flipping none and of flipping each. */
function movesAfter(base: Tried, flips: readonly Tried[]): number[][] {
  if (wrongIn(base.tally) === 0) return [];
  const ranked = cheapestFirst(flips.filter(({ tally }) => tally.hash !== base.tally.hash));
  const bits = ranked.map((flip) => flips.indexOf(flip));
  const helping = ranked.filter((flip) => costOf(flip) < costOf(base)).length;
  if (helping > 0) return bits.slice(1, helping).map((_, index) => bits.slice(0, index + 2));
  // Two bits behind one XOR, or one gate, may help only together.
  const paired = [...new Set([...bits, ...flips.keys()])].slice(0, MAX_PAIRED_BITS);
  return paired.flatMap((first, index) => paired.slice(0, index).map((second) => [first, second]));
}

function withGuesses(base: Played, flips: readonly Tried[]): Played {
  const powerUp = base.defect.powerUp?.map((bit, index) => ({
    ...bit,
    isGuess: flips[index].tally.hash === base.tally.hash,
  }));
  return { ...base, defect: { ...base.defect, powerUp } };
}
