/** One reading of a log, and the diagnoses of its dies. When an input changes it is discarded, never updated. */
import { basename } from 'node:path';
import type { IndexedDie } from '../dies/dieIndex.ts';
import { JobCancelled, type JobQueue } from './jobQueue.ts';
import type { DieOutline } from './logView.ts';
import type { CaseJob, DieJob, DieResult, LogJob, projectJobs } from './projectJobs.ts';
import type { LogDies } from './sessionIndex.ts';
import type { Stamps } from './stamps.ts';

let revisions = 0;

/** What a log needs of its project. */
interface LogOwner {
  readonly file: string;
  readonly isSound: boolean;
  readonly jobs: JobQueue<typeof projectJobs>;
  readonly host: { onResults(): void };
  requireSound(): Promise<void>;
  diesOfLog(log: string): Promise<LogDies>;
}

export class LogSession<Owner extends LogOwner> {
  readonly revision = ++revisions;
  /** Undefined until the log is read. */
  dies?: readonly DieOutline[];
  readonly results = new Map<number, DieResult>();
  /** By die: why its diagnosis broke off. */
  readonly failures = new Map<number, string>();
  /** By die, once that is known: the defects whose suspects a further pattern can separate. */
  readonly separable = new Map<number, readonly number[]>();
  /** This log, and those of the same die under other tests. */
  stamps: Stamps = new Map();
  /** Parallel to `dies`: where each is read from. */
  indexed?: readonly IndexedDie[];
  private reading?: Promise<readonly DieOutline[]>;
  private readonly pending = new Map<number, Promise<DieResult>>();
  private readonly separating = new Set<number>();
  private isDiscarded = false;

  constructor(
    readonly path: string,
    readonly owner: Owner,
  ) {}

  isPending(die: number): boolean {
    return this.pending.has(die) || (this.reading !== undefined && !this.dies);
  }

  read(isBackground = false): Promise<readonly DieOutline[]> {
    if (this.reading && !isBackground)
      this.owner.jobs.promote((params) => this.owns(params) && params.die === undefined);
    this.reading ??= this.startReading(isBackground).catch((error: Error) => {
      this.reading = undefined;
      throw this.noteFailure(0, error);
    });
    return this.reading;
  }

  diagnose(die: number, isBackground = false): Promise<DieResult> {
    const known = this.results.get(die);
    if (known) return Promise.resolve(known);
    if (!isBackground) this.owner.jobs.promote((params) => this.owns(params) && (params.die ?? die) === die);
    if (!this.pending.has(die)) {
      this.failures.delete(die);
      const result = this.startDiagnosis(die, isBackground).catch((error: Error) => {
        throw this.noteFailure(die, error);
      });
      this.pending.set(
        die,
        result.finally(() => this.settle(die)),
      );
      this.owner.host.onResults();
    }
    return this.pending.get(die) as Promise<DieResult>;
  }

  /** The parameters that name a diagnosed die to the worker. */
  async caseJob(die: number): Promise<CaseJob> {
    const { diagnosis } = await this.diagnose(die);
    this.stopIfDiscarded();
    return { ...this.dieJob(die), diagnosis };
  }

  async findSeparable(die: number): Promise<void> {
    const diagnosis = this.results.get(die)?.diagnosis;
    if (!diagnosis || this.separable.has(die) || this.separating.has(die)) return;
    this.separating.add(die);
    try {
      // Kept apart from this reading's other jobs, which are promoted whenever the die is asked for.
      const params = { job: { ...this.dieJob(die), diagnosis } };
      this.separable.set(die, await this.owner.jobs.run('separableDefects', params, { isBackground: true }));
      this.owner.host.onResults();
    } finally {
      this.separating.delete(die);
    }
  }

  discard(): void {
    this.isDiscarded = true;
    this.owner.jobs.cancel((params) => this.owns(params));
  }

  private get job(): LogJob {
    return { projectFile: this.owner.file, revision: this.revision };
  }

  private dieJob(die: number): DieJob {
    return { ...this.job, die, indexed: (this.indexed as IndexedDie[])[die] };
  }

  private owns(params: unknown): params is LogJob & { die?: number } {
    return (params as Partial<LogJob>).revision === this.revision;
  }

  private async startReading(isBackground: boolean): Promise<readonly DieOutline[]> {
    const { owner } = this;
    await owner.requireSound();
    const { dies, stamps } = await owner.diesOfLog(this.path);
    this.stopIfDiscarded();
    this.stamps = stamps;
    this.indexed = dies;
    this.dies = await owner.jobs.run(
      'readLog',
      { ...this.job, dies },
      {
        label: `Reading ${basename(this.path)}`,
        isBackground,
      },
    );
    owner.host.onResults();
    return this.dies;
  }

  private async startDiagnosis(die: number, isBackground: boolean): Promise<DieResult> {
    const dies = await this.read(isBackground);
    this.stopIfDiscarded();
    if (!dies[die]) throw new JobCancelled();
    const label = `Diagnosing ${basename(this.path)}`;
    const result = await this.owner.jobs.run('diagnose', this.dieJob(die), {
      label,
      isBackground,
      isShareable: true,
    });
    this.results.set(die, result);
    return result;
  }

  private stopIfDiscarded(): void {
    if (this.isDiscarded) throw new JobCancelled();
  }

  private noteFailure(die: number, error: Error): Error {
    if (!(error instanceof JobCancelled) && this.owner.isSound) this.failures.set(die, error.message);
    this.owner.host.onResults();
    return error;
  }

  private settle(die: number): void {
    this.pending.delete(die);
    this.owner.host.onResults();
  }
}
