/** A project's calls, and their end. */
import { UserError } from '../formats/problems.ts';
import type { CallOptions, CheckReport, DiagnoseOptions, Project } from '../protocol/library.ts';
import type { DieReport } from '../protocol/report.ts';
import { type Project as ProjectFile, readProject } from '../workspace/project/project.ts';
import { checkInWorker } from './check.ts';
import { diagnoseLogs } from './diagnose.ts';
import { FaultlineError } from './faultlineError.ts';

interface Call {
  /** Aborted by the caller's signal, or by closing. */
  readonly controller: AbortController;
  /** Once aborted, this settles when the call's workers have gone. */
  stopped?(): Promise<unknown>;
  end(): void;
}

const CLOSED = 'The project is closed.';

function readOrThrow(path: string): ProjectFile {
  const { value, problems } = readProject(path);
  if (!value) throw new FaultlineError(problems);
  return value;
}

/** A result is what its JSON would give, with no key left undefined and nothing shared between results. */
const asJson = <T>(value: T): T => JSON.parse(JSON.stringify(value));

export class OpenProject implements Project {
  readonly #file: string;
  readonly #calls = new Set<Call>();
  #isClosed = false;

  constructor(path: string) {
    this.#file = readOrThrow(path).file;
  }

  async check({ signal, onProgress }: CallOptions = {}): Promise<CheckReport> {
    const call = this.#begin(signal);
    try {
      const report = checkInWorker(this.#file, call.controller.signal, onProgress);
      call.stopped = () => report;
      return asJson(await report);
    } finally {
      call.end();
    }
  }

  async *diagnose(
    logs?: string | readonly string[],
    options: DiagnoseOptions = {},
  ): AsyncIterable<DieReport> {
    const call = this.#begin(options.signal);
    const { signal } = call.controller;
    try {
      const given = typeof logs === 'string' ? [logs] : logs;
      const reports = diagnoseLogs(readOrThrow(this.#file), given, { ...options, signal });
      call.stopped = () => reports.return();
      for await (const report of reports) {
        yield asJson(report);
        signal.throwIfAborted();
      }
    } catch (error) {
      throw error instanceof UserError ? new FaultlineError(error.message) : error;
    } finally {
      call.end();
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const calls = [...this.#calls];
    for (const { controller } of calls) controller.abort(new FaultlineError(CLOSED));
    await Promise.allSettled(calls.map((call) => call.stopped?.()));
  }

  #begin(signal: AbortSignal | undefined): Call {
    if (this.#isClosed) throw new FaultlineError(CLOSED);
    signal?.throwIfAborted();
    const abort = (): void => call.controller.abort(signal?.reason);
    const call: Call = {
      controller: new AbortController(),
      end: () => {
        signal?.removeEventListener('abort', abort);
        this.#calls.delete(call);
      },
    };
    signal?.addEventListener('abort', abort);
    this.#calls.add(call);
    return call;
  }
}
