/** Seeded dies, faint or noisy, and the project's own designs, on which the parameters are fitted. */

import { fileURLToPath } from 'node:url';
import { randomDefect } from '../server/src/defects/random.ts';
import type { Random } from '../server/src/formats/random.ts';
import type { Die } from '../server/src/patterns/die.ts';
import type { Defect } from '../server/src/simulation/defect.ts';
import type { Subject } from '../server/src/simulation/subject.ts';
import { withTesterNoise } from '../server/src/simulation/testerNoise.ts';
import { dieWith } from './figures.ts';
import { loadOrFail } from './support.ts';
import { failuresByChance } from './unsteadyDie.ts';

/** A faint defect fails this many bits, or fewer. */
const FAINT_BITS = 5;
const MOST_MISSED = 0.2;
const MOST_STRAY = 6;

export const loadOwnDesign = (name: string): Subject =>
  loadOrFail(fileURLToPath(new URL(`../examples/${name}`, import.meta.url)));

export interface DieRecipe {
  /** As `random:KIND` takes it. */
  readonly kind: string;
  readonly test?: number;
  readonly isFaint?: boolean;
  readonly isNoisy?: boolean;
}

export function drawDie(subject: Subject, recipe: DieRecipe, random: Random): { defect: Defect; die: Die } {
  const { kind, test = 0, isFaint, isNoisy } = recipe;
  for (;;) {
    const defect = randomDefect(subject, test, kind, random);
    if (!defect) throw new Error(`No ${kind} defect fails this test.`);
    const failures = failuresByChance(subject, [defect], random, test);
    if (isFaint && failures.length > FAINT_BITS) continue;
    const noise = { missed: MOST_MISSED * random.fraction(), stray: random.below(MOST_STRAY + 1) };
    const logged = isNoisy ? withTesterNoise(subject.tests[test], failures, noise, random) : failures;
    if (logged.length > 0) return { defect, die: dieWith(logged, test) };
  }
}
