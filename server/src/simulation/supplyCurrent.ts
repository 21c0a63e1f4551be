/** The patterns in which defects would raise the quiescent current. */
import { FALSE, TRUE, X } from '../design/logic.ts';
import { settledLiteral } from './blocks/sites.ts';
import type { Defect } from './defect.ts';
import type { Subject } from './subject.ts';

/** A bridge draws current where its nets differ, and a stuck stem where it is driven the other way. */
export function predictCurrents(
  { circuit, tests }: Subject,
  defects: readonly Defect[],
  test: number,
): number[] {
  const failing = tests[test].simulators.flatMap((simulator) => {
    const literalOf = (net: number): number => settledLiteral(simulator.block, circuit.nets.node[net]);
    const shorts = defects.flatMap((defect) => {
      if (defect.kind === 'bridge') return [defect.nets.map(literalOf)];
      return defect.kind === 'stuck-at'
        ? [[literalOf(defect.site.net), defect.value === 1 ? TRUE : FALSE]]
        : [];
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
