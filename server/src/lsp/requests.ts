/** Faultline's own requests. */

import { existsSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import type { DieAddress } from '../protocol/pages.ts';
import type { Origin, PickItem, Place, Requests, Target } from '../protocol/requests.ts';
import { roleOfFile } from '../workspace/init/survey.ts';
import { isInside } from '../workspace/io/paths.ts';
import type { CaseJob } from '../workspace/session/projectJobs.ts';
import type { ProjectSession } from '../workspace/session/projectSession.ts';
import { remedyChanges } from '../workspace/session/remedy.ts';
import { recordLab } from './annotations.ts';
import { type Context, inBackground, isLogDocument, logOf } from './context.ts';
import { excerptOf, locationAt } from './documents.ts';
import { diagnosed, requireLog } from './focus.ts';
import { logPath, logTarget } from './log/bits.ts';
import { diagnoseAll, exportLot, lotIn } from './lot.ts';
import { netlistPath } from './netlist/navigation.ts';
import type { Publisher } from './publisher.ts';
import { Refinements } from './refinement.ts';
import type { Scheduler } from './scheduler.ts';
import { stepTarget } from './stepping.ts';
import { listSuspects, suspectSites } from './suspects.ts';
import { childrenOf, logsOf } from './tree.ts';
import { dieName, resultText } from './wording.ts';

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
  const here = suspectSites(context).filter((suspect) => suspect.file === file && suspect.line === line);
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
  const refinements = new Refinements(projects);

  function focusOn(target: Target, origin: Origin): void {
    requireLog(projects, target.log);
    context.isPaused = false;
    inBackground(focus.select(target, origin));
    publisher.flush();
  }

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
      return die ? listSuspects(context, die, target) : [];
    },
    async 'faultline/select'({ target, origin }) {
      context.isPaused = false;
      await focus.select(target, origin);
      publisher.flush();
    },
    'faultline/focus': ({ target, origin }) => focusOn(target, origin),
    'faultline/focusLog'({ uri }) {
      const { file, firstLine } = excerptOf(uri);
      const log = existsSync(file) ? projects.logAt(file) : undefined;
      if (!log) {
        // The other views must not go on showing another die beside it.
        focus.address = undefined;
        publisher.flush();
      } else if (focus.address?.log !== file)
        focusOn({ log: file, die: logTarget(context, log, firstLine).die }, 'log');
    },
    'faultline/step'(params) {
      const target = stepTarget(context, params);
      if (target) focusOn(target, 'command');
    },
    'faultline/pathAt': ({ uri, line, character }) =>
      isLogDocument(context, uri)
        ? logPath(context, { uri, line })
        : netlistPath(context, uri, { line, character }),
    async 'faultline/recordLab'({ target, finding }) {
      await recordLab(context, target, finding);
      publisher.flush();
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
    'faultline/planRefinement': (target) => refinements.preview(target),
    'faultline/refine': (params) => refinements.write(params),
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
