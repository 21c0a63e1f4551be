/** Talks to the built language server as the extension does. Tests and the benchmark share it. */
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import {
  type CodeLens,
  createMessageConnection,
  type Diagnostic,
  type Hover,
  IPCMessageReader,
  IPCMessageWriter,
  type MarkupContent,
  type MessageConnection,
  type TextDocumentPositionParams,
} from 'vscode-languageserver/node.js';
import { URI } from 'vscode-uri';
import {
  LOG_LANGUAGE,
  type SendRequest,
  type Status,
  TEXT_SCHEME,
} from '../../server/src/protocol/requests.ts';

const PATIENCE_MS = 60_000;

/** Polls until `read` gives something truthy. */
export async function eventually<T>(read: () => T | Promise<T>): Promise<NonNullable<Exclude<T, false>>> {
  for (const start = Date.now(); Date.now() - start < PATIENCE_MS; await sleep(10)) {
    const value = await read();
    if (value) return value as NonNullable<Exclude<T, false>>;
  }
  throw new Error(`This never became true: ${read}`);
}

export class EditorClient {
  status: Status = { projects: [] };
  /** By document. */
  readonly diagnostics = new Map<string, Diagnostic[]>();
  /** Every other notification, oldest first. */
  readonly notifications: { method: string; params: unknown }[] = [];
  readonly connection: MessageConnection;
  private readonly server: ChildProcess;
  private readonly texts = new Map<string, string>();
  private version = 0;

  private constructor() {
    this.server = fork(fileURLToPath(new URL('../../dist/server.js', import.meta.url)), ['--node-ipc'], {
      execArgv: [],
    });
    this.connection = createMessageConnection(
      new IPCMessageReader(this.server),
      new IPCMessageWriter(this.server),
    );
    this.connection.onRequest(() => null);
    this.connection.onNotification((method, params) => void this.notifications.push({ method, params }));
    this.connection.onNotification('faultline/status', (status: Status) => {
      this.status = status;
    });
    this.connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
      if (diagnostics.length > 0) this.diagnostics.set(uri, diagnostics);
      else this.diagnostics.delete(uri);
    });
    this.connection.listen();
  }

  static async start(...folders: string[]): Promise<EditorClient> {
    const client = new EditorClient();
    await client.connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri: null,
      workspaceFolders: folders.map((folder) => ({ uri: URI.file(folder).toString(), name: folder })),
      capabilities: { workspace: { workspaceFolders: true }, window: { workDoneProgress: true } },
    });
    await client.connection.sendNotification('initialized', {});
    return client;
  }

  readonly request: SendRequest = (method, params) => this.connection.sendRequest(method, params ?? {});

  /** Opens the document that shows this line of a file, and gives its URI. */
  async open(file: string, languageId = 'plaintext', line = 1): Promise<string> {
    const { uri } = await this.request('faultline/locate', { file, line });
    if (this.texts.has(uri)) return uri;
    const text = uri.startsWith(`${TEXT_SCHEME}:`)
      ? await this.request('faultline/readText', { uri })
      : readFileSync(file, 'utf8');
    this.texts.set(uri, text);
    await this.connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId, version: 0, text },
    });
    return uri;
  }

  /** Opens a log in the active editor, and waits for its diagnosis. */
  async openLog(file: string): Promise<string> {
    const uri = await this.open(file, LOG_LANGUAGE);
    await this.request('faultline/focusLog', { uri });
    await eventually(() => this.status.focus?.log === file && !this.status.focus.summary.endsWith('…'));
    return uri;
  }

  /** Types into a document, without saving it. */
  async edit(uri: string, change: (text: string) => string): Promise<void> {
    const text = change(this.texts.get(uri) as string);
    this.texts.set(uri, text);
    await this.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version: ++this.version },
      contentChanges: [{ text }],
    });
    await this.request('faultline/unsaved', { files: [URI.parse(uri).fsPath] });
  }

  lineOf(uri: string, line: number): string {
    return (this.texts.get(uri) as string).split('\n')[line];
  }

  /** The cursor at the first place where the document reads `marked`, in which `^` stands for the cursor. */
  at(uri: string, marked: string): TextDocumentPositionParams {
    const text = this.texts.get(uri) as string;
    const offset = text.indexOf(marked.replace('^', ''));
    if (offset < 0) throw new Error(`${uri} does not hold ${marked}`);
    const lines = text.slice(0, offset + Math.max(0, marked.indexOf('^'))).split('\n');
    return {
      textDocument: { uri },
      position: { line: lines.length - 1, character: lines[lines.length - 1].length },
    };
  }

  lenses(uri: string): Promise<CodeLens[]> {
    return this.connection.sendRequest('textDocument/codeLens', { textDocument: { uri } });
  }

  async lensTitles(uri: string): Promise<string[]> {
    return (await this.lenses(uri)).map(({ command }) => command?.title ?? '');
  }

  async hover(at: TextDocumentPositionParams): Promise<string | undefined> {
    const hover = await this.connection.sendRequest<Hover | null>('textDocument/hover', at);
    return (hover?.contents as MarkupContent | undefined)?.value;
  }

  async stop(): Promise<void> {
    this.connection.dispose();
    this.server.kill();
    await once(this.server, 'exit');
  }
}
