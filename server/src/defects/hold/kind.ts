/** A flip-flop, or a branch of the clock tree, that is clocked early or late at the capture. */

import { instanceName } from '../../design/lookup.ts';
import type { Hold } from '../../simulation/defect.ts';
import { timingForces } from '../../simulation/timing/captures.ts';
import { oneOf } from '../common/arguments.ts';
import { cellOutline } from '../common/places.ts';
import type { DefectModule } from '../kind.ts';
import { holdModel, ROLES } from './propose.ts';

export const hold: DefectModule<Hold> = {
  models: [holdModel],

  forces: timingForces,
  isFixed: () => false,

  // A race depends on delays, which the encoding does not have.
  effects: () => [],
  fidelity: () => 'erratic',

  forms: {
    names: ROLES,
    usage: ['early-source:INSTANCE,NS     late-sink:INSTANCE,NS'],
    parse: (name, args) => ({
      kind: 'hold',
      instance: args.instance(0),
      role: oneOf(name, ROLES),
      skewNs: args.nanoseconds(1),
    }),
  },
  text: ({ circuit }, { role, instance, skewNs }) => `${role}:${instanceName(circuit, instance)},${skewNs}`,
  draws: {
    hold({ subject, random }) {
      const instance = random.pick(subject.circuit.states.instance);
      const role = random.pick(ROLES);
      if (instance === undefined) return undefined;
      return { kind: 'hold', instance, role, skewNs: Number((0.1 + 0.5 * random.fraction()).toPrecision(3)) };
    },
  },

  whereabouts: (_subject, { instance, role }) => ({ sites: [], instance, isAtInput: role === 'late-sink' }),
  wires: cellOutline,
};
