/** All the dies of a project, diagnosed and tallied. */
import { basename } from 'node:path';
import type { LotReport } from '../protocol/lot.ts';
import type { DieReport } from '../protocol/report.ts';
import { PROJECT_FILE } from '../protocol/requests.ts';
import { type IndexedDie, mayBeRetested } from '../workspace/dies/dieIndex.ts';
import { failedReport } from '../workspace/dies/failedReport.ts';
import { labFileOf } from '../workspace/lab/labFile.ts';
import { withLabResults } from '../workspace/lab/labResults.ts';
import { inputsOf } from '../workspace/project/project.ts';
import { JobCancelled } from '../workspace/session/jobQueue.ts';
import type { ProjectSession } from '../workspace/session/projectSession.ts';
import { type Context, diagnoseLog } from './context.ts';
import { logsOf } from './tree.ts';

export async function diagnoseAll(context: Context, session: ProjectSession): Promise<void> {
  context.isPaused = false;
  await session.requireSound();
  await Promise.allSettled(logsOf(session).map((path) => diagnoseLog(session.logAt(path))));
}

/** A log shows its own run of a retested die, so such a die is diagnosed once more, from all its runs. */
async function reportOf(session: ProjectSession, indexed: IndexedDie): Promise<DieReport> {
  const [{ file, place }] = indexed.sources;
  const log = session.logAt(file.path);
  try {
    if (mayBeRetested(indexed))
      return await session.jobs.run(
        'reportOf',
        { projectFile: session.file, indexed },
        { label: `Diagnosing ${basename(file.path)}`, isBackground: true, isShareable: true },
      );
    const failure = log.results.has(place) ? undefined : log.failures.get(log.dies ? place : 0);
    if (failure !== undefined) return failedReport(indexed, failure);
    return (await log.diagnose(place, true)).diagnosis.report;
  } catch (error) {
    if (error instanceof JobCancelled) throw error;
    return failedReport(indexed, (error as Error).message);
  }
}

/** `file` is a project, or a saved lot. */
export async function lotIn(context: Context, file: string): Promise<LotReport> {
  if (basename(file) !== PROJECT_FILE) return context.documents.fileJobs.run('readLot', file);
  const session = context.projects.at(file);
  context.projects.refuseIfStale(session);
  context.isPaused = false;
  await session.checkInputs(() => true);
  await session.requireSound();
  const dies = await Promise.all(
    (await session.allDies()).map(async (die) => ({
      die: die.sources[0].place,
      report: await reportOf(session, die),
    })),
  );
  const lot = await session.jobs.run(
    'tallyLot',
    { projectFile: file, title: session.name, dies },
    { label: 'Tallying the lot' },
  );
  return withLabResults(lot, file, session.lab.results);
}

export async function exportLot(context: Context, file: string, path: string): Promise<void> {
  const lot = await lotIn(context, file);
  const inputs = context.projects.all.flatMap(({ project, listedLogs }) => [
    ...(project ? [...inputsOf(project), labFileOf(project.file)] : []),
    ...listedLogs,
  ]);
  await context.documents.fileJobs.run('exportLot', { lot, path, inputs: [file, ...inputs] });
}
