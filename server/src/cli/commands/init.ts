import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { listed } from '../../formats/problems.ts';
import { checkReport } from '../../library/checkReport.ts';
import { type Proposal, proposeProject, writeProposal } from '../../workspace/init/createProject.ts';
import { addLibrary, type InferredLibrary, inferForProject } from '../../workspace/init/inferLibrary.ts';
import { UserError } from '../../workspace/io/files.ts';
import { absolute } from '../../workspace/io/paths.ts';
import { loadProject } from '../../workspace/project/loadProject.ts';
import { readProject } from '../../workspace/project/project.ts';
import { checkText } from '../checkText.ts';
import { formatLocation, NOT_SOUND, print, printProblems, shortPath, tell } from '../terminal.ts';

interface Options {
  readonly dryRun?: boolean;
  readonly infer?: boolean;
}

const NEXT_STEPS = {
  netlist: 'Give its path as "netlist" in the project file.',
  'pattern file': 'Give its path as "patterns" under "tests" in the project file.',
};

export function define(command: Command): void {
  command
    .argument('[folder]', 'where the netlist, library, patterns and logs are', '.')
    .option('--dry-run', 'print the project file without writing it')
    .option('--infer', 'add the cells that are in no library to an existing project')
    .action((folder: string, options: Options) => {
      if (options.infer) return inferCells(folder, options);
      if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
        throw new UserError(`${folder} is not a folder.`);
      createProject(proposeProject(absolute(folder)), options);
    });
}

function createProject(proposal: Proposal, { dryRun }: Options): void {
  const { file, text, library, leftOut, missing, errors } = proposal;
  if (!dryRun) writeProposal(proposal);
  print(text.trimEnd());
  for (const { reason, ...place } of leftOut)
    tell(`Left out ${place.line > 1 ? formatLocation(place) : shortPath(place.file)}. ${reason}`);
  for (const piece of missing) tell(`Found no ${piece}. ${NEXT_STEPS[piece]}`);
  if (missing.length > 0) process.exitCode = NOT_SOUND;
  if (library) tellOf(library, dryRun);
  if (dryRun) printProblems(errors);
  else tell(`Wrote ${shortPath(file)}.`);
  if (!dryRun && !missing.includes('netlist')) prove(file);
}

function inferCells(path: string, { dryRun }: Options): void {
  const { value: project, problems } = readProject(path);
  const inferred = project && inferForProject(project);
  if (!project || !inferred?.value) {
    printProblems(inferred?.problems ?? problems);
    if (inferred?.problems.length === 0) tell('Every cell is in a library, so there is nothing to infer.');
  } else if (dryRun) print(inferred.value.text.trimEnd());
  else {
    addLibrary(project, inferred.value);
    tellOf(inferred.value, false);
    prove(project.file);
  }
}

function tellOf({ file, againstName }: InferredLibrary, dryRun = false): void {
  tell(`${dryRun ? 'Would write' : 'Wrote'} ${shortPath(file)}, with the cells that are in no library.`);
  if (againstName.length > 0)
    tell(`The patterns, not the names, gave the functions of ${listed(againstName)}. Look at those first.`);
}

function prove(projectFile: string): void {
  const checked = checkReport(loadProject(projectFile));
  printProblems(checked.problems);
  for (const line of checkText(checked)) tell(line);
}
