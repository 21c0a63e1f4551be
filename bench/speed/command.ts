/** Runs the built command in a process of its own, from a cold start, and measures it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export interface Run {
  readonly seconds: number;
  /** Of all its threads. */
  readonly cpuSeconds: number;
  /** Resident memory: the most at any time, and the most from its first output on, when loading is over. */
  readonly peakMegabytes: number;
  readonly workingMegabytes: number;
  /** When each line of its output came. */
  readonly lineSeconds: readonly number[];
  readonly wasStopped: boolean;
}

export interface RunOptions {
  /** A folder. By default there is no cache. */
  readonly cache?: string;
  /** Stops it so long after its first line. Only for a command whose main thread is free to notice. */
  readonly limitSeconds?: number;
}

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const REPORT_USAGE = new URL('reportUsage.mjs', import.meta.url).href;

export async function command(
  args: readonly string[],
  { cache = 'off', limitSeconds }: RunOptions = {},
): Promise<Run> {
  const start = performance.now();
  const now = (): number => (performance.now() - start) / 1000;
  const child = spawn(process.execPath, ['--import', REPORT_USAGE, CLI, ...args], {
    env: { ...process.env, FAULTLINE_CACHE: cache },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const [, output, errors, usage] = child.stdio as Readable[];
  const lineSeconds: number[] = [];
  let limit: NodeJS.Timeout | undefined;
  createInterface(output).on('line', () => {
    lineSeconds.push(now());
    if (limitSeconds) limit ??= setTimeout(() => child.kill(), 1000 * limitSeconds);
  });
  const [[status], told, used] = await Promise.all([once(child, 'close'), text(errors), text(usage)]);
  clearTimeout(limit);
  if (status !== 0) throw new Error(`faultline ${args.slice(0, 2).join(' ')} failed:\n${told}`);
  return { seconds: now(), lineSeconds, wasStopped: child.killed, ...JSON.parse(used) };
}
