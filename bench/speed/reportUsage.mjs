/** Loaded into a command by command.ts. At the exit, it writes to descriptor 3 what the process has used. */
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const SAMPLE_MS = 100;

if (isMainThread) {
  let workingBytes = 0;
  const sample = () => {
    if (process.stdout.bytesWritten > 0) workingBytes = Math.max(workingBytes, process.memoryUsage.rss());
  };
  setInterval(sample, SAMPLE_MS).unref();
  process.on('SIGTERM', () => process.exit(0));
  process.on('exit', () => {
    sample();
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const usage = {
      cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
      peakMegabytes: Math.round((1024 * maxRSS) / 1e6),
      workingMegabytes: Math.round(workingBytes / 1e6),
    };
    writeSync(3, JSON.stringify(usage));
  });
}
