/** Runs a lot's shards as a Slurm job array. A shard has succeeded when its results are there, whatever Slurm says. */
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { builtFile } from '../io/bundle.ts';
import { UserError, writeOutput } from '../io/files.ts';
import { type Unit, unitsOfShard } from './plan.ts';
import type { ResultStore } from './resultStore.ts';

export interface SlurmJob {
  readonly projectFile: string;
  readonly logs: readonly string[];
  readonly units: readonly Unit[];
  readonly store: ResultStore;
  readonly shards: number;
  /** Worker threads, and so CPUs, for each shard. */
  readonly jobs: number;
  /** How many times a failed shard is submitted again. */
  readonly retries: number;
  readonly sbatchOptions: readonly string[];
  onNews(text: string): void;
  onProgress(finishedUnits: number): void;
}

const FIRST_POLL_MS = 500;
const SLOWEST_POLL_MS = 30_000;
/** A busy controller drops a request now and then. */
const TOLERATED_QUEUE_ERRORS = 5;

const shellWord = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

async function slurm(program: string, args: readonly string[], cwd: string): Promise<string> {
  try {
    return (await promisify(execFile)(program, args, { cwd })).stdout.trim();
  } catch (error) {
    const { code, stderr } = error as { code?: string; stderr?: string };
    if (code === 'ENOENT')
      throw new UserError(
        `There is no ${program} here. Run this on a Slurm login node, or use --shard with another scheduler.`,
      );
    throw new UserError(`${program} failed: ${stderr?.trim() || code}`);
  }
}

export async function runOnSlurm(job: SlurmJob): Promise<void> {
  const { store, units, shards } = job;
  const folder = join(store.folder, 'slurm');
  // Named after the output folder, so that a second call finds the jobs that a killed one left running.
  const name = `faultline-${createHash('sha256').update(store.folder).digest('hex').slice(0, 12)}`;
  const isQueued = async (): Promise<boolean> =>
    (await slurm('squeue', ['--noheader', '--all', '--format=%i', `--name=${name}`], store.folder)) !== '';
  if (await isQueued()) {
    job.onNews(`Waiting for the Slurm jobs named ${name}, which an earlier call submitted.`);
    await waitWhile(isQueued, job);
  }
  const script = writeScript(job, folder);
  for (let attempt = 0; ; attempt++) {
    const failed = Array.from({ length: shards }, (_, index) => index + 1).filter(
      (shard) => store.unfinished(unitsOfShard(units, { index: shard - 1, count: shards })).length > 0,
    );
    if (failed.length === 0) return;
    if (attempt > job.retries)
      throw new UserError(
        `Shards ${rangesOf(failed)} of ${shards} did not finish. Their output is in ${folder}. Run this again to go on.`,
      );
    const own = [`--job-name=${name}`, `--array=${rangesOf(failed)}`, '--output=%A_%a.out', '--parsable'];
    const id = await slurm(
      'sbatch',
      [`--cpus-per-task=${job.jobs}`, ...job.sbatchOptions, ...own, script],
      folder,
    );
    job.onNews(
      `${attempt === 0 ? 'Submitted' : 'Resubmitted'} shards ${rangesOf(failed)} of ${shards} as Slurm job ${id}.`,
    );
    await waitWhile(isQueued, job);
  }
}

/** The logs are listed in a file, so that all shards plan the same lot even while the tester adds to it. */
function writeScript({ projectFile, logs, store, shards, jobs }: SlurmJob, folder: string): string {
  const [list, script] = [join(folder, 'logs.txt'), join(folder, 'shard.sh')];
  writeOutput(list, `${logs.join('\n')}\n`);
  const command = [process.execPath, builtFile('cli.js'), 'volume', projectFile, '--out', store.folder];
  const words = [...command, '--log-list', list, '--jobs', `${jobs}`].map(shellWord);
  writeOutput(script, `#!/bin/sh\nexec ${words.join(' ')} --shard "$SLURM_ARRAY_TASK_ID/${shards}"\n`);
  return script;
}

async function waitWhile(isQueued: () => Promise<boolean>, job: SlurmJob): Promise<void> {
  let errors = 0;
  for (let pause = FIRST_POLL_MS; ; pause = Math.min(SLOWEST_POLL_MS, 1.2 * pause)) {
    await sleep(pause);
    job.onProgress(job.store.countFinished(job.units));
    try {
      if (!(await isQueued())) return;
      errors = 0;
    } catch (error) {
      if (++errors > TOLERATED_QUEUE_ERRORS) throw error;
    }
  }
}

/** Ascending numbers as `1-3,7`. */
function rangesOf(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, at) => numbers[at - 1] !== number - 1);
  const lasts = numbers.filter((number, at) => numbers[at + 1] !== number + 1);
  return firsts.map((first, at) => (first === lasts[at] ? `${first}` : `${first}-${lasts[at]}`)).join(',');
}
