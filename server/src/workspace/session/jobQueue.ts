/**
 * The order of the editor's jobs: one at a time in a worker that keeps what it has loaded, the user's first.
 * Further workers, if allowed, take shareable jobs off the background queue.
 */
import type { Jobs as AnyJobs, Job } from '../workers/serveJobs.ts';
import { WorkerPool, WorkerStopped } from '../workers/workerPool.ts';

export class JobCancelled extends Error {}

export interface JobOptions {
  /** What to tell the user while it runs. */
  readonly label?: string;
  /** A background job runs when nothing else waits, and is interrupted and started over when something does. */
  readonly isBackground?: boolean;
  /** It is one of many, and worth starting a further worker for. */
  readonly isShareable?: boolean;
}

interface Entry extends JobOptions {
  isBackground?: boolean;
  readonly name: string;
  readonly params: unknown;
  accept(result: unknown): void;
  reject(error: Error): void;
}

interface Running {
  readonly entry: Entry;
  stage?: string;
  isCancelled?: boolean;
}

/** A worker, and the job that it is at. */
interface Slot {
  readonly interrupt: Int32Array;
  pool?: WorkerPool<AnyJobs>;
  running?: Running;
}

/** A job that has not noticed its cancellation by then is stopped along with its worker. */
const GRACE_MS = 2000;
/** A further worker that has had no job for this long gives its memory back. */
const RETIRE_MS = 5000;

const newSlot = (): Slot => ({ interrupt: new Int32Array(new SharedArrayBuffer(4)) });

export class JobQueue<Jobs extends Record<keyof Jobs, Job>> {
  private readonly main = newSlot();
  private readonly slots = [this.main];
  private readonly foreground: Entry[] = [];
  private readonly background: Entry[] = [];
  private setup?: [name: string, params: never];

  constructor(
    private readonly source: URL,
    private readonly onActivity: () => void = () => {},
    private readonly mostWorkers: () => number = () => 1,
  ) {}

  /** What the user would want to know is going on. */
  get activity(): string | undefined {
    const { entry, stage } = this.slots.find(({ running }) => running?.entry.label)?.running ?? {};
    if (!entry) return [...this.foreground, ...this.background].find(({ label }) => label)?.label;
    const waiting = this.background.filter(({ label }) => label).length;
    if (entry.isBackground && waiting > 0) return `${entry.label}, ${waiting} more to go`;
    return stage ? `${entry.label}: ${stage[0].toLowerCase()}${stage.slice(1)}` : entry.label;
  }

  /** A background job that the user is not told of does not count, as it gives way at once. */
  get isIdle(): boolean {
    const { entry } = this.main.running ?? {};
    return !entry || (entry.isBackground === true && !entry.label);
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

  /** Until `reset`, each worker does this job before its next one. */
  prepareWith<Name extends keyof Jobs & string>(name: Name, params: Parameters<Jobs[Name]>[0]): void {
    this.setup = [name, params as never];
  }

  /** Moves background jobs to the foreground, now that someone waits for them. */
  promote(which: (params: unknown) => boolean): void {
    for (const { running } of this.slots) {
      if (running && which(running.entry.params)) running.entry.isBackground = false;
    }
    for (const entry of this.background.splice(0)) {
      if (which(entry.params)) entry.isBackground = false;
      this.enqueue(entry);
    }
  }

  /** Waiting jobs reject at once. A running one may still finish, with whatever it has found. */
  cancel(which: (params: unknown) => boolean = () => true): void {
    for (const queue of [this.foreground, this.background]) {
      for (const entry of queue.splice(0)) {
        if (which(entry.params)) entry.reject(new JobCancelled());
        else queue.push(entry);
      }
    }
    for (const slot of this.slots) {
      const { running } = slot;
      if (!running || !which(running.entry.params)) continue;
      running.isCancelled = true;
      Atomics.store(slot.interrupt, 0, 1);
      setTimeout(() => slot.running === running && this.stopWorker(slot), GRACE_MS).unref();
    }
    this.onActivity();
  }

  /** Drops every job and all that the workers hold. The next job starts a new worker. */
  reset(): void {
    this.cancel();
    this.setup = undefined;
    for (const slot of this.slots) this.stopWorker(slot);
  }

  private enqueue(entry: Entry): void {
    (entry.isBackground ? this.background : this.foreground).push(entry);
    const { running, interrupt } = this.main;
    if (!entry.isBackground && running?.entry.isBackground) Atomics.store(interrupt, 0, 1);
  }

  private stopWorker(slot: Slot): void {
    void slot.pool?.stop();
    slot.pool = undefined;
    slot.running?.entry.reject(new JobCancelled());
    slot.running = undefined;
    this.startNext();
  }

  private startNext(): void {
    const { main, slots, foreground, background } = this;
    if (!main.running) this.start(main, foreground.shift() ?? background.shift());
    for (let index = 1; index < this.mostWorkers(); index++) {
      slots[index] ??= newSlot();
      const shared = slots[index].running ? -1 : background.findIndex(({ isShareable }) => isShareable);
      if (shared >= 0) this.start(slots[index], background.splice(shared, 1)[0]);
    }
    this.onActivity();
  }

  private start(slot: Slot, entry: Entry | undefined): void {
    if (!entry) return;
    const running: Running = { entry };
    slot.running = running;
    Atomics.store(slot.interrupt, 0, 0);
    slot.pool ??= new WorkerPool(this.source, { retireAfterMs: slot === this.main ? Infinity : RETIRE_MS });
    if (this.setup) slot.pool.prepareWith(...this.setup);
    const onProgress = (stage: string): void => {
      running.stage = stage;
      this.onActivity();
    };
    slot.pool.run(entry.name, entry.params as never, { onProgress, interrupt: slot.interrupt }).then(
      (result) => this.finish(slot, running, () => entry.accept(result)),
      (error: Error) => this.finish(slot, running, () => this.fail(slot, running, error)),
    );
  }

  private finish(slot: Slot, running: Running, settle: () => void): void {
    if (slot.running !== running) return;
    slot.running = undefined;
    settle();
    this.startNext();
  }

  private fail(slot: Slot, { entry, isCancelled }: Running, error: Error): void {
    if (error instanceof WorkerStopped)
      entry.reject(new Error(`Faultline's worker stopped (${error.message}), and has been replaced.`));
    else if (isCancelled) entry.reject(new JobCancelled());
    else if (Atomics.load(slot.interrupt, 0) !== 0) this.enqueue(entry);
    else entry.reject(error);
  }
}
