/** Each cell's drive strengths, from the same solve as its function. */
import type { Circuit } from '../../design/circuit.ts';
import type { TransistorLibrary } from '../../design/transistors/library.ts';
import { inverterStrength, TYPICAL } from '../../design/transistors/process.ts';
import type { SolvedCell } from '../../design/transistors/solvedCell.ts';
import type { DriveStrength } from './voting.ts';

const SMALLEST: DriveStrength = { up: inverterStrength(1, TYPICAL), down: inverterStrength(0, TYPICAL) };

/** Of the first output. Rows are given only for a cell with no other. */
function strengthsOf(cell: SolvedCell): DriveStrength {
  if (cell.flipFlop) return { up: cell.strengthOfStored(0, 1), down: cell.strengthOfStored(0, 0) };
  const { inputs, outputs } = cell.network;
  const rows = Array.from({ length: cell.rows }, (_, row) => row);
  const weakest = (level: number): number =>
    Math.min(
      ...rows.flatMap((row) =>
        Math.round(cell.goodVolts(row)[outputs[0]]) === level ? cell.strengthOf(0, row) : [],
      ),
    );
  const byRow = rows.map((row) => [
    inputs.map((_, bit) => (row >> bit) & 1).join(''),
    cell.strengthOf(0, row),
  ]);
  return {
    up: weakest(1),
    down: weakest(0),
    ...(outputs.length === 1 && { rows: Object.fromEntries(byRow) }),
  };
}

/** By cell type, each solved when it is first read. A cell without transistors counts as the smallest inverter. */
export function solvedStrengths(
  { cells }: Circuit,
  library: TransistorLibrary,
): Record<string, DriveStrength> {
  const strengths: Record<string, DriveStrength> = {};
  for (const [type, { name }] of cells.entries()) {
    let known: DriveStrength | undefined;
    const get = (): DriveStrength => {
      const cell = library.cell(type);
      known ??= cell ? strengthsOf(cell) : SMALLEST;
      return known;
    };
    Object.defineProperty(strengths, name, { get, enumerable: true, configurable: true });
  }
  return strengths;
}
