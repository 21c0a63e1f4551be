/** The commands on dies and suspects. Each takes its die from a lens, from a row of the view, or from the focus. */
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import type { DieAddress } from '../../server/src/protocol/pages.ts';
import type { Location } from '../../server/src/protocol/problem.ts';
import { type PickItem, plainText, type Target } from '../../server/src/protocol/requests.ts';
import type { DiePanel } from './diePanel.ts';
import { chooseExport, refine } from './exports.ts';
import type { LotPanel } from './lotPanel.ts';
import { registerCommand } from './messages.ts';
import { openLocation } from './navigation.ts';
import type { Server } from './server.ts';
import type { Row } from './suspectsView.ts';

/** Menus pass other things too, such as the editor's file. */
type Argument = Target | Row | vscode.Uri | undefined;

function pick(items: readonly PickItem[], placeHolder: string): Thenable<PickItem | undefined> {
  const shown = items.map((item) => ({
    ...item,
    label: plainText(item.label),
    description: item.description && plainText(item.description),
    detail: item.detail && plainText(item.detail),
  }));
  return vscode.window.showQuickPick(shown, { placeHolder, matchOnDescription: true });
}

async function go(
  server: Server,
  { target, location }: Pick<PickItem, 'target' | 'location'>,
): Promise<void> {
  await Promise.all([
    server.request('faultline/select', { target, origin: 'command' }),
    location && openLocation(server, location),
  ]);
}

async function pickDie(server: Server): Promise<Target | undefined> {
  const dies = await server.request('faultline/dies', null);
  if (dies.length === 0)
    throw new Error(
      'There are no fail logs here yet. Open the example, or create a project from your own files.',
    );
  const chosen = await pick(dies, 'Choose a die');
  if (chosen) await go(server, chosen);
  return chosen?.target;
}

async function pickSuspect(server: Server, target: Target): Promise<void> {
  const suspects = await server.request('faultline/suspects', target);
  const scope = target.pattern === undefined ? 'die' : 'pattern';
  if (suspects.length === 0)
    return void vscode.window.showInformationMessage(`No suspect explains this ${scope}.`);
  const chosen = await pick(suspects, `Suspects of this ${scope}`);
  if (chosen) await go(server, chosen);
}

/** A saved lot, or a project file. */
async function lotFileOf({ status }: Server, argument: Argument): Promise<string | undefined> {
  if (argument instanceof vscode.Uri) return argument.fsPath;
  if (argument && 'node' in argument && 'project' in argument.node.ref) return argument.node.ref.project;
  if (status.projects.length < 2) return status.projects[0];
  const items = status.projects.map((file) => ({
    label: plainText(basename(dirname(file))),
    description: plainText(file),
    file,
  }));
  return (await vscode.window.showQuickPick(items, { placeHolder: 'Choose a project' }))?.file;
}

export function registerCommands(server: Server, diePanel: DiePanel, lotPanel: LotPanel): vscode.Disposable {
  async function targetOf(argument: Argument): Promise<Target | undefined> {
    if (argument && 'log' in argument) return argument;
    if (argument && 'node' in argument && 'target' in argument.node.ref) return argument.node.ref.target;
    const { focus } = server.status;
    return focus ? { log: focus.log, die: focus.die } : pickDie(server);
  }

  const onDie = (name: string, run: (target: Target) => Promise<unknown>): vscode.Disposable =>
    registerCommand(name, async (argument: Argument) => {
      const target = await targetOf(argument);
      if (target) await run(target);
    });

  return vscode.Disposable.from(
    onDie('showCone', (target) => diePanel.show(target)),
    onDie('pickSuspect', (target) => pickSuspect(server, target)),
    onDie('export', (target) => chooseExport(server, target)),
    onDie('refine', (target) => refine(server, target)),
    onDie('diagnoseDie', (target) => go(server, { target })),
    registerCommand('openDie', async (target: DieAddress) => {
      await server.request('faultline/select', { target, origin: 'command' });
      await openLocation(server, { file: target.log, line: server.status.focus?.line ?? 1 });
      await diePanel.show(target);
    }),
    registerCommand('showLot', async (argument: Argument) => {
      const file = await lotFileOf(server, argument);
      if (file) await lotPanel.show(file);
    }),
    registerCommand('pickDie', () => pickDie(server)),
    registerCommand('open', (location: Location) => openLocation(server, location)),
    registerCommand('diagnoseAll', () => server.request('faultline/diagnoseAll', null)),
    registerCommand('cancel', () => server.request('faultline/cancel', null)),
    registerCommand('refresh', () => server.request('faultline/refresh', { created: [], reload: true })),
    registerCommand('showOutput', () => server.output.show()),
  );
}
