/** The commands on dies and suspects. Each takes its die from a lens, from a row of the view, or from the focus. */
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import type { DieAddress } from '../../server/src/protocol/pages.ts';
import type { Location } from '../../server/src/protocol/problem.ts';
import { type PickItem, plainText, type Target } from '../../server/src/protocol/requests.ts';
import type { DiePanel } from './diePanel.ts';
import { chooseExport } from './exports.ts';
import { askForLabResult } from './labPrompt.ts';
import type { LogFollower } from './logFollower.ts';
import type { LotPanel } from './lotPanel.ts';
import { copyPath, registerCommand } from './messages.ts';
import { openLocation } from './navigation.ts';
import type { Server } from './server.ts';
import type { Row } from './suspectsView.ts';
import { tellApart } from './tellApart.ts';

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

/** What the page's context menu passes. */
interface PagePath {
  readonly faultlinePath: string;
}

async function pathOf(server: Server, argument: Argument | PagePath): Promise<string | undefined> {
  if (argument && 'faultlinePath' in argument) return argument.faultlinePath;
  if (argument && 'node' in argument) return argument.node.path;
  const editor = vscode.window.activeTextEditor;
  const { line = 0, character = 0 } = editor?.selection.active ?? {};
  const uri = editor?.document.uri.toString();
  const pointed = uri && (await server.request('faultline/pathAt', { uri, line, character }));
  // A menu in a file means what is under the cursor, and nothing else.
  return pointed || (argument ? undefined : server.status.focus?.path);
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

export function registerCommands(
  server: Server,
  follower: LogFollower,
  diePanel: DiePanel,
  lotPanel: LotPanel,
): vscode.Disposable {
  const go = ({ target, location }: Pick<PickItem, 'target' | 'location'>): Promise<void> =>
    follower.goTo(target, 'command', () => location && openLocation(server, location));

  async function pickDie(): Promise<Target | undefined> {
    const dies = await server.request('faultline/dies', null);
    if (dies.length === 0)
      throw new Error(
        'There are no fail logs here yet. Open the example, or create a project from your own files.',
      );
    const chosen = await pick(dies, 'Choose a die');
    if (chosen) await go(chosen);
    return chosen?.target;
  }

  async function pickSuspect(target: Target): Promise<void> {
    const suspects = await server.request('faultline/suspects', target);
    const scope = target.pattern === undefined ? 'die' : 'pattern';
    if (suspects.length === 0)
      return void vscode.window.showInformationMessage(`No suspect explains this ${scope}.`);
    const chosen = await pick(suspects, `Suspects of this ${scope}`);
    if (chosen) await go(chosen);
  }

  async function targetOf(argument: Argument): Promise<Target | undefined> {
    if (argument && 'log' in argument) return argument;
    if (argument && 'node' in argument && 'target' in argument.node.ref) return argument.node.ref.target;
    const { focus } = server.status;
    return focus ? { log: focus.log, die: focus.die } : pickDie();
  }

  const onDie = (name: string, run: (target: Target) => Promise<unknown>): vscode.Disposable =>
    registerCommand(name, async (argument: Argument) => {
      const target = await targetOf(argument);
      if (target) await run(target);
    });

  const onStep = (name: string, through: 'patterns' | 'suspects', by: 1 | -1): vscode.Disposable =>
    registerCommand(name, () => follower.inTurn(() => server.request('faultline/step', { through, by })));

  return vscode.Disposable.from(
    onDie('showCone', (target) => diePanel.show(target)),
    onDie('pickSuspect', pickSuspect),
    onDie('export', (target) => chooseExport(server, target)),
    onDie('refine', (target) => tellApart(server, target)),
    onDie('recordLabResult', (target) => askForLabResult(server, target)),
    onDie('diagnoseDie', (target) => go({ target })),
    onStep('nextPattern', 'patterns', 1),
    onStep('previousPattern', 'patterns', -1),
    onStep('nextSuspect', 'suspects', 1),
    onStep('previousSuspect', 'suspects', -1),
    registerCommand('openDie', async (target: DieAddress) => {
      await follower.goTo(target, 'command', () => follower.openLog());
      await diePanel.show(target);
    }),
    registerCommand('showLot', async (argument: Argument) => {
      const file = await lotFileOf(server, argument);
      if (file) await lotPanel.show(file);
    }),
    registerCommand('copyPath', async (argument: Argument | PagePath) => {
      const path = await pathOf(server, argument);
      if (path) await copyPath(path);
      else void vscode.window.showInformationMessage('There is no net, pin or instance here to copy.');
    }),
    registerCommand('pickDie', pickDie),
    registerCommand('open', (location: Location) => follower.inTurn(() => openLocation(server, location))),
    registerCommand('diagnoseAll', () => server.request('faultline/diagnoseAll', null)),
    registerCommand('cancel', () => server.request('faultline/cancel', null)),
    registerCommand('refresh', () => server.request('faultline/refresh', { created: [], reload: true })),
    registerCommand('showOutput', () => server.output.show()),
  );
}
