/** Diagnoses logs in worker threads. Each worker loads the project for itself, since diagnosis rewrites its values. */
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { hasError } from '../formats/problems.ts';
import type { Problem } from '../protocol/problem.ts';
import type { DieReport } from '../protocol/report.ts';
import { startWorker } from './bundle.ts';
import { failedReport } from './failedReport.ts';

/** One of `count` equal shares, from 0. */
export interface Part {
  readonly index: number;
  readonly count: number;
}

export interface WorkerTask {
  readonly logs: readonly string[];
  readonly part?: Part;
}

export interface TaskResult {
  /** The place in its log of the first die here. */
  readonly firstDie: number;
  readonly reports: readonly DieReport[];
}

export type WorkerMessage =
  | { readonly kind: 'loaded'; readonly problems: readonly Problem[] }
  | ({ readonly kind: 'diagnosed' } & TaskResult);

export interface Batch {
  readonly projectFile: string;
  /** Each entry is a log, followed by any companions (see `companionsOf`). */
  readonly logs: readonly (readonly string[])[];
  /** Parallel to `logs`: which run of each log's dies to diagnose. By default all of them. */
  readonly parts?: readonly Part[];
  /** Delivers each result at once, instead of holding it until those before it are done. */
  readonly anyOrder?: boolean;
  /** At most this many workers. Defaults to the number of cores, or fewer for a small batch. */
  readonly jobs?: number;
  /** Called once, before any report. With an error among the problems, nothing is diagnosed. */
  onLoaded(problems: readonly Problem[]): void;
  /** Called once for each entry of `logs`, in order, with a report for each die in it. */
  onReports(reports: readonly DieReport[], index: number, firstDie: number): void;
  /** For tests, to see a worker die. */
  onDispatch?(worker: Worker, index: number): void;
}

/** Loading costs a worker about as much as this many logs. */
const LOGS_PER_WORKER = 8;
const HEAP_MEGABYTES = 16_384;

/** Rejects with the cause if the worker dies first. */
function nextMessage(worker: Worker): Promise<WorkerMessage> {
  return new Promise((accept, reject) => {
    const onExit = (code: number): void => reject(new Error(`it stopped with code ${code}`));
    worker.once('error', reject).once('exit', onExit);
    worker.once('message', (message: WorkerMessage) => {
      worker.off('error', reject).off('exit', onExit);
      accept(message);
    });
  });
}

export async function diagnoseBatch(batch: Batch): Promise<void> {
  const { projectFile, logs } = batch;
  const finished = new Map<number, TaskResult>();
  const workers = new Set<Worker>();
  let dispatched = 0;
  let delivered = 0;
  let isStopped = false;
  let loadProblems: readonly Problem[] | undefined;
  const isOver = (): boolean =>
    loadProblems !== undefined && (hasError(loadProblems) || dispatched === logs.length);

  const load = async (): Promise<Worker> => {
    const worker = startWorker(new URL('./diagnosis.worker.ts', import.meta.url), {
      workerData: projectFile,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
    });
    workers.add(worker);
    const message = await nextMessage(worker).catch((error: Error): WorkerMessage => {
      return {
        kind: 'loaded',
        problems: [
          {
            file: projectFile,
            line: 1,
            severity: 'error',
            message: `Loading this project failed: ${error.message}.`,
          },
        ],
      };
    });
    if (!loadProblems && message.kind === 'loaded') {
      loadProblems = message.problems;
      batch.onLoaded(loadProblems);
    }
    if (message.kind === 'loaded' && hasError(message.problems)) workers.delete(worker);
    return worker;
  };

  const deliver = (index: number, result: TaskResult): void => {
    if (batch.anyOrder) batch.onReports(result.reports, index, result.firstDie);
    else finished.set(index, result);
    for (let next = finished.get(delivered); next; next = finished.get(delivered)) {
      finished.delete(delivered);
      batch.onReports(next.reports, delivered++, next.firstDie);
    }
  };

  const serve = async (): Promise<void> => {
    let worker = await load();
    while (!isOver() && workers.has(worker)) {
      const index = dispatched++;
      worker.postMessage({ logs: logs[index], part: batch.parts?.[index] } satisfies WorkerTask);
      batch.onDispatch?.(worker, index);
      const message = await nextMessage(worker).catch((error: Error) => error);
      if (isStopped) return;
      deliver(
        index,
        'reports' in message
          ? message
          : { firstDie: 0, reports: [failedReport(logs[index][0], (message as Error).message)] },
      );
      if (message instanceof Error && !isOver()) worker = await load();
    }
  };

  const jobs = batch.jobs ?? Math.min(availableParallelism(), Math.ceil(logs.length / LOGS_PER_WORKER));
  try {
    await Promise.all(Array.from({ length: Math.max(1, Math.min(jobs, logs.length)) }, serve));
    // Only if the inputs changed under a replacement worker are any left.
    for (; !isOver(); dispatched++)
      deliver(dispatched, {
        firstDie: 0,
        reports: [failedReport(logs[dispatched][0], 'the project no longer loads')],
      });
  } finally {
    // If a callback threw, the other workers are still busy, and their end is no failure of their logs.
    isStopped = true;
    await Promise.all([...workers].map((worker) => worker.terminate()));
  }
}
