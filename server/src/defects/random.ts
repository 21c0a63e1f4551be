/** Draws defects at random, for `inject` and the benchmarks. */

import type { Random } from '../formats/random.ts';
import type { Defect } from '../simulation/defect.ts';
import type { Subject } from '../simulation/subject.ts';
import { drawFrom } from './common/draw.ts';
import { KINDS } from './registry.ts';
import { predictFailures } from './replay.ts';

const DRAWS = Object.fromEntries(KINDS.flatMap(({ draws }) => Object.entries(draws)));
const MAX_DRAWS = 2000;

export const RANDOM_KINDS: readonly string[] = Object.keys(DRAWS);

/** One that fails at least one bit of the test; undefined when the design seems to have none. */
export function randomDefect(
  subject: Subject,
  test: number,
  kind: string,
  random: Random,
): Defect | undefined {
  for (let draw = 0; draw < MAX_DRAWS; draw++) {
    const defect = DRAWS[kind](drawFrom(subject, test, random));
    if (defect && predictFailures(subject, [defect], test).length > 0) return defect;
  }
  return undefined;
}
