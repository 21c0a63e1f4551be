/** Defects as `inject` takes and prints them: `KIND:ARGUMENT,...`, where a site is a net or an `instance/pin`. */
import { type Circuit, NONE } from '../design/circuit.ts';
import {
  cellOf,
  cellPinOf,
  findInstance,
  findNet,
  findPin,
  instanceName,
  netName,
  pinName,
  pinsOf,
  readersOf,
} from '../design/lookup.ts';
import { quoted } from '../formats/problems.ts';
import type { Random } from '../formats/random.ts';
import { didYouMean } from '../formats/suggest.ts';
import { CHAIN_BEHAVIOURS } from './chainForces.ts';
import type { Bridge, Defect, Site } from './defect.ts';
import { floatingOpen, RANDOM_KINDS, randomDefect, randomPatterns } from './randomDefects.ts';
import type { Subject } from './subject.ts';

export class DefectTextError extends Error {}

export const DEFECT_FORMS = `stuck-at-0:SITE[,ACTIVITY]   stuck-at-1:SITE[,ACTIVITY]
slow-to-rise:SITE[,NS]       slow-to-fall:SITE[,NS]
wired-and:NET,NET            wired-or:NET,NET
dominant:WINNER,LOSER        voting:NET,NET        pattern-dependent:NET,NET
open:NET                     open:PIN,PIN...
cell:INSTANCE,ROW...         (a ROW such as 01 gives the inputs, first pin first)
early-source:INSTANCE,NS     late-sink:INSTANCE,NS
chain:CHAIN,CELL,BEHAVIOUR[,ACTIVITY]
random[:KIND]

SITE is a net or an INSTANCE/PIN. ACTIVITY, from 0 to 1, makes a defect intermittent. NS needs an SDF file.
BEHAVIOUR is one of ${CHAIN_BEHAVIOURS.join(', ')}.
KIND is one of ${RANDOM_KINDS.join(', ')}.`;

function fail(message: string): never {
  throw new DefectTextError(message);
}

function oneOf<T extends string>(text: string | undefined, choices: readonly T[]): T {
  return (
    choices.find((choice) => choice === text) ??
    fail(`Expected one of ${choices.join(', ')}, not ${quoted(text ?? '')}.`)
  );
}

function numberUpTo(text: string | undefined, most: number): number {
  return text && Number(text) >= 0 && Number(text) <= most
    ? Number(text)
    : fail(`Expected a number from 0 to ${most}, not ${quoted(text ?? '')}.`);
}

function siteOf(circuit: Circuit, name = ''): Site {
  const net = findNet(circuit, name);
  if (net !== NONE) return { net };
  const pin = findPin(circuit, name);
  if (pin === NONE || circuit.pins.net[pin] === NONE)
    return fail(`The netlist has no net or connected pin ${quoted(name)}.`);
  return cellPinOf(circuit, pin).direction === 'input'
    ? { net: circuit.pins.net[pin], pin }
    : { net: circuit.pins.net[pin] };
}

function instanceOf(circuit: Circuit, name = ''): number {
  const instance = findInstance(circuit, name);
  return instance === NONE ? fail(`The netlist has no instance ${quoted(name)}.`) : instance;
}

export function parseDefect(subject: Subject, test: number, text: string, random: Random): Defect {
  const { circuit } = subject;
  const [kind, list = ''] = text.split(/:(.*)/s);
  const args = list.split(',').map((argument) => argument.trim());
  const stuck = (value: 0 | 1): Defect => {
    const only = args.length > 1 ? { only: randomPatterns(subject, random, numberUpTo(args[1], 1)) } : {};
    return { kind: 'stuck-at', site: siteOf(circuit, args[0]), value, ...only };
  };
  const slow = (edge: 'rise' | 'fall'): Defect => {
    const site = siteOf(circuit, args[0]);
    return args.length > 1
      ? { kind: 'small-delay', site, edge, sizeNs: numberUpTo(args[1], 1e6) }
      : { kind: 'transition', site, edge };
  };
  const bridge = (): Defect => {
    const nets = [siteOf(circuit, args[0]).net, siteOf(circuit, args[1]).net] as const;
    const firstWins = kind === 'pattern-dependent' ? { firstWins: randomPatterns(subject, random, 0.5) } : {};
    return { kind: 'bridge', nets, rule: kind as Bridge['rule'], ...firstWins };
  };
  const hold = (role: 'early-source' | 'late-sink'): Defect => ({
    kind: 'hold',
    instance: instanceOf(circuit, args[0]),
    role,
    skewNs: numberUpTo(args[1], 1e6),
  });
  const forms: Record<string, () => Defect> = {
    'stuck-at-0': () => stuck(0),
    'stuck-at-1': () => stuck(1),
    'slow-to-rise': () => slow('rise'),
    'slow-to-fall': () => slow('fall'),
    'wired-and': bridge,
    'wired-or': bridge,
    dominant: bridge,
    voting: bridge,
    'pattern-dependent': bridge,
    open: () => parseOpen(subject, args, random),
    cell: () => parseCell(circuit, args),
    'early-source': () => hold('early-source'),
    'late-sink': () => hold('late-sink'),
    chain: () => parseChain(subject, test, args, random),
    random: () =>
      randomDefect(subject, test, oneOf(list || 'stuck-at', RANDOM_KINDS), random) ??
      fail(`No ${list} defect drawn fails any bit of this test.`),
  };
  return Object.hasOwn(forms, kind)
    ? forms[kind]()
    : fail(`${quoted(kind)} is not a kind of defect.${didYouMean(kind, Object.keys(forms))}`);
}

function parseOpen(subject: Subject, names: readonly string[], random: Random): Defect {
  const sites = names.map((name) => siteOf(subject.circuit, name));
  const [{ net, pin }] = sites;
  if (sites.some((site) => site.net !== net)) fail('The pins of one open must be on one net.');
  const branches = Array.from(readersOf(subject.circuit, net), (reader) => ({ net, pin: reader }));
  return floatingOpen(subject, random, pin === undefined && branches.length > 1 ? branches : sites);
}

function parseCell(circuit: Circuit, [name, ...rows]: readonly string[]): Defect {
  const instance = instanceOf(circuit, name);
  const inputs = pinsOf(circuit, instance, 'input').length;
  const net = pinsOf(circuit, instance, 'output')
    .map((pin) => circuit.pins.net[pin])
    .find((output) => output !== NONE);
  if (net === undefined || cellOf(circuit, instance).kind !== 'combinational')
    return fail(`${quoted(name)} is not a combinational cell with an output.`);
  if (rows.length === 0 || rows.some((row) => row.length !== inputs || /[^01]/.test(row)))
    fail(`Give the failing rows as ${inputs} bits each.`);
  return {
    kind: 'cell',
    instance,
    net,
    rows: rows.map((row) => Number.parseInt([...row].reverse().join(''), 2)),
  };
}

function parseChain(
  { tests }: Subject,
  test: number,
  [name, cell, behaviour, activity]: readonly string[],
  random: Random,
): Defect {
  const { chains } = tests[test].model;
  const chain =
    chains.find((candidate) => candidate.name === name) ??
    fail(
      `There is no chain ${quoted(name)}. The chains are ${chains
        .slice(0, 8)
        .map((known) => known.name)
        .join(', ')}.`,
    );
  const intermittent =
    activity === undefined
      ? {}
      : { intermittent: { activity: numberUpTo(activity, 1), seed: random.word() } };
  return {
    kind: 'chain',
    chain: name,
    cell: Math.floor(numberUpTo(cell, chain.cells.length)),
    behaviour: oneOf(behaviour, CHAIN_BEHAVIOURS),
    ...intermittent,
  };
}

/** The form that `parseDefect` reads. Which patterns an intermittent defect acts in is left to the seed. */
export function defectText({ circuit, tests }: Subject, defect: Defect): string {
  const name = ({ net, pin }: Site): string =>
    pin === undefined ? netName(circuit, net) : pinName(circuit, pin);
  switch (defect.kind) {
    case 'stuck-at': {
      const patterns = tests.reduce((sum, { program }) => sum + program.patterns.length, 0);
      const activity = defect.only ? `,${(defect.only.flat().length / patterns).toFixed(2)}` : '';
      return `stuck-at-${defect.value}:${name(defect.site)}${activity}`;
    }
    case 'transition':
      return `slow-to-${defect.edge}:${name(defect.site)}`;
    case 'small-delay':
      return `slow-to-${defect.edge}:${name(defect.site)},${defect.sizeNs}`;
    case 'bridge':
      return `${defect.rule}:${defect.nets.map((net) => netName(circuit, net))}`;
    case 'open':
      return `open:${defect.branches.map(({ site }) => name(site))}`;
    case 'cell': {
      const inputs = pinsOf(circuit, defect.instance, 'input');
      return `cell:${instanceName(circuit, defect.instance)},${defect.rows.map((row) => inputs.map((_, bit) => (row >> bit) & 1).join(''))}`;
    }
    case 'hold':
      return `${defect.role}:${instanceName(circuit, defect.instance)},${defect.skewNs}`;
    case 'chain':
      return `chain:${defect.chain},${defect.cell},${defect.behaviour}${defect.intermittent ? `,${defect.intermittent.activity}` : ''}`;
    default:
      return defect.kind;
  }
}
