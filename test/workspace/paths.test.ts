import { join, posix, win32 } from 'node:path';
import { expect, test } from 'vitest';
import { expand, pathRules } from '../../server/src/workspace/io/paths.ts';
import { folderWith } from '../support/cli.ts';

const windows = pathRules(win32);

test('on Windows a path has one spelling, whatever its drive letter and separators', () => {
  const spellings = ['C:\\Lots\\w1\\a.log', 'c:/Lots/w1/a.log', 'C:\\Lots/w2\\..\\w1/a.log'];
  expect(new Set(spellings.map((path) => windows.absolute(path)))).toEqual(new Set(['c:\\Lots\\w1\\a.log']));
  expect(windows.pathKey('C:/LOTS/a.log')).toBe(windows.pathKey('c:\\lots\\A.log'));
  expect(pathRules(posix).pathKey('/Lots/a.log')).not.toBe(pathRules(posix).pathKey('/lots/a.log'));
  const inside = ['c:/lots/a.log', 'c:/lots2/a.log', 'd:/lots/a.log'];
  expect(inside.map((path) => windows.isInside('C:\\lots', path))).toEqual([true, false, false]);
});

test.each([
  ['logs\\*.log', 'c:\\p\\logs\\a.log', true],
  ['.\\logs\\**\\*.log', 'C:/p/logs/w1/A.LOG', true],
  ['logs', 'c:\\p\\logs\\a.log', true],
  ['..\\lots\\w?\\*', 'c:\\lots\\w1\\a.log', true],
  ['D:\\lots\\*.log', 'd:\\lots\\a.log', true],
  ['\\\\tester\\share\\*.log', '//tester/share/a.log', true],
  ['logs/*.log', 'd:\\p\\logs\\a.log', false],
  ['logs\\*.log', 'c:\\p\\logs\\w1\\a.log', false],
])('on Windows, whether %s names %s', (glob, path, names) =>
  expect(windows.globNames('C:\\p', glob, path)).toBe(names),
);

test('a folder or glob gives its files in natural order, also under a folder with brackets', () => {
  const folder = folderWith({ 'lot (2)/d10.log': '', 'lot (2)/d9.log': '', 'lot (2)/w/d1.log': '' });
  const own = ['d9.log', 'd10.log'].map((name) => join(folder, 'lot (2)', name));
  for (const glob of ['lot (2)', 'lot (2)/*.log', join(folder, 'lot (2)/d*')])
    expect(expand(folder, glob)).toEqual(own);
  expect(expand(folder, '**/*.log')).toHaveLength(3);
  expect(expand(folder, 'absent.log')).toEqual([]);
});
