import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { indexDies, logsOfProject } from '../../server/src/workspace/dies/dieIndex.ts';
import { readDie } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { faultline, folderWith } from '../support/cli.ts';

/** A die such as "lot=L x=1 y=2" that fails one pattern, or with `null` passes. */
function die(fields = '', pattern = 0) {
  const tracking = fields.replaceAll(' ', '\n').replaceAll('=', ' ');
  const failure = pattern === null ? '' : `${pattern} y L H\n`;
  return `tracking_info_begin\n${tracking}\ntracking_info_end\nscan_test\n${failure}failure_file_end\n`;
}

function lotOf(files, globs = ['cold/**', 'hot/**']) {
  const folder = folderWith({
    'and.bench': 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)\n',
    'all.ptn': "T'00'\nT'01'\nT'10'\nT'11'\n",
    'faultline.json': { netlist: 'and.bench', tests: globs.map((logs) => ({ patterns: 'all.ptn', logs })) },
    ...files,
  });
  const loaded = loadProject(folder).value;
  const index = (...names) =>
    indexDies(
      loaded.project,
      names.length > 0 ? names.map((name) => join(folder, name)) : logsOfProject(loaded.project),
    );
  /** Each die's logs, and a question mark if it has a doubt. */
  const outline = ({ sources, problems }) =>
    sources.map(({ name }) => relative(folder, name)).join(' + ') + '?'.repeat(problems.length);
  return { folder, loaded, index, outline };
}

const at = (x, more = 'lot=L wafer=1') => die(`${more} x=${x} y=0`.trim());

test.each([
  [
    'a full identity, wherever it stands',
    { 'cold/w': at(1) + at(2), 'hot/v': at(3) + at(1), 'hot/deep/u': at(2, 'lot=l wafer=01') },
    ['cold/w + hot/v', 'cold/w + hot/deep/u', 'hot/v'],
  ],
  ['a retest', { 'cold/a': at(1), 'cold/b': at(1) }, ['cold/a + cold/b']],
  [
    'two parts at one position',
    { 'cold/a': at(0, 'lot=L wafer=1 part=a') + at(0, 'lot=L wafer=1 part=b') },
    ['cold/a?', 'cold/a?'],
  ],
  [
    'a wafer that is not known',
    { 'cold/a': at(1, 'lot=L wafer=N/A'), 'cold/b': at(1, 'lot=L wafer=N/A') },
    ['cold/a?', 'cold/b?'],
  ],
  ['one name on two wafers', { 'cold/a': at(1), 'hot/a': at(1, 'lot=L wafer=2') }, ['cold/a', 'hot/a']],
  ['a lot that only one log names', { 'cold/a': at(1), 'hot/b': at(1, 'wafer=1') }, ['cold/a + hot/b']],
  [
    'a lot that could be either of two',
    { 'cold/a': at(1) + at(1, 'lot=M wafer=1'), 'hot/b': at(1, 'wafer=1') },
    ['cold/a?', 'cold/a?', 'hot/b?'],
  ],
  [
    'an id that another log ties to a position',
    { 'cold/a': at(1, 'lot=L wafer=1 die_id=9') + at(2), 'hot/b': die('lot=L wafer=1 die_id=9') },
    ['cold/a + hot/b', 'cold/a'],
  ],
  [
    'positions on unnamed wafers',
    { 'cold/w1': at(1, '') + at(2, ''), 'cold/w2': at(1, '') + at(3, ''), 'hot/w2': at(2, '') + at(3, '') },
    ['cold/w1?', 'cold/w1?', 'cold/w2?', 'cold/w2 + hot/w2', 'hot/w2?'],
  ],
  [
    'part numbers that start again in each file',
    { 'cold/a': die('part=1') + die('part=2'), 'cold/b': die('part=1'), 'hot/b': die('part=2') },
    ['cold/a?', 'cold/a?', 'cold/b?', 'hot/b?'],
  ],
  ['serial numbers', { 'cold/a': die('serial=S1'), 'hot/b': die('serial=S1') }, ['cold/a + hot/b']],
  [
    'names alone',
    { 'cold/d7.log': die(), 'hot/d7.txt': die(), 'hot/d8.log': die() },
    ['cold/d7.log + hot/d7.txt', 'hot/d8.log'],
  ],
  [
    'names in folders',
    { 'cold/w1/d7': die(), 'cold/w2/d7': die(), 'hot/w2/d7': die() },
    ['cold/w1/d7', 'cold/w2/d7 + hot/w2/d7'],
  ],
  ['one name in two folders', { 'cold/w1/d7': die(), 'hot/w2/d7': die() }, ['cold/w1/d7?', 'hot/w2/d7?']],
  [
    'a name that two logs could answer to',
    { 'cold/w1/d7': die(), 'cold/w2/d7': die(), 'hot/d7': die() },
    ['cold/w1/d7?', 'cold/w2/d7?', 'hot/d7?'],
  ],
  [
    'nameless dies in one file',
    { 'cold/a': die() + die(), 'hot/a': die() },
    ['cold/a?', 'cold/a?', 'hot/a?'],
  ],
  ['a name, where one log has an identity', { 'cold/a': at(1), 'hot/a': die() }, ['cold/a + hot/a']],
])('%s', (_, files, expected) => {
  const { index, outline } = lotOf(files);
  expect(index().map(outline)).toEqual(expected);
});

test("a wafer's folder may stand above its tests' folders", () => {
  const files = Object.fromEntries(
    ['w1/cold/d', 'w1/hot/d', 'w2/cold/d', 'w2/hot/d'].map((name) => [name, die()]),
  );
  const { index, outline } = lotOf(files, ['*/cold/*', ['w1/hot', 'w2/hot']]);
  expect(index().map(outline)).toEqual(['w1/cold/d + w1/hot/d', 'w2/cold/d + w2/hot/d']);
});

test('of retests the first that fails is used, in any order, unless another is asked for alone', () => {
  const run = (pattern) => die('lot=L wafer=1 x=1 y=1', pattern);
  const { loaded, index } = lotOf({
    'cold/1': run(null),
    'cold/2': run(1),
    'cold/10': run(2),
    'hot/1': run(0),
  });
  const seen = (...names) =>
    index(...names).map((one) => {
      const { results, problems } = readDie(loaded, one);
      return [results.map(({ failures }) => failures[0]?.cycle), problems.length];
    });
  expect(seen()).toEqual([[[1, 0], 2]]);
  expect(seen('hot/1', 'cold/10', 'cold/2', 'cold/1')).toEqual(seen());
  expect(seen('cold/10')).toEqual([[[2, 0], 0]]);
});

test('commands take folders and globs, and count the dies', () => {
  const { folder } = lotOf({
    'cold/a.log': at(1) + die('part=p', null),
    'cold/b.log': 'junk',
    'cold/old/c.log': at(2),
  });
  const run = (line) => faultline(line.split(' '), { cwd: folder });
  const { stderr, status } = run('diagnose . cold --json');
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('3 dies read: 1 diagnosed, 1 passed, 1 failed'),
  ]);
  expect(stderr).toContain('The folders in cold are left out');
  expect(JSON.parse(run('report . cold/**/[ac].log --die 3 --format json').stdout).die.x).toBe(2);
  expect(run('convert . cold/**/[ac].log').stdout.match(/failure_file_end/g)).toHaveLength(3);
  expect(run('diagnose . cold/*.csv')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no log'),
  });
});
