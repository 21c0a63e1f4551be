import { execFileSync } from 'node:child_process';
import { linkSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { textOf } from '../../server/src/formats/source.ts';
import { openInclude, openSource, writeOutput } from '../../server/src/workspace/io/files.ts';
import { readProject } from '../../server/src/workspace/project/project.ts';
import { folderWith } from '../support/cli.ts';
import { stdfBuilder } from './stdfFile.ts';

const NAME = 'lot é 5/die 1';
const open = (bytes) => openSource(join(folderWith({ [NAME]: bytes }), NAME));

const SAVED_AS = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'classic Mac lines': (text) => text.replaceAll('\n', '\r'),
  'a DOS end mark': (text) => `${text}\x1a`,
  'gzipped UTF-16': (text) => gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le')),
};

describe.each(Object.entries(SAVED_AS))('%s', (_, save) => {
  test('is read as the clean text', () => {
    const text = '// 25 °C, café\n1 y H L\n';
    expect(textOf(open(save(text)).bytes)).toBe(text);
  });

  test('is read as a project file', () => {
    const folder = folderWith({ 'é 1.v': '', 'faultline.json': save('// °\n{\n\t"netlist": "é 1.v",\n}\n') });
    expect(readProject(folder)).toMatchObject({ problems: [], value: { netlist: [join(folder, 'é 1.v')] } });
  });
});

test.each([true, false])('STDF is not taken for UTF-16 (little-endian: %s)', (isLittleEndian) => {
  const bytes = stdfBuilder(isLittleEndian).file();
  expect([...open(gzipSync(bytes)).bytes]).toEqual([...bytes]);
});

test('a broken or explosive gzip file is refused with its cause', () => {
  const zipped = gzipSync('1 y H L\n'.repeat(50));
  expect(open(zipped.subarray(0, -12)).failure).toContain('cut off');
  expect(open(Buffer.from(zipped).fill(255, 10, 20)).failure).toContain('corrupt');
  const bomb = Buffer.concat(Array(120).fill(gzipSync(Buffer.alloc(1_000_000))));
  expect(open(bomb).failure).toContain('expands to over 400 times');
});

test.skipIf(process.platform === 'win32')('a pipe is neither waited for nor replaced', () => {
  const pipe = join(folderWith(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  expect(openSource(pipe).failure).toBe('it is not an ordinary file');
  expect(() => writeOutput(pipe, 'text')).toThrow('not an ordinary file');
});

test('an include is found beside the file that names it, zipped or not', () => {
  const folder = folderWith({ 'sub/part.stil.gz': gzipSync('V { }\n') });
  expect(textOf(openInclude('part.stil', join(folder, 'sub/main.stil')).bytes)).toBe('V { }\n');
});

describe('an output file', () => {
  test('is zipped when its name says so, in a folder made for it', () => {
    const path = join(folderWith(), 'new/out.log.gz');
    writeOutput(path, 'text');
    expect(`${gunzipSync(readFileSync(path))}`).toBe('text');
  });

  test('never replaces an input, by any name', () => {
    const folder = folderWith({ input: 'kept' });
    const input = join(folder, 'input');
    symlinkSync(input, join(folder, 'soft'));
    linkSync(input, join(folder, 'hard'));
    for (const name of ['input', 'soft', 'hard', 'absent/../input'])
      expect(() => writeOutput(`${folder}/${name}`, 'lost', [input])).toThrow('is one of the inputs');
    expect(readFileSync(input, 'utf8')).toBe('kept');
  });

  test('leaves nothing behind when it cannot be written', () => {
    const folder = folderWith({ 'taken/file': '' });
    expect(() => writeOutput(join(folder, 'taken'), 'text')).toThrow('it is a folder');
    expect(readdirSync(folder)).toEqual(['taken']);
  });
});
