/** Keeps text editors in step with the shared selection, both ways. */
import * as vscode from 'vscode';
import { LOG_LANGUAGE, type Place } from '../../server/src/protocol/requests.ts';
import { reportingErrors } from './messages.ts';
import { shows } from './navigation.ts';
import { OWN_LANGUAGES, type Server, VERILOG_LANGUAGES } from './server.ts';

/** Long enough that holding an arrow key does not draw a cone for every line. */
const CURSOR_REST_MS = 120;

export function shareSelection(server: Server): vscode.Disposable {
  const mark = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.selectionHighlightBackground'),
    borderColor: new vscode.ThemeColor('focusBorder'),
    borderStyle: 'solid',
    borderWidth: '0 0 0 2px',
    overviewRulerColor: new vscode.ThemeColor('focusBorder'),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
  });

  function selectedIn(editor: vscode.TextEditor): vscode.Range[] {
    const { logLines = [], sites = [] } = server.status.focus ?? {};
    return [...logLines, ...sites]
      .filter((place) => shows(editor, place))
      .map(({ line }) => new vscode.Range(line, 0, line, 0));
  }

  function decorate(): void {
    for (const editor of vscode.window.visibleTextEditors) editor.setDecorations(mark, selectedIn(editor));
  }

  function scrollTo(place: Place | undefined): void {
    for (const editor of vscode.window.visibleTextEditors) {
      if (!place || !shows(editor, place)) continue;
      editor.revealRange(
        new vscode.Range(place.line, 0, place.line, 0),
        vscode.TextEditorRevealType.InCenterIfOutsideViewport,
      );
    }
  }

  let resting: NodeJS.Timeout | undefined;
  function follow({ document, selection }: vscode.TextEditor): void {
    if (!server.isStarted || ![...OWN_LANGUAGES, ...VERILOG_LANGUAGES].includes(document.languageId)) return;
    const place = { uri: document.uri.toString(), line: selection.active.line };
    clearTimeout(resting);
    resting = setTimeout(
      () => reportingErrors(() => server.request('faultline/selectAt', place)),
      CURSOR_REST_MS,
    );
  }

  /** Bringing a log to the front puts it in focus, but leaves the selection alone if it already is. */
  function focusLog(editor: vscode.TextEditor | undefined): void {
    if (editor?.document.languageId !== LOG_LANGUAGE) return;
    void reportingErrors(() => server.request('faultline/focusLog', { uri: editor.document.uri.toString() }));
  }

  focusLog(vscode.window.activeTextEditor);
  return vscode.Disposable.from(
    mark,
    server.onStatus(({ focus, origin }) => {
      decorate();
      if (origin && origin !== 'log') scrollTo(focus?.logLines[0]);
      if (origin && origin !== 'netlist') scrollTo(focus?.sites[0]);
    }),
    vscode.window.onDidChangeVisibleTextEditors(decorate),
    vscode.window.onDidChangeActiveTextEditor(focusLog),
    // A log in sight may have gained a project, or the server may have started again.
    server.onFilesChanged(() => server.status.focus ?? vscode.window.visibleTextEditors.forEach(focusLog)),
    // A change of language opens the document anew.
    vscode.workspace.onDidOpenTextDocument((document) => {
      if (document === vscode.window.activeTextEditor?.document) focusLog(vscode.window.activeTextEditor);
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
      const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
      if (kind === Keyboard || kind === Mouse) follow(textEditor);
    }),
  );
}
