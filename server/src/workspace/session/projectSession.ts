/** A project that stays open: loaded when first needed, in a worker of its own, and forgotten when an input changes. */
import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { findInstance, findNet } from '../../design/lookup.ts';
import { hasError } from '../../formats/problems.ts';
import type { SourceFile } from '../../formats/source.ts';
import type { Outcome, Problem } from '../../protocol/problem.ts';
import type { IndexedDie } from '../dies/dieIndex.ts';
import { causeOf, UserError } from '../io/files.ts';
import { inputsOf, type Project, readProject, testsOfLog } from '../project/project.ts';
import type { DesignView } from './designView.ts';
import { JobCancelled, JobQueue } from './jobQueue.ts';
import { LabSession } from './labSession.ts';
import { LogSession } from './logSession.ts';
import type { projectJobs } from './projectJobs.ts';
import { type LogDies, readingOf, SessionIndex } from './sessionIndex.ts';
import { hasChanged, type Stamps, stampsOf } from './stamps.ts';

export type ProjectLog = LogSession<ProjectSession>;

export interface SessionHost {
  onActivity(): void;
  onResults(): void;
  /** Results have been dropped, because an input changed. */
  onInvalidated(): void;
  /** The files that a project names may be others now. */
  onFilesChanged(): void;
  onLabChanged(): void;
  /** How many workers a project may use at once. */
  mostWorkers(): number;
  /** The text of a log that is being edited. */
  unsavedLog(path: string): SourceFile | undefined;
}

/** A path that the system refuses outright is the project's problem, and must not end the server. */
function readSettings(file: string): Outcome<Project | undefined> {
  try {
    return readProject(file);
  } catch (error) {
    const message = `A path in this project cannot be used: ${causeOf(error)}.`;
    return { value: undefined, problems: [{ file, line: 1, severity: 'error', message }] };
  }
}

export class ProjectSession {
  readonly jobs: JobQueue<typeof projectJobs>;
  readonly lab: LabSession;
  /** Undefined while the project file has errors. */
  project?: Project;
  problems: readonly Problem[] = [];
  /** There may be a design although the patterns do not fit it. */
  design?: DesignView;
  /** The logs that the project names, in its order. */
  listedLogs: ReadonlySet<string> = new Set();
  readonly logs = new Map<string, ProjectLog>();
  private stamps: Stamps = new Map();
  private loading?: Promise<void>;
  private isLoaded = false;
  private isEditing = false;
  private readonly index: SessionIndex;

  constructor(
    readonly file: string,
    readonly host: SessionHost,
  ) {
    this.jobs = new JobQueue(
      new URL('./project.worker.ts', import.meta.url),
      () => host.onActivity(),
      () => host.mostWorkers(),
    );
    this.lab = new LabSession(file, () => host.onLabChanged());
    this.index = new SessionIndex(
      this.jobs,
      (path) => host.unsavedLog(path),
      (diesOf) => {
        for (const log of [...this.logs.values()]) this.dropIfReadOtherwise(log, diesOf(log.path));
      },
    );
    this.readProjectFile();
  }

  get name(): string {
    return basename(dirname(this.file));
  }

  get isSound(): boolean {
    return this.design !== undefined && !hasError(this.problems);
  }

  get isLoading(): boolean {
    return this.loading !== undefined && !this.isLoaded;
  }

  namesLog(path: string): boolean {
    return (
      this.listedLogs.has(path) || (this.project !== undefined && testsOfLog(this.project, path).length > 0)
    );
  }

  /** Whether the design or the patterns were read from this file. */
  dependsOn(path: string): boolean {
    return this.stamps.has(path);
  }

  logAt(path: string): ProjectLog {
    if (!this.logs.has(path)) this.logs.set(path, new LogSession(path, this));
    return this.logs.get(path) as ProjectLog;
  }

  load(): Promise<void> {
    if (!this.project) return Promise.resolve();
    if (this.loading) return this.loading;
    const loading: Promise<void> = this.jobs
      .run(
        'load',
        { file: this.file, isToBeShared: this.host.mostWorkers() > 1 },
        { label: `Loading ${this.name}` },
      )
      .then(({ shared, ...outcome }) => {
        if (shared) this.jobs.prepareWith('attach', shared);
        return outcome;
      })
      .catch((error: Error) => {
        if (!(error instanceof JobCancelled)) {
          const problem: Problem = { file: this.file, line: 1, severity: 'error', message: error.message };
          return { value: undefined, problems: [problem] };
        }
        if (this.loading === loading) this.loading = undefined;
        this.host.onResults();
        throw error;
      })
      .then(({ value, problems }) => this.accept(value, problems));
    this.loading = loading;
    return loading;
  }

  async requireSound(): Promise<void> {
    await this.load();
    if (!this.isSound) throw new UserError(`The project in ${this.name} has errors. See the Problems panel.`);
  }

  diesOfLog(log: string): Promise<LogDies> {
    return this.index.ofLog(this.requireProject(), log, this.listedLogs.has(log));
  }

  allDies(): Promise<readonly IndexedDie[]> {
    return this.index.allDies(this.requireProject());
  }

  /** For a job that adds a test for one log's die to the project file. The other logs keep their results. */
  async whileAddingTest<T>(log: string, job: () => Promise<T>): Promise<T> {
    const before = stampsOf([this.file]);
    this.isEditing = true;
    try {
      const result = await job();
      if (await hasChanged(before)) this.reloadFor(log);
      return result;
    } finally {
      this.isEditing = false;
    }
  }

  /** Loading cannot be interrupted, so it is cancelled by ending the worker. */
  cancel(): void {
    if (this.isLoading) this.jobs.reset();
    else this.jobs.cancel();
  }

  /** Forgets everything, and reads the project file again. */
  invalidate(): void {
    this.close();
    this.design = this.loading = undefined;
    this.index.forget();
    this.isLoaded = false;
    this.readProjectFile();
    this.host.onInvalidated();
    this.host.onFilesChanged();
  }

  close(): void {
    this.jobs.reset();
    for (const log of this.logs.values()) log.discard();
    this.logs.clear();
  }

  /** Drops every result that rests on this log. */
  invalidateLog(path: string): void {
    if (this.listedLogs.has(path)) this.index.forget();
    const affected = [...this.logs.values()].filter((log) => log.path === path || log.stamps.has(path));
    for (const log of affected) this.drop(log);
  }

  /** `isWatched` says which logs are worth asking the disk about. */
  async checkInputs(isWatched: (log: string) => boolean): Promise<void> {
    const { stamps } = this;
    if ((await hasChanged(stamps)) && stamps === this.stamps && !this.isEditing) this.invalidate();
    for (const log of [...this.logs.values()].filter(({ path }) => isWatched(path))) {
      if (!(await hasChanged(log.stamps))) continue;
      this.index.forget();
      this.drop(log);
      if (!existsSync(log.path)) await this.relist();
    }
    await this.lab.check();
  }

  /** After files have come or gone: a missing input may be there now, and a die may have gained a log. */
  async relist(): Promise<void> {
    if (this.isEditing) return;
    for (const log of [...this.logs.values()].filter(({ path }) => !existsSync(path))) this.drop(log);
    const { value: project, problems } = readSettings(this.file);
    const state = (of: Project | undefined, found: readonly Problem[]): string =>
      JSON.stringify(of ? inputsOf(of) : found);
    if (state(project, problems) !== state(this.project, this.problems)) return this.invalidate();
    const before = [...this.listedLogs].join('\n');
    this.setProject(project);
    if (before === [...this.listedLogs].join('\n')) return;
    this.index.forget();
    this.host.onFilesChanged();
    if (!project || project.tests.length < 2) return;
    for (const log of [...this.logs.values()].filter(({ dies }) => dies))
      this.dropIfReadOtherwise(log, (await this.diesOfLog(log.path)).dies);
  }

  /** Tests keep their places, so the design in hand serves until the new one is loaded. */
  private reloadFor(log: string): void {
    const others = [...this.stamps].filter(([path]) => path !== this.file);
    this.jobs.reset();
    this.loading = undefined;
    this.isLoaded = false;
    this.index.forget();
    this.readProjectFile();
    // A change to another input in the meantime is still to be noticed.
    for (const [path, stamp] of others) this.stamps.set(path, stamp);
    this.invalidateLog(log);
    this.host.onFilesChanged();
    this.load().catch(() => {});
  }

  private requireProject(): Project {
    if (!this.project) throw new JobCancelled();
    return this.project;
  }

  private dropIfReadOtherwise(log: ProjectLog, dies: readonly IndexedDie[] | undefined): void {
    if (dies && log.indexed && readingOf(dies) !== readingOf(log.indexed)) this.drop(log);
  }

  private drop(log: ProjectLog): void {
    if (this.logs.get(log.path) !== log) return;
    this.logs.delete(log.path);
    log.discard();
    this.host.onInvalidated();
  }

  private readProjectFile(): void {
    // Stamped before reading, so that a change in between is noticed.
    const own = stampsOf([this.file]);
    const { value, problems } = readSettings(this.file);
    this.stamps = new Map([...stampsOf(value ? inputsOf(value) : []), ...own]);
    this.problems = problems;
    this.setProject(value);
  }

  private setProject(project: Project | undefined): void {
    this.project = project;
    this.listedLogs = new Set(project?.tests.flatMap((test) => test.logs));
  }

  private accept(design: DesignView | undefined, problems: readonly Problem[]): void {
    this.design = design;
    this.problems = problems;
    this.isLoaded = true;
    const patternFiles = design?.tests.flatMap(({ patterns }) => patterns.map(({ file }) => file)) ?? [];
    const included = new Set([
      ...(design?.circuit.files ?? []),
      ...patternFiles,
      ...problems.map(({ file }) => file),
    ]);
    for (const [path, stamp] of stampsOf([...included].filter((path) => !this.stamps.has(path))))
      this.stamps.set(path, stamp);
    // Looking up any name builds the indexes now, and not during the first hover.
    if (design) for (const find of [findNet, findInstance]) find(design.circuit, '');
    this.host.onResults();
  }
}
