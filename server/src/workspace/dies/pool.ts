/** Diagnoses dies in worker threads. One of them loads the project, and all share it. */
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { UserError } from '../../formats/problems.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { DieReport } from '../../protocol/report.ts';
import { WorkerPool } from '../workers/workerPool.ts';
import type { DiagnosisSettings } from './diagnose.ts';
import type { diagnosisJobs, Loading } from './diagnosis.worker.ts';
import type { IndexedDie } from './dieIndex.ts';
import { failedReport } from './failedReport.ts';

export interface Batch {
  readonly projectFile: string;
  readonly settings?: DiagnosisSettings;
  readonly dies: readonly IndexedDie[];
  /** Yields each result at once, instead of holding it until those before it are done. */
  readonly anyOrder?: boolean;
  /** At most this many workers. Defaults to the number of cores, or fewer for a small batch. */
  readonly jobs?: number;
  /** Stops the workers at once, and makes the iteration throw its reason. */
  readonly signal?: AbortSignal;
  /** Called once, before any result. With an error among the problems there is none, and without this it is thrown. */
  onLoaded?(problems: readonly Problem[]): void;
  /** For tests, to see a worker die. Called with each worker, when a die joins their queue. */
  onDispatch?(worker: Worker, index: number): void;
}

export interface DieOutcome {
  /** Into the batch's dies. */
  readonly index: number;
  readonly report: DieReport;
  /** It failed for a reason outside its logs, such as a lost drive or too little memory. */
  readonly isWorthRetrying: boolean;
}

type Pool = WorkerPool<typeof diagnosisJobs>;

/** Starting a worker, and compiling its code, costs about as much as this many dies. */
const DIES_PER_WORKER = 8;
/** One being diagnosed and one waiting, so that a worker goes on while the caller is busy with a result. */
const DIES_IN_HAND = 2;

/**
 * One outcome for each die. Work is handed out only while the caller asks for more, and leaving the loop ends the
 * workers.
 */
export async function* diagnoseBatch(batch: Batch): AsyncGenerator<DieOutcome, void> {
  const { dies, signal } = batch;
  signal?.throwIfAborted();
  if (dies.length === 0) return;
  const wanted = batch.jobs ?? Math.min(availableParallelism(), Math.ceil(dies.length / DIES_PER_WORKER));
  const workers = Math.min(Math.max(1, wanted), dies.length);
  const pool: Pool = new WorkerPool(new URL('./diagnosis.worker.ts', import.meta.url), { workers });
  const stop = (): Promise<void> => pool.stop();
  signal?.addEventListener('abort', stop);
  try {
    const diagnose = await prepare(pool, batch);
    if (!diagnose) return;
    const outcomes = asTheyFinish(dies.length, DIES_IN_HAND * workers, diagnose, signal);
    for await (const outcome of batch.anyOrder ? outcomes : inOrder(outcomes)) {
      yield outcome;
      signal?.throwIfAborted();
    }
  } finally {
    signal?.removeEventListener('abort', stop);
    await stop();
  }
}

/** Never rejects: when a worker dies, only the die that it was at fails. */
type Diagnose = (index: number) => Promise<DieOutcome>;

/** Undefined when the project has an error. */
async function prepare(pool: Pool, batch: Batch): Promise<Diagnose | undefined> {
  const { projectFile, dies, settings, onDispatch } = batch;
  const { problems, madeBy, shared } = await pool.run('load', projectFile).catch((error: Error): Loading => {
    const message = `Loading this project failed: ${error.message}.`;
    return { problems: [{ file: projectFile, line: 1, severity: 'error', message }] };
  });
  batch.signal?.throwIfAborted();
  const error = problems.find(({ severity }) => severity === 'error');
  if (batch.onLoaded) batch.onLoaded(problems);
  else if (error) throw new UserError(`${error.file}:${error.line}: ${error.message}`);
  if (!shared) return undefined;
  pool.prepareWith('attach', shared);
  return (index) => {
    if (onDispatch) for (const worker of pool.workers) onDispatch(worker, index);
    return pool.run('diagnose', { die: dies[index], settings }).then(
      (report) => ({ index, report, isWorthRetrying: false }),
      ({ message }: Error) => ({
        index,
        report: failedReport(dies[index], message, madeBy),
        isWorthRetrying: true,
      }),
    );
  };
}

async function* asTheyFinish(
  dies: number,
  mostAtOnce: number,
  diagnose: Diagnose,
  signal: AbortSignal | undefined,
): AsyncGenerator<DieOutcome, void> {
  const finished: DieOutcome[] = [];
  let wake: (() => void) | undefined;
  const receive = (outcome: DieOutcome): void => {
    finished.push(outcome);
    wake?.();
  };
  for (let started = 0, yielded = 0; yielded < dies; yielded++) {
    while (started < Math.min(dies, yielded + mostAtOnce)) void diagnose(started++).then(receive);
    if (finished.length === 0)
      await new Promise<void>((accept) => {
        wake = accept;
      });
    // Stopping the pool fails the dies in hand, through no fault of theirs.
    signal?.throwIfAborted();
    yield finished.shift() as DieOutcome;
  }
}

async function* inOrder(outcomes: AsyncIterable<DieOutcome>): AsyncGenerator<DieOutcome, void> {
  const held = new Map<number, DieOutcome>();
  let next = 0;
  for await (const outcome of outcomes) {
    held.set(outcome.index, outcome);
    for (let due = held.get(next); due; due = held.get(next)) {
      held.delete(next++);
      yield due;
    }
  }
}
