import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reportText } from '../../server/src/cli/reportText.ts';
import { diagnoseDie } from '../../server/src/diagnosis/diagnose.ts';
import { LotTally } from '../../server/src/volume/lotTally.ts';
import { readDies } from '../../server/src/workspace/dies/readDies.ts';
import { loadProject } from '../../server/src/workspace/project/loadProject.ts';
import { folderWith } from '../support/cli.ts';
import { dieHost, hasBrowser, launchBrowser, openHosted, settled } from '../support/page.ts';
import { exampleFolder, netsOf } from '../support/subjects.ts';

const folder = exampleFolder('clock-tree');
const { value: loaded, problems } = loadProject(folder);

function caseOf(log) {
  const [die] = readDies(loaded, [join(folder, 'logs', log)]);
  return { subject: loaded, die, diagnosis: diagnoseDie(loaded, die) };
}

const deadClock = caseOf('dead-clock.log');

test('the clock-tree example is sound', () => {
  expect(problems).toEqual([]);
  expect(loaded.checks).toMatchObject([{ mismatches: 0, unknowns: 0 }]);
});

test('its dead clock buffer is one defect, with the two chains that it breaks', () => {
  const { verdict, truncated, defects } = deadClock.diagnosis.report;
  expect([verdict, truncated, defects.length]).toEqual(['explained', true, 1]);
  const [best] = defects[0].candidates;
  expect(netsOf(best)).toContain('clk_east');
  expect(best.affects.map(({ chain, cells }) => [chain, cells.length])).toEqual([
    ['chain2', 14],
    ['chain3', 9],
  ]);
});

test('its stuck scan-enable is named beside the dead clock that would give the same log', () => {
  const { defects } = caseOf('scan-enable.log').diagnosis.report;
  expect(defects).toHaveLength(1);
  expect(netsOf(defects[0].candidates[0])).toContain('scan_enable_west');
});

test.each(['stuck-at', 'hold'])(
  'a lot counts a %s defect of the clock tree under its net and its module',
  (kind) => {
    const { report } = deadClock.diagnosis;
    const candidates = report.defects[0].candidates.map((candidate) => ({ ...candidate, kind }));
    const tally = new LotTally(loaded);
    for (let x = 0; x < 20; x++)
      tally.add({ ...report, defects: [{ candidates }], die: { wafer: '1', x, y: 0 } });
    const causes = tally.report('lot').causes.filter(({ observed }) => observed > 5);
    expect(causes.map(({ category, name }) => `${category} ${name}`)).toEqual(
      expect.arrayContaining(['net clk_east', 'module stereo_meter']),
    );
  },
);

test('the text report names the chains and flip-flops', () => {
  expect(reportText(deadClock.diagnosis.report)).toMatch(
    /chain3: cells 0 to 8 \(right_peak\/\w+_reg to right_peak\/\w+_reg\)/,
  );
});

test.skipIf(!hasBrowser)(
  'the page draws the tree down to the chains, and a click leads to the netlist',
  async () => {
    const browser = await launchBrowser();
    try {
      const { page, sent, faults } = await openHosted(browser, folderWith(), dieHost(deadClock));
      await settled(page);
      const namesOf = (selector) => page.locator(selector).allTextContents();
      expect(await namesOf('.fed .node.suspected code')).toEqual(['clk_gate/CK', 'clk_gated', 'clk_east']);
      expect(await namesOf('.fed [data-chain] code')).toEqual(['chain2', 'chain3']);
      await page.locator('.fed .node', { hasText: 'clk_right_peak' }).click();
      await expect.poll(() => sent.at(-1)?.kind).toBe('reveal');
      const { file, line } = sent.at(-1);
      expect(readFileSync(file, 'utf8').split('\n')[line - 1]).toContain('CLKBUF clk_right_peak_buffer');
      expect(faults).toEqual([]);
    } finally {
      await browser.close();
    }
  },
);
