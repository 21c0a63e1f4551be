import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { plural } from '../../formats/problems.ts';
import { forEachLine } from '../../formats/source.ts';
import { logsToDiagnose } from '../../library/logs.ts';
import type { Problem } from '../../protocol/problem.ts';
import { countsText } from '../../views/drawing/wording.ts';
import { countDies } from '../../volume/dieCounts.ts';
import type { IndexedDie } from '../../workspace/dies/dieIndex.ts';
import { readSource, UserError } from '../../workspace/io/files.ts';
import { absolute } from '../../workspace/io/paths.ts';
import { readLabFile } from '../../workspace/lab/labFile.ts';
import type { LoadedProject } from '../../workspace/project/loadProject.ts';
import { type Project, readProject } from '../../workspace/project/project.ts';
import { diagnoseUnits } from '../../workspace/volume/diagnoseUnits.ts';
import { mergeResults } from '../../workspace/volume/merge.ts';
import { planUnits, type Shard, type Unit, unitsOfShard } from '../../workspace/volume/plan.ts';
import { ResultStore } from '../../workspace/volume/resultStore.ts';
import { adoptResultsByLog } from '../../workspace/volume/resultsByLog.ts';
import { indexLot } from '../../workspace/volume/savedScans.ts';
import { runOnSlurm } from '../../workspace/volume/slurm.ts';
import { loadSoundProject } from '../load.ts';
import { namedLogs } from '../logs.ts';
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
  readonly shard?: Shard;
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
    .argument('[log...]', "fail logs, STDF files, or folders or globs of them; by default the project's own")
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

function parseShard(text: string): Shard {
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
  const logs = logsOf(project, given, options.logList);
  const store = new ResultStore(resolve(options.out), project);
  const units = planUnits(project, indexLot(project, logs, store.folder, options.shard !== undefined));
  const lot = { project, logs, units, store };

  if (options.shard) return runShard(lot, unitsOfShard(units, options.shard), options);
  // Loaded before any job is queued, so that a wrong project is reported once, here.
  const loaded = loadSoundProject(path);
  if (!loaded) return;
  if (store.isFiledByLog) adoptResultsByLog(loaded, store, units);
  if (options.slurm) await diagnoseOnSlurm(lot, options);
  else if (options.merge && !store.isFiledByLog) requireFinished(lot);
  else {
    const left = options.merge ? diesIn(store.missing(units)).length : 0;
    if (left > 0)
      tell(`Diagnosing ${plural(left, 'die')} again: Faultline 0.1.0 left no result that still holds.`);
    if (!options.merge || left > 0) await diagnoseHere(lot, units, options);
  }
  merge(loaded, lot, options);
}

function logsOf(project: Project, given: readonly string[], logList: string | undefined): string[] {
  const named = namedLogs(given);
  const absent = named.find((log) => !existsSync(log));
  if (absent) throw new UserError(`There is no log ${absent}.`);
  if (logList !== undefined) {
    const { value: source, problems } = readSource(logList);
    if (!source) throw new UserError(`${logList}: ${problems[0].message}`);
    forEachLine(source, (line) => line !== '' && named.push(line));
  }
  const logs = logsToDiagnose(project, given.length > 0 || logList !== undefined ? named : undefined);
  return [...new Set(logs.map((log) => absolute(log)))];
}

const diesIn = (units: readonly Unit[]): IndexedDie[] => units.flatMap(({ dies }) => dies);

async function runShard(lot: Lot, units: readonly Unit[], options: Options): Promise<void> {
  await diagnoseHere(lot, units, options);
  // The project did not load.
  if (process.exitCode) return;
  const verdicts = units.flatMap((unit) => lot.store.read(unit)?.reports.map(({ verdict }) => verdict) ?? []);
  tell(countsText(countDies(diesIn(units).length, verdicts)));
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
  { jobs }: Options,
): Promise<void> {
  const todo = store.unfinished(units);
  let finished = units.length - todo.length;
  if (finished > 0)
    tell(`Resuming: ${finished} of ${plural(units.length, 'piece')} of work are already done.`);
  if (todo.length === 0) return;
  const progress = longProgress('Diagnosing', units.length);
  progress.update(finished);
  const onLoaded = (problems: readonly Problem[]): void =>
    progress.aside(() => printProblems(problems.filter(({ severity }) => severity === 'error')));
  try {
    for await (const [unit, result] of diagnoseUnits(todo, { projectFile: project.file, jobs, onLoaded })) {
      store.write(unit, result);
      progress.update(++finished);
    }
  } finally {
    progress.stop();
  }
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
  const missing = store.missing(units);
  if (missing.length === 0) return;
  throw new UserError(
    `${missing.length} of ${plural(units.length, 'piece')} of work have no result, such as ${shortPath(missing[0].dies[0].sources[0].name)}. Run the shards that failed, or leave out --merge to finish them here.`,
  );
}

function merge(loaded: LoadedProject, { store, units }: Lot, { json }: Options): void {
  let [bad, warned] = [0, 0];
  const lab = readLabFile(loaded.project.file);
  printProblems(lab.problems);
  const lot = mergeResults(loaded, store, units, lab.value.results, ({ problems }) => {
    const errors = problems.filter(({ severity }) => severity === 'error');
    if (errors.length > 0 && ++bad <= SHOWN_BAD_LOGS) printProblems(errors.slice(0, 1));
    const warnings = errors.length > 0 ? [] : problems.filter(({ severity }) => severity === 'warning');
    if (warnings.length > 0 && ++warned <= SHOWN_BAD_LOGS) printProblems(warnings);
  });
  print(json ? JSON.stringify({ ...store.stamp, ...lot }) : lotText(lot));
  const inFolder = (name: string): string => shortPath(join(store.folder, name));
  if (lot.counts) tell(countsText(lot.counts));
  if (warned > SHOWN_BAD_LOGS)
    tell(`${plural(warned, 'die')} have warnings, which are in ${inFolder('dies.jsonl')}.`);
  if (bad > 0)
    tell(`${plural(bad, 'die')} could not be diagnosed; the causes are in ${inFolder('dies.jsonl')}.`);
  tell(`The wafer map and Pareto are in ${inFolder('lot.html')}.`);
}
