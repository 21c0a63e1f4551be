import { afterAll, expect, test } from 'vitest';
import { JobCancelled, JobQueue } from '../../server/src/workspace/session/jobQueue.ts';
import { eventually } from '../support/editorClient.ts';

const queue = new JobQueue(new URL('./testJobs.worker.ts', import.meta.url));
afterAll(() => queue.reset());

const sharedWords = () => new Int32Array(new SharedArrayBuffer(8));

test('a worker that dies fails its own job, and a new one does the next', async () => {
  const [dying, next] = [queue.run('die', null), queue.run('echo', 7)];
  await expect(dying).rejects.toThrow(/stopped .*code: 3/);
  expect(await next).toBe(7);
});

test('a job reports its progress, and can be cancelled', async () => {
  const job = queue.run('work', sharedWords(), { label: 'Working' });
  await eventually(() => queue.activity === 'Working: halfway');
  queue.cancel();
  await expect(job).rejects.toBeInstanceOf(JobCancelled);
  expect(queue.activity).toBeUndefined();
});

test('a job that ignores its cancellation is stopped', async () => {
  const job = queue.run('hang', null);
  queue.cancel();
  await expect(job).rejects.toBeInstanceOf(JobCancelled);
  expect(await queue.run('echo', 1)).toBe(1);
});

test('a background job gives way, and is then done after all', async () => {
  const shared = sharedWords();
  const background = queue.run('work', shared, { isBackground: true });
  await eventually(() => shared[0] === 1);
  expect(await queue.run('echo', 'first')).toBe('first');
  Atomics.store(shared, 1, 1);
  expect(await background).toBe('done');
  expect(shared[0]).toBe(2);
});

test('further workers take shareable jobs, up to the limit, and all can be cancelled', async () => {
  const pool = new JobQueue(new URL('./testJobs.worker.ts', import.meta.url), undefined, () => 2);
  const shared = sharedWords();
  const jobs = [1, 2, 3].map(() =>
    pool.run('work', shared, { label: 'Working', isBackground: true, isShareable: true }),
  );
  await eventually(() => shared[0] === 2);
  expect(pool.activity).toBe('Working, 1 more to go');
  pool.cancel();
  for (const { reason } of await Promise.allSettled(jobs)) expect(reason).toBeInstanceOf(JobCancelled);
  pool.reset();
});
