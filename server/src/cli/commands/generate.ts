import { basename, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { plural } from '../../formats/problems.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import { writeStil } from '../../patterns/writeStil.ts';
import { DEFAULT_SECONDS, generate } from '../../testgen/generate.ts';
import { generateSequence } from '../../testgen/sequential/generateSequence.ts';
import { refuseInputs, writeOutput } from '../../workspace/io/files.ts';
import type { LoadedProject } from '../../workspace/project/loadProject.ts';
import { inputsOf } from '../../workspace/project/project.ts';
import { designOf } from '../../workspace/testgen/designOf.ts';
import { withSolverThread } from '../../workspace/testgen/solverThread.ts';
import { loadSoundProject } from '../load.ts';
import {
  addSearchOptions,
  gradeText,
  interruptibly,
  type SearchFlags,
  searchOptionsOf,
} from '../searching.ts';
import { formatTable, print, shortPath, tell, WrongCall, wholeNumber } from '../terminal.ts';

interface Options extends SearchFlags {
  readonly out: string;
  readonly fresh?: boolean;
  readonly detections: number;
  readonly detectOnly?: boolean;
  readonly timeLimit: number;
  readonly sequential?: boolean;
}

export function define(command: Command): void {
  const sequential = new Option('--sequential', 'use no scan: write one sequence, from an unknown state');
  addSearchOptions(command)
    .requiredOption('-o, --out <file>', 'the STIL file for the new patterns')
    .option('--fresh', "write a complete set, rather than top up the project's patterns")
    .option('--detections <count>', 'how many patterns must detect each fault', wholeNumber(1), 1)
    .option('--detect-only', 'add no patterns that only separate faults')
    .option(
      '--time-limit <seconds>',
      'for each of the two minimisations; 0 chooses greedily',
      wholeNumber(0),
      DEFAULT_SECONDS,
    )
    .addOption(sequential.conflicts(['launch', 'test', 'detections', 'detectOnly']))
    .action(run);
}

async function run(path: string, flags: Options): Promise<void> {
  if (flags.sequential && flags.model !== 'stuck-at')
    throw new WrongCall('--sequential handles stuck-at faults only.');
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  refuseInputs(flags.out, inputsOf(loaded.project));
  await (flags.sequential ? runSequential(loaded, flags) : runScan(loaded, flags));
}

/** Returns the JSON keys that describe the file. */
function save(
  { project }: LoadedProject,
  program: TesterProgram,
  out: string,
): { added: number; file?: string } {
  const added = program.patterns.length;
  if (added === 0) {
    tell('No pattern was added, so no file is written. For a complete set, use --fresh.');
    return { added };
  }
  writeOutput(
    out,
    writeStil(program, `Diagnostic patterns for ${basename(project.netlist[0])}`),
    inputsOf(project),
  );
  tell(
    `Wrote ${plural(added, 'pattern')} to ${shortPath(out)}. To use them, add the file under "tests" in the project file.`,
  );
  return { added, file: resolve(out) };
}

async function runScan(loaded: LoadedProject, flags: Options): Promise<void> {
  const { out, fresh, detections, detectOnly, timeLimit: seconds } = flags;
  const options = { ...searchOptionsOf(loaded, flags), fresh, detections, detectOnly, seconds };
  const { program, detecting, assumesScan, grade } = await interruptibly((control) =>
    withSolverThread(control, (solving) => generate(designOf(loaded), out, { ...options, ...solving })),
  );
  if (assumesScan)
    tell(
      'The project has no scan test, so full scan is assumed: the patterns shift through one chain that the netlist does not have. For a test without scan, use --sequential.',
    );
  const saved = save(loaded, program, out);
  print(flags.json ? JSON.stringify({ ...grade, ...saved, detecting, assumesScan }) : gradeText(grade));
}

async function runSequential(loaded: LoadedProject, { out, json }: Options): Promise<void> {
  const { program, grade } = await interruptibly((control) => generateSequence(loaded.circuit, out, control));
  const saved = save(loaded, program, out);
  const rows = [
    ['Cycles', grade.patterns, ''],
    [
      'Faults',
      grade.faults,
      `${grade.detected} detected, ${grade.redundant} proved undetectable; gave up on ${grade.abortedFaults}`,
    ],
    ['Classes', grade.classes, ''],
    [
      'Pairs left by detection',
      grade.pairs,
      `${grade.distinguishedPairs} distinguished, ${grade.indistinguishablePairs} proved indistinguishable; gave up on ${grade.abortedPairs}`,
    ],
  ];
  print(json ? JSON.stringify({ ...grade, ...saved }) : formatTable(rows));
}
