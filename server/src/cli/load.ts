import { hasError } from '../formats/problems.ts';
import { UserError } from '../workspace/io/files.ts';
import { type LoadedProject, loadProject } from '../workspace/project/loadProject.ts';
import { printProblems, WrongCall } from './terminal.ts';

/** Prints the project's problems. Undefined, with the exit code set, when it is not sound. */
export function loadSoundProject(path: string): LoadedProject | undefined {
  const { value, problems } = loadProject(path);
  printProblems(problems);
  return hasError(problems) ? undefined : value;
}

/** The test that `--test` names, by its name or its number from 1; by default the first. */
export function chooseTest({ project }: LoadedProject, written: string | undefined): number {
  const { tests } = project;
  if (tests.length === 0) throw new UserError('The project has no tests. Add a pattern file under "tests".');
  if (written === undefined) return 0;
  const index = tests.findIndex(
    (test, at) => test.name === written || `${at + 1}` === written || test.patterns.endsWith(`/${written}`),
  );
  if (index < 0)
    throw new WrongCall(
      `The project has no test "${written}". Give its name, or a number from 1 to ${tests.length}.`,
    );
  return index;
}
