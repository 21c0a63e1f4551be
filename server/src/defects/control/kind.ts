/** A defect on a clock, scan-enable or reset tree, on a scan cell's own pin, or in the codec. */
import { type Circuit, NONE } from '../../design/circuit.ts';
import { UNKNOWN } from '../../design/logic.ts';
import { GROUND, SUPPLY } from '../../diagnosis/evidence/currents.ts';
import { quoted } from '../../formats/problems.ts';
import type { Random } from '../../formats/random.ts';
import type { Effect } from '../../simulation/blocks/effects.ts';
import type { ControlDefect, PowerUpBit, Site } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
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

/** Only so that other defects' patterns keep clear of it: X in each chain that it feeds, or else at every compare. */
function controlEffects(circuit: Circuit, unrolled: Unrolled, { site }: ControlDefect): Effect[] {
  const { block, model } = unrolled;
  const fed = cellsFedBy(circuit, model, site);
  const nodes =
    fed.length > 0
      ? fed.flatMap(({ chain }) =>
          [...chain.cells].flatMap((state) => [block.loadNode[state], block.unloadNode[state]]),
        )
      : Array.from({ length: block.compares.count }, (_, compare) => block.firstCompare + compare);
  return nodes.filter((node) => node !== NONE).map((node) => ({ node, slots: 0, to: UNKNOWN, when: [] }));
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
