import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { exportDie, exportLot } from '../../server/src/workspace/dies/exportReport.ts';
import { folderWith } from '../support/cli.ts';
import {
  dieHost,
  examplePath,
  hasBrowser,
  launchBrowser,
  openFile,
  openHosted,
  settled,
} from '../support/page.ts';
import {
  AND_OR,
  designOf,
  dieWith,
  exampleDie,
  fanDesign,
  HOSTILE,
  HOSTILE_DESIGN,
  stuckAt,
  suspecting,
} from './support.ts';

const folder = folderWith();
let browser: Browser;
let opened: Awaited<ReturnType<typeof openHosted>>;

async function show(opening) {
  opened = await opening;
  await settled(opened.page);
  return opened;
}

const showDie = (dieCase) => show(openHosted(browser, folder, dieHost(dieCase)));

function showText(name, text) {
  writeFileSync(join(folder, name), text);
  return openFile(browser, join(folder, name));
}

async function press(...keys) {
  for (const key of keys) {
    await opened.page.keyboard.press(key);
    await settled(opened.page);
  }
}

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const textOf = (selector) => opened.page.locator(selector).first().textContent();
const countOf = (selector) => opened.page.locator(selector).count();
const lastSent = () => eventually(() => opened.sent.at(-1));
const lineOf = ({ file, line }) => readFileSync(file, 'utf8').split('\n')[line - 1];

const lotDie = (x, y, kind) => ({
  log: `/logs/${x}.log`,
  die: 0,
  wafer: '1',
  x,
  y,
  verdict: 'explained',
  failingBits: 3,
  defects: [{ kind, probability: 0.9, site: HOSTILE[0], places: 1 }],
});
const LOT = {
  title: HOSTILE[0],
  dies: [
    lotDie(-1, 0, 'bridge'),
    lotDie(0, 0, 'open'),
    lotDie(1, 0, 'open'),
    { ...lotDie(7, 0, 'cell'), x: undefined },
  ],
  causes: [
    {
      category: 'cell-type',
      name: 'NAND2',
      observed: 1.8,
      expected: 0.1,
      pValue: 1e-4,
      systematic: true,
      dies: [2, 1],
    },
    {
      category: 'cell-type',
      name: 'INV',
      observed: 2.5,
      expected: 2.4,
      pValue: 1,
      systematic: false,
      dies: [0],
    },
  ],
};

describe.skipIf(!hasBrowser)('in Chromium', () => {
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterEach(async () => {
    await opened.page.close();
    expect(opened.faults).toEqual([]);
  });
  afterAll(() => browser.close());

  test('the cone opens gates and nets, zooms, pans, searches and grows, and is the same after a reload', async () => {
    const { page, sent } = await showDie(exampleDie('stuck-at.log'));
    const camera = () => page.locator('.camera').getAttribute('transform');
    const strokeOf = (part) =>
      page
        .locator(part)
        .first()
        .evaluate((element) => getComputedStyle(element).stroke);
    expect(await strokeOf('.suspect > g > path')).not.toBe(
      await strokeOf('[data-name="alu/adder/u_sum3"] > g > path'),
    );
    await page.locator('[data-node].suspect').click();
    await lastSent().toMatchObject({ kind: 'reveal' });
    expect(lineOf(sent.at(-1))).toContain('u_sum3_n1');
    await page.locator('[data-net="alu/adder/sum3_n4"] text').first().click();
    await eventually(() => lineOf(sent.at(-1))).toContain('u_sum3_n4');

    await press('f');
    const fitted = await camera();
    await press('+');
    expect(await camera()).not.toBe(fitted);
    await press('f');
    expect(await camera()).toBe(fitted);
    const messages = sent.length;
    await page.locator('[data-node].suspect').hover();
    await page.mouse.down();
    await page.mouse.move(500, 200, { steps: 2 });
    await page.mouse.up();
    expect(await camera()).not.toBe(fitted);
    expect(sent).toHaveLength(messages);

    await press('/');
    await page.keyboard.type('U_SUM3_N1');
    await press('Enter', 'Escape', 'ArrowRight');
    expect(await textOf('.pointed')).toMatch(/^alu\/adder\/u_sum3 \(XNOR2\).*sum3_n1 = 0, should be 1/);
    const gates = await countOf('[data-node]');
    const before = await page.locator('[data-node][data-name="alu/adder/u_sum3"]').boundingBox();
    await press('[');
    expect(await countOf('[data-node]')).toBe(gates + 1);
    expect((await page.locator('[data-node][data-name="alu/adder/u_sum3"]').boundingBox()).x).toBeCloseTo(
      before.x,
      0,
    );

    await press('n', '-');
    await lastSent().toMatchObject({ kind: 'select', selection: { defect: 0, test: 0 } });
    const view = async () => [await textOf('.caption'), await camera(), await countOf('[data-node]')];
    const shown = await view();
    await page.reload();
    await settled(page);
    expect(await view()).toEqual(shown);
  });

  test('the matrix, the suspects, the cone and the host share one selection', async () => {
    const { page, post } = await showDie(exampleDie('three-defects.log'));
    await page.locator('.matrix .glyph', { hasText: '2' }).first().click();
    await lastSent().toMatchObject({ kind: 'select', selection: { defect: 1, candidate: 0 } });
    await settled(page);
    expect(await textOf('.caption')).toMatch(
      new RegExp(`^Defect 2,.* pattern ${await textOf('.pattern.selected')}:`),
    );
    expect(await textOf('.defect:has(.selected) h3')).toContain('Defect 2');

    await post({ kind: 'selection', selection: { defect: 2, candidate: 0 } });
    await eventually(() => textOf('.caption')).toMatch(/^Defect 3/);
    await page.getByLabel('Export SVG').click();
    await lastSent().toMatchObject({
      kind: 'export',
      format: 'svg',
      selection: { defect: 2, pattern: expect.any(Number) },
    });

    await post({ kind: 'stale', message: 'The netlist changed.' });
    await page.locator('.page[inert]').waitFor();
    expect(await textOf('.notice')).toBe('The netlist changed.');
    await post({ kind: 'stale', message: 'Diagnosing b.log', isWorking: true, isOther: true });
    await page.locator('.notice[aria-busy=true]').waitFor();
    expect(await countOf('main')).toBe(0);
  });

  test('keys step through the suspects and copy one, and its lab result is sent to the host', async () => {
    const { page, post } = await showDie(exampleDie('three-defects.log'));
    await press('k', 'j', 'c');
    await lastSent().toEqual({ kind: 'copy', path: 'filter/tap1/adder/sum4_n2' });
    await page.locator('[data-node].suspect').click({ button: 'right' });
    expect(await page.locator('[data-node].suspect').getAttribute('data-vscode-context')).toContain(
      'u_sum4_n2',
    );

    expect(await page.getByText('Tell apart').count()).toBe(0);
    const annotations = { listed: [[0], [0], [0]], separable: [1], lab: [[{ outcome: 'refuted' }]] };
    await post({ kind: 'annotations', annotations });
    await page.getByText('Tell apart').waitFor();
    await page.getByLabel('Lab note').fill('no jump');
    await press('n', 'Enter');
    await lastSent().toEqual({
      kind: 'recordLab',
      defect: 0,
      candidate: 0,
      finding: { outcome: 'refuted', note: 'no jumpn' },
    });
  });

  test('a timing path that is wider than a laptop is wrapped, so that all of it is in view', async () => {
    const viewport = { width: 630, height: 675 };
    const { page } = await show(
      openHosted(browser, folder, dieHost(exampleDie('at-speed/small-delay.log')), { viewport }),
    );
    const [stage, drawing] = await Promise.all(
      ['.stage', '.camera'].map((part) => page.locator(part).boundingBox()),
    );
    expect(drawing.width).toBeLessThanOrEqual(stage.width);
    expect(drawing.height).toBeLessThanOrEqual(stage.height);
    expect(await textOf('.timing')).not.toMatch(/class|σ/);
  });

  test('splitters share out the page, a panel can fill it, and both last to the next die', async () => {
    const { page, post } = await showDie(exampleDie('stuck-at.log'));
    const boxOf = (selector) => page.locator(selector).boundingBox();
    const before = await boxOf('.evidence');
    for (const [splitter, x, y] of [
      ['Width of the suspects', before.x - 200, before.y + 50],
      ['Height of the schematic', before.x, before.y - 150],
    ]) {
      await page.getByLabel(splitter).hover();
      await page.mouse.down();
      await page.mouse.move(x, y, { steps: 2 });
      await page.mouse.up();
    }
    const dragged = await boxOf('.evidence');
    expect(dragged.width - before.width).toBeCloseTo(200, -1);
    expect(dragged.height - before.height).toBeCloseTo(150, -1);

    await page.getByLabel('Fill the page with Evidence').click();
    await post(dieHost(exampleDie('bridge.log')).first);
    await page.getByRole('heading', { name: 'bridge.log' }).waitFor();
    expect(await boxOf('.evidence')).toMatchObject({ x: 0, width: 1100 });
    await page.getByLabel('Show the other panels again').click();
    expect((await boxOf('.evidence')).width).toBe(dragged.width);
  });

  test.each(['bridge.log', 'hold.log', 'at-speed/small-delay.log'])(
    'on a laptop, the cone of %s opens legibly, with its suspect in view',
    async (log) => {
      const viewport = { width: 640, height: 670 };
      const { page } = await show(openHosted(browser, folder, dieHost(exampleDie(log)), { viewport }));
      const heights = await page
        .locator('.schematic text')
        .evaluateAll((texts) => texts.map((text) => text.getAttribute('font-size') * text.getCTM().a));
      expect(Math.min(...heights)).toBeGreaterThanOrEqual(9);
      const stage = await page.locator('.stage').boundingBox();
      const suspect = await page.locator('[data-node].suspect').first().boundingBox();
      expect(suspect.x).toBeGreaterThanOrEqual(stage.x);
      expect(suspect.x + suspect.width).toBeLessThanOrEqual(stage.x + stage.width);
      expect(suspect.y).toBeGreaterThanOrEqual(stage.y);
      expect(suspect.y + suspect.height).toBeLessThanOrEqual(stage.y + stage.height);
    },
  );

  test('two candidates are compared by the bits that separate them', async () => {
    const subject = designOf(AND_OR, 3);
    const rivals = ['y', 'z', 'a'].map((net) => stuckAt(subject, net, 0));
    const { page } = await showDie(suspecting(dieWith(subject, [rivals[0]]), rivals));
    const key = () =>
      page
        .getByLabel('Key', { exact: true })
        .locator('li')
        .allInnerTexts()
        .then((texts) => texts.map((text) => text.split('\n').at(-1)));
    await page.getByLabel('Compare with').selectOption('1');
    await eventually(key).toEqual(['2 failed, as only #1 predicts', '4 passed, as only #1 predicts']);
    await page.getByLabel('Compare with').selectOption('2');
    await page.getByText('No bit of this log separates #1 from #3').waitFor();

    await page.getByLabel('Compare with').selectOption('-1');
    await page.locator('.candidate .row').nth(1).click();
    await eventually(key).toEqual(['1 by defect 1', '4 passed, but predicted to fail', '2 unexplained']);
  });

  test('of 100,000 failing bits only those in view are drawn, and the last can be reached', async () => {
    const fan = fanDesign(400, 1);
    const { page } = await showDie(dieWith(fan, [stuckAt(fan, 'hub', 1)]));
    expect(await textOf('.evidence .legend')).toContain('102,400');
    expect(await countOf('.matrix .glyph')).toBeLessThan(1000);
    await page.locator('.matrix').evaluate((box) => box.scrollTo(1e6, 1e6));
    await page.locator('.matrix text', { hasText: 'o399' }).waitFor();
    await page.locator('.matrix .glyph').last().click();
    await press('ArrowLeft', 'Enter');
    await lastSent().toMatchObject({ kind: 'select', selection: { pattern: 508 } });

    const gates = await countOf('[data-node]');
    await page.getByLabel('Fit', { exact: true }).click();
    await page.locator('[data-node].fold').click();
    await eventually(() => countOf('[data-node]')).toBeGreaterThan(gates);
  });

  test('the chain strip opens a flip-flop by click or key', async () => {
    const dieCase = exampleDie('broken-chain.log');
    const [site] = dieCase.diagnosis.report.defects[0].candidates[0].sites;
    const { page } = await showDie(dieCase);
    await page.locator(`.suspected[data-cell="${site.cell}"]`).click();
    await lastSent().toEqual({ kind: 'reveal', file: site.file, line: site.line });
    await press('ArrowRight');
    expect(await textOf('.chain .status')).toContain(`cell ${site.cell - 1}:`);
  });

  test('the timing and layout tabs draw their plots within the content security policy', async () => {
    const host = dieHost(exampleDie('at-speed/small-delay.log'));
    const [candidate] = host.first.page.report.defects[0].candidates;
    candidate.wires = [{ net: 'n', layer: 'met2', from: [1, 2], to: [1, 8] }];
    host.first.page.outline = [
      [0, 0],
      [10, 0],
      [10, 10],
      [0, 10],
    ];
    const { page } = await show(openHosted(browser, folder, host));
    await page
      .getByLabel('waveforms against the clock edge')
      .getByText(/^clock edge/)
      .waitFor();
    await page.getByLabel('Likelihood against size').waitFor();
    await page.getByRole('button', { name: 'Layout' }).click();
    await page.getByLabel('on the die outline').waitFor();
    expect(await page.locator('.layout td').allTextContents()).toEqual([
      'n',
      'met2',
      '1.00, 2.00',
      '1.00, 8.00',
    ]);
    await page.getByText('Export coordinates').click();
    await lastSent().toMatchObject({ kind: 'export', format: 'coordinates' });
  });

  test('a suspect cell is drawn as transistors, each of which leads to its SPICE line', async () => {
    const { page } = await show(
      openHosted(browser, folder, dieHost(exampleDie('short-inside.log', 'microscope'))),
    );
    await page.getByRole('button', { name: 'Transistors', exact: true }).click();
    await page.getByRole('button', { name: /short of neither and VSS/ }).click();
    expect(await page.locator('[data-transistor]').count()).toBe(10);
    expect(new Set(await page.locator('.gate .wrong text').allTextContents())).toEqual(
      new Set(['neither=1→0', 'Y=0→1']),
    );
    await page.locator('[data-transistor="MN1"]').click();
    const file = examplePath('microscope', 'cells.spice');
    const line =
      1 +
      readFileSync(file, 'utf8')
        .split('\n')
        .findIndex((text) => text.startsWith('MN1 neither'));
    await lastSent().toEqual({ kind: 'reveal', file, line });

    await page.getByRole('button', { name: 'Layout', exact: true }).click();
    await page.locator('.neighbours .wire').first().waitFor({ state: 'attached' });
    const widthOfCell = async () => (await page.locator('.suspect-cell').first().boundingBox()).width;
    const before = await widthOfCell();
    await page.getByLabel('Zoom in on the layout').click();
    await expect.poll(widthOfCell).toBeGreaterThan(1.3 * before);
    await page.getByText('Export for KLayout').click();
    await lastSent().toMatchObject({ kind: 'export', format: 'lyrdb' });
  });

  test('an HTML report works on its own, and holds no path of this machine', async () => {
    const html = await exportDie(exampleDie('three-defects.log'), { format: 'html' });
    expect(html).not.toContain(examplePath());
    const { page } = await show(showText('report.html', html));
    await page.locator('.candidate .row').last().click();
    await page.getByLabel('Next failing pattern').click();
    await settled(page);
    expect(await textOf('.caption')).toMatch(/^Defect 3/);
    expect(await textOf('.cone .toolbar')).toContain('2 of');
  });

  test.each(['html', 'svg'])('hostile names stay text in the %s export', async (format) => {
    const subject = designOf(HOSTILE_DESIGN, 2);
    const dieCase = dieWith(subject, [stuckAt(subject, HOSTILE[1], 0)], '<img src=x>\u0001.log');
    opened = await showText(`hostile.${format}`, await exportDie(dieCase, { format }));
    await opened.page.locator('[data-node]').first().waitFor();
    const names = await opened.page
      .locator('[data-node]')
      .evaluateAll((nodes) => nodes.map((node) => node.dataset.name));
    expect(names).toEqual(expect.arrayContaining([HOSTILE[0], HOSTILE[2]]));
    expect(await countOf('img, parsererror')).toBe(0);
  });

  test('the lot page ranks causes, picks out their dies and opens one', async () => {
    const { page } = await show(openHosted(browser, folder, { first: { kind: 'lot', lot: LOT } }));
    expect(await page.locator('.cause code').allTextContents()).toEqual(['INV', 'NAND2']);
    expect(await page.locator('.square text').allTextContents()).toEqual(['B', 'O', 'O', 'C']);
    await page.locator('.cause.systematic').click();
    await eventually(() => countOf('.square:not(.dimmed)')).toBe(2);
    expect(await textOf('.pick')).toContain('die (1, 0)');
    expect(await countOf('.dies tbody tr')).toBe(2);
    await page.locator('[data-die="1"]').click();
    await lastSent().toEqual({ kind: 'openDie', log: '/logs/0.log', die: 0 });
    await press('ArrowLeft');
    await lastSent().toMatchObject({ log: '/logs/-1.log' });
  });

  test('the table of dies sorts and filters, beside a map with axes, and follows the focus', async () => {
    const lot = {
      ...LOT,
      causes: [],
      dies: LOT.dies.map((die, index) => ({ ...die, failingBits: [5, 100, 20, 7][index] })),
    };
    const { page, post } = await show(openHosted(browser, folder, { first: { kind: 'lot', lot } }));
    const bits = () => page.locator('.dies tbody td:nth-child(5)').allTextContents();
    expect(await page.locator('.axes .x text').allTextContents()).toEqual(['x', '-1', '0', '1']);
    expect(await textOf('.verdict.neutral')).toContain('too few dies');
    await page.getByRole('button', { name: 'Bits' }).dblclick();
    await eventually(bits).toEqual(['100', '20', '7', '5']);
    await page.getByLabel('Filter the dies').fill('OPEN');
    await eventually(bits).toEqual(['100', '20']);
    expect(await countOf('.square:not(.dimmed)')).toBe(2);
    await page.locator('.dies tbody tr').last().click();
    await lastSent().toEqual({ kind: 'openDie', log: '/logs/1.log', die: 0 });
    await post({ kind: 'focus', address: { log: '/logs/0.log', die: 0 } });
    await eventually(() => textOf('.dies [aria-selected=true]')).toContain('100');
  });

  test("a lot's HTML report shows a die's diagnosis on a click, as text", async () => {
    const { page } = await show(showText('lot.html', exportLot(LOT)));
    await page.locator('[data-die="0"]').click();
    await eventually(() => textOf('.card')).toContain(`${HOSTILE[0]} bridge`);
    expect(await page.title()).toContain(HOSTILE[0]);
    expect(await countOf('img')).toBe(0);
  });
});
