/** What `import … from 'faultline'` gives. See docs/library.md. */
import { OpenProject } from './library/openProject.ts';
import type { Project } from './protocol/library.ts';

export { FaultlineError } from './library/faultlineError.ts';
export type {
  CallOptions,
  CheckedTest,
  CheckReport,
  DiagnoseOptions,
  Progress,
  Project,
} from './protocol/library.ts';
export type { Problem } from './protocol/problem.ts';
export type { Candidate, DieReport, ReportedDefect, ReportedSite } from './protocol/report.ts';

/** `path` is a faultline.json, or its folder. Throws a FaultlineError if it is wrong, or names a missing file. */
export async function openProject(path: string): Promise<Project> {
  return new OpenProject(path);
}
