/** Slow work on files that belongs to no project. */
import { type Proposal, proposeNear, proposeProject, writeProposal } from '../init/createProject.ts';
import { serveJobs } from './jobQueue.ts';
import { readTextPart } from './textParts.ts';

export const fileJobs = {
  readTextPart,

  createProject({ root, log }: { root: string; log?: string }): Proposal {
    const proposal = log ? proposeNear(log, root) : proposeProject(root);
    writeProposal(proposal);
    return proposal;
  },
};

serveJobs(fileJobs);
