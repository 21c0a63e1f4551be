import type { Command } from 'commander';
import { DEFAULT_WORK_BUDGET } from '../../diagnosis/evidence/budget.ts';
import type { Problem } from '../../protocol/problem.ts';
import type { Provenance, Verdict } from '../../protocol/report.ts';
import { countsText, provenanceText } from '../../views/drawing/wording.ts';
import { countDies } from '../../volume/dieCounts.ts';
import { indexDies } from '../../workspace/dies/dieIndex.ts';
import { diagnoseBatch } from '../../workspace/dies/pool.ts';
import { readProject } from '../../workspace/project/project.ts';
import { logsToDiagnose, namedLogs } from '../logs.ts';
import { reportText } from '../reportText.ts';
import { print, printProblems, shortPath, startProgress, tell, wholeNumber } from '../terminal.ts';

interface Options {
  readonly json?: boolean;
  readonly jobs?: number;
  readonly workBudget?: number;
}

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .argument('[log...]', "fail logs, or folders or globs of them; by default the project's own")
    .option('--json', 'print one JSON object per die, one per line')
    .option('-j, --jobs <count>', 'worker threads; by default one per core', wholeNumber(1))
    .option(
      '--work-budget <units>',
      `the most work for one die; by default the project's, or ${DEFAULT_WORK_BUDGET}`,
      wholeNumber(1),
    )
    .action(run);
}

async function run(
  path: string,
  given: readonly string[],
  { json, jobs, workBudget }: Options,
): Promise<void> {
  const { value: project, problems } = readProject(path);
  if (!project) return printProblems(problems);
  const logs = logsToDiagnose(project, given.length > 0 ? namedLogs(given) : undefined);
  const dies = indexDies(project, given.length > 0 ? logs : logs.map(shortPath));

  const progress = startProgress('Diagnosing', dies.length);
  const onLoaded = (found: readonly Problem[]): void => progress.aside(() => printProblems(found));
  const verdicts: Verdict[] = [];
  let madeBy: Provenance | undefined;
  try {
    for await (const { report } of diagnoseBatch({
      projectFile: project.file,
      dies,
      jobs,
      onLoaded,
      settings: { workBudget },
    })) {
      progress.aside(() => {
        printProblems(report.problems);
        print(json ? JSON.stringify(report) : reportText(report));
      });
      madeBy ??= report.madeBy;
      progress.update(verdicts.push(report.verdict));
    }
  } finally {
    progress.stop();
  }
  // A project that does not load gives no report at all.
  if (verdicts.length === 0) return;
  const counts = countsText(countDies(dies.length, verdicts));
  if (json) tell(counts);
  else print(madeBy ? `${counts}\n${provenanceText(madeBy)}` : counts);
}
