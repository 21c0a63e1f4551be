/** When the good circuit misses the expected values, looks for the one library cell whose repair makes it meet them. */
import { synthesise } from '../../design/cells/synthesise.ts';
import { type CellType, type Circuit, NONE } from '../../design/circuit.ts';
import { FALSE, invert, LogicBuilder, literalOf, nodeCount, TRUE, UNKNOWN } from '../../design/logic.ts';
import { cellPinOf, pinsOf } from '../../design/lookup.ts';
import type { Compactor } from '../../patterns/unroll/wiring.ts';
import type { Problem } from '../../protocol/problem.ts';
import { bitCount } from '../blocks/lanes.ts';
import type { SimulatedTest } from '../blocks/simulatedTest.ts';
import { trialSimulation } from './trialSimulation.ts';

interface Repair {
  readonly cell: number;
  /** Ends the sentence "They are all met if ...". */
  readonly summary: string;
  /** Guesses of a lower rank are tried first, for all cells. */
  readonly rank: number;
  apply(graph: LogicBuilder, instance: number): void;
}

const SAMPLE_PATTERNS = 32;
/** Nodes rebuilt in all; a few seconds. */
const BUDGET = 12_000_000;
const MAX_INPUTS = 6;

export function findSuspectCell(
  circuit: Circuit,
  test: SimulatedTest,
  compactor: Compactor | undefined,
): Problem | undefined {
  const program = {
    ...test.program,
    patterns: samplePatterns(test).map((index) => test.program.patterns[index]),
  };
  const simulate = trialSimulation(program, compactor);
  const missesOf = (patched: Circuit): number =>
    simulate(patched)?.evidence.reduce((sum, block) => sum + block.mismatches + block.unknowns, 0) ??
    Number.POSITIVE_INFINITY;
  const instancesOf = circuit.cells.map((): number[] => []);
  circuit.instances.cell.forEach((cell, instance) => {
    instancesOf[cell].push(instance);
  });
  const repairs = circuit.cells
    .flatMap((cell, index) => (cell.location ? repairsOf(circuit, index, instancesOf[index][0]) : []))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, Math.ceil(BUDGET / nodeCount(circuit.logic)));

  const misses = missesOf(circuit);
  let best: { repair: Repair; misses: number } | undefined;
  for (const repair of repairs) {
    const graph = LogicBuilder.from(circuit.logic);
    for (const instance of instancesOf[repair.cell]) repair.apply(graph, instance);
    const left = missesOf({ ...circuit, logic: graph.view() });
    if (left < (best?.misses ?? misses / 4)) best = { repair, misses: left };
    if (left === 0) break;
  }
  const blame = (cell: CellType, evidence: string): Problem | undefined =>
    cell.location && {
      ...cell.location,
      severity: 'error',
      message: `The function of cell ${cell.name} looks wrong: ${evidence}. Correct it in the library.`,
    };
  if (best) {
    const share = best.misses === 0 ? 'all' : 'most';
    return blame(
      circuit.cells[best.repair.cell],
      `${share} of the expected values tried are met if ${best.repair.summary}`,
    );
  }
  const ignored = circuit.pins.node.findIndex((node, pin) => {
    const { kind } = circuit.cells[circuit.instances.cell[circuit.pins.instance[pin]]];
    return (
      node === NONE &&
      circuit.pins.net[pin] !== NONE &&
      cellPinOf(circuit, pin).direction === 'input' &&
      (kind === 'combinational' || kind === 'flip-flop')
    );
  });
  if (ignored < 0 || misses < SAMPLE_PATTERNS) return undefined;
  return blame(
    circuit.cells[circuit.instances.cell[circuit.pins.instance[ignored]]],
    `it ignores its input ${cellPinOf(circuit, ignored).name}`,
  );
}

/** The first pattern, which marks the end of set-up, and some that go wrong. */
function samplePatterns({ evidence }: SimulatedTest): number[] {
  const patterns = new Set([0]);
  for (const which of ['wrong', 'unsure'] as const) {
    for (const block of evidence) {
      block.forEachUnreproduced(
        which,
        (_, lane) => patterns.size < SAMPLE_PATTERNS && patterns.add(block.simulator.block.pattern[lane]),
      );
    }
  }
  return [...patterns].sort((a, b) => a - b);
}

const FAMILIES: Readonly<Record<string, (ones: number, inputs: number) => boolean>> = {
  XNOR: (ones) => ones % 2 === 0,
  NAND: (ones, inputs) => ones < inputs,
  XOR: (ones) => ones % 2 === 1,
  NOR: (ones) => ones === 0,
  AND: (ones, inputs) => ones === inputs,
  OR: (ones) => ones > 0,
};

function repairsOf(circuit: Circuit, cell: number, example: number): Repair[] {
  const { pins, nets, instances } = circuit;
  const type = circuit.cells[cell];
  const offsets = (direction: 'input' | 'output'): number[] =>
    pinsOf(circuit, example, direction).map((pin) => pin - instances.pinStart[example]);
  const [inputs, outputs] = [offsets('input'), offsets('output')];
  const netAt = (instance: number, offset: number): number => pins.net[instances.pinStart[instance] + offset];
  const literalAt = (instance: number, offset: number): number =>
    netAt(instance, offset) === NONE ? UNKNOWN : literalOf(nets.node[netAt(instance, offset)]);
  const rewire = (graph: LogicBuilder, instance: number, offset: number, to: number): void => {
    const pin = instances.pinStart[instance] + offset;
    for (const slot of [0, 1, 2].filter((bit) => pins.slots[pin] & (1 << bit))) {
      graph.view()[3 * pins.node[pin] + slot] = to ^ (circuit.logic[3 * pins.node[pin] + slot] & 1);
    }
  };

  const repairs: Repair[] = [];
  for (const output of outputs) {
    const { name, truthTable } = type.pins[output];
    const invertOutput = (graph: LogicBuilder, instance: number): void => {
      const node = nets.node[netAt(instance, output)];
      if (node !== undefined)
        graph.set(
          node,
          circuit.logic[3 * node],
          invert(circuit.logic[3 * node + 1]),
          invert(circuit.logic[3 * node + 2]),
        );
    };
    repairs.push({ cell, rank: 1, summary: `output ${name} is inverted`, apply: invertOutput });
    if (!truthTable || inputs.length > MAX_INPUTS) continue;
    for (const { table, summary, rank } of rivalTables(circuit, type, truthTable)) {
      const apply = (graph: LogicBuilder, instance: number): void => {
        const node = nets.node[netAt(instance, output)];
        if (node !== undefined)
          graph.set(
            node,
            synthesise(
              graph,
              inputs.map((input) => literalAt(instance, input)),
              table,
            ),
            FALSE,
            TRUE,
          );
      };
      repairs.push({ cell, rank, summary: `output ${name} ${summary}`, apply });
    }
  }
  for (const [index, first] of inputs.slice(0, MAX_INPUTS).entries()) {
    const invertInput: Repair['apply'] = (graph, instance) =>
      rewire(graph, instance, first, invert(literalAt(instance, first)));
    repairs.push({
      cell,
      rank: 3,
      summary: `input ${type.pins[first].name} is inverted`,
      apply: invertInput,
    });
    for (const second of inputs.length > 2 ? inputs.slice(0, index) : []) {
      const swap: Repair['apply'] = (graph, instance) => {
        rewire(graph, instance, first, literalAt(instance, second));
        rewire(graph, instance, second, literalAt(instance, first));
      };
      repairs.push({
        cell,
        rank: 4,
        summary: `inputs ${type.pins[second].name} and ${type.pins[first].name} change places`,
        apply: swap,
      });
    }
  }
  return repairs;
}

/** Other functions that the cell might have. Those that its name suggests come first. */
function rivalTables(
  { cells }: Circuit,
  { name }: CellType,
  own: Uint8Array,
): { table: Uint8Array; summary: string; rank: number }[] {
  const inputs = Math.log2(own.length);
  const stemOf = (cellName: string): string => cellName.replace(/_?X?\d+(_[A-Z]+)?$/i, '');
  const families = Object.entries(FAMILIES).map(([family, holds]) => ({
    table: own.map((_, row) => Number(holds(bitCount(row), inputs))),
    summary:
      inputs === 1 ? `${holds(1, 1) ? 'copies' : 'inverts'} its input` : `is the ${family} of its inputs`,
    rank: Object.keys(FAMILIES).find((word) => name.toUpperCase().includes(word)) === family ? 0 : 2,
  }));
  const borrowed = cells.flatMap((other) =>
    other.pins.flatMap(({ truthTable: table }) => {
      return table?.length === own.length
        ? [
            {
              table,
              summary: `has the function of ${other.name}`,
              rank: stemOf(other.name) === stemOf(name) ? 0 : 4,
            },
          ]
        : [];
    }),
  );
  const oneRow = Array.from(own, (_, row) => ({
    table: own.map((level, at) => (at === row ? level ^ 1 : level)),
    summary: `is inverted for the inputs ${Array.from({ length: inputs }, (_unused, bit) => (row >> bit) & 1).join('')}`,
    rank: 5,
  }));
  const seen = new Set([own.join('')]);
  return [...families, ...borrowed, ...oneRow]
    .sort((a, b) => a.rank - b.rank)
    .filter(({ table }) => !seen.has(table.join('')) && seen.add(table.join('')));
}
