/**
 * Keeps the log in sight and the die in focus the same. The server holds the focus, and every other view only draws
 * it; but a log can also come into sight by itself. Such events arrive late and out of order, so none is believed:
 * each only queues a look at how things stand, and moves of the focus wait in the same queue.
 */
import * as vscode from 'vscode';
import type { Origin, Target } from '../../server/src/protocol/requests.ts';
import { columnForText, coversDesign, coversPage, groupOf, isLog, isTabOf } from './groups.ts';
import { reportingErrors } from './messages.ts';
import { fileOf, type KeepKeyboard, openLocation } from './navigation.ts';
import type { Server } from './server.ts';

const logsInSight = (): vscode.TextEditor[] =>
  vscode.window.visibleTextEditors.filter((editor) => isLog(editor) && editor.viewColumn !== undefined);

export class LogFollower implements vscode.Disposable {
  private queue: Promise<unknown> = Promise.resolve();
  /** At the last look: the files of the logs in sight, and of the one that had the keyboard. */
  private seen: readonly string[] = [];
  private active?: string;
  private readonly listeners: vscode.Disposable;

  constructor(private readonly server: Server) {
    const look = (): void => void reportingErrors(() => this.inTurn(() => {}));
    this.listeners = vscode.Disposable.from(
      vscode.window.onDidChangeVisibleTextEditors(look),
      vscode.window.onDidChangeActiveTextEditor(look),
      // A change of language opens the document anew.
      vscode.workspace.onDidOpenTextDocument(look),
      server.onStatus(({ origin }) => origin && look()),
      // A log in sight may have gained a project, or the server may have started again.
      server.onFilesChanged(() =>
        reportingErrors(() =>
          this.inTurn(() => {
            if (!server.status.focus) this.seen = [];
          }),
        ),
      ),
    );
    look();
  }

  /** Runs an action that moves the focus or the editors, once all earlier ones have had their effect. */
  inTurn(action: () => unknown): Promise<void> {
    const turn = this.queue.then(async () => {
      await action();
      await this.reconcile();
    });
    this.queue = turn.catch(() => {});
    return turn;
  }

  /** Puts a die in focus without waiting for its diagnosis, and then does whatever else belongs to that move. */
  goTo(target: Target, origin: Origin, then?: () => unknown): Promise<void> {
    return this.inTurn(async () => {
      await this.server.request('faultline/focus', { target, origin });
      await then?.();
    });
  }

  /** At the die's first line. Call it only within a turn. */
  async openLog(keepKeyboard?: KeepKeyboard): Promise<void> {
    const { focus } = this.server.status;
    if (focus) await openLocation(this.server, { file: focus.log, line: focus.line }, keepKeyboard);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private async reconcile(): Promise<void> {
    const logs = logsInSight();
    const active = logs.find((editor) => editor === vscode.window.activeTextEditor);
    const arrived = logs.filter((editor) => !this.seen.includes(fileOf(editor)));
    const isSideBySide = logs.some(({ viewColumn }) => viewColumn !== active?.viewColumn);
    const turnedTo = active && isSideBySide && fileOf(active) !== this.active ? active : undefined;
    this.seen = logs.map(fileOf);
    if (active) this.active = fileOf(active);

    const chosen = arrived.find((editor) => editor === active) ?? arrived.at(0) ?? turnedTo;
    if (chosen) await this.server.request('faultline/focusLog', { uri: chosen.document.uri.toString() });
    for (const editor of logs) {
      const hidesDesign = arrived.includes(editor) && logs.length > 1 && coversDesign(editor);
      if (coversPage(editor) || hidesDesign) await moveToLogs(editor);
    }
    const { focus } = this.server.status;
    if (chosen || !focus || logs.length === 0 || this.seen.includes(focus.log)) return;
    this.seen = [...this.seen, focus.log];
    await this.openLog(() => {});
  }
}

async function moveToLogs(editor: vscode.TextEditor): Promise<void> {
  const { document, viewColumn, selection } = editor;
  const { column } = await columnForText(document, viewColumn);
  const moved = await vscode.window.showTextDocument(document, { viewColumn: column, selection });
  // A new group renumbers the others, so the old tab is sought afresh.
  const group = editor.viewColumn === moved.viewColumn ? undefined : groupOf(editor);
  const tabs = group?.tabs.filter((tab) => isTabOf(tab, document)) ?? [];
  await vscode.window.tabGroups.close(tabs, true);
}
