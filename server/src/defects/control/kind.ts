/** A defect on a clock, scan-enable or reset tree, on a scan cell's own pin, or in the codec. */
import type { Circuit } from '../../design/circuit.ts';
import { GROUND, SUPPLY } from '../../diagnosis/evidence/currents.ts';
import { quoted } from '../../formats/problems.ts';
import type { Random } from '../../formats/random.ts';
import type { Effect } from '../../simulation/blocks/effects.ts';
import type { ChainDefect, ControlDefect, PowerUpBit, Site } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { chainEffects } from '../chain/effects.ts';
import { oneOf, refuse, siteText } from '../common/arguments.ts';
import { atSite, wiresToSites } from '../common/places.ts';
import type { DefectModule, Unrolled } from '../kind.ts';
import { actsOutsideCaptures } from './candidates.ts';
import { controlForces } from './forces.ts';
import { breakingModel, quietModel } from './propose.ts';
import { cellsFedBy, reachOf, sharedSitesOf } from './shiftPath.ts';

const BEHAVIOURS = ['stuck-at-0', 'stuck-at-1', 'late-clock', 'slow-enable'] as const;

const randomPowerUp = ({ states }: Circuit, random: Random): PowerUpBit[] =>
  Array.from(states.node, (_, state) => ({ state, value: random.chance(0.5) ? 1 : 0 }));

/** A stuck site that acts only in captures is an ordinary stuck-at. */
function controlAt(
  { circuit, tests }: Subject,
  test: number,
  site: Site,
  behaviour: ControlDefect['behaviour'],
  random: Random,
): ControlDefect | undefined {
  const own = tests[test];
  const { nets, pins } = reachOf(circuit, own);
  const isOnPath = site.pin === undefined ? nets[site.net] !== 0 : pins.has(site.pin);
  const isStuck = behaviour.startsWith('stuck');
  if (!isOnPath || (isStuck && !actsOutsideCaptures(circuit, own, site, behaviour === 'stuck-at-1' ? 1 : 0)))
    return undefined;
  return { kind: 'control', site, behaviour, powerUp: randomPowerUp(circuit, random) };
}

/** Each scan cell that it feeds breaks its chain: stuck where it is known to hold one bit, and otherwise at X. */
function controlEffects(
  circuit: Circuit,
  unrolled: Unrolled,
  { site, behaviour, powerUp = [] }: ControlDefect,
): Effect[] {
  const held = new Map(powerUp.filter(({ isGuess }) => !isGuess).map(({ state, value }) => [state, value]));
  const fed = behaviour.startsWith('stuck') ? cellsFedBy(circuit, unrolled.model, site) : [];
  const breaks = fed.flatMap(({ chain, cells }) =>
    cells.toReversed().map((cell): ChainDefect => {
      const value = held.get(chain.cells[cell]);
      return {
        kind: 'chain',
        chain: chain.name,
        cell,
        behaviour: value === undefined ? 'garbled' : `stuck-at-${value}`,
        inCell: true,
      };
    }),
  );
  // The break nearest scan-out has the last word on each cell.
  const effects = breaks.flatMap((defect) => chainEffects(unrolled, defect));
  return [...new Map(effects.map((effect) => [effect.node, effect])).values()];
}

export const control: DefectModule<ControlDefect> = {
  models: [breakingModel, quietModel],

  forces: controlForces,
  isFixed: () => true,
  shortOf: ({ site, behaviour }) =>
    behaviour.startsWith('stuck') ? [site.net, behaviour === 'stuck-at-1' ? SUPPLY : GROUND] : undefined,

  effects: controlEffects,
  fidelity: () => 'steady',

  forms: {
    names: BEHAVIOURS,
    usage: ['late-clock:SITE              slow-enable:SITE'],
    parse(name, args) {
      const behaviour = oneOf(name, BEHAVIOURS);
      const isStuck = behaviour.startsWith('stuck');
      if (isStuck && args.has(1)) return undefined;
      const defect = controlAt(args.subject, args.test, args.site(0), behaviour, args.random);
      return defect || isStuck ? defect : refuse(`Shifting does not depend on ${quoted(args.texts[0])}.`);
    },
  },
  text: ({ circuit }, { site, behaviour }) => `${behaviour}:${siteText(circuit, site)}`,
  draws: {
    control({ subject, test, random, value }) {
      const drawn = random.pick(sharedSitesOf(subject.circuit, subject.tests[test]));
      return drawn && controlAt(subject, test, drawn.site, `stuck-at-${value}`, random);
    },
  },

  whereabouts: atSite,
  wires: wiresToSites,
};
