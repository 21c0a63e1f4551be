import type { CheckReport } from '../protocol/library.ts';
import { loadProject } from '../workspace/project/loadProject.ts';
import { type JobControl, serveJobs } from '../workspace/workers/serveJobs.ts';
import { checkReport } from './checkReport.ts';

export const checkJobs = {
  /** Its stages are the netlist, each test, and the search for causes. */
  check(projectFile: string, { onProgress }: JobControl): CheckReport {
    const loaded = loadProject(projectFile, { onProgress });
    onProgress('Looking for causes');
    return checkReport(loaded);
  },
};

export default serveJobs(checkJobs);
