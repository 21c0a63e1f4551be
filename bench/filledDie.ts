import { predictFailures } from '../server/src/defects/replay.ts';
import type { Random } from '../server/src/formats/random.ts';
import type { TesterBit } from '../server/src/patterns/die.ts';
import { type Block, WORDS_PER_RAIL, WORDS_PER_SIGNAL } from '../server/src/patterns/model.ts';
import { SimulatedTest } from '../server/src/simulation/blocks/simulatedTest.ts';
import type { Defect } from '../server/src/simulation/defect.ts';
import type { Subject } from '../server/src/simulation/subject.ts';

/** The failures of the first test when the tester drives a random value for each bit that the patterns leave open. */
export function failuresUnderFill(subject: Subject, defects: readonly Defect[], random: Random): TesterBit[] {
  const [{ program, model }] = subject.tests;
  const blocks = model.blocks.map((block) => filled(block, random));
  return predictFailures(
    { ...subject, tests: [new SimulatedTest(program, { ...model, blocks }, 0)] },
    defects,
    0,
  );
}

function filled(block: Block, random: Random): Block {
  const values = block.stimulus.values.slice();
  for (let signal = 0; signal < values.length; signal += WORDS_PER_SIGNAL) {
    for (let one = signal; one < signal + WORDS_PER_RAIL; one++) {
      const open = values[one] & values[one + WORDS_PER_RAIL];
      const ones = open === 0 ? 0 : open & random.word();
      values[one] &= ~open | ones;
      values[one + WORDS_PER_RAIL] &= ~ones;
    }
  }
  return { ...block, stimulus: { ...block.stimulus, values } };
}
