/** Checks in a worker, so that the caller's thread stays free and a signal can end the work at any point. */
import { on } from 'node:events';
import type { CallOptions, CheckReport, Progress } from '../protocol/library.ts';
import { startWorker } from '../workspace/io/bundle.ts';

export type CheckMessage = { readonly progress: Progress } | { readonly report: CheckReport };

const HEAP_MEGABYTES = 16_384;

export async function checkInWorker(
  projectFile: string,
  signal: AbortSignal,
  onProgress: CallOptions['onProgress'],
): Promise<CheckReport> {
  const worker = startWorker(new URL('./check.worker.ts', import.meta.url), {
    workerData: projectFile,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
  });
  // An error of the worker's is thrown from here.
  const messages = on(worker, 'message', { signal });
  try {
    for (;;) {
      const [message]: CheckMessage[] = (await messages.next()).value;
      signal.throwIfAborted();
      if ('report' in message) return message.report;
      onProgress?.(message.progress);
    }
  } catch (error) {
    throw signal.aborted ? signal.reason : error;
  } finally {
    await worker.terminate();
    await messages.return?.();
  }
}
