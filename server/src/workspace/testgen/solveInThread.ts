/** Runs an integer program in a thread of its own, since the solver cannot be interrupted. */
import type { Control } from '../../testgen/control.ts';
import type { BinaryProgram, BinarySolution } from '../../testgen/integerProgram.ts';
import { WorkerPool } from '../workers/workerPool.ts';
import type { solverJobs } from './integerProgram.worker.ts';

const POLL_MS = 50;

/** Undefined also when it is cancelled. */
export async function solveInThread(
  program: BinaryProgram,
  seconds: number,
  { isCancelled }: Control,
): Promise<BinarySolution | undefined> {
  const pool = new WorkerPool<typeof solverJobs>(new URL('./integerProgram.worker.ts', import.meta.url));
  const poll = setInterval(() => isCancelled?.() && pool.stop(), POLL_MS);
  try {
    return await pool.run('solve', { program, seconds });
  } catch (error) {
    if (isCancelled?.()) return undefined;
    throw error;
  } finally {
    clearInterval(poll);
    await pool.stop();
  }
}
