/** A broken net: each branch beyond the break reads what it will. */

import { readersOf } from '../../design/lookup.ts';
import type { Random } from '../../formats/random.ts';
import { inversionAt } from '../../simulation/blocks/effects.ts';
import type { Open, Site } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { type Arguments, refuse, siteText } from '../common/arguments.ts';
import { randomPatterns } from '../common/draw.ts';
import { wiresToSites } from '../common/places.ts';
import { misreadForces } from '../common/siteForces.ts';
import type { DefectModule } from '../kind.ts';
import { openModel } from './propose.ts';

/** Each branch reads a random value, so it is wrong in half of the patterns. */
export function floatingOpen(subject: Subject, random: Random, sites: readonly Site[]): Open {
  return {
    kind: 'open',
    net: sites[0].net,
    branches: sites.map((site) => ({ site, wrong: randomPatterns(subject, random, 0.5) })),
  };
}

function parseOpen(args: Arguments): Open {
  const { subject, random } = args;
  const sites = args.texts.map((_, index) => args.site(index));
  const [{ net, pin }] = sites;
  if (sites.some((site) => site.net !== net)) refuse('The pins of one open must be on one net.');
  const branches = Array.from(readersOf(subject.circuit, net), (reader) => ({ net, pin: reader }));
  return floatingOpen(subject, random, pin === undefined && branches.length > 1 ? branches : sites);
}

export const open: DefectModule<Open> = {
  models: [openModel],

  forces: ({ circuit }, defects, simulator) =>
    defects.flatMap(({ branches }) => misreadForces(circuit, simulator, branches)),
  isFixed: () => true,

  effects: (circuit, { block }, { branches }) =>
    branches.flatMap(({ site }) => inversionAt(circuit, block, site)),
  fidelity: () => 'erratic',

  forms: {
    names: ['open'],
    usage: ['open:NET                     open:PIN,PIN...'],
    parse: (_name, args) => parseOpen(args),
  },
  text: ({ circuit }, { branches }) => `open:${branches.map(({ site }) => siteText(circuit, site))}`,
  draws: {
    open({ subject, test, random, net }) {
      const { shiftPins } = subject.tests[test].model;
      const pins = [...readersOf(subject.circuit, net)].filter(
        (pin) => !shiftPins[pin] && random.chance(0.5),
      );
      const sites = pins.map((pin) => ({ net, pin }));
      return sites.length === 0 ? undefined : floatingOpen(subject, random, sites);
    },
  },

  whereabouts: (_subject, { branches }) => ({ sites: branches.map(({ site }) => site) }),
  wires: wiresToSites,
};
