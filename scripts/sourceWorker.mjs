/** Runs a pool's worker from its TypeScript, in tests. Node 20 does not pass module hooks on to workers. */
import { workerData } from 'node:worker_threads';
import { register } from 'tsx/esm/api';

register();
export default (await import(workerData)).default;
