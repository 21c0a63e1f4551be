/** The bits that pass along a chain in one load or unload, and what a fault does to them. */

import { Random } from '../../formats/random.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import type { Rails } from '../../simulation/blocks/lanes.ts';
import type { ChainBehaviour } from '../../simulation/defect.ts';
import { type ChainFault, inverseOf } from './fault.ts';

export type Stage = 'load' | 'unload';

/** Each cell's lanes after those of the cell below, with inversions undone. Cell −1 comes first. */
export type Stream = Rails;

/** Where a 1 may leave the defect, given where it may be in the bits that pass it before, now and next. */
export const PASSES: Record<ChainBehaviour, (before: number, now: number, next: number) => number> = {
  'stuck-at-0': () => 0,
  'stuck-at-1': () => -1,
  'slow-to-rise': (before, now) => now & before,
  'slow-to-fall': (before, now) => now | before,
  slow: (before) => before,
  'fast-to-rise': (_before, now, next) => now | next,
  'fast-to-fall': (_before, now, next) => now & next,
  hold: (_before, _now, next) => next,
  garbled: () => -1,
};

/** The cells whose bits may pass the fault, up to but not including the second. */
export function cellsThrough({ chain, lowest, highest, inCell }: ChainFault, stage: Stage): [number, number] {
  const { length } = chain.cells;
  return stage === 'load' ? [0, Math.min(highest + (inCell ? 1 : 0), length)] : [lowest, length];
}

/** Whether the cell's bit passes the fault wherever in its range that lies. */
export const surelyPasses = ({ lowest, highest, inCell }: ChainFault, stage: Stage, cell: number): boolean =>
  stage === 'load' ? cell < lowest + (inCell ? 1 : 0) : cell >= highest;

/** Passes the stream through one fault, in place. */
export function corrupt(stream: Stream, fault: ChainFault, simulator: BlockSimulator, stage: Stage): void {
  const { behaviour, highest, intermittent } = fault;
  const width = simulator.allLanes.length;
  const [first, end] = cellsThrough(fault, stage);
  const seed = intermittent?.seed;
  const random = new Random((seed ?? 0) + (stage === 'load' ? 0 : 0x10000));
  const acting =
    intermittent && seed !== undefined
      ? Array.from({ length: end - first }, () =>
          simulator.lanesWhere(() => random.chance(intermittent.activity)),
        )
      : undefined;
  const corruptRail = (rail: Int32Array, pass: (typeof PASSES)[ChainBehaviour]): void => {
    for (let word = 0; word < width; word++) {
      // The first bit to be unloaded through the defect has had the whole capture to cross it, or has not.
      let before = stage === 'load' ? rail[first * width + word] : -1;
      for (let cell = first, at = (first + 1) * width + word; cell < end; cell++, at += width) {
        const good = rail[at];
        const mayBeFirst = stage === 'unload' && cell <= highest;
        const passed = pass(mayBeFirst ? before | good : before, good, rail[at + width]);
        const mayStayGood = (intermittent && !acting) || !surelyPasses(fault, stage, cell);
        const lanes = acting ? acting[cell - first][word] : -1;
        rail[at] = (passed & lanes) | (mayStayGood ? good : good & ~lanes);
        before = good;
      }
    }
  };
  corruptRail(stream.mayBeOne, PASSES[behaviour]);
  corruptRail(stream.mayBeZero, PASSES[inverseOf(behaviour)]);
}
