import type * as vscode from 'vscode';
import { claimDocuments } from './claimDocuments.ts';
import { registerCommands } from './commands.ts';
import { DiePanel } from './diePanel.ts';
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
  const diePanel = new DiePanel(context.extensionUri, server);
  const lotPanel = new LotPanel(context.extensionUri, server);
  context.subscriptions.push(
    diePanel,
    lotPanel,
    registerReadOnlyFiles(server),
    registerCommands(server, diePanel, lotPanel),
    registerProjectSetup(context, server),
    createSuspectsView(server),
    showStatus(server),
    shareSelection(server),
    claimDocuments(server),
  );
}

export async function deactivate(): Promise<void> {
  await server?.dispose();
}
