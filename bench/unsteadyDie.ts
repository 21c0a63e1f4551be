import { predictFailures } from '../server/src/defects/replay.ts';
import type { Random } from '../server/src/formats/random.ts';
import type { TesterBit } from '../server/src/patterns/die.ts';
import type { Defect } from '../server/src/simulation/defect.ts';
import type { Subject } from '../server/src/simulation/subject.ts';

/** The failures of a test when each bit that simulates to X, as an oscillation does, fails half of the time. */
export function failuresByChance(
  subject: Subject,
  defects: readonly Defect[],
  random: Random,
  test = 0,
): TesterBit[] {
  const keyOf = ({ cycle, signal }: TesterBit): string => `${cycle} ${signal}`;
  const certain = new Set(predictFailures(subject, defects, test).map(keyOf));
  return predictFailures(subject, defects, test, { possible: true }).filter(
    (bit) => certain.has(keyOf(bit)) || random.chance(0.5),
  );
}
