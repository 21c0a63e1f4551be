/** Slow work on files that belongs to no project. */

import * as z from 'zod';
import type { LotReport } from '../../protocol/lot.ts';
import { type Proposal, proposeNear, proposeProject, writeProposal } from '../init/createProject.ts';
import { readSource, UserError, writeOutput } from '../io/files.ts';
import { parseJsonInput } from '../io/jsonInput.ts';
import { serveJobs } from '../workers/serveJobs.ts';
import { readTextPart } from './textParts.ts';

/** Its rows are taken on trust, once the file is known to be ours. */
const savedLot = z.object({
  format: z.literal('faultline-volume'),
  version: z.literal(1),
  title: z.string(),
  dies: z.array(z.unknown()),
  causes: z.array(z.unknown()),
});

export const fileJobs = {
  readTextPart,

  createProject({ root, log }: { root: string; log?: string }): Proposal {
    const proposal = log ? proposeNear(log, root) : proposeProject(root);
    writeProposal(proposal);
    return proposal;
  },

  readLot(file: string): LotReport {
    const { value: source, problems } = readSource(file);
    if (!source) throw new UserError(`${file}: ${problems[0].message}`);
    return parseJsonInput(source, savedLot, 'faultline volume') as LotReport;
  },

  async exportLot({ lot, path, inputs }: { lot: LotReport; path: string; inputs: string[] }): Promise<void> {
    const { exportLot } = await import('../dies/exportReport.ts');
    writeOutput(path, exportLot(lot), inputs);
  },
};

export default serveJobs(fileJobs);
