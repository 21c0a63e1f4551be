/** Against stand-ins for Slurm's commands, for what one real node cannot show. */
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { faultline, folderWith } from '../support/cli.ts';
import { smallLot } from './lot.ts';

/** The job does its work when it is first asked after, and the first job ends as the file `ending` says. */
const COMMANDS = {
  sbatch: `echo "$*" >> submitted; for last; do :; done; echo "$last" > pending
echo "Welcome to the cluster"; echo "$((70 + $(wc -l < submitted)));far"`,
  squeue: `[ -z "$SQUEUE_PARTITION" ] || exit 0
case "$*" in *--jobs=7?*--clusters=far*) echo "CLUSTER: far" ;; *) exit 0 ;; esac
if [ "$(wc -l < submitted)" = 1 ] && [ -f ending ]; then rm -f pending; cat ending; exit; fi
if [ -f pending ]; then SLURM_ARRAY_TASK_ID=1 sh "$(cat pending)" 2>/dev/null; rm pending; echo "71_1 RUNNING"; exit; fi
echo "slurm_load_jobs error: Invalid job id specified" >&2; exit 1`,
  sacct: 'cat accounts',
};

function onCluster(files, ...args) {
  const cluster = folderWith(files);
  for (const [name, body] of Object.entries(COMMANDS)) {
    writeFileSync(join(cluster, name), `#!/bin/sh\ncd "$(dirname "$0")"\n${body}\n`);
    chmodSync(join(cluster, name), 0o755);
  }
  const env = { ...process.env, PATH: cluster + delimiter + process.env.PATH, SQUEUE_PARTITION: 'other' };
  const result = faultline(['volume', smallLot(1), '--out', folderWith(), '--slurm', ...args], { env });
  return { ...result, submitted: readFileSync(join(cluster, 'submitted'), 'utf8').trim().split('\n') };
}

describe.skipIf(process.platform === 'win32')('a Slurm job', () => {
  test('is followed by its id, on another cluster and with SQUEUE_PARTITION set', () => {
    const { status, stderr, submitted } = onCluster({});
    expect([status, submitted.length, stderr]).toEqual([0, 1, expect.stringContaining('job 71 on far')]);
  });

  test("that fails is submitted again, with the user's throttle", () => {
    const { status, submitted } = onCluster({ ending: '71_1 NODE_FAIL' }, '--sbatch=--array=1-99%4');
    expect([status, ...submitted]).toEqual([0, ...Array(2).fill(expect.stringContaining('--array=1%4 '))]);
  });

  test.each([
    ['the queue', { ending: '71_[1] CANCELLED' }],
    ['the accounts', { ending: '', accounts: 'CANCELLED by 1000' }],
  ])('that %s show as cancelled is not', (_, files) => {
    const { status, stderr, submitted } = onCluster(files);
    expect([status, submitted.length, stderr]).toEqual([1, 1, expect.stringContaining('71 was cancelled')]);
  });
});
