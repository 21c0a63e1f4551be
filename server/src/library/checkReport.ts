import type { CheckReport } from '../protocol/library.ts';
import type { Outcome } from '../protocol/problem.ts';
import { checkProject } from '../workspace/project/checkProject.ts';
import { inferredCellsOf } from '../workspace/project/inferredCells.ts';
import type { LoadedProject } from '../workspace/project/loadProject.ts';
import { maskedValuesOf } from '../workspace/project/provenance.ts';

export function checkReport(outcome: Outcome<LoadedProject | undefined>): CheckReport {
  const { value: loaded, problems, soundness } = checkProject(outcome);
  if (!loaded) return { tests: [], problems, soundness, inferred: [] };
  const { project, circuit, checks, tests } = loaded;
  const masked = maskedValuesOf(loaded);
  return {
    design: {
      top: circuit.scopes[0].module,
      cells: circuit.instances.count,
      storedBits: circuit.states.count,
    },
    tests: checks.map((check, test) => ({
      name: project.tests[test].name,
      file: project.tests[test].patterns,
      chains: tests[test].model.chains.length,
      ...check,
      masked: masked[test],
    })),
    problems,
    soundness,
    inferred: inferredCellsOf(loaded).map(({ type, isConfirmed }) => ({
      cell: type.name,
      confirmed: isConfirmed,
    })),
  };
}
