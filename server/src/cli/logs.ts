/** The logs and dies that a command's arguments stand for. */
import { plural } from '../formats/problems.ts';
import { foldersLeftOut } from '../library/logs.ts';
import { type IndexedDie, indexDies } from '../workspace/dies/dieIndex.ts';
import { findLogs } from '../workspace/dies/findLogs.ts';
import type { Project } from '../workspace/project/project.ts';
import { tell, WrongCall } from './terminal.ts';

/** Folders and globs are expanded here, since a Windows shell leaves them as they are. */
export function namedLogs(given: readonly string[]): string[] {
  const { logs, nested } = findLogs(given);
  for (const folder of nested) tell(foldersLeftOut(folder));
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
