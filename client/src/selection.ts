/** Keeps text editors in step with the shared selection, both ways. */
import * as vscode from 'vscode';
import type { Place } from '../../server/src/protocol/requests.ts';
import { isLog } from './groups.ts';
import type { LogFollower } from './logFollower.ts';
import { reportingErrors } from './messages.ts';
import { fileOf, shows } from './navigation.ts';
import { OWN_LANGUAGES, type Server, VERILOG_LANGUAGES } from './server.ts';

/** Long enough that holding an arrow key does not draw a cone for every line. */
const CURSOR_REST_MS = 120;

export function shareSelection(server: Server, follower: LogFollower): vscode.Disposable {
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
  function follow(editor: vscode.TextEditor): void {
    const { document, selection } = editor;
    if (!server.isStarted || ![...OWN_LANGUAGES, ...VERILOG_LANGUAGES].includes(document.languageId)) return;
    const place = { uri: document.uri.toString(), line: selection.active.line };
    const select = (): void => {
      // The focus may have gone on to another log while the cursor came to rest.
      if (!isLog(editor) || fileOf(editor) === server.status.focus?.log)
        void reportingErrors(() => server.request('faultline/selectAt', place));
    };
    clearTimeout(resting);
    resting = setTimeout(() => reportingErrors(() => follower.inTurn(select)), CURSOR_REST_MS);
  }

  return vscode.Disposable.from(
    mark,
    server.onStatus(({ focus, origin }) => {
      decorate();
      if (origin && origin !== 'log') scrollTo(focus?.logLines[0]);
      if (origin && origin !== 'netlist') scrollTo(focus?.sites[0]);
    }),
    vscode.window.onDidChangeVisibleTextEditors(decorate),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
      const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
      if (kind === Keyboard || kind === Mouse) follow(textEditor);
    }),
  );
}
