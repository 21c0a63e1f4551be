/** The standard requests. Each goes to the log's or the netlist's side, by the document. */
import {
  CodeActionKind,
  type Connection,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from 'vscode-languageserver';
import { JobCancelled } from '../workspace/session/jobQueue.ts';
import { type Context, isLogDocument } from './context.ts';
import { quickFixes } from './diagnostics.ts';
import { excerptOf } from './documents.ts';
import { logDefinition, logHints, logHover } from './log/bits.ts';
import { logLenses } from './log/lenses.ts';
import { netlistHover } from './netlist/hover.ts';
import { netlistLenses, partLenses } from './netlist/lenses.ts';
import { neighbours, netlistDefinition, netlistReferences, prepareHierarchy } from './netlist/navigation.ts';
import { documentSymbols, workspaceSymbols } from './netlist/symbols.ts';

export const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  codeLensProvider: {},
  hoverProvider: true,
  inlayHintProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: { label: 'Faultline' },
  workspaceSymbolProvider: true,
  callHierarchyProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export function serveLanguageFeatures(connection: Connection, context: Context): void {
  const { languages } = connection;
  const isLog = (uri: string): boolean => isLogDocument(context, uri);

  /** Navigation is worth waiting for a design that is on its way; hovers and lenses are not. */
  async function afterLoading<T>(uri: string, answer: () => T): Promise<T> {
    await context.projects.discovered;
    const [session] = context.projects.reading(excerptOf(uri).file);
    if (session && !context.isPaused) await Promise.allSettled([session.load()]);
    return answer();
  }

  connection.onCodeLens(async ({ textDocument: { uri } }) => {
    await context.projects.discovered;
    return [...partLenses(context, uri), ...(isLog(uri) ? logLenses : netlistLenses)(context, uri)];
  });
  connection.onHover(({ textDocument: { uri }, position }) =>
    (isLog(uri) ? logHover : netlistHover)(context, uri, position).catch(orNothingIfCancelled),
  );
  languages.inlayHint.on(({ textDocument: { uri }, range }) =>
    isLog(uri) ? logHints(context, uri, range) : [],
  );
  connection.onDefinition(({ textDocument: { uri }, position }) =>
    isLog(uri)
      ? logDefinition(context, uri, position).catch(orNothingIfCancelled)
      : afterLoading(uri, () => netlistDefinition(context, uri, position)),
  );
  connection.onReferences(({ textDocument: { uri }, position }) =>
    afterLoading(uri, () => netlistReferences(context, uri, position)),
  );
  connection.onDocumentSymbol(({ textDocument: { uri } }) =>
    afterLoading(uri, () => documentSymbols(context, uri)),
  );
  connection.onWorkspaceSymbol(({ query }) => workspaceSymbols(context, query));
  connection.onCodeAction((params) => quickFixes(params.context.diagnostics));

  languages.callHierarchy.onPrepare(({ textDocument: { uri }, position }) =>
    afterLoading(uri, () => prepareHierarchy(context, uri, position)),
  );
  languages.callHierarchy.onIncomingCalls(({ item }) =>
    neighbours(context, item, 'fan-in').map((from) => ({ from, fromRanges: [from.range] })),
  );
  languages.callHierarchy.onOutgoingCalls(({ item }) =>
    neighbours(context, item, 'fan-out').map((to) => ({ to, fromRanges: [item.range] })),
  );
}

function orNothingIfCancelled(error: Error): undefined {
  if (error instanceof JobCancelled) return undefined;
  throw error;
}
