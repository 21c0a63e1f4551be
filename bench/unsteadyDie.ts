import { predictFailures } from '../server/src/defects/replay.ts';
import type { Random } from '../server/src/formats/random.ts';
import type { TesterBit } from '../server/src/patterns/die.ts';
import type { Defect } from '../server/src/simulation/defect.ts';
import type { Subject } from '../server/src/simulation/subject.ts';

/** The failures of the first test when each bit that simulates to X, as an oscillation does, fails half of the time. */
export function failuresByChance(subject: Subject, defects: readonly Defect[], random: Random): TesterBit[] {
  const keyOf = ({ cycle, signal }: TesterBit): string => `${cycle} ${signal}`;
  const certain = new Set(predictFailures(subject, defects, 0).map(keyOf));
  return predictFailures(subject, defects, 0, { possible: true }).filter(
    (bit) => certain.has(keyOf(bit)) || random.chance(0.5),
  );
}
