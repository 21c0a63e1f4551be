/** Loads a project, then reads and diagnoses the dies that the pool sends. */
import { parentPort, workerData } from 'node:worker_threads';
import { hasError } from '../../formats/problems.ts';
import { type LoadedProject, loadProject } from '../project/loadProject.ts';
import { provenanceOf } from '../project/provenance.ts';
import { diagnoseInProject } from './diagnose.ts';
import type { IndexedDie } from './dieIndex.ts';
import type { WorkerMessage, WorkerSetup } from './pool.ts';
import { readDie } from './readDies.ts';
import { LogUnavailable } from './scanLog.ts';

const { projectFile, settings }: WorkerSetup = workerData;

function serve(loaded: LoadedProject, die: IndexedDie): WorkerMessage {
  try {
    return { kind: 'diagnosed', report: diagnoseInProject(loaded, readDie(loaded, die), settings).report };
  } catch (error) {
    // Anything else may leave the simulators half changed, so it ends this worker, and the pool starts another.
    if (!(error instanceof LogUnavailable)) throw error;
    return { kind: 'failed', cause: error.message };
  }
}

const send = (message: WorkerMessage): void => parentPort?.postMessage(message);

const { value: project, problems } = loadProject(projectFile);
const sound = hasError(problems) ? undefined : project;
send({ kind: 'loaded', problems, madeBy: sound && provenanceOf(sound) });
if (sound) parentPort?.on('message', (die: IndexedDie) => send(serve(sound, die)));
