import type { Circuit } from '../design/circuit.ts';
import { hasError } from '../formats/problems.ts';
import { loadCircuit } from '../workspace/loadProject.ts';
import { type Project, readProject } from '../workspace/project.ts';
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
