/** A site whose rising or falling edge always misses the capture. */

import { NONE } from '../../design/circuit.ts';
import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import { both, lanesAt, unknownLanes, without } from '../../simulation/blocks/lanes.ts';
import { forceAtCapture, pointOf } from '../../simulation/blocks/sites.ts';
import type { Transition } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { LATE_EDGE_FORMS, lateEdgeEffects, lateEdgeText, parseLateEdge } from '../common/lateEdge.ts';
import { atSite, wiresToSites } from '../common/places.ts';
import type { DefectModule } from '../kind.ts';
import { transitionModel } from './propose.ts';

/** A net that is slow to rise stays 0 wherever it was 0 before the launch. */
function transitionForces(
  { circuit }: Subject,
  { site, edge }: Transition,
  simulator: BlockSimulator,
): Force[] {
  const { block } = simulator;
  const node = circuit.nets.node[site.net];
  if (block.captureNode[node] === NONE || block.launch === 'none') return [];
  const point = pointOf(circuit, site);
  const before = simulator.rails(block.launchLiteral[node]);
  const from = edge === 'rise' ? 0 : 1;
  const mayHaveMoved = without(
    unknownLanes(before),
    lanesAt(simulator.driven(block.captureNode[node]), from),
  );
  return [
    ...forceAtCapture(block, point, from === 0 ? 'zero' : 'one', lanesAt(before, from)),
    ...forceAtCapture(block, point, 'unknown', both(mayHaveMoved, simulator.allLanes)),
  ];
}

export const transition: DefectModule<Transition> = {
  models: [transitionModel],

  forces: (subject, defects, simulator) =>
    defects.flatMap((defect) => transitionForces(subject, defect, simulator)),
  isFixed: () => false,

  effects: lateEdgeEffects,
  fidelity: () => 'exact',

  forms: {
    names: LATE_EDGE_FORMS,
    usage: ['slow-to-rise:SITE            slow-to-fall:SITE'],
    parse: (name, args) => (args.has(1) ? undefined : { kind: 'transition', ...parseLateEdge(name, args) }),
  },
  text: lateEdgeText,
  draws: {
    transition: ({ site, edge, isOnShiftPath }) =>
      isOnShiftPath ? undefined : { kind: 'transition', site, edge },
  },

  whereabouts: atSite,
  wires: wiresToSites,
};
