import type { Command } from 'commander';
import { hasError } from '../../formats/problems.ts';
import { loadProject } from '../../workspace/project/loadProject.ts';
import { formatTable, NOT_SOUND, print, printProblems, shortPath } from '../terminal.ts';

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .option('--json', 'print one JSON object')
    .action((path: string, options: { json?: boolean }) => {
      const { value: loaded, problems } = loadProject(path);
      if (hasError(problems)) process.exitCode = NOT_SOUND;
      if (options.json) {
        print(JSON.stringify({ tests: loaded?.checks ?? [], problems }));
        return;
      }
      printProblems(problems);
      if (!loaded) return;
      const { instances, states, scopes } = loaded.circuit;
      print(`${scopes[0].module}: ${instances.count} cells, ${states.count} stored bits`);
      const rows = loaded.checks.map(({ patterns, compared, mismatches }, test) => {
        const { name, patterns: file } = loaded.project.tests[test];
        return [
          name ?? shortPath(file),
          patterns,
          loaded.tests[test].model.chains.length,
          compared,
          mismatches,
        ];
      });
      if (rows.length > 0)
        print(formatTable([['test', 'patterns', 'chains', 'compared', 'mismatches'], ...rows]));
      print(hasError(problems) ? 'These files do not belong together.' : 'The project is sound.');
    });
}
