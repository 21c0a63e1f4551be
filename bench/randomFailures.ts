import type { Random } from '../server/src/formats/random.ts';
import type { TesterBit } from '../server/src/patterns/die.ts';
import { testerBit } from '../server/src/simulation/blocks/simulatedTest.ts';
import type { Subject } from '../server/src/simulation/subject.ts';

/** Failing bits that no defect caused, anywhere in the first test's largest block. */
export function randomFailures(subject: Subject, count: number, random: Random): TesterBit[] {
  const block = subject.tests[0].model.blocks.reduce((a, b) => (b.lanes > a.lanes ? b : a));
  return Array.from({ length: count }, () =>
    testerBit(block, random.below(block.compares.count), random.below(block.lanes)),
  );
}
