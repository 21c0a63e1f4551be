/** A webview that shows one of the bundled pages, and may load nothing else. */
import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import type { FromPage, ToPage } from '../../server/src/protocol/pages.ts';
import { columnForPage } from './groups.ts';
import { copyPath, reportingErrors } from './messages.ts';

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

  /** It takes the keyboard, or the keys that the page advertises would be typed into a file. */
  async show(title: string): Promise<void> {
    if (this.panel) return this.takeKeyboard();
    const column = await columnForPage();
    this.adopt(
      vscode.window.createWebviewPanel(this.viewType, title, column, { retainContextWhenHidden: true }),
    );
  }

  readonly takeKeyboard = (): void => this.panel?.reveal(undefined, false);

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
      reportingErrors(() =>
        message.kind === 'copy' ? copyPath(message.path) : this.handlers.receive(message),
      ),
    );
    panel.onDidDispose(() => {
      this.panel = undefined;
    });
    panel.webview.html = shell(panel.webview, pages, this.name);
  }
}
