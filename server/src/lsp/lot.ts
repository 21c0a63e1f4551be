/** All the dies of a project, diagnosed and tallied. */
import { basename } from 'node:path';
import type { LotReport } from '../protocol/lot.ts';
import type { DieReport } from '../protocol/report.ts';
import { PROJECT_FILE } from '../protocol/requests.ts';
import { failedReport } from '../workspace/dies/failedReport.ts';
import { inputsOf } from '../workspace/project/project.ts';
import { JobCancelled } from '../workspace/session/jobQueue.ts';
import type { LogSession } from '../workspace/session/logSession.ts';
import type { ProjectSession } from '../workspace/session/projectSession.ts';
import { type Context, diagnoseLog } from './context.ts';
import { logsOf } from './tree.ts';

export async function diagnoseAll(context: Context, session: ProjectSession): Promise<void> {
  context.isPaused = false;
  await session.requireSound();
  await Promise.allSettled(logsOf(session).map((path) => diagnoseLog(session.logAt(path))));
}

function reportOf(log: LogSession, die: number): DieReport {
  const report = log.results.get(die)?.diagnosis.report;
  if (report) return report;
  const failure = log.failures.get(die);
  if (failure === undefined) throw new JobCancelled();
  return failedReport(log.path, failure);
}

/** `file` is a project, or a saved lot. A die with logs under several tests counts once. */
export async function lotIn(context: Context, file: string): Promise<LotReport> {
  if (basename(file) !== PROJECT_FILE) return context.documents.fileJobs.run('readLot', file);
  const session = context.projects.at(file);
  context.projects.refuseIfStale(session);
  await diagnoseAll(context, session);
  const counted = new Set<string>();
  const dies = [...session.listedLogs].flatMap((path) => {
    if (counted.has(path)) return [];
    const log = session.logAt(path);
    const length = log.dies?.length ?? 1;
    if (length === 1) for (const companion of log.stamps.keys()) counted.add(companion);
    return Array.from({ length }, (_, die) => ({ die, report: reportOf(log, die) }));
  });
  return session.jobs.run(
    'tallyLot',
    { projectFile: file, title: session.name, dies },
    { label: 'Tallying the lot' },
  );
}

export async function exportLot(context: Context, file: string, path: string): Promise<void> {
  const lot = await lotIn(context, file);
  const inputs = context.projects.all.flatMap(({ project, listedLogs }) => [
    ...(project ? inputsOf(project) : []),
    ...listedLogs,
  ]);
  await context.documents.fileJobs.run('exportLot', { lot, path, inputs: [file, ...inputs] });
}
