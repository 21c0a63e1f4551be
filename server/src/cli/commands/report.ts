import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { hasError, plural } from '../../formats/problems.ts';
import {
  EXPORT_FORMATS,
  type ExportFormat,
  FOLDED,
  MOST_DETAIL,
  type Selection,
} from '../../protocol/pages.ts';
import type { DieCase } from '../../views/dieCase.ts';
import { patternLabel } from '../../views/evidence.ts';
import { diagnoseInProject } from '../../workspace/dies/diagnose.ts';
import { filesOf, logsOfProject } from '../../workspace/dies/dieIndex.ts';
import { exportDie } from '../../workspace/dies/exportReport.ts';
import { readDie } from '../../workspace/dies/readDies.ts';
import { refuseInputs, writeOutput } from '../../workspace/io/files.ts';
import { absolute } from '../../workspace/io/paths.ts';
import { inputsOf } from '../../workspace/project/project.ts';
import { loadSoundProject } from '../load.ts';
import { chooseDie } from '../logs.ts';
import { printProblems, printRaw, tell, WrongCall, wholeNumber } from '../terminal.ts';

interface Options {
  readonly out?: string;
  readonly format?: ExportFormat;
  readonly die?: number;
  readonly defect: number;
  readonly candidate: number;
  readonly pattern?: string;
  readonly detail: number;
}

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .argument('<log>', 'a fail log, or a folder or glob of them')
    .option('-o, --out <file>', 'where to write; by default standard output')
    .addOption(
      new Option('-f, --format <format>', 'by default, the extension of --out').choices(EXPORT_FORMATS),
    )
    .option('--die <number>', 'which die of a log that holds several, from 1', wholeNumber(1))
    .option('--defect <number>', 'the defect whose cone is shown', wholeNumber(1), 1)
    .option('--candidate <number>', 'which of its candidates', wholeNumber(1), 1)
    .option('--pattern <number>', "the pattern whose values are shown; by default the defect's first")
    .option(
      '--detail <level>',
      `how much of a long error path an SVG unfolds, 0 to ${MOST_DETAIL}`,
      wholeNumber(0),
      0,
    )
    .action(run);
}

async function run(path: string, log: string, options: Options): Promise<void> {
  const { out } = options;
  const format = options.format ?? formatOf(out);
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  const chosen = chooseDie(loaded.project, log, options.die);
  const inputs = [...inputsOf(loaded.project), ...filesOf([chosen]), ...logsOfProject(loaded.project)];
  if (out !== undefined) refuseInputs(out, inputs);

  const die = readDie(loaded, chosen);
  const dieCase = { subject: loaded, die, diagnosis: diagnoseInProject(loaded, die) };
  const { problems } = dieCase.diagnosis.report;
  printProblems(problems);
  if (hasError(problems)) return;

  const selection = selectionOf(dieCase, options);
  const text = await exportDie(dieCase, {
    format,
    selection,
    unfolding: { ...FOLDED, detail: options.detail },
  });
  if (out === undefined) {
    printRaw(text);
    return;
  }
  writeOutput(out, text, inputs);
  tell(`Wrote ${out}`);
}

function formatOf(out: string | undefined): ExportFormat {
  const extension = extname(out?.replace(/\.gz$/, '') ?? '')
    .slice(1)
    .toLowerCase();
  const format = EXPORT_FORMATS.find((known) => known === (extension === 'htm' ? 'html' : extension));
  if (!format)
    throw new WrongCall('Give --out a file ending in .html, .csv, .json, .svg or .lyrdb, or give --format.');
  return format;
}

function selectionOf(dieCase: DieCase, { defect, candidate, pattern }: Options): Selection {
  const { subject, die, diagnosis } = dieCase;
  const { defects } = diagnosis.report;
  if (defect > Math.max(1, defects.length))
    throw new WrongCall(`There is no defect ${defect}: the die has ${plural(defects.length, 'defect')}.`);
  const candidates = defects[defect - 1]?.candidates.length ?? 0;
  if (candidate > Math.max(1, candidates))
    throw new WrongCall(
      `There is no candidate ${candidate}: defect ${defect} has ${plural(candidates, 'candidate')}.`,
    );
  const choice = { defect: defect - 1, candidate: candidate - 1 };
  if (pattern === undefined) return choice;
  // With several tests, a label such as T2:17 says which; a bare number means the log's own.
  const own = die.results.filter(({ log }) => log === absolute(die.log));
  for (const { test } of [...own, ...die.results]) {
    const index = subject.tests[test].program.patterns.findIndex((_, at) => {
      const label = patternLabel(dieCase, { test, pattern: at });
      return label === pattern || label.endsWith(`:${pattern}`);
    });
    if (index >= 0) return { ...choice, test, pattern: index };
  }
  throw new WrongCall(`The die's tests have no pattern ${pattern}. Give its number as in the log.`);
}
