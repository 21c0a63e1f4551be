/** The language server. This thread only answers requests; each project loads and diagnoses in a worker of its own. */

import {
  createConnection,
  LSPErrorCodes,
  ProposedFeatures,
  ResponseError,
  type WorkspaceFolder,
} from 'vscode-languageserver/node.js';
import { URI } from 'vscode-uri';
import { sourceFromText } from '../formats/source.ts';
import { DEFAULT_SETTINGS } from '../protocol/settings.ts';
import { isInside } from '../workspace/io/paths.ts';
import { JobCancelled } from '../workspace/session/jobQueue.ts';
import type { SessionHost } from '../workspace/session/projectSession.ts';
import { type Context, inBackground } from './context.ts';
import { Documents } from './documents.ts';
import { FocusState } from './focus.ts';
import { CAPABILITIES, serveLanguageFeatures } from './languageFeatures.ts';
import { Projects } from './projects.ts';
import { Publisher } from './publisher.ts';
import { requestHandlers } from './requests.ts';
import { Scheduler } from './scheduler.ts';
import { settingsFrom } from './settings.ts';

const connection = createConnection(ProposedFeatures.all);
const documents = new Documents(connection);

const host: SessionHost = {
  onActivity: () => publisher.activityChanged(),
  onResults() {
    publisher.resultsChanged();
    scheduler.checkSeparableSoon();
  },
  onLabChanged() {
    publisher.notify('faultline/lab', null);
    publisher.resultsChanged();
  },
  mostWorkers: () => context.settings.workers,
  onInvalidated() {
    focus.dropIfDeleted();
    context.isPaused = false;
    publisher.resultsChanged(true);
    scheduler.startWorkSoon();
  },
  onFilesChanged() {
    focus.dropIfDeleted();
    publisher.notify('faultline/files', null);
    publisher.resultsChanged(true);
    scheduler.startWorkSoon();
  },
  unsavedLog(path) {
    const document = documents.unsaved.has(path) ? documents.ofFile(path) : undefined;
    return document && sourceFromText(path, document.getText());
  },
};

const projects = new Projects(host, documents);
const focus = new FocusState(projects, (origin) => {
  publisher.selectionMoved(origin);
  scheduler.checkSeparableSoon();
});
const context: Context = { documents, projects, focus, isPaused: false, settings: DEFAULT_SETTINGS };
const publisher: Publisher = new Publisher(connection, context, () => scheduler.cancel());
const scheduler: Scheduler = new Scheduler(context, publisher);

const pathsOf = (folders: readonly WorkspaceFolder[]): string[] =>
  folders
    .map(({ uri }) => URI.parse(uri))
    .filter(({ scheme }) => scheme === 'file')
    .map(({ fsPath }) => fsPath);

let reportsFolders = false;
connection.onInitialize(({ workspaceFolders, capabilities }) => {
  projects.roots = pathsOf(workspaceFolders ?? []);
  reportsFolders = capabilities.workspace?.workspaceFolders === true;
  return { capabilities: CAPABILITIES, serverInfo: { name: 'Faultline' } };
});

connection.onInitialized(() => {
  inBackground(projects.discover(projects.roots));
  scheduler.start();
  if (!reportsFolders) return;
  connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
    const gone = pathsOf(removed);
    projects.roots = [...projects.roots.filter((root) => !gone.includes(root)), ...pathsOf(added)];
    projects.remove((file) => gone.some((root) => isInside(root, file)));
    inBackground(projects.discover(projects.roots));
  });
});

connection.onDidChangeConfiguration(({ settings }) => {
  context.settings = settingsFrom(settings?.faultline);
  publisher.resultsChanged();
});

serveLanguageFeatures(connection, context);
for (const [method, handle] of Object.entries(requestHandlers(context, scheduler, publisher))) {
  connection.onRequest(method, async (params: unknown) => {
    try {
      await projects.discovered;
      return (await handle(params as never)) ?? null;
    } catch (error) {
      const code =
        error instanceof JobCancelled ? LSPErrorCodes.RequestCancelled : LSPErrorCodes.RequestFailed;
      return new ResponseError(code, (error as Error).message || 'Cancelled.');
    }
  });
}
connection.listen();
