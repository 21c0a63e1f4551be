/** What an unsteady tester does to a fail log. */

import type { Random } from '../formats/random.ts';
import { inTesterOrder, type TesterBit } from '../patterns/die.ts';
import { type SimulatedTest, testerBit } from './blocks/simulatedTest.ts';

export interface TesterNoise {
  /** The chance that a failing bit is not logged. */
  readonly missed: number;
  /** How many passing bits are logged as failing. */
  readonly stray: number;
}

/** In tester order. Stray bits are drawn evenly from those with an expected value. It replaces the test's evidence. */
export function withTesterNoise(
  test: SimulatedTest,
  failures: readonly TesterBit[],
  { missed, stray }: TesterNoise,
  random: Random,
): TesterBit[] {
  const logged = missed > 0 ? failures.filter(() => !random.chance(missed)) : failures;
  return [...logged, ...strayBits(test, failures, stray, random)].sort(inTesterOrder);
}

function strayBits(
  test: SimulatedTest,
  failures: readonly TesterBit[],
  count: number,
  random: Random,
): TesterBit[] {
  if (count === 0) return [];
  test.observe([
    { test: test.index, log: '', failures: failures.map((bit) => ({ ...bit, line: 1 })), unrecorded: [] },
  ]);
  const passing = test.evidence.reduce((sum, evidence) => sum + evidence.countKnown(), 0) - failures.length;
  const widest = Math.max(...test.model.blocks.map(({ compares }) => compares.count));
  const bits: TesterBit[] = [];
  while (bits.length < Math.min(count, passing)) {
    const { block, lane } = random.pick(test.lanes);
    const compare = random.below(widest);
    const evidence = test.evidence[block];
    const graph = test.model.blocks[block];
    if (compare >= graph.compares.count || evidence.outcome(compare, lane) !== 'passed') continue;
    evidence.fail(compare, lane);
    bits.push(testerBit(graph, compare, lane));
  }
  return bits;
}
