/** A short between two nets. */
import type { Circuit } from '../../design/circuit.ts';
import { FALSE, invert, literalOf, TRUE } from '../../design/logic.ts';
import { netName } from '../../design/lookup.ts';
import type { Block } from '../../patterns/model.ts';
import type { Effect } from '../../simulation/blocks/effects.ts';
import { copiesOf } from '../../simulation/blocks/sites.ts';
import type { Bridge } from '../../simulation/defect.ts';
import { insideBridge } from '../cell/inside/places.ts';
import { oneOf } from '../common/arguments.ts';
import { randomPatterns } from '../common/draw.ts';
import type { DefectModule } from '../kind.ts';
import { farPair, nearPair, resistiveShort, withAnyRule } from './draw.ts';
import { bridgeForces } from './forces.ts';
import { bridgeModel } from './propose.ts';
import { FIXED_RULES } from './rules.ts';

const RULES = [...FIXED_RULES, 'voting', 'pattern-dependent', 'resistive'] as const;

/** Where the winner depends on strengths or on the pattern, the nets are taken to be a wired AND. */
function bridgeEffects({ nets }: Circuit, block: Block, { nets: pair, rule }: Bridge): Effect[] {
  const copies = pair.map((net) => copiesOf(block, nets.node[net]));
  if (copies.some((list) => list.length === 0)) return [];
  return (rule === 'dominant' ? [1] : [0, 1]).flatMap((side) =>
    Array.from(copies[side], (node, index): Effect => {
      const others = copies[1 - side];
      const other = literalOf(others[Math.max(0, others.length - copies[side].length + index)]);
      if (rule === 'dominant') return { node, slots: 0, to: other, when: [] };
      return rule === 'wired-or'
        ? { node, slots: 0, to: TRUE, when: [other] }
        : { node, slots: 0, to: FALSE, when: [invert(other)] };
    }),
  );
}

export const bridge: DefectModule<Bridge> = {
  models: [bridgeModel],

  forces: (subject, defects, simulator) =>
    defects.flatMap((defect) => bridgeForces(subject, defect, simulator)),
  isFixed: ({ misreads }) => misreads !== undefined,
  shortOf: ({ nets }) => nets,

  effects: (circuit, { block }, defect) => bridgeEffects(circuit, block, defect),
  fidelity: ({ rule }) => (FIXED_RULES.some((plain) => plain === rule) ? 'exact' : 'erratic'),

  forms: {
    names: RULES,
    usage: [
      'wired-and:NET,NET            wired-or:NET,NET',
      'dominant:WINNER,LOSER        voting:NET,NET',
      'resistive:NET,NET            pattern-dependent:NET,NET',
    ],
    parse(name, args) {
      const nets = [args.site(0).net, args.site(1).net] as const;
      const rule = oneOf(name, RULES);
      if (rule === 'resistive') return resistiveShort(args.subject, nets, args.random);
      const firstWins =
        rule === 'pattern-dependent' ? { firstWins: randomPatterns(args.subject, args.random, 0.5) } : {};
      return { kind: 'bridge', nets, rule, ...firstWins };
    },
  },
  text: ({ circuit }, { rule, nets }) => `${rule}:${nets.map((net) => netName(circuit, net))}`,
  draws: {
    bridge: (draw) => withAnyRule(draw, farPair(draw)),
    'near-bridge': (draw) => withAnyRule(draw, nearPair(draw)),
    'resistive-bridge'(draw) {
      const nets = farPair(draw);
      return nets && resistiveShort(draw.subject, nets, draw.random);
    },
  },

  whereabouts: (_subject, { nets }) => ({ sites: nets.map((net) => ({ net })) }),
  inside: insideBridge,
  wires: (layout, { sites }) => layout.wiresBetween(sites[0].net, sites[1].net),
};
