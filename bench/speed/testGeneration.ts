/** Grading and test generation as whole commands, and b18 with the patterns that they make. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import type { Grade } from '../../server/src/testgen/grade.ts';
import { iscasScan } from '../designs.ts';
import { corpusPath, median, scratchFolder, timed, writeProject } from '../support.ts';
import { keptFolder } from './kept.ts';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const WITHOUT_CACHE = { ...process.env, FAULTLINE_CACHE: 'off' };
const B18 = { netlist: corpusPath('itc99/b18_opt.bench.gz') };
const B18_PATTERNS = 'generated.stil';
const GRADING_RUNS = 9;
/** When Ctrl+C comes, as shares of the whole run's time. */
const INTERRUPTIONS = [0.1, 0.5, 0.8];

function runJson(args: readonly string[]): { value: Grade; seconds: number } {
  const { value, seconds } = timed(() =>
    spawnSync(process.execPath, [CLI, ...args, '--json'], { env: WITHOUT_CACHE, encoding: 'utf8' }),
  );
  if (value.status !== 0) throw new Error(value.stderr);
  return { value: JSON.parse(value.stdout), seconds };
}

function generationOfB18(folder: string): string[] {
  return ['generate', writeProject(B18, folder), '--detect-only', '--out', join(folder, B18_PATTERNS)];
}

/** From the signal to the end of the process, which writes its patterns first. */
async function secondsToStop(args: readonly string[], afterSeconds: number): Promise<number> {
  const child = spawn(process.execPath, [CLI, ...args, '--json'], {
    env: WITHOUT_CACHE,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const signalAt = performance.now() + 1000 * afterSeconds;
  setTimeout(() => child.kill('SIGINT'), 1000 * afterSeconds);
  const [output] = await Promise.all([text(child.stdout), once(child, 'close')]);
  if (!JSON.parse(output).cancelled) throw new Error('The run ended before it was interrupted.');
  return (performance.now() - signalAt) / 1000;
}

/** The file of a project of b18, under full scan, with patterns that detect every stuck-at fault that can be. */
export function b18Project(): string {
  const folder = keptFolder('b18', (partial) => {
    runJson(generationOfB18(partial));
    writeProject({ ...B18, tests: [{ patterns: B18_PATTERNS }] }, partial);
  });
  return join(folder, 'faultline.json');
}

/** A row for each measure: what it is, and its seconds. It needs the public designs, and takes about two minutes. */
export async function measureTestGeneration(): Promise<[work: string, seconds: number][]> {
  const grading = ['grade', writeProject(iscasScan('s38417')), '--no-proofs'];
  const gradingSeconds = median(Array.from({ length: GRADING_RUNS }, () => runJson(grading).seconds));
  const generation = generationOfB18(scratchFolder());
  const { value: grade, seconds } = runJson(generation);
  const stops: number[] = [];
  for (const share of INTERRUPTIONS) stops.push(await secondsToStop(generation, share * seconds));
  return [
    ['s38417, `grade --no-proofs`', gradingSeconds],
    [
      `b18, \`generate --detect-only\`: ${grade.patterns} patterns, ${grade.abortedFaults} faults given up`,
      seconds,
    ],
    [`the same, from Ctrl+C to its end: the slowest of ${stops.length}`, Math.max(...stops)],
  ];
}
