/** Cell defects as `inject` takes them. */
import { NONE } from '../../design/circuit.ts';
import { cellOf, cellPinOf, instanceName, pinsOf } from '../../design/lookup.ts';
import { type Flaw, type Place, TERMINALS } from '../../design/transistors/places.ts';
import { listed, quoted } from '../../formats/problems.ts';
import type { Random } from '../../formats/random.ts';
import type { CellDefect } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { type Arguments, oneOf, refuse } from '../common/arguments.ts';
import { randomPatterns } from '../common/draw.ts';
import type { TextForms } from '../kind.ts';
import { floatingOutput } from './floating.ts';
import { upsetsOf } from './forces.ts';
import { variantOf } from './inside/behaviours.ts';
import { PlacedCell } from './inside/placedCell.ts';
import { namedPlace } from './inside/places.ts';

const HARD_SHORT_OHMS = 40;
const MOST_OHMS = 1e7;

/** A charge that the patterns do not tell is drawn at random. */
const withLuck = (subject: Subject, defect: CellDefect, random: Random): CellDefect =>
  defect.charges ? { ...defect, wronglyCharged: randomPatterns(subject, random, 0.5) } : defect;

function parseRows(args: Arguments, floats: boolean): CellDefect {
  const { circuit } = args.subject;
  const [name, ...texts] = args.texts;
  const instance = args.instance(0);
  const inputs = pinsOf(circuit, instance, 'input').length;
  const output = pinsOf(circuit, instance, 'output').find((pin) => circuit.pins.net[pin] !== NONE);
  if (output === undefined || cellOf(circuit, instance).kind !== 'combinational')
    return refuse(`${quoted(name)} is not a combinational cell with an output.`);
  if (texts.length === 0 || texts.some((row) => row.length !== inputs || /[^01]/.test(row)))
    refuse(`Give the failing rows as ${inputs} bits each.`);
  const cell = { instance, net: circuit.pins.net[output] };
  const rows = texts.map((row) => Number.parseInt([...row].reverse().join(''), 2));
  if (!floats) return { kind: 'cell', ...cell, rows };
  const table = cellPinOf(circuit, output).truthTable ?? refuse(`${quoted(name)} has too many inputs.`);
  return withLuck(args.subject, floatingOutput(cell, table, rows), args.random);
}

function parseFlaw(args: Arguments, type: Place['type']): CellDefect {
  const { subject, texts } = args;
  const placed =
    PlacedCell.of(subject, args.test, args.instance(0)) ??
    refuse(`The transistors of ${quoted(texts[0])} are not known. Name its cell's netlist under "spice".`);
  const { nodeNames, transistors } = placed.cell.network;
  const indexIn = (names: readonly string[], at: number, what: string): number => {
    const index = names.findIndex((name) => name.toLowerCase() === texts[at]?.toLowerCase());
    return index >= 0
      ? index
      : refuse(`The cell has no ${what} ${quoted(texts[at] ?? '')}. It has ${listed(names, 40)}.`);
  };
  let flaw: Flaw;
  if (type === 'short') {
    const names = [...new Set([...nodeNames, ...transistors.flatMap(({ well }) => well ?? [])])];
    const nodes = [1, 2].map((at) => names[indexIn(names, at, 'node')]).sort();
    const place =
      placed.cell.places.find((one) => {
        const named = namedPlace(placed.cell.network, one);
        return named.type === 'short' && `${named.nodes.toSorted()}` === `${nodes}`;
      }) ?? refuse('A short joins a node to another, to a rail, or to the well of one of its transistors.');
    flaw = { place, ohms: Math.max(1, args.has(3) ? args.number(3, MOST_OHMS) : HARD_SHORT_OHMS) };
  } else {
    const transistor = indexIn(
      transistors.map(({ name }) => name),
      1,
      'transistor',
    );
    const terminal = oneOf(texts[2], TERMINALS);
    const off = Number(transistors[transistor].isP);
    const trapped = terminal === 'gate' ? { trapped: args.has(3) ? args.number(3, 1) : off } : {};
    flaw = { place: { type, transistor, terminal }, ...trapped };
  }
  const variant = variantOf(placed.cell, flaw);
  if (!placed.behaviours.isViable(variant))
    refuse('This defect breaks the scan chain. Inject it as a chain defect.');
  return withLuck(subject, placed.likeliestDefect(variant), args.random);
}

export const CELL_FORMS: TextForms<CellDefect> = {
  names: ['cell', 'cell-floats', 'cell-short', 'cell-open'],
  usage: [
    'cell:INSTANCE,ROW...         (a ROW such as 01 gives the inputs, first pin first)',
    'cell-floats:INSTANCE,ROW...  (the output keeps its last value in these rows)',
    'cell-short:INSTANCE,NODE,NODE[,OHMS]',
    'cell-open:INSTANCE,TRANSISTOR,drain|gate|source[,LEVEL]',
    '  (by SPICE names; LEVEL, from 0 to 1, is trapped on an open gate)',
  ],
  parse: (name, args) =>
    name === 'cell' || name === 'cell-floats'
      ? parseRows(args, name !== 'cell')
      : parseFlaw(args, name === 'cell-short' ? 'short' : 'open'),
};

export function cellText({ circuit, transistors }: Subject, defect: CellDefect): string {
  const { instance, flaw, charges } = defect;
  const name = instanceName(circuit, instance);
  const network = transistors?.cellOfInstance(instance)?.network;
  if (flaw && network) {
    const place = namedPlace(network, flaw.place);
    const where = place.type === 'short' ? place.nodes : [place.transistor, ...place.terminals];
    return `cell-${place.type}:${[name, ...where, ...[flaw.ohms ?? flaw.trapped ?? []].flat()]}`;
  }
  const inputs = pinsOf(circuit, instance, 'input');
  const rows = upsetsOf(defect).map(({ row }) => inputs.map((_, bit) => (row >> bit) & 1).join(''));
  return `${charges ? 'cell-floats' : 'cell'}:${name},${rows}`;
}
