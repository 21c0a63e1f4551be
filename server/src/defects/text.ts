/** Defects as `inject` takes and prints them: `KIND:ARGUMENT,...`, where a site is a net or an `instance/pin`. */

import { quoted } from '../formats/problems.ts';
import type { Random } from '../formats/random.ts';
import { didYouMean } from '../formats/suggest.ts';
import type { Defect } from '../simulation/defect.ts';
import type { Subject } from '../simulation/subject.ts';
import { Arguments, oneOf, refuse } from './common/arguments.ts';
import { RANDOM_KINDS, randomDefect } from './random.ts';
import { KINDS, kindOf } from './registry.ts';

const FORMS = KINDS.flatMap(({ forms }) => forms ?? []);

export const DEFECT_FORMS = `${FORMS.flatMap(({ usage }) => usage).join('\n')}
random[:KIND]

SITE is a net or an INSTANCE/PIN. ACTIVITY, from 0 to 1, makes a defect intermittent. NS needs an SDF file.
KIND is one of ${RANDOM_KINDS.join(', ')}.`;

export function parseDefect(subject: Subject, test: number, text: string, random: Random): Defect {
  const [name, list = ''] = text.split(/:(.*)/s);
  if (name === 'random') {
    const defect = randomDefect(subject, test, oneOf(list || 'stuck-at', RANDOM_KINDS), random);
    return defect ?? refuse(`No ${list} defect drawn fails any bit of this test.`);
  }
  const texts = list.split(',').map((argument) => argument.trim());
  const args = new Arguments(subject, test, texts, random);
  for (const forms of FORMS.filter(({ names }) => names.includes(name))) {
    const defect = forms.parse(name, args);
    if (defect) return defect;
  }
  const known = [...FORMS.flatMap(({ names }) => names), 'random'];
  return refuse(`${quoted(name)} is not a kind of defect.${didYouMean(name, known)}`);
}

export const defectText = (subject: Subject, defect: Defect): string => kindOf(defect).text(subject, defect);
