/** The logs and dies that a command's arguments stand for. */
import { plural } from '../formats/problems.ts';
import { type IndexedDie, indexDies, logsOfProject } from '../workspace/dies/dieIndex.ts';
import { findLogs } from '../workspace/dies/findLogs.ts';
import { UserError } from '../workspace/io/files.ts';
import type { Project } from '../workspace/project/project.ts';
import { tell, WrongCall } from './terminal.ts';

/** Folders and globs are expanded here, since a Windows shell leaves them as they are. */
export function namedLogs(given: readonly string[]): string[] {
  const { logs, nested } = findLogs(given);
  for (const folder of nested)
    tell(`The folders in ${folder} are left out. To search them too, give "${folder}/**".`);
  return logs;
}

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

/** The only die of a log, folder or glob, or the one that `--die` counts to. A retest has a number of its own. */
export function chooseDie(project: Project, given: string, number: number | undefined): IndexedDie {
  const logs = namedLogs([given]);
  const dies = indexDies(project, logs);
  if (number === undefined && dies.length === 1) return dies[0];
  const order = new Map(logs.map((log, index) => [log, index]));
  const places = dies
    .flatMap((die) => die.sources.map(({ name, place }) => ({ die, log: order.get(name) ?? -1, place })))
    .filter(({ log }) => log >= 0)
    .sort((a, b) => a.log - b.log || a.place - b.place);
  const chosen = places[(number ?? 0) - 1];
  if (chosen) return chosen.die;
  throw new WrongCall(
    `${given} holds ${plural(dies.length, 'die')}. Choose one with --die, from 1 to ${places.length}.`,
  );
}
