import { basename, join } from 'node:path';
import { type Command, Option } from 'commander';
import { hasError, plural } from '../../formats/problems.ts';
import type { Die } from '../../patterns/die.ts';
import {
  WRITTEN_FORMATS,
  type WrittenFormat,
  writeCurrentLog,
  writeLogs,
} from '../../patterns/logs/writeLog.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import { stemOf } from '../../workspace/dies/logAddress.ts';
import { readDies } from '../../workspace/dies/readDies.ts';
import { refuseInputs, UserError, writeOutput } from '../../workspace/io/files.ts';
import type { LoadedProject } from '../../workspace/project/loadProject.ts';
import { inputsOf } from '../../workspace/project/project.ts';
import { loadSoundProject } from '../load.ts';
import { namedLogs } from '../logs.ts';
import { printProblems, printRaw, tell, WrongCall } from '../terminal.ts';

interface Options {
  readonly format: WrittenFormat;
  readonly out?: string;
}

export function define(command: Command): void {
  command
    .argument('<project>', 'faultline.json, or its folder')
    .argument('<log>', 'a fail log in any form that Faultline reads, or a folder or glob of them')
    .addOption(new Option('--format <name>', 'the form to write').choices(WRITTEN_FORMATS).default('tessent'))
    .option('-o, --out <path>', 'the file to write; a folder when the form needs several files')
    .action(run);
}

function run(path: string, log: string, { format, out }: Options): void {
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  const logs = namedLogs([log]);
  const dies = readDies(loaded, logs);
  const problems = dies.flatMap((die) => die.problems);
  printProblems(problems);
  if (hasError(problems)) return;

  const texts = convert(loaded, dies, format);
  const inputs = [...logs, ...inputsOf(loaded.project)];
  if (texts.length === 1) {
    if (out) writeOutput(out, texts[0], inputs);
    else printRaw(texts[0]);
    return;
  }
  if (!out)
    throw new WrongCall(`In ${format} form this log needs ${texts.length} files. Name a folder with --out.`);
  const stem = logs.length === 1 ? stemOf(basename(logs[0])) : 'die';
  const files = texts.map((_, index) => join(out, `${stem}-${index + 1}.log`));
  for (const file of files) refuseInputs(file, inputs);
  for (const [index, file] of files.entries()) writeOutput(file, texts[index], inputs);
  tell(`Wrote ${plural(files.length, 'file')} in ${out}.`);
}

function convert({ tests }: LoadedProject, dies: readonly Die[], format: WrittenFormat): string[] {
  const withProgram = <T extends { test: number }>(result: T): T & { program: TesterProgram } => ({
    ...result,
    program: tests[result.test].program,
  });
  if (dies.some(({ currents }) => currents.length > 0)) {
    if (format !== 'csv')
      throw new WrongCall('Supply currents can be written only as CSV. Use --format csv.');
    return [
      writeCurrentLog(dies.map(({ identity, currents }) => ({ identity, runs: currents.map(withProgram) }))),
    ];
  }
  const tested = dies.filter(({ results }) => results.length > 0);
  if (tested.length === 0) throw new UserError("This log holds no run of the project's tests.");
  const isTruncated = tested.some(({ results }) => results.some(({ unrecorded }) => unrecorded.length > 0));
  if (isTruncated && ['cpp', 'csv', 'course'].includes(format))
    tell(
      `This log is truncated, and ${format} has no standard mark for that. Other tools may read the rest as passing.`,
    );
  return writeLogs(
    tested.map(({ identity, results }) => ({ identity, runs: results.map(withProgram) })),
    format,
  );
}
