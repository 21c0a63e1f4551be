/** Diagnoses logs in worker threads. Each worker loads the project for itself, since diagnosis rewrites its values. */
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { hasError } from '../../formats/problems.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { DieReport } from '../../protocol/report.ts';
import { startWorker } from '../io/bundle.ts';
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

/** With every core busy, a worker that waits for its next log waits for the main thread's turn too. */
const LOGS_IN_HAND = 4;

interface Diagnoser {
  readonly worker: Worker;
  /** The cause, if the worker dies first. */
  nextMessage(): Promise<WorkerMessage | Error>;
}

function startDiagnoser(projectFile: string): Diagnoser {
  const worker = startWorker(new URL('./diagnosis.worker.ts', import.meta.url), {
    workerData: projectFile,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
  });
  const inbox: (WorkerMessage | Error)[] = [];
  let wake: (() => void) | undefined;
  const receive = (message: WorkerMessage | Error): void => {
    inbox.push(message);
    wake?.();
  };
  // An error can overtake results that were sent before it, and would be blamed on their logs. The exit cannot.
  let cause: Error | undefined;
  worker.on('message', receive);
  worker.on('error', (error) => {
    cause = error;
  });
  worker.on('exit', (code) => receive(cause ?? new Error(`it stopped with code ${code}`)));
  return {
    worker,
    async nextMessage() {
      if (inbox.length === 0)
        await new Promise<void>((accept) => {
          wake = accept;
        });
      return inbox.shift() as WorkerMessage | Error;
    },
  };
}

function problemsOfLoading(projectFile: string, answer: WorkerMessage | Error): readonly Problem[] {
  if (!(answer instanceof Error)) return answer.kind === 'loaded' ? answer.problems : [];
  const message = `Loading this project failed: ${answer.message}.`;
  return [{ file: projectFile, line: 1, severity: 'error', message }];
}

export async function diagnoseBatch(batch: Batch): Promise<void> {
  const { projectFile, logs } = batch;
  const wanted = batch.jobs ?? Math.min(availableParallelism(), Math.ceil(logs.length / LOGS_PER_WORKER));
  const jobs = Math.max(1, Math.min(wanted, logs.length));
  /** Indexes into `logs`, the next one last. */
  const waiting = [...logs.keys()].reverse();
  const finished = new Map<number, TaskResult>();
  const workers: Worker[] = [];
  let delivered = 0;
  let isStopped = false;
  let loadProblems: readonly Problem[] | undefined;

  const load = async (): Promise<Diagnoser | undefined> => {
    const diagnoser = startDiagnoser(projectFile);
    workers.push(diagnoser.worker);
    const problems = problemsOfLoading(projectFile, await diagnoser.nextMessage());
    if (!loadProblems) {
      loadProblems = problems;
      batch.onLoaded(problems);
    }
    return hasError(problems) || hasError(loadProblems) ? undefined : diagnoser;
  };

  const deliver = (index: number, result: TaskResult): void => {
    if (batch.anyOrder) batch.onReports(result.reports, index, result.firstDie);
    else finished.set(index, result);
    for (let next = finished.get(delivered); next; next = finished.get(delivered)) {
      finished.delete(delivered);
      batch.onReports(next.reports, delivered++, next.firstDie);
    }
  };
  const fail = (index: number, cause: string): void =>
    deliver(index, { firstDie: 0, reports: [failedReport(logs[index][0], cause)] });

  /** Until no log is left or the worker dies. Then only the log that it was at fails. */
  const feed = async ({ worker, nextMessage }: Diagnoser): Promise<void> => {
    const inHand: number[] = [];
    // Near the end, a log in hand might have gone to an idle worker.
    const room = (): number => (waiting.length > jobs * LOGS_PER_WORKER ? LOGS_IN_HAND : 1);
    while (inHand.length + waiting.length > 0) {
      while (waiting.length > 0 && inHand.length < room()) {
        const index = waiting.pop() as number;
        inHand.push(index);
        worker.postMessage({ logs: logs[index], part: batch.parts?.[index] } satisfies WorkerTask);
        batch.onDispatch?.(worker, index);
      }
      const message = await nextMessage();
      if (isStopped) return;
      const index = inHand.shift() as number;
      if (message instanceof Error) {
        waiting.push(...inHand.reverse());
        return fail(index, message.message);
      }
      if (message.kind === 'diagnosed') deliver(index, message);
    }
  };

  const serve = async (): Promise<void> => {
    do {
      const diagnoser = await load();
      if (!diagnoser || isStopped) return;
      await feed(diagnoser);
    } while (waiting.length > 0 && !isStopped);
  };

  try {
    await Promise.all(Array.from({ length: jobs }, serve));
    // Only if the inputs changed under a replacement worker are any left.
    if (!hasError(loadProblems ?? []))
      for (const index of waiting.reverse()) fail(index, 'the project no longer loads');
  } finally {
    // If a callback threw, the other workers are still busy, and their end is no failure of their logs.
    isStopped = true;
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
