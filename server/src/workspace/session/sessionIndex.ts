/** The editor's index of dies. It is made in the project's worker, and again whenever a log has changed. */
import type { SourceFile } from '../../formats/source.ts';
import { filesOf, type IndexedDie, logsOfProject, seenFrom } from '../dies/dieIndex.ts';
import type { Project } from '../project/project.ts';
import type { JobQueue } from './jobQueue.ts';
import type { projectJobs } from './projectJobs.ts';
import { hasChanged, type Stamps, stampsOf } from './stamps.ts';

export interface LogDies {
  /** By place in the log. Each is seen from there, so a retest shows its own failures. */
  readonly dies: readonly IndexedDie[];
  /** Of the files that they are read from, as those were when they were indexed. */
  readonly stamps: Stamps;
}

interface Snapshot {
  readonly dies: readonly IndexedDie[];
  readonly byLog: ReadonlyMap<string, IndexedDie[]>;
  readonly stamps: Stamps;
}

export class SessionIndex {
  private whole?: Promise<Snapshot>;

  constructor(
    private readonly jobs: JobQueue<typeof projectJobs>,
    private readonly unsavedLog: (path: string) => SourceFile | undefined,
    /** The whole index is new, so a log that is already read may have other companions now. */
    private readonly onRenewed: (diesOf: (log: string) => readonly IndexedDie[] | undefined) => void,
  ) {}

  forget(): void {
    this.whole = undefined;
  }

  /** Each die of the project's logs once. */
  async allDies(project: Project): Promise<readonly IndexedDie[]> {
    return (await this.current(project, ({ stamps }) => stamps)).dies;
  }

  async ofLog(project: Project, log: string, isListed: boolean): Promise<LogDies> {
    const viewOf = ({ byLog, stamps }: Snapshot): LogDies => {
      const dies = byLog.get(log) ?? [];
      return { dies, stamps: new Map(filesOf(dies).map((file) => [file, stamps.get(file) ?? ''])) };
    };
    // With one test, no other log can add to this one, so none is opened.
    if (!isListed || project.tests.length < 2) return viewOf(await this.make(project, [log]));
    return viewOf(await this.current(project, (snapshot) => viewOf(snapshot).stamps));
  }

  /** Made again if any of the files that `matter` has changed. */
  private async current(project: Project, matter: (snapshot: Snapshot) => Stamps): Promise<Snapshot> {
    const known = this.whole;
    if (known && (await hasChanged(matter(await known))) && this.whole === known) this.forget();
    if (this.whole) return this.whole;
    const made = this.make(project, logsOfProject(project));
    this.whole = made;
    made.then(
      ({ byLog }) =>
        this.whole === made && project.tests.length > 1 && this.onRenewed((log) => byLog.get(log)),
      () => this.whole === made && this.forget(),
    );
    return made;
  }

  private async make(project: Project, logs: readonly string[]): Promise<Snapshot> {
    const paths = [...new Set([...logs, ...(project.tests.length > 1 ? logsOfProject(project) : [])])];
    const stamps = stampsOf(paths);
    const unsaved = paths.flatMap((path) => this.unsavedLog(path) ?? []);
    const dies = await this.jobs.run('indexDies', { project, logs, unsaved });
    const byLog = new Map<string, IndexedDie[]>();
    for (const die of dies) {
      for (const source of die.sources) {
        const own = byLog.get(source.file.path) ?? [];
        own[source.place] = seenFrom(die, (other) => other === source);
        byLog.set(source.file.path, own);
      }
    }
    return { dies, byLog, stamps };
  }
}

/** Equal for two lists of dies that are read from the same bytes. */
export function readingOf(dies: readonly IndexedDie[]): string {
  return JSON.stringify(
    dies.map(({ sources, problems }) => [
      sources.map(({ file, part }) => [file.path, part?.digest]),
      problems,
    ]),
  );
}
