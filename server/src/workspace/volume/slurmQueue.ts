/** Submits a job array to Slurm, and asks after it. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { UserError } from '../io/files.ts';

export interface SubmittedJob {
  readonly name: string;
  /** Absent for one that is known only by its name. */
  readonly id?: string;
  /** Absent for the local one. */
  readonly cluster?: string;
}

export interface JobStatus {
  readonly isActive: boolean;
  /** Undefined when the queue has forgotten the job. */
  readonly wasCancelled?: boolean;
  /** How many of its tasks may run at once, which the user may have changed since. */
  readonly throttle?: string;
}

const ENDED =
  /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)/;

async function slurm(program: string, args: readonly string[], cwd: string): Promise<string> {
  // These would hide jobs, or change how they are printed.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SACCT)_/.test(name)),
  );
  try {
    const options = { cwd, env: program === 'sbatch' ? process.env : env };
    return (await promisify(execFile)(program, args, options)).stdout.trim();
  } catch (error) {
    const { code, stderr } = error as { code?: string; stderr?: string };
    if (code === 'ENOENT')
      throw new UserError(
        `There is no ${program} here. Run this on a Slurm login node, or use --shard with another scheduler.`,
      );
    throw new UserError(`${program} failed: ${stderr?.trim() || code}`);
  }
}

export async function submit(
  name: string,
  args: readonly string[],
  script: string,
  cwd: string,
): Promise<SubmittedJob> {
  const answer = await slurm('sbatch', [...args, `--job-name=${name}`, '--parsable', script], cwd);
  // A site's wrapper may print a notice too.
  const [, id, cluster] = [...answer.matchAll(/^(\d+)(?:;(\S+))?\s*$/gm)].at(-1) ?? [];
  if (id === undefined) throw new UserError(`sbatch gave no job id. It said: ${answer}`);
  return { name, id, cluster };
}

/** The name is asked for too, since ids come round again. */
function selectionOf({ name, id, cluster }: SubmittedJob): string[] {
  return [`--name=${name}`, ...(id ? [`--jobs=${id}`] : []), ...(cluster ? [`--clusters=${cluster}`] : [])];
}

export async function statusOf(job: SubmittedJob, cwd: string): Promise<JobStatus> {
  const query = ['--noheader', '--all', '--states=all', '--format=%i %T', ...selectionOf(job)];
  const answer = await slurm('squeue', query, cwd).catch((error: Error) => {
    if (/invalid job id/i.test(error.message)) return '';
    throw error;
  });
  // Another cluster's name stands on a line of its own.
  const rows = answer
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([task]) => /^\d/.test(task));
  const states = rows.map(([, state = '']) => state);
  return {
    isActive: states.some((state) => !ENDED.test(state)),
    wasCancelled: rows.length === 0 ? undefined : states.some((state) => state.startsWith('CANCELLED')),
    throttle: /%(\d+)/.exec(answer)?.[1],
  };
}

/** False too where the site keeps no accounts. */
export async function wasCancelledByAccounts(job: SubmittedJob, cwd: string): Promise<boolean> {
  const query = ['--noheader', '--allocations', '--parsable2', '--format=State', ...selectionOf(job)];
  return /CANCELLED/.test(await slurm('sacct', query, cwd).catch(() => ''));
}
