/** Loads a project, then diagnoses the logs that the pool sends. */
import { parentPort, workerData } from 'node:worker_threads';
import { diagnoseDie } from '../diagnosis/diagnose.ts';
import { hasError } from '../formats/problems.ts';
import { loadProject } from './loadProject.ts';
import type { WorkerMessage } from './pool.ts';
import { readDies } from './readDies.ts';

const send = (message: WorkerMessage): void => parentPort?.postMessage(message);

const { value: loaded, problems } = loadProject(workerData);
send({ kind: 'loaded', problems });
if (loaded && !hasError(problems)) {
  parentPort?.on('message', (logs: readonly string[]) => {
    send({ kind: 'diagnosed', reports: readDies(loaded, logs).map((die) => diagnoseDie(loaded, die).report) });
  });
}
