/** Takes the manual's screenshots, of the packaged extension on the examples. */
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { launchVsCode } from './vscode/launch.ts';
import { root } from './vscode/vsix.ts';
import { Workbench } from './vscode/workbench.ts';

/** Long enough for lenses, hints and the camera to come to rest. */
const SETTLE_MS = 3000;

const vscode = await launchVsCode({
  'workbench.colorTheme': 'Default Dark Modern',
  'editor.fontSize': 12,
  'editor.stickyScroll.enabled': false,
  'breadcrumbs.enabled': false,
});
try {
  const folder = join(vscode.profile.folder, 'datapath');
  cpSync(join(root, 'examples', 'datapath'), folder, { recursive: true });
  let editor = await Workbench.on(await vscode.open(folder));
  const save = async (name: string): Promise<void> => {
    await editor.page.waitForTimeout(SETTLE_MS);
    await editor.page.screenshot({ path: join(root, 'docs', 'images', name) });
    console.log(`Wrote docs/images/${name}`);
  };

  await editor.showFaultlineView();
  await editor.clickRow('three-defects.log');
  await editor.lens(/Explained/).waitFor();
  await editor.run('Faultline: Diagnose All Dies');
  await editor.clickRow(/sum4_n2.*%/);
  await editor.lens(/sum4_n2 stuck-at-1.*#1/).waitFor();
  await editor.lens(/Pattern \d+:/).click();
  await editor.webview.locator('[data-node].suspect').first().waitFor();
  await editor.status(/Diagnosing/).waitFor({ state: 'hidden' });
  await save('cone.png');

  await editor.useTheme('Light Modern');
  await editor.run('Faultline: Show Lot');
  await editor.tab('Lot').waitFor();
  await editor.webview.locator('[data-die]').first().waitFor();
  await save('lot.png');

  for (const page of ['Lot', 'Cone']) await editor.tab(page).getByRole('button', { name: /Close/ }).click();
  await editor
    .line(/u_sum5_n1 \(/)
    .getByText('u_sum5_n1')
    .hover();
  await editor.page.locator('.monaco-hover:visible', { hasText: 'Instance' }).waitFor();
  await save('netlist.png');
  await editor.page.close();

  const microscope = join(vscode.profile.folder, 'microscope');
  cpSync(join(root, 'examples', 'microscope'), microscope, { recursive: true });
  editor = await Workbench.on(await vscode.open(microscope));
  await editor.showFaultlineView();
  await editor.clickRow('short-inside.log');
  await editor.lens(/Pattern \d+:/).click();
  for (const tab of ['Transistors', 'Layout']) {
    await editor.webview.getByRole('button', { name: tab, exact: true }).click();
    await save(`${tab.toLowerCase()}.png`);
  }
} finally {
  await vscode.close();
}
