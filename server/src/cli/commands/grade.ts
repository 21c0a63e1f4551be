import type { Command } from 'commander';
import { grade, gradeBySimulation } from '../../testgen/grade.ts';
import { designOf } from '../../workspace/testgen/designOf.ts';
import { loadSoundProject } from '../load.ts';
import {
  addSearchOptions,
  gradeText,
  interruptibly,
  type SearchFlags,
  searchOptionsOf,
} from '../searching.ts';
import { print } from '../terminal.ts';

interface Options extends SearchFlags {
  readonly proofs: boolean;
}

export function define(command: Command): void {
  addSearchOptions(command)
    .option('--no-proofs', 'only simulate: prove nothing redundant or equivalent')
    .action(run);
}

async function run(path: string, flags: Options): Promise<void> {
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  const design = designOf(loaded);
  const options = searchOptionsOf(loaded, flags);
  const result = flags.proofs
    ? await interruptibly((control) => grade(design, { ...options, ...control }))
    : gradeBySimulation(design, options);
  print(flags.json ? JSON.stringify(result) : gradeText(result));
}
