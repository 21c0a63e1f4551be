/** Named jobs, with their types and progress, on Piscina's threads. A worker that dies fails its job and is replaced. */
import type { Worker } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { workerModule } from '../io/bundle.ts';
import { collectGarbage } from './collectGarbage.ts';
import type { Answer, Call, Job, Progress, Task } from './serveJobs.ts';

export class WorkerStopped extends Error {}

export interface PoolOptions {
  readonly workers?: number;
  /** With this, a worker starts only when there is a job, and ends when it has had none for so long. */
  readonly retireAfterMs?: number;
}

export interface RunOptions extends Pick<Task, 'interrupt'> {
  readonly onProgress?: (stage: string) => void;
}

const HEAP_MEGABYTES = 16_384;

export class WorkerPool<Jobs extends Record<keyof Jobs, Job>> {
  private readonly piscina: Piscina<Task, Answer>;
  private readonly listeners = new Map<number, RunOptions['onProgress']>();
  private jobsRun = 0;
  private setup?: Call;
  private stopping?: Promise<void>;
  private failureToStart?: Error;

  /** `source` is `new URL('./NAME.worker.ts', import.meta.url)`. */
  constructor(source: URL, { workers = 1, retireAfterMs }: PoolOptions = {}) {
    this.piscina = new Piscina({
      ...workerModule(source),
      minThreads: retireAfterMs === undefined ? workers : 0,
      maxThreads: workers,
      idleTimeout: retireAfterMs,
      stricterFIFO: true,
      // A worker that blocks between jobs would never finish collecting its garbage.
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
    });
    this.piscina.on('message', ({ listener, stage }: Progress) => this.listeners.get(listener)?.(stage));
    // A worker that cannot start is not replaced, and with none left the waiting jobs would wait for ever.
    this.piscina.on('error', (error: Error) => {
      if (this.piscina.threads.length > 0) return;
      this.failureToStart = error;
      void this.piscina.destroy();
    });
  }

  get workers(): readonly Worker[] {
    return this.piscina.threads;
  }

  /** Each worker, now or later, does this job once before its next. `params` goes with every job, so keep it small. */
  prepareWith<Name extends keyof Jobs & string>(name: Name, params: Parameters<Jobs[Name]>[0]): void {
    this.setup = { name, params };
  }

  /** Rejects with the job's own message, or with WorkerStopped. */
  async run<Name extends keyof Jobs & string>(
    name: Name,
    params: Parameters<Jobs[Name]>[0],
    { onProgress, interrupt }: RunOptions = {},
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    if (this.stopping) throw new WorkerStopped('the work was cancelled');
    const id = this.jobsRun++;
    this.listeners.set(id, onProgress);
    const answer = await this.piscina
      .run({ name, params, setup: this.setup, listener: onProgress && id, interrupt })
      .catch((error: Error) => {
        throw new WorkerStopped((this.failureToStart ?? error).message);
      })
      .finally(() => this.listeners.delete(id));
    if ('failure' in answer) throw new Error(answer.failure);
    return answer.result as Awaited<ReturnType<Jobs[Name]>>;
  }

  /** Ends the workers at once, and fails their jobs. */
  stop(): Promise<void> {
    this.stopping ??= this.piscina.destroy().then(() => {
      // The setup holds shared memory. A command that is about to exit need not wait for this.
      if (this.setup) setTimeout(collectGarbage).unref();
      this.setup = undefined;
    });
    return this.stopping;
  }
}
