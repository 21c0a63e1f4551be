import { serveJobs } from './jobQueue.ts';
import { projectJobs } from './projectJobs.ts';

serveJobs(projectJobs);
