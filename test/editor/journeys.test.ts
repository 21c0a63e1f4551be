/** The main journeys, by keys and clicks, in real VS Code with the packaged extension. */
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFailed, test, vi } from 'vitest';
import { launchVsCode, type VsCode } from '../../scripts/vscode/launch.ts';
import { cache } from '../../scripts/vscode/vsix.ts';
import { Workbench } from '../../scripts/vscode/workbench.ts';
import { Random } from '../../server/src/formats/random.ts';
import { folderWith } from '../support/cli.ts';
import { eventually } from '../support/editorClient.ts';
import { AB_HIGH, copyOfExample, TINY, writeShortLog } from './support.ts';

let vscode: VsCode;
let editor: Workbench;
beforeAll(async () => {
  vscode = await launchVsCode({ 'workbench.editor.doubleClickTabToToggleEditorGroupSizes': 'off' });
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
  writeShortLog(folder);
  const guiltyLine = netlist.split('\n').findIndex((line) => line.includes('AOI21 u_sum3_n1 (')) + 1;

  const step = journeyIn(folder);

  /** The log that each view is on. A view that is hidden, or has nothing to show yet, is left out. */
  async function logsShown() {
    const tabs = await editor.frontTabs();
    const status = await editor.status(/\.log: /).textContent();
    const page = tabs.some((tab) => tab.startsWith('Cone'))
      ? await editor.webview.locator('h1').allTextContents()
      : [];
    const marked = await editor.page.locator('.sidebar .monaco-list-row').evaluateAll((rows) => {
      const inOrder = rows.toSorted((a, b) => a.dataset.index - b.dataset.index);
      const above = inOrder.slice(0, inOrder.findIndex((row) => row.classList.contains('selected')) + 1);
      return above.findLast((row) => row.textContent.includes('.log'))?.textContent ?? '';
    });
    return [...tabs, status, ...page, marked].flatMap((text) => /[\w-]+\.log/.exec(text)?.[0] ?? []);
  }

  /** They must stay so, as a late event used to take the focus back. */
  async function expectAllOn(log, views = 5) {
    const all = Array(views).fill(log);
    await expect.poll(logsShown, { timeout: 60_000 }).toEqual(all);
    await editor.page.waitForTimeout(300);
    expect(await logsShown()).toEqual(all);
  }

  const cone = (pattern) => editor.webview.locator(`svg[aria-label$="pattern ${pattern}"]`);
  const clipboard = () =>
    expect.poll(() => editor.page.evaluate('navigator.clipboard.readText()'), { timeout: 30_000 });

  step('an opened log is diagnosed, and its lenses fit beside the cone', async () => {
    await editor.openFile('logs/stuck-at.log');
    await shown(editor.line(/3 chain2 40 L H.*_reg/));
    await shown(editor.status(/stuck-at\.log: alu\/adder\/sum3_n1 stuck-at-0, \+1 equivalent site/));
    await editor.lens(/Pattern 5: sum3_n1 stuck-at-0/).click();
    await shown(cone(5));
    const group = await editor.page.locator('.editor-group-container').first().boundingBox();
    // A lens has no box while the editor redraws it.
    const link = await vi.waitUntil(() => editor.lens(/\+1 more/).boundingBox(), { timeout: 10_000 });
    expect(link.x + link.width).toBeLessThan(group.x + group.width);
  });

  step('after a click on a lens, N goes to the cone and not into the log', async () => {
    await editor.lens(/Pattern 3:/).click();
    await shown(cone(3));
    await editor.page.keyboard.press('n');
    await shown(cone(5));
    expect(await editor.page.locator('.tab.dirty').count()).toBe(0);
  });

  step('a gate opens the netlist, and the cone keeps the keyboard', async () => {
    await gate('alu/adder/u_sum3_n1').click();
    await shown(editor.lens(/sum3_n1 stuck-at-0.*in alu\/adder, one of 4 uses/));
    await shown(editor.page.locator('.editor-group-container.active .tab.active', { hasText: 'Cone' }));
    await editor.page.keyboard.press('c');
    await clipboard().toBe('alu/adder/u_sum3_n1');
    await editor.tab('datapath.v').click();
    await shown(editor.status(`Ln ${guiltyLine},`));
  });

  step('the cursor and the keys in the log move the cone', async () => {
    await editor.line(/^5 chain2 39/).click({ position: { x: 4, y: 4 } });
    await editor.run('Faultline: Copy Net or Instance Path');
    await clipboard().toMatch(/^alu\/result\d_reg$/);
    await editor.page.keyboard.press('Shift+F7');
    await shown(cone(3));
    await editor.line(/^5 chain2 39/).click({ position: { x: 20, y: 4 } });
    await shown(cone(5));
  });

  step('the cone comes back after a reload', async () => {
    await editor.reload();
    await shown(gate('alu/adder/u_sum3_n1'));
    await shown(cone(5));
  });

  step('a log from the Explorer opens beside the cone, whichever group has the keyboard', async () => {
    for (const [tab, log] of [
      ['Cone', 'open.log'],
      ['datapath.v', 'bridge.log'],
    ]) {
      await editor.tab(tab).click();
      await editor.clickRow(log);
      await expect
        .poll(() => editor.frontTabs(), { timeout: 60_000 })
        .toEqual([log, 'datapath.v', `Cone: ${log}`]);
    }
  });

  step('after a click on a lens, a die that is not diagnosed yet takes every view along', async () => {
    await editor.showFaultlineView();
    await editor.lens(/Pattern \d+: product/).click();
    await expectAllOn('bridge.log');
    await editor.clickRow('three-defects.log');
    await expectAllOn('three-defects.log');
    await editor.clickRow(/read_b\[2\].*%/);
    await shown(gate('bank1/u_read_b2'));
    await shown(editor.lens(/read_b\[2\] bridge.*Defect 3/));
  });

  step('a seeded walk over dies, lenses and tabs never leaves two views on different dies', async () => {
    const random = new Random(18);
    const any = (items) => items[random.below(items.length)];
    const logs = ['bridge.log', 'broken-chain.log', 'cell.log', 'hold.log', 'open.log', 'stuck-at.log'];
    const logTabs = editor.page.locator('.editor-group-container').first().locator('.tab');
    let log = 'three-defects.log';
    const clickDie = async () => {
      log = any(logs);
      await editor.clickRow(log);
    };
    const moves = [
      clickDie,
      // The second click does not wait for the first to take effect.
      () => clickDie().then(clickDie),
      () =>
        editor
          .lenses(/Explained|attern \d+:/)
          .nth(random.below(2))
          .click(),
      () => editor.tab(any(['Cone', 'datapath.v'])).click(),
      // The log keeps its tab from now on.
      () =>
        editor
          .tab(log)
          .and(logTabs)
          .dblclick({ position: { x: 40, y: 15 } }),
      async () => {
        const tab = logTabs.nth(random.below(await logTabs.count())).locator('.label-name');
        log = await tab.textContent();
        await tab.click();
      },
    ];
    for (let turn = 0; turn < 24; turn++) {
      await any(moves)();
      await expectAllOn(log);
    }
  });

  step('a lab result is recorded from the page', async () => {
    await editor.clickRow('cell.log');
    await expectAllOn('cell.log');
    await editor.webview.getByRole('button', { name: 'Confirmed' }).click();
    await shown(editor.treeRow(/u_a3_next.*confirmed/));
  });

  step('Tell These Apart asks before it writes', async () => {
    await editor.clickRow('short.log');
    await editor.lens(/Tell apart/).click();
    const dialog = editor.page.locator('.monaco-dialog-box', {
      hasText: /Write \d+ patterns? to refine.*add to "tests"/s,
    });
    await dialog.getByText('Cancel').click();
    expect(existsSync(join(folder, 'refine'))).toBe(false);
    expect(readFileSync(join(folder, 'faultline.json'), 'utf8')).not.toContain('refine');
  });

  step('an exported report opens as a page', async () => {
    await editor.run('Faultline: Export');
    await editor.choose('HTML report');
    await editor.enterPath(join(folder, 'for the lab.html'));
    await editor.notification('Wrote for the lab.html').getByText('Open', { exact: true }).click();
    await shown(editor.tab('for the lab.html'));
    await shown(
      editor.webview.getByText(
        /Design datapath · patterns stuck-at\.stil.* · Faultline \d.* · written on \d{4}-/,
      ),
    );
    await shown(editor.webview.locator('[data-node].suspect'));
  });

  step('the lot opens wide, and stays when a die is clicked', async () => {
    await editor.run('Faultline: Show Lot');
    await shown(editor.tab('Lot: datapath'));
    await editor.webview.locator('[data-die="0"]').click();
    await shown(editor.status(/bridge\.log: .*product\[6\]/));
    await expectAllOn('bridge.log', 3);
    expect(await editor.frontTabs()).toContain('Lot: datapath');
    expect((await editor.webview.locator('main').boundingBox()).width).toBeGreaterThan(600);
    await editor.webview.getByText('Show cone').click();
    await expectAllOn('bridge.log');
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
    await shown(editor.lens(/Explained/));
  });

  step('an edit of the netlist puts the result out of date until it is saved', async () => {
    await editor.lens(/\+2 more/).click();
    await editor.pickRow('stuck-at-1').click();
    await shown(editor.lens(/stuck-at-1.*#1/));
    await editor.page.keyboard.type('  ');
    await shown(editor.lens(/Out of date until tiny.v is saved/));
    await editor.run('File: Save All Files');
    await shown(editor.lens(/Explained/));
  });

  step('a log of something else is left alone', async () => {
    await editor.openFile('build.log');
    await shown(editor.line(/All done/));
    await shown(editor.status(/^\s*Log\s*$/));
  });

  step("the extension's page shows its picture, and a command opens the tutorial", async () => {
    await editor.page.locator('.activitybar [aria-label^="Extensions"]').first().click();
    await editor.treeRow('Faultline').locator('.name').click();
    await shown(editor.webview.getByRole('heading', { name: 'Try it' }));
    const widths = () =>
      editor.webview.locator('img').evaluateAll((images) => images.map((image) => image.naturalWidth));
    await expect.poll(widths, { timeout: 30_000 }).toEqual([1366]);
    await editor.tab('Extension: Faultline').getByRole('button', { name: /Close/ }).click();
    await editor.page.locator('iframe.webview:visible').waitFor({ state: 'detached' });
    await editor.run('Faultline: Open the Tutorial');
    await shown(editor.tab('tutorial.md'));
    await shown(editor.webview.getByRole('heading', { name: 'Tell the suspects apart' }));
  });

  step('the walkthrough opens the example', async () => {
    await editor.run('Faultline: Get Started');
    editor = await editor.inNewWindow(() =>
      editor.page.locator('.getting-started-step').getByText('Open the Example', { exact: true }).click(),
    );
    await shown(editor.lens(/Explained/));
    await shown(editor.treeRow('three-defects.log'));
  });
});
