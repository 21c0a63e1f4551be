import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { proposeProject, writeProposal } from '../../workspace/init/createProject.ts';
import { UserError } from '../../workspace/io/files.ts';
import { NOT_SOUND, print, shortPath, tell } from '../terminal.ts';

const KEYS = { netlist: 'netlist', 'cell library': 'libraries', 'pattern file': 'patterns' };

export function define(command: Command): void {
  command
    .argument('[folder]', 'where the netlist, library, patterns and logs are', '.')
    .option('--dry-run', 'print the project file without writing it')
    .action((folder: string, options: { dryRun?: boolean }) => {
      if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
        throw new UserError(`${folder} is not a folder.`);
      const proposal = proposeProject(resolve(folder));
      if (!options.dryRun) writeProposal(proposal);
      print(proposal.text.trimEnd());
      for (const path of proposal.leftOut)
        tell(`Left out ${shortPath(path)}, which seems to be of another design.`);
      for (const piece of proposal.missing)
        tell(`Found no ${piece}. Give its path as "${KEYS[piece]}" in the project file.`);
      if (proposal.missing.length > 0) process.exitCode = NOT_SOUND;
      if (!options.dryRun) tell(`Wrote ${shortPath(proposal.file)}. Next: faultline check ${folder}`);
    });
}
