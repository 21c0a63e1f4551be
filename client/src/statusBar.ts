/** Shows the die in focus and the work in the background, and sets the context keys that menus depend on. */
import * as vscode from 'vscode';
import { plainText, type Status } from '../../server/src/protocol/requests.ts';
import type { Server } from './server.ts';

export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('faultline.status', vscode.StatusBarAlignment.Left);
  item.name = 'Faultline';
  item.command = 'faultline.pickDie';

  function draw({ projects, work, focus }: Status): void {
    const keys = {
      hasProject: projects.length > 0,
      hasFocus: focus !== undefined,
      hasSuspect: (focus?.annotations?.listed.length ?? 0) > 0,
      canTellApart: (focus?.annotations?.separable.length ?? 0) > 0,
      isBusy: work !== undefined,
    };
    for (const [key, value] of Object.entries(keys))
      void vscode.commands.executeCommand('setContext', `faultline.${key}`, value);
    if (projects.length === 0) return void item.hide();

    const icon = work || focus?.isWorking ? 'sync~spin' : focus && !focus.revision ? 'warning' : 'chip';
    const text = focus ? `${focus.name}: ${focus.summary}` : (work ?? 'Faultline');
    item.text = `$(${icon}) ${plainText(text)}`;
    item.tooltip = [work, focus && `Die in focus: ${focus.name}`, 'Click to choose a die.']
      .filter(Boolean)
      .join('\n');
    item.accessibilityInformation = { label: `Faultline: ${text}` };
    item.show();
  }

  return vscode.Disposable.from(item, server.onStatus(draw));
}
