/** Faultline's own requests. */

import { dirname, relative } from 'node:path';
import type { DieAddress } from '../protocol/pages.ts';
import type { PickItem, Place, Requests } from '../protocol/requests.ts';
import { roleOfFile } from '../workspace/init/survey.ts';
import { isInside } from '../workspace/io/paths.ts';
import type { CaseJob } from '../workspace/session/projectJobs.ts';
import type { ProjectSession } from '../workspace/session/projectSession.ts';
import { remedyChanges } from '../workspace/session/remedy.ts';
import { type Context, logOf } from './context.ts';
import { excerptOf, locationAt } from './documents.ts';
import { diagnosed, requireLog } from './focus.ts';
import { logTarget } from './log/bits.ts';
import { diagnoseAll, exportLot, lotIn } from './lot.ts';
import type { Publisher } from './publisher.ts';
import type { Scheduler } from './scheduler.ts';
import { listSuspects, suspectSites } from './suspects.ts';
import { childrenOf, logsOf } from './tree.ts';
import { dieName, refinementText, resultText } from './wording.ts';

type Result<Method extends keyof Requests> = Requests[Method]['result'] extends null
  ? unknown
  : Requests[Method]['result'];

export type Handlers = {
  [Method in keyof Requests]: (
    params: Requests[Method]['params'],
  ) => Result<Method> | Promise<Result<Method>>;
};

function roleOf({ projects }: Context, uri: string): Result<'faultline/roleOf'> {
  const { file } = excerptOf(uri);
  const project = projects.above(file)?.file;
  if (projects.naming(file)) return { role: 'log', project, looksLikeLog: true };
  const isNetlist = projects.reading(file).length > 0 && /\.(v|vg|vm|sv)(\.gz)?$/i.test(file);
  return { role: isNetlist ? 'netlist' : undefined, project, looksLikeLog: roleOfFile(file) === 'log' };
}

function listDies({ projects }: Context): PickItem[] {
  return projects.all.flatMap((session) =>
    logsOf(session).flatMap((path) => {
      const log = session.logs.get(path);
      const name = relative(dirname(projects.all.length > 1 ? dirname(session.file) : session.file), path);
      return (log?.dies ?? [{ line: 1 }]).map(({ line }, die, dies) => {
        const report = diagnosed(projects, log, die)?.diagnosis.report;
        const label = log && dies.length > 1 ? `${name}: ${dieName(log, die)}` : name;
        return {
          label,
          description: report && resultText(report),
          target: { log: path, die },
          location: { file: path, line },
        };
      });
    }),
  );
}

async function selectAt(context: Context, place: Place): Promise<void> {
  const { focus } = context;
  const { file, line } = locationAt(place);
  const log = logOf(context, place.uri);
  if (log) {
    // While the user types, the log is read again only when they pause.
    const target = log.dies && logTarget(context, log, line);
    if (target && (log.results.has(target.die) || !context.isPaused)) await focus.select(target, 'log');
    return;
  }
  const { defect, candidate } = focus.selection;
  const here = suspectSites(focus.die).filter((suspect) => suspect.file === file && suspect.line === line);
  const chosen =
    here.find(({ target }) => target.defect === defect && target.candidate === candidate) ?? here[0];
  if (chosen) await focus.select(chosen.target, 'netlist');
}

async function createProject(
  { projects, documents }: Context,
  { folder, logUri }: Requests['faultline/createProject']['params'],
): Promise<Result<'faultline/createProject'>> {
  const log = logUri && excerptOf(logUri).file;
  // Without a workspace, logs usually lie one folder below the design.
  const root = log
    ? (projects.roots.find((path) => isInside(path, log)) ?? dirname(dirname(log)))
    : (folder as string);
  const { file, missing } = await documents.fileJobs.run('createProject', { root, log });
  projects.at(file);
  return { file, missing };
}

export function requestHandlers(context: Context, scheduler: Scheduler, publisher: Publisher): Handlers {
  const { projects, documents, focus } = context;

  async function caseOf({ log, die }: DieAddress): Promise<[ProjectSession['jobs'], CaseJob]> {
    const session = requireLog(projects, log);
    projects.refuseIfStale(session.owner);
    return [session.owner.jobs, await session.caseJob(die)];
  }

  return {
    'faultline/roleOf': ({ uri }) => roleOf(context, uri),
    'faultline/readText': ({ uri }) => documents.readText(uri),
    'faultline/locate': (location) => documents.placeOf(location),
    'faultline/children': ({ parent }) => childrenOf(context, parent),
    'faultline/dies': () => listDies(context),
    async 'faultline/suspects'(target) {
      await caseOf(target);
      const die = diagnosed(projects, projects.logAt(target.log), target.die);
      return die ? listSuspects(die, target) : [];
    },
    async 'faultline/select'({ target, origin }) {
      context.isPaused = false;
      await focus.select(target, origin);
      publisher.flush();
    },
    async 'faultline/focusLog'({ uri }) {
      const { file, firstLine } = excerptOf(uri);
      const log = projects.logAt(file);
      if (!log || focus.address?.log === file) return;
      context.isPaused = false;
      await Promise.allSettled([
        focus.select({ log: file, die: logTarget(context, log, firstLine).die }, 'log'),
      ]);
    },
    'faultline/selectAt': (place) => Promise.allSettled([selectAt(context, place)]).then(() => null),
    async 'faultline/diePage'(address) {
      const [jobs, job] = await caseOf(address);
      return jobs.run('diePage', job);
    },
    async 'faultline/ask'({ request, ...address }) {
      const [jobs, job] = await caseOf(address);
      return jobs.run('answerPage', { ...job, request });
    },
    async 'faultline/export'({ request, path, ...address }) {
      const [jobs, job] = await caseOf(address);
      await jobs.run('exportDie', { ...job, request, path }, { label: 'Exporting' });
    },
    'faultline/lot': ({ file }) => lotIn(context, file),
    'faultline/exportLot': ({ file, path }) => exportLot(context, file, path),
    'faultline/diagnoseAll': () =>
      Promise.all(projects.all.map((session) => diagnoseAll(context, session))).then(() => null),
    async 'faultline/refine'(target) {
      const [jobs, job] = await caseOf(target);
      const refining = jobs.run(
        'refine',
        { ...job, defect: target.defect },
        { label: 'Telling suspects apart' },
      );
      const session = projects.at(job.projectFile);
      const refined = await session.whileEditing(refining);
      // Left to the next poll, the edit would cancel whatever the user asks for first.
      await session.checkInputs(() => false);
      return { message: refinementText(refined, dirname(job.projectFile)), file: refined.file };
    },
    'faultline/cancel': () => scheduler.cancel(),
    'faultline/unsaved': ({ files }) => scheduler.setUnsaved(new Set(files)),
    async 'faultline/refresh'({ created, reload }) {
      await projects.discover(reload ? projects.roots : created);
      if (reload) for (const session of projects.all) session.invalidate();
      await projects.relist();
    },
    'faultline/createProject': (params) => createProject(context, params),
    'faultline/remedy': ({ project, text, remedy, files }) => remedyChanges(project, text, remedy, files),
  };
}
