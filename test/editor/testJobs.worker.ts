import { serveJobs } from '../../server/src/workspace/workers/serveJobs.ts';

export default serveJobs({
  echo: (value) => value,
  die: () => process.exit(3),
  hang() {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  },
  /** Counts its starts in `shared[0]`, and works until `shared[1]` is set. */
  work(shared, { onProgress, isCancelled }) {
    Atomics.add(shared, 0, 1);
    onProgress('Halfway');
    while (Atomics.wait(shared, 1, 0, 5) === 'timed-out') {
      if (isCancelled()) throw new Error('Stopped.');
    }
    return 'done';
  },
});
