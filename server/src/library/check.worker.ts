import { parentPort, workerData } from 'node:worker_threads';
import { loadProject } from '../workspace/project/loadProject.ts';
import { readProject } from '../workspace/project/project.ts';
import type { CheckMessage } from './check.ts';
import { checkReport } from './checkReport.ts';

const projectFile: string = workerData;
const send = (message: CheckMessage): void => parentPort?.postMessage(message);

// The netlist, each test, and then the search for causes.
const total = (readProject(projectFile).value?.tests.length ?? 0) + 2;
let begun = 0;
const sendProgress = (done: number): void => send({ progress: { stage: 'checking', done, total } });

const loaded = loadProject(projectFile, { onProgress: () => sendProgress(Math.min(begun++, total - 1)) });
sendProgress(total - 1);
const report = checkReport(loaded);
sendProgress(total);
send({ report });
