/** The language server, which starts with the first request or the first document of ours. */
import * as vscode from 'vscode';
import { LanguageClient, RevealOutputChannelOn, TransportKind } from 'vscode-languageclient/node.js';
import {
  LOG_LANGUAGE,
  type Notifications,
  PROJECT_FILE,
  type SendRequest,
  type Status,
  TEXT_SCHEME,
} from '../../server/src/protocol/requests.ts';

export const OWN_LANGUAGES = [LOG_LANGUAGE, 'stil', 'sdf', 'bench', 'netlist'];
/** Other extensions own these. The server answers only for the files that a project names. */
export const VERILOG_LANGUAGES = ['verilog', 'systemverilog'];

export class Server implements vscode.Disposable {
  readonly output = vscode.window.createOutputChannel('Faultline');
  status: Status = { projects: [] };
  private readonly client: LanguageClient;
  private started?: Promise<void>;
  private readonly statusChanged = new vscode.EventEmitter<Notifications['faultline/status']>();
  private readonly resultsChanged = new vscode.EventEmitter<Notifications['faultline/results']>();
  private readonly textChanged = new vscode.EventEmitter<Notifications['faultline/textChanged']>();
  private readonly filesChanged = new vscode.EventEmitter<null>();
  private readonly labChanged = new vscode.EventEmitter<null>();
  readonly onStatus = this.statusChanged.event;
  readonly onResults = this.resultsChanged.event;
  readonly onTextChanged = this.textChanged.event;
  readonly onLabChanged = this.labChanged.event;
  readonly onFilesChanged = this.filesChanged.event;

  constructor(context: vscode.ExtensionContext) {
    this.client = new LanguageClient(
      'faultline',
      'Faultline',
      { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc },
      {
        documentSelector: [
          ...[...OWN_LANGUAGES, ...VERILOG_LANGUAGES].map((language) => ({ scheme: 'file', language })),
          { scheme: 'file', pattern: `**/${PROJECT_FILE}` },
          { scheme: TEXT_SCHEME },
        ],
        synchronize: { configurationSection: 'faultline' },
        outputChannel: this.output,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
      },
    );
    this.listen('faultline/status', (status) => {
      this.status = status;
      this.statusChanged.fire(status);
    });
    this.listen('faultline/results', (results) => this.resultsChanged.fire(results));
    this.listen('faultline/lab', () => this.labChanged.fire(null));
    this.listen('faultline/files', () => this.filesChanged.fire(null));
    this.listen('faultline/textChanged', (change) => this.textChanged.fire(change));
  }

  get isStarted(): boolean {
    return this.started !== undefined;
  }

  start(): Promise<void> {
    this.started ??= this.client.start();
    return this.started;
  }

  readonly request: SendRequest = async (method, params) => {
    await this.start();
    return this.client.sendRequest(method, params ?? {});
  };

  async dispose(): Promise<void> {
    if (this.started) await this.client.dispose();
    this.output.dispose();
  }

  private listen<Method extends keyof Notifications>(
    method: Method,
    handle: (params: Notifications[Method]) => void,
  ): void {
    this.client.onNotification(method, handle);
  }
}
