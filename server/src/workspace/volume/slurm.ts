/** Runs a lot's shards as a Slurm job array. A shard has succeeded when its results are there, whatever Slurm says. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { builtFile } from '../io/bundle.ts';
import { UserError, writeOutput } from '../io/files.ts';
import { type Unit, unitsOfShard } from './plan.ts';
import type { ResultStore } from './resultStore.ts';
import { type JobStatus, type SubmittedJob, statusOf, submit, wasCancelledByAccounts } from './slurmQueue.ts';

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

export async function runOnSlurm(job: SlurmJob): Promise<void> {
  const { store, units, shards } = job;
  const folder = join(store.folder, 'slurm');
  const record = join(folder, 'job.json');
  const name = `faultline-${createHash('sha256').update(store.folder).digest('hex').slice(0, 12)}`;
  const shardsWith = (pending: (own: Unit[]) => Unit[]): number[] =>
    Array.from({ length: shards }, (_, index) => index + 1).filter(
      (shard) => pending(unitsOfShard(units, { index: shard - 1, count: shards })).length > 0,
    );
  let throttle = throttleIn(job.sbatchOptions);

  const follow = async (submitted: SubmittedJob): Promise<void> => {
    const ending = await waitFor(submitted, job);
    throttle = ending.throttle ?? throttle;
    if (store.missing(units).length === 0) return;
    if (ending.wasCancelled ?? (await wasCancelledByAccounts(submitted, store.folder)))
      throw new UserError(
        `Slurm job ${submitted.id ?? name} was cancelled, so it is not submitted again. Run this again to go on.`,
      );
  };

  const earlier = readRecord(record) ?? { name };
  const status = await statusOf(earlier, store.folder);
  if (status.isActive) {
    job.onNews(`Waiting for Slurm job ${earlier.id ?? name}, which an earlier call submitted.`);
    await follow(earlier);
  }
  const script = writeScript(job, folder);
  for (let attempt = 0; ; attempt++) {
    const failed = shardsWith((own) => store.unfinished(own));
    if (failed.length === 0) return;
    if (attempt > job.retries) {
      // Dies that failed each time are merged as not diagnosed.
      const lost = shardsWith((own) => store.missing(own));
      if (lost.length === 0) return;
      throw new UserError(
        `Shards ${rangesOf(lost)} of ${shards} did not finish. Their output is in ${folder}. Run this again to go on.`,
      );
    }
    const own = [`--array=${rangesOf(failed)}${throttle ? `%${throttle}` : ''}`, '--output=%A_%a.out'];
    const options = [`--cpus-per-task=${job.jobs}`, ...job.sbatchOptions, ...own];
    const submitted = await submit(name, options, script, folder);
    // So that a second call finds the job that a killed one left running.
    writeOutput(record, `${JSON.stringify(submitted)}\n`);
    const where = submitted.cluster ? ` on ${submitted.cluster}` : '';
    job.onNews(
      `${attempt === 0 ? 'Submitted' : 'Resubmitted'} shards ${rangesOf(failed)} of ${shards} as Slurm job ${submitted.id}${where}.`,
    );
    await follow(submitted);
  }
}

/** The N of the user's `--array=...%N`, whose range ours replaces. */
function throttleIn(options: readonly string[]): string | undefined {
  const written = [`--array=${process.env.SBATCH_ARRAY_INX ?? ''}`, ...options].join(' ');
  return [...written.matchAll(/(?:^| )(?:--array[= ]|-a ?)[\d,:-]*%(\d+)/g)].at(-1)?.[1];
}

function readRecord(path: string): SubmittedJob | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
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

/** Gives all that was seen of the job while it ran, since the queue soon forgets it. */
async function waitFor(submitted: SubmittedJob, job: SlurmJob): Promise<Omit<JobStatus, 'isActive'>> {
  let errors = 0;
  let throttle: string | undefined;
  let wasEverCancelled = false;
  for (let pause = FIRST_POLL_MS; ; pause = Math.min(SLOWEST_POLL_MS, 1.2 * pause)) {
    await sleep(pause);
    job.onProgress(job.store.countFinished(job.units));
    try {
      const status = await statusOf(submitted, job.store.folder);
      throttle = status.throttle ?? throttle;
      wasEverCancelled ||= status.wasCancelled === true;
      if (!status.isActive) return { throttle, wasCancelled: wasEverCancelled || status.wasCancelled };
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
