import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { sourceFromText } from '../../server/src/formats/source.ts';
import { WRITTEN_FORMATS, writeLog } from '../../server/src/patterns/logs/writeLog.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { faultline, folderWith } from '../support/cli.ts';
import { stdfBuilder } from './stdfFile.ts';

const example = fileURLToPath(new URL('../../examples/datapath', import.meta.url));

function asStdf(program, failures, isTruncated) {
  const { file, pmr, psr, pir, str, prr } = stdfBuilder(false);
  const pins = program.signals.map(({ name }, signal) => pmr(10 + signal, name));
  const records = [];
  for (let from = 0; from < failures.length; from += 500) {
    const part = failures.slice(from, from + 500);
    const more = from + 500 < failures.length ? 1 : 0;
    records.push(
      str({
        more,
        seen: isTruncated ? 9999 : 0,
        cycles: part.map(({ cycle }) => cycle),
        pins: part.map(({ signal }) => 10 + signal),
      }),
    );
  }
  return file(...pins, psr(1, [['stuck-at.stil', 0, program.cycles - 1]]), pir(), ...records, prr());
}

describe('the example', () => {
  const loaded = loadProject(example).value;

  test.each(['stuck-at', 'bridge', 'broken-chain'])('%s has one diagnosis in every format', (name) => {
    const [original] = readDies(loaded, [join(example, `logs/${name}.log`)]);
    const { program } = loaded.tests[0];
    const { failures, unrecorded } = original.results[0];
    const isTruncated = unrecorded.length > 0;
    const path = join(example, 'logs/converted.log');
    const sources = WRITTEN_FORMATS.filter((format) => format !== 'course').map((format) =>
      sourceFromText(path, writeLog(program, { failures, isTruncated }, format)),
    );
    const { defects } = diagnoseDie(loaded, original).report;
    expect(defects).toHaveLength(1);
    for (const source of [...sources, { path, bytes: asStdf(program, failures, isTruncated) }])
      expect(diagnoseDie(loaded, readDies(loaded, [source])[0]).report.defects).toEqual(defects);
  });
});

/** out(5) = a AND b, and sum = a XOR b; the logs are those of the AND gate stuck at 1. */
const COURSE = {
  'half.ckt':
    'name half\ni a(1)\ni b(2)\no out(5)\no sum(6)\ng1 and a(1) b(2) ; out(5)\ng2 xor a(1) b(2) ; sum(6)\n',
  'half.ptn': "# two inputs\n\nT'00'\nT'01'\nT'11'\nT'10'\n",
  'faultline.json': { netlist: 'half.ckt', tests: [{ patterns: 'half.ptn', logs: '*.failLog' }] },
  'one.failLog':
    "vector[0] out expect L, observe H   # T'00'\nvector [1] out(5)  expect L , observe H #T'01'\nvector[3] out expect L, observe H\n",
  'two.csv': 'die,pattern,pin\nA,0,out\nB,2,sum\n',
  'wrong.failLog': "vector[0] out expect L, observe H # T'11'\n",
};

describe('the course form', () => {
  const folder = folderWith(COURSE);
  const convert = (...args) => faultline(['convert', '.', ...args], { cwd: folder });

  test('is diagnosed, and its vectors are checked', () => {
    const loaded = loadProject(folder).value;
    const [good, wrong] = ['one', 'wrong'].map(
      (name) => readDies(loaded, [join(folder, `${name}.failLog`)])[0],
    );
    const [best] = diagnoseDie(loaded, good).report.defects[0].candidates;
    expect(best.sites.map(({ net }) => net)).toContain('out');
    expect(wrong.problems[0].message).toContain('applies other inputs');
  });

  test('convert prints another form', () => {
    const rows = [0, 1, 3].map((pattern) => `${pattern},out,L,H\n`).join('');
    expect(convert('one.failLog', '--format', 'csv')).toEqual({
      status: 0,
      stdout: `pattern,pin,expected,actual\n${rows}`,
      stderr: '',
    });
  });

  test('convert needs a folder when the form holds one die to a file', () => {
    expect(convert('two.csv', '--format', 'course')).toMatchObject({ status: 2, stdout: '' });
    expect(convert('two.csv', '--format', 'course', '-o', 'out').status).toBe(0);
    expect(
      readdirSync(join(folder, 'out')).map((file) => readFileSync(join(folder, 'out', file), 'utf8')),
    ).toEqual(["vector[0] out expect L, observe H # T'00'\n", "vector[2] sum expect L, observe H # T'11'\n"]);
  });

  test('convert writes nothing for a log with errors, and never over an input', () => {
    expect(convert('wrong.failLog', '-o', 'none.log').status).toBe(1);
    expect(existsSync(join(folder, 'none.log'))).toBe(false);
    expect(convert('one.failLog', '-o', 'one.failLog')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('one of the inputs'),
    });
    expect(readFileSync(join(folder, 'one.failLog'), 'utf8')).toBe(COURSE['one.failLog']);
  });
});
