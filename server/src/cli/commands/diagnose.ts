import type { Command } from 'commander';
import { diagnoseBatch } from '../../workspace/dies/pool.ts';
import { companionsOf } from '../../workspace/dies/readDies.ts';
import { UserError } from '../../workspace/io/files.ts';
import { readProject } from '../../workspace/project/project.ts';
import { reportText } from '../reportText.ts';
import { print, printProblems, shortPath, startProgress, wholeNumber } from '../terminal.ts';

interface Options {
  readonly json?: boolean;
  readonly jobs?: number;
}

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .argument('[log...]', "fail logs; by default the project's own")
    .option('--json', 'print one JSON object per die, one per line')
    .option('-j, --jobs <count>', 'worker threads; by default one per core', wholeNumber(1))
    .action(run);
}

async function run(path: string, given: readonly string[], { json, jobs }: Options): Promise<void> {
  const { value: project, problems } = readProject(path);
  if (!project) return printProblems(problems);
  if (project.tests.length === 0)
    throw new UserError('The project has no tests. Add a pattern file under "tests".');
  const named =
    given.length > 0 ? given : [...new Set(project.tests.flatMap((test) => test.logs))].map(shortPath);
  if (named.length === 0)
    throw new UserError(
      'There are no logs to diagnose. Name them here, or under "logs" in the project file.',
    );

  // Unless the logs were named, a die that has several is reported once.
  const seen = new Set<string>();
  const logs = companionsOf(project, named).filter(([log, ...others]) => {
    if (given.length === 0 && seen.has(log)) return false;
    for (const other of others) seen.add(shortPath(other));
    return true;
  });
  const progress = startProgress('Diagnosing', logs.length);
  await diagnoseBatch({
    projectFile: project.file,
    logs,
    jobs,
    onLoaded: (found) => progress.aside(() => printProblems(found)),
    onReports: (reports, index) => {
      for (const report of reports) {
        progress.aside(() => {
          printProblems(report.problems);
          print(json ? JSON.stringify(report) : reportText(report));
        });
      }
      progress.update(index + 1);
    },
  }).finally(progress.stop);
}
