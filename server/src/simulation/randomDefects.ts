/** Draws defects at random, for `inject` and the benchmarks. Logic defects keep off the shift path. */
import { NONE } from '../design/circuit.ts';
import { cellOf, cellPinOf, driverOf, pinsOf, readersOf } from '../design/lookup.ts';
import type { Random } from '../formats/random.ts';
import { stuckPinSets } from './blocks/cellInputs.ts';
import { CHAIN_BEHAVIOURS } from './chainForces.ts';
import type { Bridge, Defect, Open, PatternSets, Site } from './defect.ts';
import { predictFailures } from './replay.ts';
import type { Subject } from './subject.ts';

export const RANDOM_KINDS = [
  'stuck-at',
  'intermittent',
  'transition',
  'bridge',
  'open',
  'cell',
  'chain',
  'small-delay',
  'hold',
] as const;
export type RandomKind = (typeof RANDOM_KINDS)[number];

const MAX_DRAWS = 2000;
const BRIDGE_RULES: readonly Bridge['rule'][] = ['wired-and', 'wired-or', 'dominant'];

export function randomPatterns({ tests }: Subject, random: Random, share: number): PatternSets {
  return tests.map(({ program }) =>
    program.patterns.flatMap((_, index) => (random.chance(share) ? [index] : [])),
  );
}

/** Each branch reads a random value, so it is wrong in half of the patterns. */
export function floatingOpen(subject: Subject, random: Random, sites: readonly Site[]): Open {
  return {
    kind: 'open',
    net: sites[0].net,
    branches: sites.map((site) => ({ site, wrong: randomPatterns(subject, random, 0.5) })),
  };
}

/** One that fails at least one bit of the test; undefined when the design seems to have none. */
export function randomDefect(
  subject: Subject,
  test: number,
  kind: RandomKind,
  random: Random,
): Defect | undefined {
  for (let draw = 0; draw < MAX_DRAWS; draw++) {
    const defect = drawDefect(subject, test, kind, random);
    if (defect && predictFailures(subject, [defect], test).length > 0) return defect;
  }
  return undefined;
}

function drawDefect(subject: Subject, test: number, kind: RandomKind, random: Random): Defect | undefined {
  const { circuit } = subject;
  const { shiftNets, shiftPins, chains } = subject.tests[test].model;
  const net = random.below(circuit.nets.count);
  const drawn = random.below(circuit.nets.count + circuit.nets.readers.length) - circuit.nets.count;
  const pin = circuit.nets.readers[drawn];
  const site: Site = drawn < 0 ? { net } : { net: circuit.pins.net[pin], pin };
  const isOnShiftPath = (drawn < 0 ? shiftNets[net] : shiftPins[pin]) === 1;
  const value = random.pick([0, 1] as const);
  const edge = random.pick(['rise', 'fall'] as const);
  switch (kind) {
    case 'stuck-at':
      return isOnShiftPath ? undefined : { kind, site, value };
    case 'intermittent':
      return isOnShiftPath
        ? undefined
        : {
            kind: 'stuck-at',
            site,
            value,
            only: randomPatterns(subject, random, 0.2 + 0.6 * random.fraction()),
          };
    case 'transition':
      return isOnShiftPath ? undefined : { kind, site, edge };
    case 'small-delay': {
      const periodNs = subject.injectors?.find((injector) => injector.periodNs)?.periodNs?.(test) ?? 0;
      const sizeNs = Number((periodNs * random.fraction()).toPrecision(3));
      return Number.isFinite(sizeNs) ? { kind, site, edge, sizeNs } : undefined;
    }
    case 'bridge': {
      const nets = [net, random.below(circuit.nets.count)] as const;
      return nets[0] === nets[1] || nets.some((end) => shiftNets[end])
        ? undefined
        : { kind, nets, rule: random.pick(BRIDGE_RULES) };
    }
    case 'open': {
      const pins = [...readersOf(circuit, net)].filter((reader) => !shiftPins[reader] && random.chance(0.5));
      return pins.length === 0
        ? undefined
        : floatingOpen(
            subject,
            random,
            pins.map((reader) => ({ net, pin: reader })),
          );
    }
    case 'cell': {
      const instance = driverOf(circuit, net);
      if (instance === NONE || shiftNets[net] || cellOf(circuit, instance).kind !== 'combinational')
        return undefined;
      const inputs = pinsOf(circuit, instance, 'input').length;
      const rows = [...new Set(Array.from({ length: 1 + value }, () => random.below(2 ** inputs)))];
      const table = cellPinOf(circuit, circuit.nets.driver[net]).truthTable;
      const isStuckPin =
        table && stuckPinSets(table).some((set) => set.join() === rows.toSorted((a, b) => a - b).join());
      return inputs < 2 || isStuckPin ? undefined : { kind, instance, net, rows };
    }
    case 'hold': {
      const instance = random.pick(circuit.states.instance);
      const role = random.pick(['early-source', 'late-sink'] as const);
      return instance === undefined
        ? undefined
        : { kind, instance, role, skewNs: Number((0.1 + 0.5 * random.fraction()).toPrecision(3)) };
    }
    default: {
      const chain = random.pick(chains);
      return (
        chain && {
          kind,
          chain: chain.name,
          cell: random.below(chain.cells.length),
          behaviour: random.pick(CHAIN_BEHAVIOURS),
        }
      );
    }
  }
}
