/** Loads a project for a pool's workers to share, and reads and diagnoses its dies. */
import { hasError } from '../../formats/problems.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { DieReport, Provenance } from '../../protocol/report.ts';
import { limitCopies } from '../../simulation/blocks/simulatedTest.ts';
import { type LoadedProject, loadProject } from '../project/loadProject.ts';
import { provenanceOf } from '../project/provenance.ts';
import { attachProject, type SharedProject, shareProject } from '../project/sharedProject.ts';
import { collectGarbage } from '../workers/collectGarbage.ts';
import { serveJobs } from '../workers/serveJobs.ts';
import { type DiagnosisSettings, diagnoseInProject } from './diagnose.ts';
import type { IndexedDie } from './dieIndex.ts';
import { readDie } from './readDies.ts';
import { LogUnavailable } from './scanLog.ts';

/** Only a project without errors is shared. */
export interface Loading {
  readonly problems: readonly Problem[];
  readonly madeBy?: Provenance;
  readonly shared?: SharedProject;
}

/** Loading one leaves enough garbage to be worth a pause. */
const LARGE_PROJECT_BYTES = 5e7;

let source: SharedProject;
let project: LoadedProject | undefined;

export const diagnosisJobs = {
  load(projectFile: string): Loading {
    const { value, problems } = loadProject(projectFile, { isToBeShared: true });
    if (!value || hasError(problems)) return { problems };
    return { problems, madeBy: provenanceOf(value), shared: shareProject(value) };
  },

  attach(shared: SharedProject): void {
    source = shared;
    if (shared.snapshot.arrays.byteLength > LARGE_PROJECT_BYTES) collectGarbage();
  },

  diagnose({ die, settings }: { die: IndexedDie; settings?: DiagnosisSettings }): DieReport {
    try {
      project ??= attachProject(source);
      if (limitCopies(project.tests)) collectGarbage();
      return diagnoseInProject(project, readDie(project, die), settings).report;
    } catch (error) {
      // Anything else may leave the simulators half changed, so the next die gets new ones.
      if (!(error instanceof LogUnavailable)) project = undefined;
      throw error;
    }
  },
};

export default serveJobs(diagnosisJobs);
