import { type Command, InvalidArgumentError, Option } from 'commander';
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
import { withTesterNoise } from '../../simulation/testerNoise.ts';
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
  readonly missed: number;
  readonly stray: number;
  readonly out?: string;
}

function probability(text: string): number {
  if (!(Number(text) >= 0 && Number(text) <= 1))
    throw new InvalidArgumentError('Expected a number from 0 to 1.');
  return Number(text);
}

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .argument('<defect...>', 'all on one die; see below')
    .option('--test <test>', 'its name or number; by default the first')
    .option('--seed <number>', 'for random and intermittent defects, and noise', wholeNumber(0), 1)
    .addOption(
      new Option('--format <format>', 'of the log').choices(WRITTEN_FORMATS).default(WRITTEN_FORMATS[0]),
    )
    .option(
      '--limit <bits>',
      'log only the first failing bits, as a tester with a full buffer does',
      wholeNumber(1),
    )
    .option(
      '--missed <fraction>',
      'tester noise: the chance that a failing bit is not logged',
      probability,
      0,
    )
    .option('--stray <bits>', 'tester noise: passing bits that are logged as failing', wholeNumber(0), 0)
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
  const measuresCurrent = loaded.project.tests[test].measures === 'iddq';
  if (measuresCurrent && (options.missed > 0 || options.stray > 0))
    throw new WrongCall('--missed and --stray act on failing bits, and this test measures currents.');
  for (const defect of defects) tell(`Injected ${defectText(loaded, defect)}`);
  const log = measuresCurrent
    ? currentLog(loaded, defects, test)
    : failLog(loaded, defects, test, options, random);
  if (options.out) writeOutput(options.out, log, inputsOf(loaded.project));
  else printRaw(log);
}

function failLog(
  loaded: LoadedProject,
  defects: readonly Defect[],
  test: number,
  { limit, format, missed, stray }: Options,
  random: Random,
): string {
  const caused = predictFailures(loaded, defects, test);
  const all = withTesterNoise(loaded.tests[test], caused, { missed, stray }, random);
  const failures = all.slice(0, limit);
  if (missed > 0 || stray > 0)
    tell(`${plural(caused.length, 'bit')} fail, and ${all.length} with the noise.`);
  else if (all.length > 0) tell(`${plural(all.length, 'bit')} fail.`);
  else tell('These patterns do not detect it, so the log passes.');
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
