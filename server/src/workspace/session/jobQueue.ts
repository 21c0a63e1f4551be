/** Runs named jobs in a worker thread, one at a time, with progress and cancellation. A dead worker is replaced. */
import { parentPort, type Worker, workerData } from 'node:worker_threads';
import { startWorker } from '../io/bundle.ts';

export interface JobControl {
  onProgress(stage: string): void;
  isCancelled(): boolean;
}

type Job = (params: never, control: JobControl) => unknown;

type Reply = { readonly stage: string } | { readonly result: unknown } | { readonly failure: string };

export class JobCancelled extends Error {}

export interface JobOptions {
  /** What to tell the user while it runs. */
  readonly label?: string;
  /** A background job runs when nothing else waits, and is interrupted and started over when something does. */
  readonly isBackground?: boolean;
}

interface Entry extends JobOptions {
  isBackground?: boolean;
  readonly name: string;
  readonly params: unknown;
  accept(result: unknown): void;
  reject(error: Error): void;
}

const HEAP_MEGABYTES = 16_384;
/** A job that has not noticed its cancellation by then is stopped along with its worker. */
const GRACE_MS = 2000;

export class JobQueue<Jobs extends Record<keyof Jobs, Job>> {
  private worker?: Worker;
  private readonly interrupt = new Int32Array(new SharedArrayBuffer(4));
  private readonly foreground: Entry[] = [];
  private readonly background: Entry[] = [];
  private running?: { readonly entry: Entry; stage?: string; isCancelled?: boolean };

  constructor(
    private readonly source: URL,
    private readonly onActivity: () => void = () => {},
  ) {}

  /** What the user would want to know is going on. */
  get activity(): string | undefined {
    const { entry, stage } = this.running ?? {};
    if (!entry?.label) return (this.foreground.find(({ label }) => label) ?? this.background[0])?.label;
    if (entry.isBackground && this.background.length > 0)
      return `${entry.label}, ${this.background.length} more to go`;
    return stage ? `${entry.label}: ${stage[0].toLowerCase()}${stage.slice(1)}` : entry.label;
  }

  get isIdle(): boolean {
    return this.running === undefined;
  }

  run<Name extends keyof Jobs & string>(
    name: Name,
    params: Parameters<Jobs[Name]>[0],
    options: JobOptions = {},
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    return new Promise((accept, reject) => {
      this.enqueue({ ...options, name, params, accept: accept as Entry['accept'], reject });
      this.startNext();
    });
  }

  /** Moves background jobs to the foreground, now that someone waits for them. */
  promote(which: (params: unknown) => boolean): void {
    if (this.running && which(this.running.entry.params)) this.running.entry.isBackground = false;
    for (const entry of this.background.splice(0)) {
      if (which(entry.params)) entry.isBackground = false;
      this.enqueue(entry);
    }
  }

  /** Waiting jobs reject at once. The running one may still finish, with whatever it has found. */
  cancel(which: (params: unknown) => boolean = () => true): void {
    for (const queue of [this.foreground, this.background]) {
      for (const entry of queue.splice(0)) {
        if (which(entry.params)) entry.reject(new JobCancelled());
        else queue.push(entry);
      }
    }
    const { running } = this;
    if (running && which(running.entry.params)) {
      running.isCancelled = true;
      Atomics.store(this.interrupt, 0, 1);
      setTimeout(() => this.running === running && this.replaceWorker(new JobCancelled()), GRACE_MS).unref();
    }
    this.onActivity();
  }

  /** Drops every job and all that the worker holds. The next job starts a new worker. */
  reset(): void {
    this.cancel();
    this.replaceWorker(new JobCancelled());
  }

  private enqueue(entry: Entry): void {
    (entry.isBackground ? this.background : this.foreground).push(entry);
    if (!entry.isBackground && this.running?.entry.isBackground) Atomics.store(this.interrupt, 0, 1);
  }

  private replaceWorker(cause: Error): void {
    void this.worker?.terminate();
    this.worker = undefined;
    this.running?.entry.reject(cause);
    this.running = undefined;
    this.startNext();
  }

  private startNext(): void {
    const entry = this.running ? undefined : (this.foreground.shift() ?? this.background.shift());
    if (entry) {
      this.running = { entry };
      Atomics.store(this.interrupt, 0, 0);
      this.worker ??= this.spawn();
      this.worker.postMessage({ name: entry.name, params: entry.params });
    }
    this.onActivity();
  }

  private spawn(): Worker {
    const resourceLimits = { maxOldGenerationSizeMb: HEAP_MEGABYTES };
    const worker = startWorker(this.source, { workerData: this.interrupt, resourceLimits });
    const died = (cause: string): void => {
      if (worker === this.worker)
        this.replaceWorker(new Error(`Faultline's worker stopped (${cause}), and has been replaced.`));
    };
    worker.on('message', (reply: Reply) => worker === this.worker && this.receive(reply));
    worker.on('error', (error) => died(error.message));
    worker.on('exit', (code) => died(`exit code ${code}`));
    return worker;
  }

  private receive(reply: Reply): void {
    const { running } = this;
    if (!running) return;
    if ('stage' in reply) running.stage = reply.stage;
    else {
      if ('result' in reply) running.entry.accept(reply.result);
      else if (running.isCancelled) running.entry.reject(new JobCancelled());
      else if (Atomics.load(this.interrupt, 0) !== 0) this.enqueue(running.entry);
      else running.entry.reject(new Error(reply.failure));
      this.running = undefined;
    }
    this.startNext();
  }
}

/** The worker's side. */
export function serveJobs(jobs: Record<string, Job>): void {
  const reply = (message: Reply): void => parentPort?.postMessage(message);
  const control: JobControl = {
    onProgress: (stage) => reply({ stage }),
    isCancelled: () => Atomics.load(workerData as Int32Array, 0) !== 0,
  };
  parentPort?.on('message', async ({ name, params }: Pick<Entry, 'name' | 'params'>) => {
    try {
      reply({ result: await jobs[name](params as never, control) });
    } catch (error) {
      reply({ failure: (error as Error).message });
    }
  });
}
