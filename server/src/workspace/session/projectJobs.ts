/** What a project's worker can do. It keeps only caches, so that a replacement can take over at any point. */

import { cellsBehind, type NetValues, netValues } from '../../defects/replay.ts';
import { NONE } from '../../design/circuit.ts';
import type { Diagnosis } from '../../diagnosis/diagnose.ts';
import { hasError } from '../../formats/problems.ts';
import type { SourceFile } from '../../formats/source.ts';
import type { Die, TesterBit } from '../../patterns/die.ts';
import type { LotReport } from '../../protocol/lot.ts';
import {
  type Choice,
  type DiePage,
  type ExportRequest,
  type PageAnswer,
  type PageRequest,
  type PatternRef,
  UNEXPLAINED,
} from '../../protocol/pages.ts';
import type { Outcome } from '../../protocol/problem.ts';
import type { DieReport } from '../../protocol/report.ts';
import { limitCopies } from '../../simulation/blocks/simulatedTest.ts';
import { type InstanceTiming, instanceTiming } from '../../simulation/timing/instanceTiming.ts';
import { answerPage, diePage } from '../../views/answerPage.ts';
import { attributeBits } from '../../views/attribution.ts';
import { chosenDefects, type DieCase } from '../../views/dieCase.ts';
import { LotTally } from '../../volume/lotTally.ts';
import { diagnoseInProject } from '../dies/diagnose.ts';
import { filesOf, type IndexedDie, indexDies, logsOfProject } from '../dies/dieIndex.ts';
import { LogScans } from '../dies/logScans.ts';
import { readDie } from '../dies/readDies.ts';
import { scanLog } from '../dies/scanLog.ts';
import { writeOutput } from '../io/files.ts';
import { labFileOf } from '../lab/labFile.ts';
import { checkProject } from '../project/checkProject.ts';
import { type LoadedProject, loadProject } from '../project/loadProject.ts';
import { inputsOf, type Project, readProject } from '../project/project.ts';
import { provenanceOf } from '../project/provenance.ts';
import { attachProject, type SharedProject, shareProject } from '../project/sharedProject.ts';
import type { RefinedDie, RefinementPlan } from '../testgen/refineDie.ts';
import { collectGarbage } from '../workers/collectGarbage.ts';
import type { JobControl } from '../workers/serveJobs.ts';
import { type DesignView, viewDesign } from './designView.ts';
import { type DieOutline, outlineDie, ownFailures } from './logView.ts';
import type { SeparabilityCheck } from './separability.ts';

/** One reading of a log and its companions. */
export interface LogJob {
  readonly projectFile: string;
  /** Differs whenever the logs may have. */
  readonly revision: number;
}

export interface DieJob extends LogJob {
  /** Its place in the log. */
  readonly die: number;
  readonly indexed: IndexedDie;
}

export interface CaseJob extends DieJob {
  readonly diagnosis: Diagnosis;
}

export interface DieResult {
  readonly diagnosis: Diagnosis;
  /** By row of the die's bits: the defect that explains it, or UNEXPLAINED. */
  readonly verdicts: Int32Array;
}

export interface CellBehind {
  readonly instance: number;
  readonly isBlamed: boolean;
}

/** Remembers the value for the latest key. */
function latest<T>(): (key: string, make: () => T) => T {
  let known: { key: string; value: T } | undefined;
  return (key, make) => {
    if (known?.key !== key) known = { key, value: make() };
    return known.value;
  };
}

/** A worker serves one reading of one project. */
let loading: Outcome<LoadedProject | undefined> | undefined;
const scans = new LogScans();
const dies = latest<Die>();
const cases = latest<DieCase>();
const separabilities = latest<SeparabilityCheck>();

function subjectOf({ projectFile }: Pick<LogJob, 'projectFile'>): LoadedProject {
  loading ??= loadProject(projectFile);
  const { value, problems } = loading;
  if (!value || hasError(problems)) throw new Error('The project no longer loads.');
  return value;
}

const dieOf = (job: DieJob): Die =>
  dies(`${job.revision} ${job.die}`, () => readDie(subjectOf(job), job.indexed));

const caseOf = (job: CaseJob): DieCase =>
  cases(`${job.revision} ${job.die}`, () => ({
    subject: subjectOf(job),
    die: dieOf(job),
    diagnosis: job.diagnosis,
  }));

function verdictsOf(dieCase: DieCase): Int32Array {
  const keyOf = ({ test, cycle, signal }: TesterBit & { test: number }): string =>
    `${test} ${cycle} ${signal}`;
  const bits = dieCase.diagnosis.defects.length > 0 ? attributeBits(dieCase) : [];
  const verdicts = new Map(bits.map((bit) => [keyOf(bit), bit.verdict]));
  return Int32Array.from(ownFailures(dieCase.die), (failure) => verdicts.get(keyOf(failure)) ?? UNEXPLAINED);
}

/** Logs may have come since the project was loaded. */
function protectedFiles(job: DieJob): string[] {
  const { project: loaded, circuit } = subjectOf(job);
  const project = readProject(job.projectFile).value ?? loaded;
  return [
    ...inputsOf(project),
    ...circuit.files,
    ...filesOf([job.indexed]),
    ...logsOfProject(project),
    labFileOf(project.file),
  ];
}

/** The exporters and the test generator are imported when needed, to keep them out of the time to the first lens. */
export const projectJobs = {
  load(
    { file, isToBeShared }: { file: string; isToBeShared: boolean },
    { onProgress }: JobControl,
  ): Outcome<DesignView | undefined> & { shared?: SharedProject } {
    loading ??= loadProject(file, { onProgress, isToBeShared });
    const { value, problems } = checkProject(loading);
    const shared = isToBeShared && value && !hasError(problems) ? shareProject(value) : undefined;
    return { value: value && viewDesign(value), problems, shared };
  },

  attach(shared: SharedProject): void {
    loading = { value: attachProject(shared), problems: [] };
  },

  indexDies(job: {
    project: Project;
    logs: readonly string[];
    unsaved: readonly SourceFile[];
  }): IndexedDie[] {
    return indexDies(job.project, job.logs, (path) => {
      const edited = job.unsaved.find((source) => source.path === path);
      return edited ? scanLog(path, edited.bytes) : scans.of(path);
    });
  },

  readLog: (job: LogJob & { dies: readonly IndexedDie[] }): DieOutline[] =>
    job.dies.map((die) => outlineDie(subjectOf(job), readDie(subjectOf(job), die))),

  /** For a die as the whole lot has it, which no one log shows. */
  reportOf: (job: { projectFile: string; indexed: IndexedDie }, control: JobControl): DieReport =>
    diagnoseInProject(subjectOf(job), readDie(subjectOf(job), job.indexed), control).report,

  diagnose(job: DieJob, control: JobControl): DieResult {
    if (limitCopies(subjectOf(job).tests)) collectGarbage();
    const diagnosis = diagnoseInProject(subjectOf(job), dieOf(job), control);
    return { diagnosis, verdicts: verdictsOf(caseOf({ ...job, diagnosis })) };
  },

  netValues: (job: CaseJob & Choice & PatternRef): NetValues =>
    netValues(subjectOf(job), chosenDefects(caseOf(job), job), job.test, job.pattern),

  cellsBehind(job: CaseJob & Choice & TesterBit & { test: number }): CellBehind[] {
    const subject = subjectOf(job);
    return cellsBehind(subject, job.test, job, chosenDefects(caseOf(job), job)).map(({ state, isWrong }) => ({
      instance: subject.circuit.states.instance[state] ?? NONE,
      isBlamed: isWrong,
    }));
  },

  instanceTiming(job: { projectFile: string; instance: number }): InstanceTiming | undefined {
    const { timing } = subjectOf(job);
    return timing && instanceTiming(timing, job.instance);
  },

  diePage: (job: CaseJob): DiePage => diePage(caseOf(job)),

  answerPage: (job: CaseJob & { request: PageRequest }): PageAnswer => answerPage(caseOf(job), job.request),

  async exportDie(job: CaseJob & { request: ExportRequest; path: string }): Promise<void> {
    const { exportDie } = await import('../dies/exportReport.ts');
    writeOutput(job.path, await exportDie(caseOf(job), job.request), protectedFiles(job));
  },

  /** What it has found is kept, so that being interrupted loses little. */
  async separableDefects({ job }: { job: CaseJob }, control: JobControl): Promise<number[]> {
    const { SeparabilityCheck } = await import('./separability.ts');
    const check = () => new SeparabilityCheck(subjectOf(job), dieOf(job), job.diagnosis);
    return separabilities(`${job.revision} ${job.die}`, check).finish(control);
  },

  async planRefinement(job: CaseJob & { defect?: number }, control: JobControl): Promise<RefinementPlan> {
    const { planRefinement } = await import('../testgen/refineDie.ts');
    return planRefinement(subjectOf(job), dieOf(job), job.diagnosis, { ...control, defect: job.defect });
  },

  async carryOutRefinement(job: { plan: RefinementPlan; joinsProject?: boolean }): Promise<RefinedDie> {
    const { carryOut } = await import('../testgen/refineDie.ts');
    return carryOut(job.plan, job.joinsProject);
  },

  tallyLot(job: {
    projectFile: string;
    title: string;
    dies: readonly { die: number; report: DieReport }[];
  }): LotReport {
    const tally = new LotTally(subjectOf(job));
    for (const { report, die } of job.dies) tally.add(report, die);
    return { ...tally.report(job.title), madeBy: provenanceOf(subjectOf(job)) };
  },
};
