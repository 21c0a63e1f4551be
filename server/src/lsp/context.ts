import { LOG_LANGUAGE } from '../protocol/requests.ts';
import type { Settings } from '../protocol/settings.ts';
import type { DesignView } from '../workspace/session/designView.ts';
import type { ProjectLog, ProjectSession } from '../workspace/session/projectSession.ts';
import { type Documents, excerptOf } from './documents.ts';
import type { FocusState } from './focus.ts';
import type { Projects } from './projects.ts';

/** All that the features answer from. None of it waits for a worker. */
export interface Context {
  readonly documents: Documents;
  readonly projects: Projects;
  readonly focus: FocusState;
  /** The user has cancelled, so nothing starts unasked until they next ask for something. */
  isPaused: boolean;
  settings: Settings;
}

export interface OpenDesign extends DesignView {
  readonly session: ProjectSession;
}

export const isLogDocument = ({ documents }: Context, uri: string): boolean =>
  documents.open.get(uri)?.languageId === LOG_LANGUAGE;

export function logOf(context: Context, uri: string): ProjectLog | undefined {
  return isLogDocument(context, uri) ? context.projects.logAt(excerptOf(uri).file) : undefined;
}

/** Of several projects that share a file, the one in focus. Undefined while the file's lines have moved under it. */
export function designOf({ projects, focus, documents }: Context, file: string): OpenDesign | undefined {
  const sessions = projects.reading(file);
  const session = sessions.find((candidate) => candidate === focus.log?.owner) ?? sessions[0];
  return session?.design && !documents.unsaved.has(file) ? { ...session.design, session } : undefined;
}

/** For work that nobody waits for. How it ended shows in the log's lens and in the tree. */
export function inBackground(work: Promise<unknown>): void {
  work.catch(() => {});
}

export async function diagnoseLog(log: ProjectLog): Promise<void> {
  const dies = await log.read(true);
  await Promise.allSettled(dies.map((_, die) => log.failures.has(die) || log.diagnose(die, true)));
}
