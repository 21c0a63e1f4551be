import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  appendFileSync,
  cpSync,
  existsSync,
  readFileSync,
  renameSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { indexDies, logsOfProject } from '../../server/src/workspace/dies/dieIndex.ts';
import { builtFile } from '../../server/src/workspace/io/bundle.ts';
import { readProject } from '../../server/src/workspace/project/project.ts';
import { diagnoseUnits } from '../../server/src/workspace/volume/diagnoseUnits.ts';
import { planUnits } from '../../server/src/workspace/volume/plan.ts';
import { ResultStore } from '../../server/src/workspace/volume/resultStore.ts';
import { indexLot } from '../../server/src/workspace/volume/savedScans.ts';
import { faultline, folderWith } from '../support/cli.ts';
import { asStdf, mergedFiles, resultFiles, smallLot } from './lot.ts';

const DIES = 200;
const project = smallLot(DIES, 160);
const reference = folderWith();
const volume = (out, ...args) => faultline(['volume', project, '--out', out, '--jobs', '1', ...args]);
const inodes = (files) => files.map((file) => statSync(file).ino);

let first: ReturnType<typeof faultline>;
beforeAll(() => {
  first = faultline(['volume', project, '--out', reference, '--jobs', '2']);
});

test('a planted net is found, with its equivalent, its dies and their coordinates for the lab', () => {
  expect(first.status).toBe(0);
  expect(first.stdout).toMatch(/^200 dies: 200 explained/);
  expect(first.stdout).toMatch(/Systematic: net .*\nIts dies also point to /);
  const [, json, lab] = mergedFiles(reference);
  const { dies, causes } = JSON.parse(json);
  expect(dies[21]).toMatchObject({ log: join(project, 'logs/21.log'), die: 0, wafer: '1', x: 1, y: 1 });
  // No test can tell a buffer's input from its output, and the report must not pretend to.
  expect([causes[0].name, ...causes[0].tiedWith].sort()).toEqual(['e', 'far', 'o5']);
  expect(lab).toContain(',far,M1,1,33,5,33');
  expect(readFileSync(join(reference, 'lot.html'), 'utf8')).toContain('"far"');
});

test('after a kill, nothing is lost or done twice', async () => {
  const out = folderWith();
  const child = spawn(process.execPath, [builtFile('cli.js'), 'volume', project, '--out', out, '-j', '1'], {
    stdio: 'ignore',
  });
  const exited = once(child, 'exit');
  while (!existsSync(join(out, 'results')) || resultFiles(out).length === 0) await sleep(1);
  child.kill('SIGKILL');
  await exited;
  const done = resultFiles(out);
  const before = inodes(done);
  expect(volume(out).stderr).toContain(`Resuming: ${done.length} of ${DIES}`);
  expect(inodes(done)).toEqual(before);
  expect(mergedFiles(out)).toEqual(mergedFiles(reference));
});

test('shards share the work, and merge only once all are done', () => {
  const out = folderWith();
  expect(volume(out, '--shard', '2/2').status).toBe(0);
  expect(resultFiles(out).length).toBe(DIES / 2);
  expect(volume(out, '--merge')).toMatchObject({ status: 1, stderr: expect.stringContaining('100 of 200') });
  volume(out, '--shard', '1/2');
  expect(volume(out, '--merge').stdout).toBe(first.stdout);
  expect(mergedFiles(out)).toEqual(mergedFiles(reference));
});

test('one STDF file is shared out by die, and gives the diagnoses of the separate logs', () => {
  const out = folderWith();
  const lot = join(folderWith(), 'lot.stdf');
  writeFileSync(lot, asStdf(project));
  expect(volume(out, lot).status).toBe(0);
  expect(resultFiles(out).length).toBeGreaterThan(1);
  const [ours, theirs] = [out, reference].map((folder) => JSON.parse(mergedFiles(folder)[1]));
  expect(ours.dies).toMatchObject(
    theirs.dies.map(({ x, y, defects }, die) => ({ log: lot, die, x, y, defects })),
  );
  expect(ours.causes).toEqual(theirs.causes);
});

test('a damaged result is made again', () => {
  const out = folderWith();
  cpSync(reference, out, { recursive: true });
  truncateSync(resultFiles(out)[3], 100);
  expect(volume(out).stderr).toContain(`Resuming: ${DIES - 1} of`);
  expect(mergedFiles(out)).toEqual(mergedFiles(reference));
});

test('a bad log stops nothing and is redone once mended, but other inputs are refused', () => {
  const own = smallLot(5);
  const run = () => faultline(['volume', own, '--out', join(own, 'out')]);
  const good = readFileSync(join(own, 'logs/2.log'));
  writeFileSync(join(own, 'logs/2.log'), 'format pattern\nscan_test\n0 nowhere L H\nfailure_file_end\n');
  const bad = run();
  expect(bad.status).toBe(1);
  expect(bad.stdout).toContain('5 dies: 4 explained, 1 not diagnosed');
  expect(bad.stderr).toMatch(/2\.log:3: error: .*nowhere/);

  writeFileSync(join(own, 'logs/2.log'), good);
  expect(run()).toMatchObject({ status: 0, stderr: expect.stringContaining('Resuming: 4 of 5') });

  appendFileSync(join(own, 'all.ptn'), "T'00000'\n");
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('made from another netlist') });
});

test('a changed included file is noticed', () => {
  const own = smallLot(2);
  renameSync(join(own, 'small.v'), join(own, 'body.v'));
  writeFileSync(join(own, 'small.v'), '`include "body.v"\n');
  const run = () => faultline(['volume', own, '--out', join(own, 'out')]);
  expect(run().status).toBe(0);
  appendFileSync(join(own, 'body.v'), '// ECO\n');
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('body.v has changed') });
});

test('a die whose log was away for a moment is merged as failed, and diagnosed by the next run', async () => {
  const own = smallLot(3);
  const out = join(own, 'out');
  const { value } = readProject(own);
  const store = new ResultStore(out, value);
  const units = planUnits(value, indexDies(value, logsOfProject(value)));
  renameSync(join(own, 'logs/1.log'), join(own, 'away'));
  for await (const [unit, result] of diagnoseUnits(units, { projectFile: value.file }))
    store.write(unit, result);
  renameSync(join(own, 'away'), join(own, 'logs/1.log'));
  const run = (...args) => faultline(['volume', own, '--out', out, '--json', ...args]);
  expect(JSON.parse(run('--merge').stdout).counts).toEqual({ read: 3, diagnosed: 2, passed: 0, failed: 1 });
  expect(run()).toMatchObject({ status: 0, stderr: expect.stringContaining('Resuming: 2 of 3') });
});

test('a shard takes the places of the dies from the folder, and reads only its own', () => {
  const own = smallLot(4);
  const out = join(own, 'out');
  const { value } = readProject(own);
  const idsSeen = (isShard) =>
    indexLot(value, logsOfProject(value), out, isShard).map(({ identity }) => identity.lot);
  idsSeen(true);
  const saved = join(out, 'scans.jsonl');
  writeFileSync(saved, readFileSync(saved, 'utf8').replaceAll('"L1"', '"saved"'));
  appendFileSync(join(own, 'logs/3.log'), '\n');
  expect(idsSeen(true)).toEqual(['saved', 'saved', 'saved', 'L1']);
  expect(idsSeen(false)).toEqual(['L1', 'L1', 'L1', 'L1']);
});

test('every report says what made it', () => {
  const [jsonl, lot, lab] = mergedFiles(reference);
  const sha256 = createHash('sha256')
    .update(readFileSync(join(project, 'all.ptn')))
    .digest('hex');
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  const madeBy = {
    version,
    formatVersion: 1,
    design: { top: 'small' },
    patterns: [{ file: 'all.ptn', sha256 }],
  };
  for (const text of [jsonl.split('\n')[0], lot]) expect(JSON.parse(text).madeBy).toMatchObject(madeBy);
  for (const text of [first.stdout, lab]) expect(text).toContain(`all.ptn (${sha256.slice(0, 12)})`);
});

test.each([
  [
    'a result of a later version',
    { 'run.json': { format: 'faultline-volume', version: 2 } },
    [],
    1,
    'format version 2',
  ],
  ['a folder of other files', { 'lot.html': 'mine' }, [], 1, 'holds other files'],
  ['a shard out of range', {}, ['--shard', '0/4'], 2, 'I from 1 to N'],
  ['a Slurm option alone', {}, ['--shards', '4'], 2, 'needs --slurm'],
])('%s is refused', (_, files, args, status, message) => {
  expect(volume(folderWith(files), ...args)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
