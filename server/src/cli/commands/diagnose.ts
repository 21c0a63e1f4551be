import type { Command } from 'commander';
import { openProject } from '../../api.ts';
import { DEFAULT_WORK_BUDGET } from '../../diagnosis/evidence/budget.ts';
import type { Provenance, Verdict } from '../../protocol/report.ts';
import { countsText, provenanceText } from '../../views/drawing/wording.ts';
import { countDies } from '../../volume/dieCounts.ts';
import { namedLogs } from '../logs.ts';
import { reportText } from '../reportText.ts';
import { type Progress, print, printProblems, startProgress, tell, wholeNumber } from '../terminal.ts';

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
  const project = await openProject(path);
  let bar: Progress | undefined;
  const aside = (write: () => void): void => (bar ? bar.aside(write) : write());
  const reports = project.diagnose(given.length > 0 ? namedLogs(given) : undefined, {
    jobs,
    workBudget,
    onProblem: (problem) => aside(() => printProblems([problem])),
    onProgress({ stage, done, total }) {
      if (stage !== 'diagnosing') return;
      bar ??= startProgress('Diagnosing', total);
      bar.update(done);
    },
  });

  const verdicts: Verdict[] = [];
  let madeBy: Provenance | undefined;
  try {
    for await (const report of reports) {
      aside(() => {
        printProblems(report.problems);
        print(json ? JSON.stringify(report) : reportText(report));
      });
      madeBy ??= report.madeBy;
      verdicts.push(report.verdict);
    }
  } finally {
    bar?.stop();
  }
  const counts = countsText(countDies(verdicts.length, verdicts));
  if (json) tell(counts);
  else print(madeBy ? `${counts}\n${provenanceText(madeBy)}` : counts);
}
