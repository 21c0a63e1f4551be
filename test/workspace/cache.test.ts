import { appendFileSync, cpSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { Cache } from '../../server/src/workspace/cache/cache.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';
import { exampleFolder } from '../support/subjects.ts';

afterEach(() => vi.unstubAllEnvs());

function setUp(bytes = 5_000_000) {
  const folder = folderWith({ 'big.v': ' '.repeat(bytes), 'inner.v': 'first' });
  const store = join(folder, 'store');
  vi.stubEnv('FAULTLINE_CACHE', store);
  const build = vi.fn((open) => ({
    inner: Buffer.from(open('inner.v', join(folder, 'big.v')).bytes).toString(),
    data: Int32Array.of(1, 2),
  }));
  const get = (settings = 'version 1') =>
    new Cache().get({ files: [join(folder, 'big.v')], settings }, build);
  return { folder, build, get, entry: () => join(store, readdirSync(store)[0]) };
}

test('a large input is built once', () => {
  const { build, get } = setUp();
  expect([get(), get()]).toEqual(Array(2).fill({ inner: 'first', data: Int32Array.of(1, 2) }));
  expect(build).toHaveBeenCalledTimes(1);
});

test('a small input is not stored', () => {
  const { folder, get } = setUp(100);
  get();
  expect(readdirSync(folder)).not.toContain('store');
});

test('another content, include or version builds again', () => {
  const { folder, build, get } = setUp();
  get();
  writeFileSync(join(folder, 'inner.v'), 'other');
  expect(get().inner).toBe('other');
  writeFileSync(join(folder, 'big.v'), '\n'.repeat(5_000_000));
  get();
  get('version 2');
  expect(build).toHaveBeenCalledTimes(4);
});

test('a damaged entry is rebuilt without a word', () => {
  const { build, get, entry } = setUp();
  get();
  writeFileSync(entry(), readFileSync(entry(), 'latin1').replace('first', 'wrong'), 'latin1');
  expect(get().inner).toBe('first');
  truncateSync(entry(), 10);
  expect(get().inner).toBe('first');
  get();
  expect(build).toHaveBeenCalledTimes(3);
});

test('a cache that cannot be written is done without', () => {
  const { folder, get } = setUp();
  vi.stubEnv('FAULTLINE_CACHE', join(folder, 'inner.v', 'store'));
  expect(get().inner).toBe('first');
});

test('a project that is reopened from the cache has the same patterns, and gives the same reports', () => {
  const folder = folderWith();
  cpSync(exampleFolder('datapath'), folder, { recursive: true });
  appendFileSync(join(folder, 'datapath.v'), '\n'.repeat(5_000_000));
  const open = (store) => {
    vi.stubEnv('FAULTLINE_CACHE', store);
    const loaded = loadProject(folder).value;
    const reports = loaded.project.tests.map(
      ({ logs }) => diagnoseDie(loaded, readDies(loaded, [logs[0]])[0]).report,
    );
    return {
      reports,
      streams: loaded.tests.map(({ program }) => program.steps.map(({ streams }) => streams)),
    };
  };
  const plain = open('off');
  open(join(folder, 'store'));
  expect(readdirSync(join(folder, 'store'))).toHaveLength(3);
  expect(open(join(folder, 'store'))).toEqual(plain);
  // The second die has many slow cells, for which one small delay only stands in.
  expect(plain.reports.map(({ verdict }) => verdict)).toEqual(['explained', 'partly-explained']);
});

test('an empty XDG_CACHE_HOME counts as unset', () => {
  const { folder, get } = setUp();
  for (const name of ['FAULTLINE_CACHE', 'XDG_CACHE_HOME', 'LOCALAPPDATA']) vi.stubEnv(name, '');
  for (const name of ['HOME', 'USERPROFILE']) vi.stubEnv(name, folder);
  get();
  expect(readdirSync(join(folder, '.cache/faultline'))).toHaveLength(1);
});
