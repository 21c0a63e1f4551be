/**
 * Runs named jobs in a worker thread, one at a time, with progress and cancellation. A dead worker is replaced.
 * Further workers, if allowed, take shareable jobs off the background queue.
 */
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
  /** It is one of many, and worth a further worker's loading the project. */
  readonly isShareable?: boolean;
}

interface Entry extends JobOptions {
  isBackground?: boolean;
  readonly name: string;
  readonly params: unknown;
  accept(result: unknown): void;
  reject(error: Error): void;
}

/** A worker, and the job that it is at. */
interface Slot {
  readonly interrupt: Int32Array;
  worker?: Worker;
  running?: { readonly entry: Entry; stage?: string; isCancelled?: boolean };
  retirement?: NodeJS.Timeout;
}

const HEAP_MEGABYTES = 16_384;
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
      setTimeout(
        () => slot.running === running && this.replaceWorker(slot, new JobCancelled()),
        GRACE_MS,
      ).unref();
    }
    this.onActivity();
  }

  /** Drops every job and all that the workers hold. The next job starts a new worker. */
  reset(): void {
    this.cancel();
    for (const slot of this.slots) this.replaceWorker(slot, new JobCancelled());
  }

  private enqueue(entry: Entry): void {
    (entry.isBackground ? this.background : this.foreground).push(entry);
    const { running, interrupt } = this.main;
    if (!entry.isBackground && running?.entry.isBackground) Atomics.store(interrupt, 0, 1);
  }

  private replaceWorker(slot: Slot, cause: Error): void {
    void slot.worker?.terminate();
    slot.worker = undefined;
    slot.running?.entry.reject(cause);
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
    clearTimeout(slot.retirement);
    slot.running = { entry };
    Atomics.store(slot.interrupt, 0, 0);
    slot.worker ??= this.spawn(slot);
    slot.worker.postMessage({ name: entry.name, params: entry.params });
  }

  private spawn(slot: Slot): Worker {
    const resourceLimits = { maxOldGenerationSizeMb: HEAP_MEGABYTES };
    const worker = startWorker(this.source, { workerData: slot.interrupt, resourceLimits });
    const died = (cause: string): void => {
      if (worker === slot.worker)
        this.replaceWorker(slot, new Error(`Faultline's worker stopped (${cause}), and has been replaced.`));
    };
    worker.on('message', (reply: Reply) => worker === slot.worker && this.receive(slot, reply));
    worker.on('error', (error) => died(error.message));
    worker.on('exit', (code) => died(`exit code ${code}`));
    return worker;
  }

  private receive(slot: Slot, reply: Reply): void {
    const { running } = slot;
    if (!running) return;
    if ('stage' in reply) running.stage = reply.stage;
    else {
      slot.running = undefined;
      if ('result' in reply) running.entry.accept(reply.result);
      else if (running.isCancelled) running.entry.reject(new JobCancelled());
      else if (Atomics.load(slot.interrupt, 0) !== 0) this.enqueue(running.entry);
      else running.entry.reject(new Error(reply.failure));
      if (slot !== this.main)
        slot.retirement = setTimeout(() => this.replaceWorker(slot, new JobCancelled()), RETIRE_MS).unref();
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
