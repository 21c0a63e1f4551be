/** The worker's side of a WorkerPool. A worker's module exports `serveJobs(jobs)` as its default. */
import { parentPort } from 'node:worker_threads';

export interface JobControl {
  onProgress(stage: string): void;
  isCancelled(): boolean;
}

export type Job = (params: never, control: JobControl) => unknown;
export type Jobs = Record<string, Job>;

export interface Call {
  readonly name: string;
  readonly params: unknown;
}

export interface Task extends Call {
  /** For a worker that has not yet done one. */
  readonly setup?: Call;
  /** Present when someone follows its progress. */
  readonly listener?: number;
  /** Shared. Anything but 0 asks the job to stop. */
  readonly interrupt?: Int32Array;
}

export interface Progress {
  readonly listener: number;
  readonly stage: string;
}

/** A job's error is an answer too, which tells it from the death of its worker. */
export type Answer = { readonly result: unknown } | { readonly failure: string };

export function serveJobs(jobs: Jobs): (task: Task) => Promise<Answer> {
  let isSetUp = false;
  return async ({ name, params, setup, listener, interrupt }) => {
    const control: JobControl = {
      onProgress(stage) {
        if (listener !== undefined) parentPort?.postMessage({ listener, stage } satisfies Progress);
      },
      isCancelled: () => interrupt !== undefined && Atomics.load(interrupt, 0) !== 0,
    };
    try {
      if (setup && !isSetUp) {
        await jobs[setup.name](setup.params as never, control);
        isSetUp = true;
      }
      return { result: await jobs[name](params as never, control) };
    } catch (error) {
      return { failure: (error as Error).message };
    }
  };
}
