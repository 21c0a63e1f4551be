import { join, resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { plural } from '../../formats/problems.ts';
import { forEachLine } from '../../formats/source.ts';
import { diagnoseBatch, type Part } from '../../workspace/dies/pool.ts';
import { readSource, UserError } from '../../workspace/io/files.ts';
import { expand } from '../../workspace/io/paths.ts';
import type { LoadedProject } from '../../workspace/project/loadProject.ts';
import { type Project, readProject } from '../../workspace/project/project.ts';
import { mergeResults } from '../../workspace/volume/merge.ts';
import { digestOfInputs, planUnits, type Unit, unitsOfShard } from '../../workspace/volume/plan.ts';
import { ResultStore } from '../../workspace/volume/resultStore.ts';
import { runOnSlurm } from '../../workspace/volume/slurm.ts';
import { loadSoundProject } from '../load.ts';
import { lotText } from '../lotText.ts';
import {
  type Progress,
  print,
  printProblems,
  shortPath,
  startProgress,
  tell,
  WrongCall,
  wholeNumber,
} from '../terminal.ts';

interface Options {
  readonly out: string;
  readonly logList?: string;
  readonly jobs?: number;
  readonly json?: boolean;
  readonly shard?: Part;
  readonly merge?: boolean;
  readonly slurm?: boolean;
  readonly shards: number;
  readonly retries: number;
  readonly sbatch?: readonly string[];
}

interface Lot {
  readonly project: Project;
  readonly logs: readonly string[];
  readonly units: readonly Unit[];
  readonly store: ResultStore;
}

const SHOWN_BAD_LOGS = 10;
const PROGRESS_LINE_MS = 30_000;

export function define(command: Command): void {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  command
    .argument('<project>', 'faultline.json, or its folder')
    .argument('[log...]', "fail logs, STDF files, or folders of them; by default the project's own")
    .requiredOption('-o, --out <folder>', 'where results go; name it again to resume, or to add new logs')
    .option('--log-list <file>', 'a file that names more logs, one per line')
    .option(
      '-j, --jobs <count>',
      'worker threads; by default one per core, or one per Slurm shard',
      wholeNumber(1),
    )
    .option('--json', 'print the lot as one JSON object')
    .addOption(
      new Option('--shard <I/N>', 'diagnose only the I-th of N shares, from 1')
        .argParser(parseShard)
        .conflicts('json'),
    )
    .addOption(new Option('--merge', 'only merge the results of finished shards').conflicts('shard'))
    .addOption(new Option('--slurm', 'run as a Slurm job array, then merge').conflicts(['shard', 'merge']))
    .option('--shards <count>', 'with --slurm: the size of the array', wholeNumber(1), 16)
    .option('--retries <count>', 'with --slurm: how often to resubmit a failed shard', wholeNumber(0), 2)
    .option('--sbatch <option>', 'with --slurm: passed to sbatch, as --sbatch=--time=60; may repeat', collect)
    .action(run);
}

function parseShard(text: string): Part {
  const [number, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (number < 1 || number > count)
    throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 3/8.');
  return { index: number - 1, count };
}

async function run(
  path: string,
  given: readonly string[],
  options: Options,
  command: Command,
): Promise<void> {
  const stray = ['shards', 'retries', 'sbatch'].find((name) => command.getOptionValueSource(name) === 'cli');
  if (stray && !options.slurm) throw new WrongCall(`--${stray} needs --slurm.`);
  const { value: project, problems } = readProject(path);
  if (!project) return printProblems(problems);
  if (project.tests.length === 0)
    throw new UserError('The project has no tests. Add a pattern file under "tests".');
  const logs = logsOf(project, given, options.logList);
  const lot = {
    project,
    logs,
    units: planUnits(project, logs),
    store: new ResultStore(resolve(options.out), digestOfInputs(project)),
  };

  if (options.shard) {
    await diagnoseHere(lot, unitsOfShard(lot.units, options.shard), options.jobs);
    return;
  }
  // Loaded before any job is queued, so that a wrong project is reported once, here.
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  if (options.slurm) await diagnoseOnSlurm(lot, options);
  else if (options.merge) requireFinished(lot);
  else await diagnoseHere(lot, lot.units, options.jobs);
  merge(loaded, lot, options);
}

function logsOf(project: Project, given: readonly string[], logList: string | undefined): string[] {
  const named = given.flatMap((log) => {
    const found = expand(process.cwd(), log);
    if (found.length === 0) throw new UserError(`There is no log ${log}.`);
    return found;
  });
  if (logList !== undefined) {
    const { value: source, problems } = readSource(logList);
    if (!source) throw new UserError(`${logList}: ${problems[0].message}`);
    forEachLine(source, (line) => line !== '' && named.push(resolve(line)));
  }
  const logs = given.length > 0 || logList !== undefined ? named : project.tests.flatMap((test) => test.logs);
  if (logs.length === 0)
    throw new UserError(
      'There are no logs to diagnose. Name them here, or under "logs" in the project file.',
    );
  return [...new Set(logs)];
}

/** A batch job has no terminal for a bar, so its output gets a line now and then. */
function longProgress(label: string, total: number): Progress {
  const bar = startProgress(label, total);
  let toldAt = Date.now();
  const update = (done: number): void => {
    if (Date.now() - toldAt < PROGRESS_LINE_MS) return;
    toldAt = Date.now();
    tell(`${label}: ${done} of ${total}.`);
  };
  return process.stderr.isTTY ? bar : { ...bar, update };
}

async function diagnoseHere(
  { project, store }: Lot,
  units: readonly Unit[],
  jobs: number | undefined,
): Promise<void> {
  const todo = store.unfinished(units);
  let finished = units.length - todo.length;
  if (finished > 0)
    tell(`Resuming: ${finished} of ${plural(units.length, 'piece')} of work are already done.`);
  if (todo.length === 0) return;
  const progress = longProgress('Diagnosing', units.length);
  progress.update(finished);
  await diagnoseBatch({
    projectFile: project.file,
    logs: todo.map(({ logs }) => logs),
    parts: todo.map(({ part }) => part),
    anyOrder: true,
    jobs,
    onLoaded: (problems) =>
      progress.aside(() => printProblems(problems.filter(({ severity }) => severity === 'error'))),
    onReports: (reports, index, firstDie) => {
      store.write(todo[index], { firstDie, reports });
      progress.update(++finished);
    },
  }).finally(progress.stop);
}

async function diagnoseOnSlurm(
  { project, ...lot }: Lot,
  { shards, jobs = 1, retries, sbatch = [] }: Options,
): Promise<void> {
  const progress = longProgress('Diagnosing on Slurm', lot.units.length);
  await runOnSlurm({
    ...lot,
    projectFile: project.file,
    shards: Math.min(shards, lot.units.length),
    jobs,
    retries,
    sbatchOptions: sbatch,
    onNews: (text) => progress.aside(() => tell(text)),
    onProgress: progress.update,
  }).finally(progress.stop);
}

function requireFinished({ store, units }: Lot): void {
  const missing = store.unfinished(units);
  if (missing.length === 0) return;
  throw new UserError(
    `${missing.length} of ${plural(units.length, 'piece')} of work have no result, such as ${shortPath(missing[0].logs[0])}. Run the shards that failed, or leave out --merge to finish them here.`,
  );
}

function merge(loaded: LoadedProject, { store, units }: Lot, { json }: Options): void {
  let bad = 0;
  const lot = mergeResults(loaded, store, units, ({ problems }) => {
    const errors = problems.filter(({ severity }) => severity === 'error');
    if (errors.length > 0 && ++bad <= SHOWN_BAD_LOGS) printProblems(errors.slice(0, 1));
  });
  print(json ? JSON.stringify({ ...store.stamp, ...lot }) : lotText(lot));
  const inFolder = (name: string): string => shortPath(join(store.folder, name));
  if (bad > 0)
    tell(`${plural(bad, 'die')} could not be diagnosed; the causes are in ${inFolder('dies.jsonl')}.`);
  tell(`The wafer map and Pareto are in ${inFolder('lot.html')}.`);
}
