/** A webview that shows one of the bundled pages, and may load nothing else. */
import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import type { FromPage, ToPage } from '../../server/src/protocol/pages.ts';
import { reportingErrors } from './messages.ts';
import { columnForPage } from './navigation.ts';

function shell(webview: vscode.Webview, pages: vscode.Uri, name: string): string {
  const nonce = randomBytes(16).toString('base64');
  const asset = (extension: string): vscode.Uri =>
    webview.asWebviewUri(vscode.Uri.joinPath(pages, `${name}.${extension}`));
  // The schematic is laid out in a worker, which the page makes from its own script.
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; img-src data:; font-src data:; worker-src blob:; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${asset('css')}">
</head>
<body><div id="root"></div><script nonce="${nonce}" src="${asset('js')}"></script></body>
</html>`;
}

export interface PageHandlers<State> {
  receive(message: FromPage): unknown;
  /** After a reload, with what the page last saved. */
  restore(state: Partial<State>): unknown;
}

/** There is at most one panel of each page. */
export class PagePanel<State> implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private readonly serializer: vscode.Disposable;
  private readonly viewType: string;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly name: 'die' | 'lot',
    private readonly handlers: PageHandlers<State>,
  ) {
    this.viewType = `faultline.${name}`;
    this.serializer = vscode.window.registerWebviewPanelSerializer(this.viewType, {
      deserializeWebviewPanel: async (panel, state: State | undefined) => {
        if (this.panel) return void panel.dispose();
        this.adopt(panel);
        void reportingErrors(() => handlers.restore(state ?? {}));
      },
    });
  }

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  async show(title: string): Promise<void> {
    const column = this.panel ? undefined : await columnForPage();
    if (this.panel) this.panel.reveal(undefined, true);
    else
      this.adopt(
        vscode.window.createWebviewPanel(this.viewType, title, column ?? vscode.ViewColumn.Beside, {
          retainContextWhenHidden: true,
        }),
      );
  }

  setTitle(title: string): void {
    if (this.panel) this.panel.title = title;
  }

  post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }

  dispose(): void {
    this.serializer.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    const pages = vscode.Uri.joinPath(this.extension, 'dist', 'pages');
    this.panel = panel;
    panel.iconPath = vscode.Uri.joinPath(this.extension, 'media', 'icon.png');
    panel.webview.options = { enableScripts: true, localResourceRoots: [pages] };
    panel.webview.onDidReceiveMessage((message: FromPage) =>
      reportingErrors(() => this.handlers.receive(message)),
    );
    panel.onDidDispose(() => {
      this.panel = undefined;
    });
    panel.webview.html = shell(panel.webview, pages, this.name);
  }
}
