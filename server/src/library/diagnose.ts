/** From the names of logs to the reports of their dies. */
import { setImmediate } from 'node:timers/promises';
import { hasError } from '../formats/problems.ts';
import type { CallOptions, DiagnoseOptions } from '../protocol/library.ts';
import type { Problem } from '../protocol/problem.ts';
import type { DieReport } from '../protocol/report.ts';
import { type IndexedDie, indexDies } from '../workspace/dies/dieIndex.ts';
import { findLogs } from '../workspace/dies/findLogs.ts';
import { diagnoseBatch } from '../workspace/dies/pool.ts';
import { type LogScan, scanLog } from '../workspace/dies/scanLog.ts';
import { absolute, shortPath } from '../workspace/io/paths.ts';
import type { Project } from '../workspace/project/project.ts';
import { FaultlineError } from './faultlineError.ts';
import { foldersLeftOut, logsToDiagnose } from './logs.ts';

export async function* diagnoseLogs(
  project: Project,
  given: readonly string[] | undefined,
  { jobs, workBudget, signal, onProgress, onProblem }: DiagnoseOptions,
): AsyncGenerator<DieReport, void> {
  for (const [name, value] of Object.entries({ jobs, workBudget })) {
    if (value !== undefined && !(Number.isInteger(value) && value >= 1))
      throw new FaultlineError(`${name} must be a whole number of at least 1, but is ${value}.`);
  }
  // A script's list may be empty by chance, and must not then stand for the whole project.
  if (given?.length === 0) return;
  const found = given && findLogs(given);
  for (const folder of found?.nested ?? [])
    onProblem?.({ file: absolute(folder), line: 1, severity: 'warning', message: foldersLeftOut(folder) });
  const logs = logsToDiagnose(project, found?.logs);
  const dies = await indexInSteps(project, given ? logs : logs.map(shortPath), { signal, onProgress });

  let refusal: FaultlineError | undefined;
  const onLoaded = (problems: readonly Problem[]): void => {
    if (hasError(problems)) refusal = new FaultlineError(problems);
    else for (const problem of problems) onProblem?.(problem);
  };
  const batch = { projectFile: project.file, dies, jobs, signal, onLoaded, settings: { workBudget } };
  onProgress?.({ stage: 'diagnosing', done: 0, total: dies.length });
  for await (const { index, report } of diagnoseBatch(batch)) {
    onProgress?.({ stage: 'diagnosing', done: index + 1, total: dies.length });
    yield report;
  }
  if (refusal) throw refusal;
}

/** The logs are read on the caller's thread, which gets a turn after each. */
async function indexInSteps(
  project: Project,
  logs: readonly string[],
  { signal, onProgress }: CallOptions,
): Promise<IndexedDie[]> {
  const paths = new Set(logs.map((log) => absolute(log)));
  const scans = new Map<string, LogScan>();
  for (const path of paths) {
    scans.set(path, scanLog(path));
    onProgress?.({ stage: 'indexing', done: scans.size, total: paths.size });
    await setImmediate();
    signal?.throwIfAborted();
  }
  return indexDies(project, logs, (path) => scans.get(path) ?? scanLog(path));
}
