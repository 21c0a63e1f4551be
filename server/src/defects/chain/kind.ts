/** A broken scan chain. */

import { quoted } from '../../formats/problems.ts';
import type { ScanChain } from '../../patterns/model.ts';
import type { ChainDefect } from '../../simulation/defect.ts';
import { insideChain } from '../cell/inside/places.ts';
import { type Arguments, oneOf, refuse } from '../common/arguments.ts';
import { cellOutline } from '../common/places.ts';
import type { DefectModule } from '../kind.ts';
import { chainDoubts, chainEffects } from './effects.ts';
import { CHAIN_BEHAVIOURS } from './fault.ts';
import { chainForces } from './forces.ts';
import { chainModel, faintChainModel } from './propose.ts';

const CHAINS_NAMED = 8;

function parseChain(args: Arguments): ChainDefect {
  const { chains } = args.subject.tests[args.test].model;
  const [name, , behaviour] = args.texts;
  const names = chains.slice(0, CHAINS_NAMED).map((known) => known.name);
  const { cells } =
    chains.find((known) => known.name === name) ??
    refuse(`There is no chain ${quoted(name)}. The chains are ${names.join(', ')}.`);
  const intermittent = args.has(3)
    ? { intermittent: { activity: args.number(3, 1), seed: args.random.word() } }
    : {};
  return {
    kind: 'chain',
    chain: name,
    cell: Math.floor(args.number(1, cells.length)),
    behaviour: oneOf(behaviour, CHAIN_BEHAVIOURS),
    ...intermittent,
  };
}

export const chain: DefectModule<ChainDefect> = {
  models: [chainModel, faintChainModel],

  forces: chainForces,
  isFixed: () => false,

  effects: (_circuit, unrolled, defect) => chainEffects(unrolled, defect),
  doubts: chainDoubts,
  fidelity: ({ intermittent }) => (intermittent ? 'erratic' : 'steady'),

  forms: {
    names: ['chain'],
    usage: [
      'chain:CHAIN,CELL,BEHAVIOUR[,ACTIVITY]',
      `  (BEHAVIOUR is one of ${CHAIN_BEHAVIOURS.join(', ')})`,
    ],
    parse: (_name, args) => parseChain(args),
  },
  text: (_subject, { chain: name, cell, behaviour, intermittent }) =>
    `chain:${name},${cell},${behaviour}${intermittent ? `,${intermittent.activity}` : ''}`,
  draws: {
    chain({ subject, test, random }) {
      const drawn = random.pick(subject.tests[test].model.chains);
      if (!drawn) return undefined;
      return {
        kind: 'chain',
        chain: drawn.name,
        cell: random.below(drawn.cells.length),
        behaviour: random.pick(CHAIN_BEHAVIOURS),
      };
    },
  },

  whereabouts({ circuit, tests }, defect) {
    const { cells } = tests
      .flatMap(({ model }) => model.chains)
      .find(({ name }) => name === defect.chain) as ScanChain;
    return { sites: [], instance: circuit.states.instance[cells[Math.min(defect.cell, cells.length - 1)]] };
  },
  wires: cellOutline,
  inside: insideChain,
};
