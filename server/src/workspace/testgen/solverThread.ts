/** Runs integer programs in a thread of their own, since the solver cannot be interrupted. */
import type { Control } from '../../testgen/control.ts';
import type { CoverControl } from '../../testgen/minimise.ts';
import { WorkerPool } from '../workers/workerPool.ts';
import type { solverJobs } from './integerProgram.worker.ts';

const POLL_MS = 50;
/** The thread starts with the first program, and stays for the next, which finds the solver compiled. */
const RETIRE_AFTER_MS = 60_000;

/** Once cancelled, the solver that `work` is given finds nothing. */
export async function withSolverThread<Result>(
  control: Control,
  work: (control: CoverControl) => Promise<Result>,
): Promise<Result> {
  const source = new URL('./integerProgram.worker.ts', import.meta.url);
  const pool = new WorkerPool<typeof solverJobs>(source, { retireAfterMs: RETIRE_AFTER_MS });
  const poll = setInterval(() => control.isCancelled?.() && pool.stop(), POLL_MS);
  const solve: CoverControl['solve'] = (program, seconds) =>
    pool.run('solve', { program, seconds }).catch((error) => {
      if (control.isCancelled?.()) return undefined;
      throw error;
    });
  try {
    return await work({ ...control, solve });
  } finally {
    clearInterval(poll);
    await pool.stop();
  }
}
