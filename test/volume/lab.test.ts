/** Lab results: their file, the command, and the hit rate. */
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hitRatesOf } from '../../server/src/volume/hitRate.ts';
import { readLabFile } from '../../server/src/workspace/lab/labFile.ts';
import { findingsOf, recordFinding } from '../../server/src/workspace/lab/labResults.ts';
import { AB_HIGH, TINY, Z_HIGH } from '../editor/support.ts';
import { faultline, folderWith } from '../support/cli.ts';

test('hit rates are by band, with the score interval', () => {
  const statements = (count, probability, outcome) => Array(count).fill({ probability, outcome });
  const rates = hitRatesOf([
    ...statements(81, 0.3, 'confirmed'),
    ...statements(182, 0.3, 'refuted'),
    ...statements(20, 0.9, 'refuted'),
    ...statements(5, 0.6, undefined),
  ]);
  // Each bound p solves (hits − np)² = 1.96² np(1 − p).
  expect(rates).toMatchObject([
    { band: '90% or more', examined: 20, confirmed: 0, stated: 0.9, range: [0, 0.1611] },
    { band: 'under 50%', examined: 263, confirmed: 81, stated: 0.3, range: [0.2553, 0.3662] },
    { band: 'all', examined: 283, confirmed: 81 },
  ]);
});

describe('the file', () => {
  const candidate = (net, probability) => ({ kind: 'stuck-at', probability, sites: [{ net }] });
  const reportOf = (...candidates) => ({ defects: [{ candidates }] });
  const die = { log: 'logs/a.log', place: 0, die: { lot: 'L', wafer: '1', x: 2, y: 3 } };
  const projectWith = (files) => join(folderWith(files), 'faultline.json');
  const resultsOf = (project) => readLabFile(project).value.results;

  test('a result stays with its die and sites when ranks, probabilities and paths change', () => {
    const project = projectWith();
    recordFinding(project, die, {}, candidate('a', 0.6), { outcome: 'refuted' });
    const moved = { ...die, log: 'old/b.log' };
    const later = reportOf(candidate('b', 0.9), candidate('a', 0.1));
    expect(findingsOf(resultsOf(project), moved, later)).toEqual([[{}, { outcome: 'refuted' }]]);
    expect(findingsOf(resultsOf(project), { ...die, die: { ...die.die, x: 9 } }, later)).toEqual([[{}, {}]]);

    recordFinding(project, moved, {}, candidate('a', 0.1), { outcome: 'refuted', note: 'Clean' });
    expect(resultsOf(project)).toMatchObject([{ probability: 0.6, note: 'Clean' }]);
    recordFinding(project, die, {}, candidate('a', 0.1), { note: ' ' });
    expect(resultsOf(project)).toEqual([]);
  });

  const stored = {
    log: 'x.log',
    place: 0,
    kind: 'open',
    sites: ['n'],
    probability: 0.5,
    outcome: 'confirmed',
  };
  const version1 = { format: 'faultline-lab', version: 1, results: [{ ...stored, ticket: 7 }], owner: 'FA' };

  test('version 1 opens as Windows saves it, and keys of its own are kept', () => {
    const text = `\ufeff${JSON.stringify(version1, null, 2).replaceAll('\n', '\r\n')}`;
    const project = projectWith({ 'faultline.lab.json': Buffer.from(text, 'utf16le') });
    recordFinding(project, die, {}, candidate('a', 0.6), { note: 'Next week' });
    expect(readLabFile(project).value).toMatchObject({
      ...version1,
      results: [...version1.results, { sites: ['a'] }],
    });
  });

  test.each([
    ['{\n"format": "faultline-lab",\n<<<<<<< HEAD\n', ':3: This is not valid JSON'],
    [
      JSON.stringify({ ...version1, version: 2 }, null, 2),
      ':3: "version" is missing or wrong. This release reads only',
    ],
    ['', ':1: '],
    [Buffer.from('{\n"note": "\xcc\xf3"}', 'latin1'), ':2: This file is not saved as UTF-8'],
  ])('a damaged or newer file is never written over: %#', (text, message) => {
    const project = projectWith({ 'faultline.lab.json': text });
    expect(() => recordFinding(project, die, {}, candidate('a', 0.6), { outcome: 'refuted' })).toThrow(
      message,
    );
    expect(readFileSync(join(project, '..', 'faultline.lab.json'))).toEqual(Buffer.from(text));
  });
});

test('the command records and lists results, and volume gives their hit rate', () => {
  const folder = folderWith({ ...TINY, 'logs/a.log': AB_HIGH, 'logs/b.log': Z_HIGH });
  const run = (...args) => faultline(args, { cwd: folder });
  expect(run('lab', '.', 'logs/a.log', '--confirmed').stdout).toMatch(
    /stuck-at-1.*: confirmed in faultline.lab.json/,
  );
  run('lab', '.', 'logs/a.log', '--note', 'Via void');
  run('lab', '.', 'logs/b.log', '--refuted');
  expect(run('lab', '.').stdout).toMatch(
    /confirmed +logs\/a.log +Via void\n.*refuted.*all +2 +1 +[\d.]+% +50% +9% to 91%/s,
  );
  expect(run('lab', '.', 'logs/a.log', '--refuted', '--defect', '2')).toMatchObject({ status: 2 });

  renameSync(join(folder, 'logs', 'b.log'), join(folder, 'b.log'));
  const lot = JSON.parse(run('volume', '.', '--out', 'lot', '--json').stdout);
  expect([lot.dies[0].lab, lot.hitRates.at(-1).examined]).toEqual(['confirmed', 1]);
  writeFileSync(join(folder, 'faultline.lab.json'), '[');
  expect(run('volume', '.', '--out', 'lot')).toMatchObject({
    stdout: expect.stringContaining('Too few dies with a suspect (1) to rule out a systematic cause.'),
    stderr: expect.stringContaining('faultline.lab.json:1: error'),
  });
});
