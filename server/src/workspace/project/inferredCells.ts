/** Which of a project's cells were inferred from their names, and which of those its patterns confirm. */
import { inNaturalOrder } from '../../formats/naturalOrder.ts';
import type { InferredCell, LoadedProject } from './loadProject.ts';
import { ModelBuilder } from './modelBuilder.ts';

const known = new WeakMap<LoadedProject, readonly InferredCell[]>();

/** Worked out on first use. Black boxes are not among them: they claim nothing. */
export function inferredCellsOf(loaded: LoadedProject): readonly InferredCell[] {
  let cells = loaded.inferredCells ?? known.get(loaded);
  if (cells) return cells;
  const types = loaded.circuit.cells.filter(
    ({ isInferred, kind }) => isInferred && kind !== 'black-box' && kind !== 'physical',
  );
  const programs = loaded.provingTests.map((test) => loaded.tests[test].program);
  const confirmed =
    types.length > 0
      ? new ModelBuilder(loaded.project).confirmedCells(programs, loaded.includes.patterns)
      : [];
  cells = types
    .sort((a, b) => inNaturalOrder(a.name, b.name))
    .map((type) => ({ type, isConfirmed: confirmed.includes(type.name) }));
  known.set(loaded, cells);
  return cells;
}
