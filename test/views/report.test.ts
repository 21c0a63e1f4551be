import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeAll, expect, test } from 'vitest';
import { reportText } from '../../server/src/cli/reportText.ts';
import { reportCsv } from '../../server/src/views/export/csv.ts';
import { exportDie } from '../../server/src/workspace/dies/exportReport.ts';
import { faultline } from '../support/cli.ts';
import {
  AND_OR,
  designOf,
  dieWith,
  exampleDie,
  HOSTILE,
  HOSTILE_DESIGN,
  projectOf,
  stuckAt,
} from './support.ts';

const rowsOf = (text) => parse(text, { bom: true, columns: true });
const folder = projectOf(AND_OR, 3);
const log = join(folder, 'die.log');
const report = (...args) => faultline(['report', folder, log, ...args]);

beforeAll(() => writeFileSync(log, faultline(['inject', folder, 'stuck-at-0:y']).stdout));

test('no cell of a CSV file is a formula, and negative coordinates stay numbers', async () => {
  const subject = designOf(HOSTILE_DESIGN, 2);
  const dieCase = dieWith(subject, [stuckAt(subject, HOSTILE[1], 0)], '@log,"1".log');
  dieCase.diagnosis.report.die = { lot: '+1', wafer: '-2+3', x: -4, y: 5 };
  const rows = rowsOf(await exportDie(dieCase, { format: 'csv' }));
  expect(rows[0]).toMatchObject({
    log: '\'@log,"1".log',
    lot: "'+1",
    wafer: "'-2+3",
    x: '-4',
    kind: 'stuck-at',
  });
  expect(rows.map(({ net }) => net)).toEqual(expect.arrayContaining([`'${HOSTILE[1]}`, HOSTILE[2]]));
});

test('a die that passed has a row in the CSV file, and no cone', async () => {
  const dieCase = dieWith(designOf(AND_OR, 3), []);
  expect(rowsOf(await exportDie(dieCase, { format: 'csv' }))).toMatchObject([
    { verdict: 'passed', kind: '' },
  ]);
  await expect(exportDie(dieCase, { format: 'svg' })).rejects.toThrow('no failing pattern');
});

test('stray bits and a spent budget are spelled out in the terminal and in CSV', () => {
  const dieCase = exampleDie('stuck-at.log');
  const report = {
    ...dieCase.diagnosis.report,
    verdict: 'partly-explained',
    unexplainedBits: 3,
    strayBits: 2,
    outOfBudget: true,
  };
  expect(reportText(report)).toContain(
    'partly explained by 1 defect: 1 bit unexplained; 2 stray bits, likelier noise than a defect; the search stopped at its work budget',
  );
  expect(rowsOf(reportCsv(report))[0]).toMatchObject({ strayBits: '2', outOfBudget: 'yes' });
});

test('an export that cannot be made says what would do instead', async () => {
  const dieCase = exampleDie('broken-chain.log');
  await expect(exportDie(dieCase, { format: 'svg' })).rejects.toThrow('The HTML report draws the chain');
  await expect(exportDie(dieCase, { format: 'coordinates' })).rejects.toThrow('Name a DEF file');
});

test('the command takes the format from the file name, and draws the pattern asked for', () => {
  const out = join(folder, 'cone.SVG');
  expect(report('--out', out, '--pattern', '7')).toMatchObject({ status: 0, stdout: '' });
  expect(readFileSync(out, 'utf8')).toMatch(/<title>Defect 1, .* stuck-at-0, in pattern 7<\/title>/);
});

test('the command prints the report as JSON', () => {
  expect(JSON.parse(report('--format', 'json').stdout)).toMatchObject({
    verdict: 'explained',
    failingBits: 3,
  });
});

test.each([
  [['--out', 'report.pdf'], 2, 'or give --format'],
  [['-f', 'svg', '--defect', '2'], 2, 'the die has 1 defect'],
  [['-f', 'svg', '--pattern', '99999'], 2, 'no pattern 99999'],
])('the command refuses %j', (args, status, message) => {
  expect(report(...args)).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
});

test('the command never writes over the log', () => {
  const text = readFileSync(log, 'utf8');
  expect(report('-f', 'csv', '-o', log).stderr).toContain('is one of the inputs');
  expect(readFileSync(log, 'utf8')).toBe(text);
});
