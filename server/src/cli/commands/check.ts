import type { Command } from 'commander';
import { checkProject } from '../../workspace/project/checkProject.ts';
import { inferredCellsOf } from '../../workspace/project/inferredCells.ts';
import { loadProject } from '../../workspace/project/loadProject.ts';
import { checkText } from '../checkText.ts';
import { NOT_SOUND, print, printProblems } from '../terminal.ts';

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .option('--json', 'print one JSON object')
    .action((path: string, options: { json?: boolean }) => {
      const checked = checkProject(loadProject(path));
      const { value: loaded, problems, soundness } = checked;
      if (soundness === 'unsound') process.exitCode = NOT_SOUND;
      if (options.json) {
        const inferred = (loaded ? inferredCellsOf(loaded) : []).map(({ type, isConfirmed }) => ({
          cell: type.name,
          confirmed: isConfirmed,
        }));
        print(JSON.stringify({ tests: loaded?.checks ?? [], problems, soundness, inferred }));
        return;
      }
      printProblems(problems);
      for (const line of checkText(checked)) print(line);
    });
}
