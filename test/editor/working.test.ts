/** What a day's work needs, from the real server on the example: one focus, plain words, steps, settings and the lab. */
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../server/src/formats/random.ts';
import { DEFAULT_SETTINGS } from '../../server/src/protocol/settings.ts';
import { EditorClient, eventually } from '../support/editorClient.ts';
import { copyOfExample, uriOf, writeShortLog } from './support.ts';

const folder = copyOfExample('datapath');
writeShortLog(folder);
const dieOf = (name) => ({ log: join(folder, 'logs', name), die: 0 });

let client: EditorClient;
let netlist: string;
beforeAll(async () => {
  client = await EditorClient.start(folder);
  netlist = await client.open(join(folder, 'datapath.v'), 'verilog');
});
afterAll(() => client.stop());

const open = (name) => client.openLog(dieOf(name).log);
const rowsOf = (ref) => client.request('faultline/children', { parent: ref });
const defectRows = (name) => rowsOf({ kind: 'die', target: dieOf(name) });

test('in a seeded walk that waits for no diagnosis, the last move wins in every view', async () => {
  const random = new Random(18);
  const names = ['bridge.log', 'cell.log', 'hold.log', 'open.log', 'stuck-at.log', 'at-speed/transition.log'];
  const moves = [
    (target) => client.request('faultline/focus', { target, origin: 'tree' }),
    (target) =>
      client.request('faultline/focus', {
        target: { ...target, defect: 0, candidate: 0 },
        origin: 'command',
      }),
    ({ log }) => client.request('faultline/focusLog', { uri: uriOf(log) }),
  ];
  for (let burst = 0; burst < 12; burst++) {
    let target = dieOf(names[0]);
    for (let move = 0; move < 3; move++) {
      target = dieOf(names[random.below(names.length)]);
      await moves[random.below(moves.length)](target);
      const marks = (client.diagnostics.get(netlist) ?? []).map(({ code }) => code);
      const { name, trail } = client.status.focus;
      expect(new Set([name, basename(trail[0].label), ...marks])).toEqual(new Set([basename(target.log)]));
    }
    await eventually(() => client.status.focus.revision && !client.status.work);
    expect(client.status.focus).toMatchObject(target);
    expect(client.diagnostics.get(netlist)[0].code).toBe(basename(target.log));
  }
});

describe('the words', () => {
  test('an open is named by its net, and its branches are not called equivalent', async () => {
    const uri = await open('open.log');
    expect(client.status.focus.summary).toMatch(
      /^decode\/source_a\[1\] open, cutting off 2 branches · [\d.]+%$/,
    );
    expect(await client.lensTitles(uri)).toContainEqual(
      expect.stringMatching(/^Pattern 4: source_a\[1\] open · /),
    );
    expect(await client.request('faultline/suspects', dieOf('open.log'))).toHaveLength(1);
  });

  test('an approximate fit is never shown as a success', async () => {
    const [summary] = await client.lensTitles(await open('at-speed/slow-cells.log'));
    expect(summary).toBe('$(warning)\u00a0Partly explained');
    expect(client.status.focus.trail[0].icon).toBe('warning');
  });

  test('a chain is named once, and its cell has one probability', async () => {
    await open('broken-chain.log');
    expect(client.status.focus.summary).toMatch(/^mac\/total8_reg \(chain2, cell 27\) stuck-at-1/);
    const [defect] = (await client.request('faultline/diePage', dieOf('broken-chain.log'))).report.defects;
    expect(defect.chainLikelihood.byCell[27]).toBe(defect.candidates[0].probability);
  });

  test('the lenses of a line fit a narrow editor', async () => {
    for (const name of [
      'three-defects.log',
      'cell.log',
      'hold.log',
      'broken-chain.log',
      'at-speed/slow-cells.log',
    ]) {
      const byLine = new Map();
      for (const { range, command } of await client.lenses(await open(name))) {
        const titles = byLine.get(range.start.line) ?? [];
        byLine.set(range.start.line, [...titles, command.title.replace(/^\$\(\S+\)/, '')]);
      }
      expect(
        [...byLine.values()].map((titles) => titles.join(' | ')).filter(({ length }) => length > 52),
      ).toEqual([]);
    }
  });
});

test('Tell These Apart is offered where a pattern can, once that is known', async () => {
  const log = await open('short.log');
  await eventually(async () => (await client.lensTitles(log)).includes('Tell apart'));
  expect((await defectRows('short.log'))[0].isSeparable).toBe(true);
});

describe('stepping and copying', () => {
  const step = async (through, by) => {
    await client.request('faultline/step', { through, by });
    return client.status.focus;
  };

  test('goes through the failing patterns in the order of the log, and wraps round', async () => {
    const uri = await open('stuck-at.log');
    const numbers = [...new Set(readFileSync(dieOf('stuck-at.log').log, 'utf8').match(/^\d+(?= )/gm))];
    const marked = async (by) =>
      client.lineOf(uri, (await step('patterns', by)).logLines[0].line).split(' ')[0];
    expect([await marked(1), await marked(1), await marked(-1), await marked(-1)]).toEqual([
      numbers[0],
      numbers[1],
      numbers[0],
      numbers.at(-1),
    ]);
  });

  test('goes through the suspects of every defect', async () => {
    await open('three-defects.log');
    expect((await step('suspects', -1)).selection.defect).toBe(2);
    expect(await step('suspects', 1)).toMatchObject({
      selection: { defect: 0 },
      path: 'filter/tap1/adder/sum4_n2',
    });
  });

  test('gives the whole path of what is under the cursor', async () => {
    const log = await open('stuck-at.log');
    const pathAt = (uri, marked) =>
      client.request('faultline/pathAt', { uri, ...client.at(uri, marked).position });
    expect(await pathAt(netlist, '.Y(^sum3_n1)')).toBe('alu/adder/sum3_n1');
    expect(await pathAt(netlist, '.^Y(sum3_n1)')).toBe('alu/adder/u_sum3_n1/Y');
    expect(await pathAt(netlist, 'AOI21 ^u_sum3_n1')).toBe('alu/adder/u_sum3_n1');
    expect(await pathAt(log, '3 chain2 40')).toBe('alu/result3_reg');
    expect(await pathAt(log, 'scan_test')).toBeNull();
  });
});

describe('the settings', () => {
  const set = (faultline) =>
    client.connection.sendNotification('workspace/didChangeConfiguration', { settings: { faultline } });
  afterEach(() => set({}));

  test('are declared with the defaults that the server has', () => {
    const { properties } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'))
      .contributes.configuration;
    const declared = Object.entries(properties).map(([key, value]) => [
      key.replace('faultline.', ''),
      value.default,
    ]);
    expect(Object.fromEntries(declared)).toEqual(DEFAULT_SETTINGS);
  });

  test('thin the lenses out, and a wrong value counts as the default', async () => {
    const uri = await open('stuck-at.log');
    const counts = [];
    for (const lensDensity of ['summaryOnly', 'whereSuspectChanges', 'nonsense']) {
      await set({ lensDensity });
      counts.push((await client.lensTitles(uri)).filter((title) => title.startsWith('Pattern')).length);
    }
    expect(counts).toEqual([0, 1, 24]);
  });

  test('hide unlikely candidates and say so, but never a whole defect', async () => {
    await open('cell.log');
    const { length } = await client.request('faultline/suspects', dieOf('cell.log'));
    expect(length).toBeGreaterThan(1);
    await set({ lowestProbability: 100 });
    expect(await client.request('faultline/suspects', dieOf('cell.log'))).toHaveLength(1);
    const [defect] = await defectRows('cell.log');
    expect((await rowsOf(defect.ref)).at(-1).label).toMatch(/^\d+ more under 100%$/);
    await eventually(() => client.diagnostics.get(netlist).length === 1);
  });

  test('keep suspects out of Problems, while their lenses stay', async () => {
    await open('stuck-at.log');
    await set({ suspectsInProblems: false });
    await eventually(() => !client.diagnostics.has(netlist));
    expect(await client.lenses(netlist)).not.toEqual([]);
  });

  test('share a lot out among workers, with the same result', async () => {
    const lot = () => client.request('faultline/lot', { file: join(folder, 'faultline.json') });
    const alone = await lot();
    await set({ workers: 2 });
    await client.request('faultline/refresh', { created: [], reload: true });
    expect(await lot()).toEqual(alone);
  });
});

test('a lab result shows in the view and the lot, and a damaged file in Problems', async () => {
  await open('bridge.log');
  const { revision } = client.status.focus;
  const finding = { outcome: 'refuted', note: 'No short under SEM' };
  await client.request('faultline/recordLab', { target: dieOf('bridge.log'), finding });
  expect(client.status.focus).toMatchObject({ revision, annotations: { lab: [[finding]] } });
  expect((await defectRows('bridge.log'))[0]).toMatchObject({
    description: expect.stringMatching(/^refuted/),
    tooltip: expect.stringContaining(finding.note),
  });
  const lot = await client.request('faultline/lot', { file: join(folder, 'faultline.json') });
  expect(lot.dies.filter(({ lab }) => lab)).toMatchObject([{ ...dieOf('bridge.log'), lab: 'refuted' }]);
  expect(lot.hitRates.at(-1)).toMatchObject({ examined: 1, confirmed: 0 });

  const file = join(folder, 'faultline.lab.json');
  const request = { ...dieOf('bridge.log'), request: { format: 'json' }, path: file };
  await expect(client.request('faultline/export', request)).rejects.toThrow('is one of the inputs');
  writeFileSync(file, readFileSync(file, 'utf8').replace('refuted', 'maybe'));
  const [problem] = await eventually(() => client.diagnostics.get(uriOf(file)));
  expect(problem.message).toContain('"results.0.outcome" is missing or wrong');
});
