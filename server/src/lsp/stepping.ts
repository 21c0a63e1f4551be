/** From the selection to the next or previous failing pattern or suspect of the die in focus. */
import type { Requests, Target } from '../protocol/requests.ts';
import { isSamePattern } from '../views/drawing/patterns.ts';
import { listedCandidates } from './annotations.ts';
import type { Context } from './context.ts';
import { rowsByPattern } from './focus.ts';

/** `index` is -1 when none is selected. */
const neighbour = <T>(items: readonly T[], index: number, by: 1 | -1): T | undefined =>
  items.at((index < 0 ? Math.min(by, 0) : index + by) % items.length);

export function stepTarget(
  context: Context,
  { through, by }: Requests['faultline/step']['params'],
): Target | undefined {
  const { die, selection } = context.focus;
  if (!die) return undefined;
  if (through === 'patterns') {
    const { test, pattern } = die.bits;
    const patterns = rowsByPattern(die.bits).map(([row]) => ({ test: test[row], pattern: pattern[row] }));
    const next = neighbour(
      patterns,
      patterns.findIndex((at) => isSamePattern(at, selection)),
      by,
    );
    return next && { ...die.address, ...next };
  }
  const choices = listedCandidates(context, die).flatMap((ranks, defect) =>
    ranks.map((candidate) => ({ defect, candidate })),
  );
  const index = choices.findIndex(
    ({ defect, candidate }) => defect === selection.defect && candidate === selection.candidate,
  );
  const next = neighbour(choices, index, by);
  return next && { ...die.address, ...next };
}
