/** The logs that a call stands for. */
import { UserError } from '../formats/problems.ts';
import { logsOfProject } from '../workspace/dies/dieIndex.ts';
import type { Project } from '../workspace/project/project.ts';

export const foldersLeftOut = (folder: string): string =>
  `The folders in ${folder} are left out. To search them too, give "${folder}/**".`;

/** `named` is undefined when the call names none, which stands for the project's own. */
export function logsToDiagnose(project: Project, named: readonly string[] | undefined): readonly string[] {
  if (project.tests.length === 0)
    throw new UserError('The project has no tests. Add a pattern file under "tests".');
  const logs = named ?? logsOfProject(project);
  if (logs.length === 0)
    throw new UserError(
      'There are no logs to diagnose. Name them here, or under "logs" in the project file.',
    );
  return logs;
}
