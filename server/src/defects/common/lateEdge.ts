/** What a transition defect and a small delay share: one edge at one site is late. */

import type { Circuit } from '../../design/circuit.ts';
import { type Effect, transitionEffects } from '../../simulation/blocks/effects.ts';
import { pointOf } from '../../simulation/blocks/sites.ts';
import type { Transition } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import type { Unrolled } from '../kind.ts';
import { type Arguments, siteText } from './arguments.ts';

type LateEdge = Pick<Transition, 'site' | 'edge'>;

export const LATE_EDGE_FORMS = ['slow-to-rise', 'slow-to-fall'];

export const parseLateEdge = (name: string, args: Arguments): LateEdge => ({
  site: args.site(0),
  edge: name === 'slow-to-rise' ? 'rise' : 'fall',
});

export const lateEdgeText = ({ circuit }: Subject, { site, edge }: LateEdge): string =>
  `slow-to-${edge}:${siteText(circuit, site)}`;

export const lateEdgeEffects = (circuit: Circuit, { block }: Unrolled, { site, edge }: LateEdge): Effect[] =>
  transitionEffects(block, pointOf(circuit, site), circuit.nets.node[site.net], edge === 'rise' ? 0 : 1);
