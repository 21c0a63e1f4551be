/** Counts what each stored bit does during one test. */
import type { Circuit } from '../../design/circuit.ts';
import { X } from '../../design/logic.ts';
import type { CycleVisitor } from '../trace/replay.ts';
import { addOpenSlots, noOpenSlots, type OpenSlots } from '../trace/sensitisation.ts';
import type { Register } from './registers.ts';

/** 0→0, 0→1, 1→0 and 1→1. */
export const KINDS = 4;

export interface TestActivity {
  /** State s made transition 2 × before + after counts[KINDS × s + that] times. */
  readonly counts: Float64Array;
  /** For each transition that a bit made for the first time: how many there had been in all by that cycle's end. */
  readonly totalAtNews: number[];
  readonly open: OpenSlots;
  cycles: number;
}

/**
 * A bit that keeps its value counts only when its register is written. Gates do not show which writes RTL would
 * make, so a register counts as written when any of its bits changes.
 */
export function countTransitions(
  circuit: Circuit,
  registers: readonly Register[],
): { readonly activity: TestActivity; readonly visit: CycleVisitor } {
  const { node, count } = circuit.states;
  const counts = new Float64Array(KINDS * count);
  const activity: TestActivity = { counts, totalAtNews: [], open: noOpenSlots(circuit), cycles: 0 };
  const previous = new Uint8Array(count).fill(X);
  let total = 0;
  const visit: CycleVisitor = (levels, { followsGap }) => {
    if (followsGap) previous.fill(X);
    let news = 0;
    for (const { states } of registers) {
      const isWritten = states.some((state) => (previous[state] ^ levels[node[state]]) === 1);
      for (const state of states) {
        const level = levels[node[state]];
        if (isWritten && level !== X && previous[state] !== X) {
          total++;
          if (counts[KINDS * state + 2 * previous[state] + level]++ === 0) news++;
        }
        previous[state] = level;
      }
    }
    for (; news > 0; news--) activity.totalAtNews.push(total);
    addOpenSlots(circuit, levels, activity.open);
    activity.cycles++;
  };
  return { activity, visit };
}
