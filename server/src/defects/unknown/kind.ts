/** A cause that no other kind models, known only by where its errors start. */

import { inversionAt } from '../../simulation/blocks/effects.ts';
import type { Unknown } from '../../simulation/defect.ts';
import { atSite, wiresToSites } from '../common/places.ts';
import { forcesAt } from '../common/siteForces.ts';
import type { DefectModule } from '../kind.ts';
import { unknownModel } from './propose.ts';
import { regionModel } from './region.ts';

export const unknown: DefectModule<Unknown> = {
  models: [unknownModel, regionModel],

  forces: ({ circuit }, defects, simulator) =>
    defects.flatMap(({ site, wrong, isUnsteady }) =>
      forcesAt(circuit, simulator, site, isUnsteady ? 'unknown' : 'invert', wrong),
    ),
  isFixed: () => true,

  effects: (circuit, { block }, { site }) => inversionAt(circuit, block, site),
  fidelity: () => 'erratic',

  text: () => 'unknown',
  draws: {},

  whereabouts: atSite,
  wires: wiresToSites,
};
