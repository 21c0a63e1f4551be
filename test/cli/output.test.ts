import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reportText } from '../../server/src/cli/reportText.ts';
import { reportCsv } from '../../server/src/views/export/csv.ts';
import { builtFile } from '../../server/src/workspace/io/bundle.ts';
import { writeOutput } from '../../server/src/workspace/io/files.ts';
import { folderWith } from '../support/cli.ts';
import { exampleFolder } from '../support/subjects.ts';

test.skipIf(!existsSync('/dev/full')).each([
  ['a full device', 'exec "$@" > /dev/full'],
  ['a file that takes only part of it', 'trap "" XFSZ; ulimit -f 1; exec "$@" > out.csv'],
])('standard output on %s is an error', (_, script) => {
  const project = exampleFolder('compressed');
  const command = [builtFile('cli.js'), 'convert', project, join(project, 'logs/stuck-at.log')];
  expect(
    spawnSync('sh', ['-c', script, 'sh', process.execPath, ...command], {
      cwd: folderWith(),
      encoding: 'utf8',
    }),
  ).toMatchObject({ status: 1, stderr: expect.stringContaining('Cannot write to standard output') });
});

test.skipIf(process.platform === 'win32')('a replaced file keeps its permissions, and a link to it', () => {
  const folder = folderWith({ secret: 'old' });
  const [file, link] = [join(folder, 'secret'), join(folder, 'link')];
  chmodSync(file, 0o660);
  symlinkSync(file, link);
  writeOutput(link, 'new');
  expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['new', 0o660]);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
});

test('a candidate with no site has its row in the text and in CSV', () => {
  const fit = { explained: 12, unexplained: 0, mispredicted: 0, match: 'stand-in', reason: 'It leaks.' };
  const candidates = [
    { ...fit, kind: 'unknown', probability: 0.99, sites: [] },
    { ...fit, kind: 'stuck-at', probability: 0.01, sites: [{ net: 'n1' }] },
  ];
  const counts = { failingBits: 12, failingPatterns: 12, unexplainedBits: 0 };
  const report = { log: 'a.csv', verdict: 'explained', ...counts, defects: [{ candidates }], problems: [] };
  expect(reportText(report)).toMatch(/1 +not located +99% +unknown .*\n +2 +n1 +1% +stuck-at/);
  expect(reportCsv(report)).toMatch(/,1,1,unknown,0.99,.*\n.*,1,2,stuck-at/);
});
