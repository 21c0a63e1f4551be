import type { Circuit } from '../design/circuit.ts';
import { hasError } from '../formats/problems.ts';
import { UnsupportedError } from '../testgen/protocol/testBench.ts';
import { UserError } from '../workspace/io/files.ts';
import { loadCircuit } from '../workspace/project/loadProject.ts';
import { type Project, readProject } from '../workspace/project/project.ts';
import { printProblems } from './terminal.ts';

/** The netlist alone, for commands that need no patterns. Undefined, with the exit code set, when it is not sound. */
export function loadSoundDesign(path: string): { project: Project; circuit: Circuit } | undefined {
  const { value: project, problems } = readProject(path);
  printProblems(problems);
  if (!project) return undefined;
  const { value: circuit, problems: ofDesign } = loadCircuit(project);
  printProblems(ofDesign);
  return circuit && !hasError(ofDesign) ? { project, circuit } : undefined;
}

/** Wraps a command's action, so that a design that it cannot serve is reported as the user's to put right. */
export function explaining<Args extends unknown[]>(
  action: (...args: Args) => void | Promise<void>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    try {
      await action(...args);
    } catch (error) {
      throw error instanceof UnsupportedError ? new UserError(error.message) : error;
    }
  };
}
