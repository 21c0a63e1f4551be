/** Extra delay on one edge at one site, which fails only the paths with less slack than its size. */

import { toNs } from '../../formats/sdf/entries.ts';
import type { SmallDelay } from '../../simulation/defect.ts';
import { timingForces } from '../../simulation/timing/captures.ts';
import { LATE_EDGE_FORMS, lateEdgeEffects, lateEdgeText, parseLateEdge } from '../common/lateEdge.ts';
import { atSite, wiresToSites } from '../common/places.ts';
import type { DefectModule } from '../kind.ts';
import { smallDelayModel } from './propose.ts';

export const smallDelay: DefectModule<SmallDelay> = {
  models: [smallDelayModel],

  forces: timingForces,
  isFixed: () => false,

  effects: lateEdgeEffects,
  fidelity: () => 'erratic',

  forms: {
    names: LATE_EDGE_FORMS,
    usage: ['slow-to-rise:SITE,NS         slow-to-fall:SITE,NS'],
    parse: (name, args) =>
      args.has(1)
        ? { kind: 'small-delay', ...parseLateEdge(name, args), sizeNs: args.nanoseconds(1) }
        : undefined,
  },
  text: (subject, defect) => `${lateEdgeText(subject, defect)},${defect.sizeNs}`,
  draws: {
    'small-delay'({ subject: { timing, tests }, test, random, site, edge }) {
      const periodNs = timing ? toNs(timing.shortestPeriod([tests[test]])) : 0;
      const sizeNs = Number((periodNs * random.fraction()).toPrecision(3));
      return Number.isFinite(sizeNs) ? { kind: 'small-delay', site, edge, sizeNs } : undefined;
    },
  },

  whereabouts: atSite,
  wires: wiresToSites,
};
