/**
 * Branch and bound. It suits arithmetic, where a state that is nearly right gives outputs that are not. The bits
 * behind the wrong outputs are made X, and then given both values in turn. What is wrong with some at X stays wrong.
 */

import { type Level, X } from '../../../design/logic.ts';
import { Random } from '../../../formats/random.ts';
import { bitCount } from '../../../simulation/blocks/lanes.ts';
import { costOf, DEFECTS_PER_RUN, wrongIn } from '../trial.ts';
import { type Played, type Search, type Waking, withLevel } from './search.ts';

/** They are held as the bits of a word. */
const MAX_BRANCHED_BITS = 30;
const MAX_BRANCHES = DEFECTS_PER_RUN;
/** Steps that take no output out of X prune nothing. */
const MAX_IDLE_STEPS = 4;
/** One state hides some of what an output depends on. */
const STATES_PROBED = 4;

/** The bits on which a wrong output depends, those behind the most first. */
export function* bitsInDoubt({ waking }: Played): Search<number[]> {
  const bits = [...waking.keys()];
  const [base, ...probes] = yield {
    wakings: [waking, ...bits.map((bit) => withLevel(waking, [bit], X))],
    listsMisses: true,
  };
  const reached = probes.map((probe) => base.misses.wrong.length - probe.misses.wrong.length);
  return bits.filter((bit) => reached[bit] > 0).sort((a, b) => reached[b] - reached[a]);
}

/** So that outputs leave X as early as they can: a multiplier's operands go from their lowest bits up. */
function* inBranchingOrder(waking: Waking, bits: readonly number[]): Search<number[]> {
  const random = new Random(1);
  const states = Array.from({ length: STATES_PROBED }, () =>
    waking.map((level, bit) => (bits.includes(bit) ? (random.below(2) as Level) : level)),
  );
  const probes = yield {
    wakings: states.flatMap((state) => bits.map((bit) => withLevel(state, [bit], X))),
    listsMisses: true,
  };
  const supports = new Map<number, number>();
  for (const [index, { misses }] of probes.entries()) {
    for (const output of misses.unsure)
      supports.set(output, (supports.get(output) ?? 0) | (1 << (index % bits.length)));
  }
  const order: number[] = [];
  for (let open = [...new Set(supports.values())]; open.length > 0; ) {
    const least = open.reduce((a, b) => (bitCount(b) < bitCount(a) ? b : a));
    order.push(...bits.filter((_, index) => (least >> index) & 1));
    open = open.map((support) => support & ~least).filter(Boolean);
  }
  return order;
}

/** A state that leaves fewer bits wrong than `start`, if it finds one. */
export function* branch(start: Played, inDoubt: readonly number[]): Search<Waking | undefined> {
  // Mending one output may take a change to bits that only the right ones show.
  const chosen = [...new Set([...inDoubt, ...start.waking.keys()])].slice(0, MAX_BRANCHED_BITS);
  const order = yield* inBranchingOrder(start.waking, chosen);
  let branches = [withLevel(start.waking, order, X)];
  let [leastCost, idleSteps] = [Number.NaN, 0];
  for (const bit of order) {
    branches = branches.flatMap((waking) => [withLevel(waking, [bit], 0), withLevel(waking, [bit], 1)]);
    if (2 * branches.length <= DEFECTS_PER_RUN && bit !== order.at(-1)) continue;
    const results = yield { wakings: branches };
    const least = Math.min(...results.map(({ tally }) => wrongIn(tally)));
    if (least >= wrongIn(start.tally)) return undefined;
    const cost = Math.min(...results.map(costOf));
    [leastCost, idleSteps] = [cost, cost === leastCost ? idleSteps + 1 : 0];
    if (idleSteps === MAX_IDLE_STEPS) return undefined;
    branches = results
      .filter(({ tally }) => wrongIn(tally) === least)
      .slice(0, MAX_BRANCHES)
      .map(({ waking }) => waking);
  }
  return branches[0];
}
