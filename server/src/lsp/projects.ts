/** All the projects that the editor knows of, and which of them a file belongs to. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { UserError } from '../workspace/io/files.ts';
import { findProjectsAbove, findProjectsUnder } from '../workspace/session/findProjects.ts';
import type { ProjectLog } from '../workspace/session/projectSession.ts';
import { ProjectSession, type SessionHost } from '../workspace/session/projectSession.ts';
import type { Documents } from './documents.ts';

export class Projects {
  /** The workspace's folders. */
  roots: readonly string[] = [];
  /** Settles once the search for project files is over. */
  discovered: Promise<unknown> = Promise.resolve();
  private readonly sessions = new Map<string, ProjectSession>();

  constructor(
    private readonly host: SessionHost,
    private readonly documents: Documents,
  ) {}

  get all(): ProjectSession[] {
    return [...this.sessions.values()].sort((a, b) => a.file.localeCompare(b.file));
  }

  at(file: string): ProjectSession {
    const known = this.sessions.get(file);
    if (known) return known;
    const session = new ProjectSession(file, this.host);
    this.sessions.set(file, session);
    this.host.onFilesChanged();
    return session;
  }

  discover(paths: readonly string[]): Promise<unknown> {
    const search = async (path: string): Promise<unknown> =>
      (await findProjectsUnder(path)).map((file) => this.at(file));
    this.discovered = Promise.allSettled([this.discovered, ...paths.map(search)]);
    return this.discovered;
  }

  async relist(): Promise<void> {
    this.remove((file) => !existsSync(file));
    await Promise.allSettled(this.all.map((session) => session.relist()));
  }

  remove(which: (file: string) => boolean): void {
    for (const session of this.all.filter(({ file }) => which(file))) {
      this.sessions.delete(session.file);
      session.close();
      this.host.onFilesChanged();
    }
  }

  /** The nearest project in the file's folder or above it. */
  above(path: string): ProjectSession | undefined {
    return findProjectsAbove(path).map((file) => this.at(file))[0];
  }

  naming(log: string): ProjectSession | undefined {
    const nearest = this.above(log);
    return nearest?.namesLog(log) ? nearest : this.all.find((session) => session.namesLog(log));
  }

  /** A log that no project names goes to the nearest one, or to the only one. */
  logAt(path: string): ProjectLog | undefined {
    const known = this.all.find(({ logs }) => logs.has(path));
    const owner =
      known ?? this.naming(path) ?? this.above(path) ?? (this.sessions.size === 1 ? this.all[0] : undefined);
    return owner?.logAt(path);
  }

  /** The projects that read this file, loaded ones first, and then the nearest. */
  reading(path: string): ProjectSession[] {
    const nearest = this.above(path);
    const order = (session: ProjectSession): number => 2 * +!session.design + +(session !== nearest);
    return this.all.filter((session) => session.dependsOn(path)).sort((a, b) => order(a) - order(b));
  }

  /** Why the project's results do not hold for what the user sees, if they do not. */
  staleness(session: ProjectSession): string | undefined {
    const edited = [...this.documents.unsaved].find((file) => session.dependsOn(file));
    return edited && `out of date until ${basename(edited)} is saved`;
  }

  refuseIfStale(session: ProjectSession): void {
    const staleness = this.staleness(session);
    if (staleness) throw new UserError(`The diagnosis is ${staleness}.`);
  }
}
