/** Opens places so that the log, the cone and the netlist can all stay in sight. */
import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { Location } from '../../server/src/protocol/problem.ts';
import { LOG_LANGUAGE, type Place, TEXT_SCHEME } from '../../server/src/protocol/requests.ts';
import { columnForText } from './groups.ts';
import type { Server } from './server.ts';

export const shows = (editor: vscode.TextEditor, place: Place): boolean =>
  editor.document.uri.toString() === vscode.Uri.parse(place.uri).toString();

/** A read-only document lies one level beneath the file that it shows. */
export function fileOf({ document: { uri } }: vscode.TextEditor): string {
  return uri.scheme === TEXT_SCHEME
    ? uri.with({ scheme: 'file', path: posix.dirname(uri.path) }).fsPath
    : uri.fsPath;
}

/** With this, the keyboard stays where it is. It is called if making a new group took the keyboard away. */
export type KeepKeyboard = () => unknown;

export async function openLocation(
  server: Server,
  { file, line }: Location,
  keepKeyboard?: KeepKeyboard,
): Promise<void> {
  const place = await server.request('faultline/locate', { file, line });
  let document = await vscode.workspace.openTextDocument(vscode.Uri.parse(place.uri));
  const { role } = await server.request('faultline/roleOf', { uri: place.uri });
  if ((role === 'log' || file === server.status.focus?.log) && document.languageId !== LOG_LANGUAGE)
    document = await vscode.languages.setTextDocumentLanguage(document, LOG_LANGUAGE);
  const text = document.lineAt(Math.min(place.line, document.lineCount - 1));
  const start = new vscode.Position(text.lineNumber, text.firstNonWhitespaceCharacterIndex);
  const selection = new vscode.Range(start, start);
  const { column, isNew } = await columnForText(document);
  const editor = await vscode.window.showTextDocument(document, {
    viewColumn: column,
    preserveFocus: keepKeyboard !== undefined,
    // One log takes the place of the last, but nothing should take the design's.
    preview: document.languageId === LOG_LANGUAGE,
    selection,
  });
  editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  if (isNew) await keepKeyboard?.();
}
