/** The main journeys, by keys and clicks, in real VS Code with the packaged extension. */
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFailed, test } from 'vitest';
import { launchVsCode, type VsCode } from '../../scripts/vscode/launch.ts';
import { cache } from '../../scripts/vscode/vsix.ts';
import { Workbench } from '../../scripts/vscode/workbench.ts';
import { folderWith } from '../support/cli.ts';
import { eventually } from '../support/editorClient.ts';
import { AB_HIGH, copyOfExample, TINY } from './support.ts';

let vscode: VsCode;
let editor: Workbench;
beforeAll(async () => {
  vscode = await launchVsCode();
}, 600_000);
afterAll(() => vscode?.close());

/** Steps that follow one another in one window. A step fails if it leaves an error on the screen. */
function journeyIn(folder) {
  let hasFailed = false;
  beforeAll(async () => {
    editor = await Workbench.on(await vscode.open(folder));
  }, 300_000);
  return (name, run) =>
    test(name, { timeout: 300_000 }, async () => {
      if (hasFailed) throw new Error('An earlier step failed; its picture is in .cache/failed.');
      onTestFailed(async () => {
        hasFailed = true;
        await editor.page.screenshot({ path: join(cache, 'failed', `${name}.png`) });
      });
      await run();
      expect(await editor.page.locator('.notification-toast:has(.codicon-error)').allTextContents()).toEqual(
        [],
      );
    });
}

const shown = (locator) => locator.first().waitFor();
const gate = (name) => editor.webview.locator(`[data-node][data-name="${name}"]`);

describe('on the example, with its netlist gzipped', () => {
  const folder = copyOfExample('datapath');
  const netlist = readFileSync(join(folder, 'datapath.v'), 'utf8');
  const project = readFileSync(join(folder, 'faultline.json'), 'utf8');
  writeFileSync(join(folder, 'datapath.v.gz'), gzipSync(netlist));
  writeFileSync(join(folder, 'faultline.json'), project.replace('"datapath.v"', '"datapath.v.gz"'));
  rmSync(join(folder, 'datapath.v'));
  const guiltyLine = netlist.split('\n').findIndex((line) => line.includes('AOI21 u_sum3_n1 (')) + 1;

  const step = journeyIn(folder);

  step('an opened log is diagnosed', async () => {
    await editor.openFile('logs/stuck-at.log');
    await shown(editor.lens(/Explained by 1 defect/));
    await shown(editor.line(/3 chain2 40 L H.*_reg/));
    await shown(editor.status(/stuck-at\.log: alu\/adder\/sum3_n1 stuck at 0/));
  });

  step('a lens opens the cone, and a gate opens the netlist', async () => {
    await editor.lens(/Pattern 5: alu\/adder\/sum3_n1 stuck at 0/).click();
    await shown(editor.webview.locator('svg[aria-label$="pattern 5"]'));
    await gate('alu/adder/u_sum3_n1').click();
    await shown(editor.tab('datapath.v'));
    await shown(editor.lens(/#1 stuck-at.*in alu\/adder, one of 4 uses/));
    await editor.tab('datapath.v').click();
    await shown(editor.status(`Ln ${guiltyLine},`));
  });

  step('the cursor in the log moves the cone', async () => {
    await editor.line(/^6 chain2 38/).click({ position: { x: 4, y: 4 } });
    await shown(editor.webview.locator('svg[aria-label$="pattern 6"]'));
  });

  step('the cone comes back after a reload', async () => {
    await editor.reload();
    await shown(gate('alu/adder/u_sum3_n1'));
    await shown(editor.webview.locator('svg[aria-label$="pattern 6"]'));
  });

  step('the view, the cone and the netlist follow one another', async () => {
    await editor.showFaultlineView();
    await editor.treeRow('three-defects.log').click();
    await shown(editor.tab('Cone: three-defects.log'));
    await editor.treeRow(/% bridge/).click();
    await shown(gate('bank1/u_read_b2'));
    await shown(editor.lens(/#1 bridge/));
  });

  step('a report is exported', async () => {
    await editor.run('Faultline: Export');
    await editor.choose('HTML report');
    await editor.enterPath(join(folder, 'for the lab.html'));
    await shown(editor.notification('Wrote for the lab.html'));
    expect(readFileSync(join(folder, 'for the lab.html'), 'utf8')).toContain('bank1/read_b');
  });

  step('a die of the lot opens its diagnosis', async () => {
    await editor.run('Faultline: Show Lot');
    await editor.webview.locator('[data-die="0"]').click();
    await shown(editor.tab('Cone: bridge.log'));
    await shown(editor.status(/bridge\.log: bridge of/));
  });
});

describe('from a folder of files', () => {
  const folder = folderWith({
    'tiny.v': TINY['tiny.v'],
    'logs/die7.log.gz': gzipSync(AB_HIGH),
    'build.log': 'All done.\n',
  });
  const patterns = join(folderWith({ 'tiny.stil': TINY['tiny.stil'] }), 'tiny.stil');

  const step = journeyIn(folder);

  step('a gzipped log offers a project, and a quick fix picks the missing file', async () => {
    await editor.openFile('logs/die7.log.gz');
    await editor.notification('is a tester fail log').getByText('Create Project').click();
    await shown(editor.notification('found no pattern file'));
    expect(existsSync(join(folder, 'faultline.json'))).toBe(true);
    await shown(editor.page.locator('.squiggly-error'));
    await editor.line(/"patterns"/).click();
    await editor.run('Auto Fix');
    await editor.enterPath(patterns);
    await eventually(() => readFileSync(join(folder, 'faultline.json'), 'utf8').includes('tiny.stil'));
    await editor.openFile('logs/die7.log.gz');
    await shown(editor.lens(/Explained by 1 defect/));
  });

  step('an edit of the netlist puts the result out of date until it is saved', async () => {
    await editor.lens(/3 suspects/).click();
    await editor.pickRow('stuck at 1').click();
    await shown(editor.lens(/#1 stuck-at/));
    await editor.page.keyboard.type('  ');
    await shown(editor.lens(/Out of date until tiny.v is saved/));
    await editor.run('File: Save All Files');
    await shown(editor.lens(/Explained by 1 defect/));
  });

  step('a log of something else is left alone', async () => {
    await editor.openFile('build.log');
    await shown(editor.line(/All done/));
    await shown(editor.status(/^\s*Log\s*$/));
  });

  step('the walkthrough opens the example', async () => {
    await editor.run('Faultline: Get Started');
    editor = await editor.inNewWindow(() =>
      editor.page.locator('.getting-started-step').getByText('Open the Example', { exact: true }).click(),
    );
    await shown(editor.lens(/Explained by 1 defect/));
    await shown(editor.treeRow('three-defects.log'));
  });
});
