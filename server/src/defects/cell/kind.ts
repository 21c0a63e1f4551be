/** A cell that gives the wrong output for some combinations of its inputs. */

import { type Circuit, NONE } from '../../design/circuit.ts';
import { invert, literalOf, UNKNOWN } from '../../design/logic.ts';
import { cellOf, cellPinOf, driverOf, instanceName, pinsOf } from '../../design/lookup.ts';
import { quoted } from '../../formats/problems.ts';
import type { Block } from '../../patterns/model.ts';
import type { BlockSimulator, Force } from '../../simulation/blocks/blockSimulator.ts';
import { inputLiterals, rowIn, stuckPinSets } from '../../simulation/blocks/cellInputs.ts';
import type { Effect } from '../../simulation/blocks/effects.ts';
import { copiesOf } from '../../simulation/blocks/sites.ts';
import type { CellDefect } from '../../simulation/defect.ts';
import type { Subject } from '../../simulation/subject.ts';
import { type Arguments, refuse } from '../common/arguments.ts';
import type { Draw } from '../common/draw.ts';
import { cellOutline } from '../common/places.ts';
import type { DefectModule } from '../kind.ts';
import { cellModel } from './propose.ts';

function cellForces(
  { circuit }: Subject,
  { instance, net, rows }: CellDefect,
  simulator: BlockSimulator,
): Force[] {
  return Array.from(copiesOf(simulator.block, circuit.nets.node[net])).flatMap((node): Force[] => {
    const literals = inputLiterals(circuit, simulator.block, instance, node);
    const applied = Array.from(simulator.block.pattern, (_, lane) => rowIn(simulator, literals, lane));
    return [
      {
        node,
        slots: 0,
        action: 'invert',
        lanes: simulator.lanesWhere((lane) => rows.includes(applied[lane])),
      },
      { node, slots: 0, action: 'unknown', lanes: simulator.lanesWhere((lane) => applied[lane] === NONE) },
    ];
  });
}

function cellEffects(circuit: Circuit, block: Block, { instance, net, rows }: CellDefect): Effect[] {
  const table = cellPinOf(circuit, circuit.nets.driver[net]).truthTable;
  return Array.from(copiesOf(block, circuit.nets.node[net])).flatMap((node) => {
    const inputs = inputLiterals(circuit, block, instance, node);
    return rows.map((row): Effect => {
      const when = inputs.flatMap((literal, bit) =>
        literal === UNKNOWN ? [] : [(row >> bit) & 1 ? literal : invert(literal)],
      );
      return { node, slots: 0, to: table ? invert(table[row]) : invert(literalOf(node)), when };
    });
  });
}

function parseCell(args: Arguments): CellDefect {
  const { circuit } = args.subject;
  const [name, ...rows] = args.texts;
  const instance = args.instance(0);
  const inputs = pinsOf(circuit, instance, 'input').length;
  const net = pinsOf(circuit, instance, 'output')
    .map((pin) => circuit.pins.net[pin])
    .find((output) => output !== NONE);
  if (net === undefined || cellOf(circuit, instance).kind !== 'combinational')
    return refuse(`${quoted(name)} is not a combinational cell with an output.`);
  if (rows.length === 0 || rows.some((row) => row.length !== inputs || /[^01]/.test(row)))
    refuse(`Give the failing rows as ${inputs} bits each.`);
  return {
    kind: 'cell',
    instance,
    net,
    rows: rows.map((row) => Number.parseInt([...row].reverse().join(''), 2)),
  };
}

function drawCell({ subject, test, random, net, value }: Draw): CellDefect | undefined {
  const { circuit } = subject;
  const instance = driverOf(circuit, net);
  const isOnShiftPath = subject.tests[test].model.shiftNets[net];
  if (instance === NONE || isOnShiftPath || cellOf(circuit, instance).kind !== 'combinational')
    return undefined;
  const inputs = pinsOf(circuit, instance, 'input').length;
  const rows = [...new Set(Array.from({ length: 1 + value }, () => random.below(2 ** inputs)))];
  const table = cellPinOf(circuit, circuit.nets.driver[net]).truthTable;
  const sorted = rows.toSorted((a, b) => a - b).join();
  const isStuckPin = table && stuckPinSets(table).some((set) => set.join() === sorted);
  return inputs < 2 || isStuckPin ? undefined : { kind: 'cell', instance, net, rows };
}

export const cell: DefectModule<CellDefect> = {
  models: [cellModel],

  forces: (subject, defects, simulator) =>
    defects.flatMap((defect) => cellForces(subject, defect, simulator)),
  isFixed: () => false,

  effects: (circuit, { block }, defect) => cellEffects(circuit, block, defect),
  fidelity: () => 'exact',

  forms: {
    names: ['cell'],
    usage: ['cell:INSTANCE,ROW...         (a ROW such as 01 gives the inputs, first pin first)'],
    parse: (_name, args) => parseCell(args),
  },
  text({ circuit }, { instance, rows }) {
    const inputs = pinsOf(circuit, instance, 'input');
    const rowText = (row: number): string => inputs.map((_, bit) => (row >> bit) & 1).join('');
    return `cell:${instanceName(circuit, instance)},${rows.map(rowText)}`;
  },
  draws: { cell: drawCell },

  whereabouts: (_subject, { instance }) => ({ sites: [], instance }),
  wires: cellOutline,
};
