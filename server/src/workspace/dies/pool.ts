/** Diagnoses dies in worker threads. Each worker loads the project for itself, since diagnosis rewrites its values. */
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { hasError, UserError } from '../../formats/problems.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { DieReport, Provenance } from '../../protocol/report.ts';
import { startWorker } from '../io/bundle.ts';
import type { DiagnosisSettings } from './diagnose.ts';
import type { IndexedDie } from './dieIndex.ts';
import { failedReport } from './failedReport.ts';

export interface WorkerSetup {
  readonly projectFile: string;
  readonly settings?: DiagnosisSettings;
}

export type WorkerMessage =
  | { readonly kind: 'loaded'; readonly problems: readonly Problem[]; readonly madeBy?: Provenance }
  | { readonly kind: 'diagnosed'; readonly report: DieReport }
  | { readonly kind: 'failed'; readonly cause: string };

export interface Batch extends WorkerSetup {
  readonly dies: readonly IndexedDie[];
  /** Yields each result at once, instead of holding it until those before it are done. */
  readonly anyOrder?: boolean;
  /** At most this many workers. Defaults to the number of cores, or fewer for a small batch. */
  readonly jobs?: number;
  /** Stops the workers at once, and makes the iteration throw its reason. */
  readonly signal?: AbortSignal;
  /** Called once, before any result. With an error among the problems there is none, and without this it is thrown. */
  onLoaded?(problems: readonly Problem[]): void;
  /** For tests, to see a worker die. */
  onDispatch?(worker: Worker, index: number): void;
}

export interface DieOutcome {
  /** Into the batch's dies. */
  readonly index: number;
  readonly report: DieReport;
  /** It failed for a reason outside its logs, such as a lost drive or too little memory. */
  readonly isWorthRetrying: boolean;
}

/** Loading costs a worker about as much as this many dies. */
const DIES_PER_WORKER = 8;
const HEAP_MEGABYTES = 16_384;

/** With every core busy, a worker that waits for its next die waits for the main thread's turn too. */
const DIES_IN_HAND = 4;

/**
 * One outcome for each die. Work is handed out only while the caller asks for more, and leaving the loop ends the
 * workers.
 */
export async function* diagnoseBatch(batch: Batch): AsyncGenerator<DieOutcome, void> {
  batch.signal?.throwIfAborted();
  const pool = new Pool(batch);
  const held = new Map<number, DieOutcome>();
  let next = 0;
  try {
    while (pool.isBusy) {
      for (const outcome of await pool.step()) {
        held.set(batch.anyOrder ? next : outcome.index, outcome);
        for (let due = held.get(next); due; due = held.get(next)) {
          held.delete(next++);
          yield due;
          batch.signal?.throwIfAborted();
        }
      }
    }
  } finally {
    await pool.stop();
  }
}

interface Diagnoser {
  readonly worker: Worker;
  /** Indexes of dies, the one that it is at first. */
  readonly inHand: number[];
  isLoaded: boolean;
}

type Event = WorkerMessage | { readonly kind: 'died'; readonly cause: string };

class Pool {
  private readonly jobs: number;
  /** Indexes of dies, the next one last. */
  private readonly waiting: number[];
  private readonly diagnosers = new Set<Diagnoser>();
  private readonly inbox: [Diagnoser, Event][] = [];
  private wake?: () => void;
  private unanswered: number;
  private hasLoaded = false;
  private madeBy?: Provenance;

  constructor(private readonly batch: Batch) {
    const { length } = batch.dies;
    const wanted = batch.jobs ?? Math.min(availableParallelism(), Math.ceil(length / DIES_PER_WORKER));
    this.jobs = Math.min(Math.max(1, wanted), length);
    this.waiting = [...batch.dies.keys()].reverse();
    this.unanswered = length;
    batch.signal?.addEventListener('abort', this.stop);
    for (let count = 0; count < this.jobs; count++) this.start();
  }

  get isBusy(): boolean {
    return this.unanswered > 0;
  }

  /** Waits for one event, and gives the dies that it settles. */
  async step(): Promise<DieOutcome[]> {
    if (this.inbox.length === 0)
      await new Promise<void>((accept) => {
        this.wake = accept;
      });
    this.batch.signal?.throwIfAborted();
    const outcomes = this.handle(...(this.inbox.shift() as [Diagnoser, Event]));
    this.unanswered -= outcomes.length;
    for (const diagnoser of this.diagnosers) if (diagnoser.isLoaded) this.feed(diagnoser);
    return outcomes;
  }

  readonly stop = async (): Promise<void> => {
    this.batch.signal?.removeEventListener('abort', this.stop);
    this.wake?.();
    await Promise.all(Array.from(this.diagnosers, ({ worker }) => worker.terminate()));
  };

  private start(): void {
    const { projectFile, settings } = this.batch;
    const worker = startWorker(new URL('./diagnosis.worker.ts', import.meta.url), {
      workerData: { projectFile, settings } satisfies WorkerSetup,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
    });
    const diagnoser = { worker, inHand: [], isLoaded: false };
    this.diagnosers.add(diagnoser);
    const receive = (event: Event): void => {
      this.inbox.push([diagnoser, event]);
      this.wake?.();
    };
    // An error can overtake results that were sent before it, and would be blamed on their dies. The exit cannot.
    let cause: string | undefined;
    worker.on('message', receive);
    worker.on('error', (error) => {
      cause = error.message;
    });
    worker.on('exit', (code) =>
      receive({ kind: 'died', cause: cause ?? `its worker stopped with code ${code}` }),
    );
  }

  private feed({ worker, inHand }: Diagnoser): void {
    const { waiting, batch } = this;
    // Near the end, a die in hand might have gone to an idle worker.
    const room = (): number => (waiting.length > this.jobs * DIES_PER_WORKER ? DIES_IN_HAND : 1);
    while (waiting.length > 0 && inHand.length < room()) {
      const index = waiting.pop() as number;
      inHand.push(index);
      worker.postMessage(batch.dies[index]);
      batch.onDispatch?.(worker, index);
    }
  }

  private handle(diagnoser: Diagnoser, event: Event): DieOutcome[] {
    if (event.kind === 'died') return this.bury(diagnoser, event.cause);
    if (event.kind === 'loaded') {
      this.noteLoading(event.problems);
      this.madeBy ??= event.madeBy;
      // A worker that cannot load the project ends by itself.
      diagnoser.isLoaded = !hasError(event.problems) && this.isBusy;
      return [];
    }
    const index = diagnoser.inHand.shift() as number;
    if (event.kind === 'failed') return [this.failure(index, event.cause)];
    return [{ index, report: event.report, isWorthRetrying: false }];
  }

  /** Only the first worker's problems count. An error among them ends the batch. */
  private noteLoading(problems: readonly Problem[]): void {
    if (this.hasLoaded) return;
    this.hasLoaded = true;
    const error = problems.find(({ severity }) => severity === 'error');
    if (error) this.unanswered = 0;
    if (this.batch.onLoaded) this.batch.onLoaded(problems);
    else if (error) throw new UserError(`${error.file}:${error.line}: ${error.message}`);
  }

  /** Only the die that the worker was at fails. */
  private bury(diagnoser: Diagnoser, cause: string): DieOutcome[] {
    this.diagnosers.delete(diagnoser);
    if (!diagnoser.isLoaded) {
      const message = `Loading this project failed: ${cause}.`;
      this.noteLoading([{ file: this.batch.projectFile, line: 1, severity: 'error', message }]);
      const stranded = this.isBusy && this.diagnosers.size === 0 ? this.waiting.splice(0).reverse() : [];
      return stranded.map((index) => this.failure(index, 'the project no longer loads'));
    }
    const [current, ...unreached] = diagnoser.inHand;
    this.waiting.push(...unreached.reverse());
    if (this.waiting.length > 0) this.start();
    return current === undefined ? [] : [this.failure(current, cause)];
  }

  private failure(index: number, cause: string): DieOutcome {
    return { index, report: failedReport(this.batch.dies[index], cause, this.madeBy), isWorthRetrying: true };
  }
}
