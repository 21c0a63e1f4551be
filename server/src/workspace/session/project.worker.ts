import { serveJobs } from '../workers/serveJobs.ts';
import { projectJobs } from './projectJobs.ts';

export default serveJobs(projectJobs);
