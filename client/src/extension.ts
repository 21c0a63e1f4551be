import type * as vscode from 'vscode';
import { claimDocuments } from './claimDocuments.ts';
import { registerCommands } from './commands.ts';
import { DiePanel } from './diePanel.ts';
import { LogFollower } from './logFollower.ts';
import { LotPanel } from './lotPanel.ts';
import { registerProjectSetup } from './projectSetup.ts';
import { registerReadOnlyFiles } from './readOnlyFiles.ts';
import { shareSelection } from './selection.ts';
import { Server } from './server.ts';
import { showStatus } from './statusBar.ts';
import { createSuspectsView } from './suspectsView.ts';

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context);
  const follower = new LogFollower(server);
  const diePanel = new DiePanel(context.extensionUri, server, follower);
  const lotPanel = new LotPanel(context.extensionUri, server, follower);
  context.subscriptions.push(
    follower,
    diePanel,
    lotPanel,
    registerReadOnlyFiles(server),
    registerCommands(server, follower, diePanel, lotPanel),
    registerProjectSetup(context, server),
    createSuspectsView(server, follower),
    showStatus(server),
    shareSelection(server, follower),
    claimDocuments(server),
  );
}

export async function deactivate(): Promise<void> {
  await server?.dispose();
}
