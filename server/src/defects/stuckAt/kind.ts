/** A site held at one value: always, or in some of the patterns. */

import { GROUND, SUPPLY } from '../../diagnosis/evidence/currents.ts';
import { stuckAtEffects } from '../../simulation/blocks/effects.ts';
import { pointOf } from '../../simulation/blocks/sites.ts';
import type { StuckAt } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { siteText } from '../common/arguments.ts';
import { randomPatterns } from '../common/draw.ts';
import { atSite, wiresToSites } from '../common/places.ts';
import { forcesAt } from '../common/siteForces.ts';
import type { DefectModule } from '../kind.ts';
import { intermittentModel, stuckAtModel } from './propose.ts';

function activityText({ tests }: Subject, { only }: StuckAt): string {
  const patterns = tests.reduce((sum, { program }) => sum + program.patterns.length, 0);
  return only ? `,${(only.flat().length / patterns).toFixed(2)}` : '';
}

export const stuckAt: DefectModule<StuckAt> = {
  models: [stuckAtModel, intermittentModel],

  forces: ({ circuit }, defects, simulator) =>
    defects.flatMap(({ site, value, only }) =>
      forcesAt(circuit, simulator, site, value === 1 ? 'one' : 'zero', only),
    ),
  isFixed: () => true,
  shortOf: ({ site, value }) => [site.net, value === 1 ? SUPPLY : GROUND],

  effects: (circuit, { block }, { site, value }) => stuckAtEffects(block, pointOf(circuit, site), value),
  fidelity: ({ only }) => (only ? 'intermittent' : 'exact'),

  forms: {
    names: ['stuck-at-0', 'stuck-at-1'],
    usage: ['stuck-at-0:SITE[,ACTIVITY]   stuck-at-1:SITE[,ACTIVITY]'],
    parse(name, args) {
      const only = args.has(1) ? { only: randomPatterns(args.subject, args.random, args.number(1, 1)) } : {};
      return { kind: 'stuck-at', site: args.site(0), value: name === 'stuck-at-1' ? 1 : 0, ...only };
    },
  },
  text: (subject, defect) =>
    `stuck-at-${defect.value}:${siteText(subject.circuit, defect.site)}${activityText(subject, defect)}`,
  draws: {
    'stuck-at': ({ site, value, isOnShiftPath }) =>
      isOnShiftPath ? undefined : { kind: 'stuck-at', site, value },
    intermittent({ subject, random, site, value, isOnShiftPath }) {
      if (isOnShiftPath) return undefined;
      return {
        kind: 'stuck-at',
        site,
        value,
        only: randomPatterns(subject, random, 0.2 + 0.6 * random.fraction()),
      };
    },
  },

  whereabouts: atSite,
  wires: wiresToSites,
};
