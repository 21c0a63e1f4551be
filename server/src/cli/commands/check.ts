import type { Command } from 'commander';
import { type CheckReport, FaultlineError, openProject } from '../../api.ts';
import { checkText } from '../checkText.ts';
import { NOT_SOUND, print, printProblems } from '../terminal.ts';

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .option('--json', 'print one JSON object')
    .action(async (path: string, options: { json?: boolean }) => {
      const report = await check(path);
      if (report.soundness === 'unsound') process.exitCode = NOT_SOUND;
      if (options.json) return print(JSON.stringify(report));
      printProblems(report.problems);
      for (const line of checkText(report)) print(line);
    });
}

/** A project file that does not open is a result here, like any other problem. */
async function check(path: string): Promise<CheckReport> {
  try {
    return await (await openProject(path)).check();
  } catch (error) {
    if (!(error instanceof FaultlineError)) throw error;
    return { tests: [], problems: error.problems, soundness: 'unsound', inferred: [] };
  }
}
