/** Chooses stored bits to wire to new outputs. */
import { type Dataflow, depthsOf, depthsOnObserving } from './registers.ts';

export interface ObservedBit {
  readonly state: number;
  /** How much it raises the summed deviation of all bits. */
  readonly gain: number;
}

/**
 * `strain` is, by state, minus the log of the chance that it makes no error, so that a bit at depth d has the output
 * deviation 1 - exp(-strain / d). Taking the largest gain prefers bits that are busy, hard to see, and fed by others
 * of that sort.
 */
export function chooseObservedBits(flow: Dataflow, strain: readonly number[], count: number): ObservedBit[] {
  const depths = depthsOf(flow);
  const deviation = (state: number, depth: number): number => -Math.expm1(-strain[state] / depth);
  const rated = (state: number): ObservedBit => {
    let gain = 0;
    for (const [other, depth] of depthsOnObserving(flow, depths, [state]))
      gain += deviation(other, depth) - deviation(other, depths[other]);
    return { state, gain };
  };
  // Gains only shrink as bits are chosen, so an old one is a bound, and only the leader needs rating again.
  const waiting = strain.map((_, state) => rated(state));
  const chosen: ObservedBit[] = [];
  while (chosen.length < count && waiting.length > 0) {
    const leader = waiting.sort((a, b) => a.gain - b.gain).pop() as ObservedBit;
    const now = rated(leader.state);
    if (now.gain < leader.gain) waiting.push(now);
    else if (now.gain === 0) break;
    else {
      chosen.push(now);
      for (const [state, depth] of depthsOnObserving(flow, depths, [now.state])) depths[state] = depth;
    }
  }
  return chosen;
}
