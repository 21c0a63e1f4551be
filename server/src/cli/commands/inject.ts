import { type Command, Option } from 'commander';
import { DefectTextError } from '../../defects/common/arguments.ts';
import { predictFailures } from '../../defects/replay.ts';
import { predictCurrents } from '../../defects/supplyCurrent.ts';
import { DEFECT_FORMS, defectText, parseDefect } from '../../defects/text.ts';
import { plural } from '../../formats/problems.ts';
import { Random } from '../../formats/random.ts';
import {
  WRITTEN_FORMATS,
  type WrittenFormat,
  writeCurrentLog,
  writeLog,
} from '../../patterns/logs/writeLog.ts';
import type { Defect } from '../../simulation/defect.ts';
import { UserError, writeOutput } from '../../workspace/io/files.ts';
import type { LoadedProject } from '../../workspace/project/loadProject.ts';
import { inputsOf } from '../../workspace/project/project.ts';
import { chooseTest, loadSoundProject } from '../load.ts';
import { printRaw, tell, WrongCall, wholeNumber } from '../terminal.ts';

interface Options {
  readonly test?: string;
  readonly seed: number;
  readonly format: WrittenFormat;
  readonly limit?: number;
  readonly out?: string;
}

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .argument('<defect...>', 'all on one die; see below')
    .option('--test <test>', 'its name or number; by default the first')
    .option('--seed <number>', 'for random and intermittent defects', wholeNumber(0), 1)
    .addOption(
      new Option('--format <format>', 'of the log').choices(WRITTEN_FORMATS).default(WRITTEN_FORMATS[0]),
    )
    .option(
      '--limit <bits>',
      'log only the first failing bits, as a tester with a full buffer does',
      wholeNumber(1),
    )
    .option('-o, --out <file>', 'write here, not to stdout')
    .addHelpText('after', `\nDefects:\n${DEFECT_FORMS.replace(/^(?=.)/gm, '  ')}`)
    .action(run);
}

function run(path: string, texts: readonly string[], options: Options): void {
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  const test = chooseTest(loaded, options.test);
  const random = new Random(options.seed);
  const defects = texts.map((text) => {
    try {
      return parseDefect(loaded, test, text, random);
    } catch (error) {
      throw error instanceof DefectTextError
        ? new WrongCall(`${text}: ${error.message} See "faultline inject --help".`)
        : error;
    }
  });
  if (!loaded.project.sdf && defects.some(({ kind }) => kind === 'small-delay' || kind === 'hold')) {
    throw new UserError('A defect with a size needs delays. Add "sdf" to the project file.');
  }
  for (const defect of defects) tell(`Injected ${defectText(loaded, defect)}`);
  const log =
    loaded.project.tests[test].measures === 'iddq'
      ? currentLog(loaded, defects, test)
      : failLog(loaded, defects, test, options);
  if (options.out) writeOutput(options.out, log, inputsOf(loaded.project));
  else printRaw(log);
}

function failLog(
  loaded: LoadedProject,
  defects: readonly Defect[],
  test: number,
  { limit, format }: Options,
): string {
  const all = predictFailures(loaded, defects, test);
  const failures = all.slice(0, limit);
  tell(
    all.length === 0
      ? 'These patterns do not detect it, so the log passes.'
      : `${plural(all.length, 'bit')} fail.`,
  );
  return writeLog(
    loaded.tests[test].program,
    { failures, isTruncated: failures.length < all.length },
    format,
  );
}

function currentLog(loaded: LoadedProject, defects: readonly Defect[], test: number): string {
  const { program } = loaded.tests[test];
  const high = new Set(predictCurrents(loaded, defects, test));
  const passing = [...program.patterns.keys()].filter((pattern) => !high.has(pattern));
  return writeCurrentLog([{ runs: [{ program, failing: [...high], passing }] }]);
}
