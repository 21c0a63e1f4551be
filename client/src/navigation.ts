/** Opens places so that the log, the cone and the netlist can all stay in sight. */
import * as vscode from 'vscode';
import type { Location } from '../../server/src/protocol/problem.ts';
import { LOG_LANGUAGE, type Place } from '../../server/src/protocol/requests.ts';
import type { Server } from './server.ts';

export const shows = (editor: vscode.TextEditor, place: Place): boolean =>
  editor.document.uri.toString() === vscode.Uri.parse(place.uri).toString();

const isLog = ({ document }: vscode.TextEditor): boolean => document.languageId === LOG_LANGUAGE;

/** Logs share one group, and the design gets another below it. Neither covers a page. */
async function columnFor(place: Place, isForLog: boolean): Promise<vscode.ViewColumn> {
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.viewColumn !== undefined);
  const fitting =
    editors.find((editor) => shows(editor, place)) ?? editors.find((editor) => isLog(editor) === isForLog);
  if (fitting?.viewColumn) return fitting.viewColumn;
  const groups = vscode.window.tabGroups.all.filter(
    ({ activeTab }) => !(activeTab?.input instanceof vscode.TabInputWebview),
  );
  const free = groups.find(({ viewColumn }) => !editors.some((editor) => editor.viewColumn === viewColumn));
  if (free || isForLog || editors.length === 0)
    return (free ?? groups[0])?.viewColumn ?? vscode.ViewColumn.Beside;
  await vscode.window.showTextDocument(editors[0].document, editors[0].viewColumn);
  await vscode.commands.executeCommand('workbench.action.newGroupBelow');
  return vscode.ViewColumn.Active;
}

export async function openLocation(
  server: Server,
  { file, line }: Location,
  preserveFocus = false,
): Promise<void> {
  const place = await server.request('faultline/locate', { file, line });
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(place.uri));
  const { role } = await server.request('faultline/roleOf', { uri: place.uri });
  const text = document.lineAt(Math.min(place.line, document.lineCount - 1));
  const start = new vscode.Position(text.lineNumber, text.firstNonWhitespaceCharacterIndex);
  const selection = new vscode.Range(start, start);
  const viewColumn = await columnFor(place, role === 'log' || document.languageId === LOG_LANGUAGE);
  const editor = await vscode.window.showTextDocument(document, { viewColumn, preserveFocus, selection });
  editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

interface Layout {
  /** 0 for side by side, 1 for one above another. */
  readonly orientation: number;
  readonly groups: readonly { readonly groups?: unknown }[];
}

/** Pages share a group. The first gets the larger part of the width, unless the user has laid out columns already. */
export async function columnForPage(): Promise<vscode.ViewColumn> {
  const groups = vscode.window.tabGroups.all;
  const fitting = groups.find(
    ({ activeTab }) => !activeTab || activeTab.input instanceof vscode.TabInputWebview,
  );
  if (fitting) return fitting.viewColumn;
  const layout = await vscode.commands.executeCommand<Layout>('vscode.getEditorLayout');
  const isOneColumn =
    groups.length === 1 || (layout.orientation === 1 && layout.groups.length === groups.length);
  if (!isOneColumn) return vscode.ViewColumn.Beside;
  const text = groups.length === 1 ? { size: 0.38 } : { size: 0.38, groups: layout.groups };
  await vscode.commands.executeCommand('vscode.setEditorLayout', {
    orientation: 0,
    groups: [text, { size: 0.62 }],
  });
  return groups.length + 1;
}
