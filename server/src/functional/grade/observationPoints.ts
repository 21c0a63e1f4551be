/** Chooses stored bits to wire to new outputs. */
import { depthsOf, depthsOnObserving, type StateGraph } from './registers.ts';

export interface ObservedBit {
  readonly state: number;
  /** How much it raises the summed deviation of all bits. */
  readonly gain: number;
}

export interface StrainedTest {
  readonly flow: StateGraph;
  /** By state: minus the log of the chance that it makes no error. At depth d, its deviation is 1 - exp(-strain / d). */
  readonly strain: readonly number[];
}

/** Taking the largest gain, over all tests, prefers bits that are busy, hard to see, and fed by others of that sort. */
export function chooseObservedBits(tests: readonly StrainedTest[], count: number): ObservedBit[] {
  const seen = tests.map((test) => ({ ...test, depths: depthsOf(test.flow) }));
  const rated = (state: number): ObservedBit => {
    let gain = 0;
    for (const { flow, strain, depths } of seen) {
      for (const [other, depth] of depthsOnObserving(flow, depths, [state]))
        gain += Math.exp(-strain[other] / depths[other]) - Math.exp(-strain[other] / depth);
    }
    return { state, gain };
  };
  // Gains only shrink as bits are chosen, so an old one is a bound, and only the leader needs rating again.
  const waiting = count === 0 ? [] : tests[0].strain.map((_, state) => rated(state));
  const chosen: ObservedBit[] = [];
  while (chosen.length < count && waiting.length > 0) {
    const leader = waiting.sort((a, b) => a.gain - b.gain).pop() as ObservedBit;
    const now = rated(leader.state);
    if (now.gain < leader.gain) waiting.push(now);
    else if (now.gain === 0) break;
    else {
      chosen.push(now);
      for (const { flow, depths } of seen) {
        for (const [state, depth] of depthsOnObserving(flow, depths, [now.state])) depths[state] = depth;
      }
    }
  }
  return chosen;
}
