/** The patterns in which defects would raise the quiescent current. */
import { X } from '../design/logic.ts';
import { literalOfEnd } from '../diagnosis/evidence/currents.ts';
import type { Defect } from '../simulation/defect.ts';
import type { Subject } from '../simulation/subject.ts';
import { kindOf } from './registry.ts';

/** A bridge draws current where its nets differ, and a stuck stem where it is driven the other way. */
export function predictCurrents(
  { circuit, tests }: Subject,
  defects: readonly Defect[],
  test: number,
): number[] {
  const failing = tests[test].simulators.flatMap((simulator) => {
    const literalAt = (end: number): number => literalOfEnd(circuit, simulator.block, end);
    const shorts = defects.flatMap((defect) => {
      const ends = kindOf(defect).shortOf?.(defect);
      return ends ? [ends.map(literalAt)] : [];
    });
    const draws = (lane: number): boolean =>
      shorts.some((ends) => {
        const [first, second] = ends.map((literal) => simulator.level(literal, lane));
        return first !== X && second !== X && first !== second;
      });
    return [...simulator.block.pattern].filter((_, lane) => draws(lane));
  });
  return failing.sort((a, b) => a - b);
}
