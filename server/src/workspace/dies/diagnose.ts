/** The one way from a project's die to its report, for every front end. */
import { type DiagnoseOptions, type Diagnosis, diagnoseDie } from '../../diagnosis/diagnose.ts';
import type { Die } from '../../patterns/die.ts';
import { doubtsAbout } from '../project/doubts.ts';
import type { LoadedProject } from '../project/loadProject.ts';
import { provenanceOf } from '../project/provenance.ts';
import { asLogged } from './cellLogs.ts';

/** The options that can be sent to a worker. */
export type DiagnosisSettings = Omit<DiagnoseOptions, 'onProgress' | 'isCancelled'>;

/** The caller's options are joined with the project's here, and nowhere else. */
export function diagnoseInProject(loaded: LoadedProject, die: Die, options: DiagnoseOptions = {}): Diagnosis {
  const { workBudget = loaded.project.settings.workBudget } = options;
  const diagnosis = diagnoseDie(...asLogged(loaded, die), { ...options, workBudget });
  const { report } = diagnosis;
  const problems = [...report.problems, ...doubtsAbout(loaded, die, report)];
  return { ...diagnosis, report: { ...report, problems, madeBy: provenanceOf(loaded) } };
}
