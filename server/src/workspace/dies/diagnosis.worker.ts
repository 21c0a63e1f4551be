/** Loads a project, then diagnoses the logs that the pool sends. */
import { parentPort, workerData } from 'node:worker_threads';
import { diagnoseDie } from '../../diagnosis/diagnose.ts';
import { hasError } from '../../formats/problems.ts';
import type { Die } from '../../patterns/die.ts';
import type { DieReport } from '../../protocol/report.ts';
import { type LoadedProject, loadProject } from '../project/loadProject.ts';
import { asLogged } from './cellLogs.ts';
import { failedReport } from './failedReport.ts';
import type { TaskResult, WorkerMessage, WorkerTask } from './pool.ts';
import { readDies } from './readDies.ts';

/** The parts of one log come in a row, so the last log read is kept. */
let latest: { readonly name: string; readonly dies: readonly Die[] } | undefined;

function serve(loaded: LoadedProject, { logs, part = { index: 0, count: 1 } }: WorkerTask): TaskResult {
  const name = logs.join('\n');
  if (latest?.name !== name) latest = { name, dies: readDies(loaded, logs) };
  const { dies } = latest;
  const [firstDie, end] = [part.index, part.index + 1].map((index) =>
    Math.floor((dies.length * index) / part.count),
  );
  return { firstDie, reports: dies.slice(firstDie, end).map((die) => reportOf(loaded, die)) };
}

function reportOf(loaded: LoadedProject, die: Die): DieReport {
  try {
    return diagnoseDie(...asLogged(loaded, die)).report;
  } catch (error) {
    // The simulators may be left half changed, so the next die gets fresh ones.
    Object.assign(loaded, loadProject(workerData).value);
    return { ...failedReport(die.log, (error as Error).message), die: die.identity };
  }
}

const send = (message: WorkerMessage): void => parentPort?.postMessage(message);

const { value: project, problems } = loadProject(workerData);
send({ kind: 'loaded', problems });
if (project && !hasError(problems))
  parentPort?.on('message', (task: WorkerTask) => send({ kind: 'diagnosed', ...serve(project, task) }));
