import { execFile, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { builtFile } from '../../server/src/workspace/io/bundle.ts';
import { faultline, folderWith } from '../support/cli.ts';
import { mergedFiles, smallLot } from './lot.ts';

const script = fileURLToPath(new URL('withSlurm.sh', import.meta.url));
const probe =
  'for tool in munged slurmctld slurmd sbatch ip; do command -v $tool || exit; done; unshare --net true';
const canRunSlurm = process.getuid?.() === 0 && spawnSync('sh', ['-c', probe]).status === 0;

/** Loaded into every Node process of the job. It kills shard 2 the first time, as a failing node would. */
const FAIL_ONCE = `import { existsSync, writeFileSync } from 'node:fs';
const marker = new URL('failed', import.meta.url);
if (process.env.SLURM_ARRAY_TASK_ID === '2' && !existsSync(marker)) {
  writeFileSync(marker, '');
  process.kill(process.pid, 'SIGKILL');
}`;

test('on a real Slurm, a failed shard is resubmitted and the merged result equals the local one', async ({
  skip,
}) => {
  skip(!canRunSlurm, 'needs root, network namespaces, Slurm and munge');
  const project = smallLot(30, 10);
  const cluster = folderWith({ 'failOnce.mjs': FAIL_ONCE });
  const [local, out] = [folderWith(), join(folderWith(), "it's 100% $HOME")];
  const command = [process.execPath, builtFile('cli.js'), 'volume', project, '--out', out];
  const { stdout, stderr } = await promisify(execFile)(
    'unshare',
    ['--net', 'sh', script, cluster, ...command, '--slurm', '--shards', '3', '--sbatch=--time=5'],
    { env: { ...process.env, NODE_OPTIONS: `--import=${pathToFileURL(join(cluster, 'failOnce.mjs'))}` } },
  );
  expect(stderr).toMatch(/Submitted shards 1-3 of 3 as Slurm job \d+\.\nResubmitted shards 2 of 3/);
  expect(readdirSync(join(out, 'slurm')).filter((name) => name.endsWith('.out')).length).toBe(4);
  expect(stdout).toBe(faultline(['volume', project, '--out', local]).stdout);
  expect(mergedFiles(out)).toEqual(mergedFiles(local));
}, 300_000);

test('without Slurm, the error says what to do', () => {
  const result = faultline(['volume', smallLot(1), '--out', folderWith(), '--slurm'], {
    env: { PATH: folderWith() },
  });
  expect(result).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('use --shard with another scheduler'),
  });
});
