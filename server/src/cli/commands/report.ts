import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { diagnoseDie } from '../../diagnosis/diagnose.ts';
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
import { asLogged } from '../../workspace/dies/cellLogs.ts';
import { exportDie } from '../../workspace/dies/exportReport.ts';
import { companionsOf, readDies } from '../../workspace/dies/readDies.ts';
import { refuseInputs, writeOutput } from '../../workspace/io/files.ts';
import { inputsOf } from '../../workspace/project/project.ts';
import { loadSoundProject } from '../load.ts';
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
    .argument('<log>', 'a fail log')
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
  const [logs] = companionsOf(loaded.project, [log]);
  const inputs = [...inputsOf(loaded.project), ...logs];
  if (out !== undefined) refuseInputs(out, inputs);

  const dies = readDies(loaded, logs);
  const die = dies[(options.die ?? 1) - 1];
  if (!die || (options.die === undefined && dies.length > 1)) {
    throw new WrongCall(
      `${log} holds ${plural(dies.length, 'die')}. Choose one with --die, from 1 to ${dies.length}.`,
    );
  }
  const dieCase = { subject: loaded, die, diagnosis: diagnoseDie(...asLogged(loaded, die)) };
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
    throw new WrongCall('Give --out a file ending in .html, .csv, .json or .svg, or give --format.');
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
  for (const { test } of die.results) {
    const index = subject.tests[test].program.patterns.findIndex((_, at) => {
      const label = patternLabel(dieCase, { test, pattern: at });
      return label === pattern || label.endsWith(`:${pattern}`);
    });
    if (index >= 0) return { ...choice, test, pattern: index };
  }
  throw new WrongCall(`The die's tests have no pattern ${pattern}. Give its number as in the log.`);
}
