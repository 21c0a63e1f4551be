/** Checks in a worker, so that the caller's thread stays free and a signal can end the work at any point. */
import type { CallOptions, CheckReport } from '../protocol/library.ts';
import { readProject } from '../workspace/project/project.ts';
import { WorkerPool } from '../workspace/workers/workerPool.ts';
import type { checkJobs } from './check.worker.ts';

export async function checkInWorker(
  projectFile: string,
  signal: AbortSignal,
  onProgress: CallOptions['onProgress'],
): Promise<CheckReport> {
  const total = (readProject(projectFile).value?.tests.length ?? 0) + 2;
  const tell = (done: number): void => onProgress?.({ stage: 'checking', done, total });
  const pool = new WorkerPool<typeof checkJobs>(new URL('./check.worker.ts', import.meta.url));
  try {
    const report = await new Promise<CheckReport>((accept, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      let begun = 0;
      // Thrown from a worker's message, an error of the caller's would end the process.
      const onStage = (): void => {
        try {
          tell(Math.min(begun++, total - 1));
        } catch (error) {
          reject(error);
        }
      };
      pool.run('check', projectFile, { onProgress: onStage }).then(accept, reject);
    });
    tell(total);
    signal.throwIfAborted();
    return report;
  } finally {
    await pool.stop();
  }
}
