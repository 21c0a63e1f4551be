/**
 * The folder 0.1.0 holds a file of each stored format, as that release (commit ef54bb4) wrote it, but for the
 * project's folder in paths, which reads /project. Never write them again: users still have files like these.
 */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { LotTally } from '../../server/src/volume/lotTally.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { fileJobs } from '../../server/src/workspace/session/files.worker.ts';
import { faultline, folderWith } from '../support/cli.ts';

const released = fileURLToPath(new URL('0.1.0', import.meta.url));
const stored = (name, folder = released) => JSON.parse(readFileSync(join(folder, name), 'utf8'));
const linesOf = (text) => text.trim().split('\n').map(JSON.parse);

function copy() {
  const cwd = folderWith();
  cpSync(released, cwd, { recursive: true });
  return { cwd, run: (line) => faultline(line.split(' '), { cwd }) };
}

/** Every key with its type, such as `.defects.candidates.kind string`. */
function keysOf(value, path = '') {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, path));
  if (typeof value !== 'object') return [`${path} ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => keysOf(inner, `${path}.${key}`));
}

test('the project file and its block ranking open whole', () => {
  const { value, problems } = loadProject(released);
  expect(problems).toEqual([]);
  expect(value.project.settings).toEqual(stored('faultline.json'));
  expect(value.equivalentSuspects).toEqual(stored('faultline.json').equivalentSuspects);
  expect(value.blockRanking).toMatchObject(stored('ranking.json'));
});

test('a JSON report can still be tallied, and a new one has all its keys', () => {
  const report = stored('report.json');
  const tally = new LotTally(loadProject(released).value);
  tally.add(report);
  expect(tally.report('lot').dies).toMatchObject([{ failingBits: 2, defects: [{ site: 'first/carry' }] }]);
  // Some keys belong to one kind of candidate, so two dies are needed to show them all.
  const { run } = copy();
  const anew = ['a', 'b'].map((die) => JSON.parse(run(`report . cold/${die}.log --format json`).stdout));
  expect(keysOf(anew)).toEqual(expect.arrayContaining(keysOf(report)));
});

test('the volume folder merges from its own results, and its lot opens in the editor', () => {
  const { cwd, run } = copy();
  const { status, stderr } = run('volume . --out lot --merge');
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('again')]);
  // The sites keep the folder that the release saw, which a new diagnosis could not name.
  const [before, after] = [released, cwd].map((folder) =>
    linesOf(readFileSync(join(folder, 'lot/dies.jsonl'), 'utf8')).map(({ log: _, ...report }) => report),
  );
  expect(after).toMatchObject(before);
  const lot = stored('lot/lot.json');
  expect(keysOf(stored('lot/lot.json', cwd))).toEqual(expect.arrayContaining(keysOf(lot)));
  expect(fileJobs.readLot(join(released, 'lot/lot.json'))).toMatchObject({
    dies: lot.dies,
    causes: lot.causes,
  });
});

test('the dictionary answers a look-up', () => {
  const { stdout, stderr } = copy().run('dictionary lookup . faults.dict cold/b.log --json');
  expect(stderr).not.toContain('error');
  const [{ mismatches, faults }] = JSON.parse(stdout).matches;
  expect([mismatches, faults.map(([{ pin, net }]) => pin ?? net)]).toEqual([
    0,
    ['c', 'second/differ/A2', 'first/sum', 'second/differ/A1'],
  ]);
});

test('the self-test plan predicts the same violations, and its sequence makes a new plan', () => {
  const { cwd, run } = copy();
  expect(run('inject monitored.json stuck-at-1:partial').stdout).toBe(
    readFileSync(join(released, 'violations.log'), 'utf8'),
  );
  run('selftest monitors . -o new.v --start-states sequence.json --area 30 --rounds 0');
  const { polynomial, startStates, vectors, augmented, inputs } = stored('sequence.json');
  expect(stored('new.json', cwd)).toMatchObject({ polynomial, startStates, vectors, augmented, inputs });
});
