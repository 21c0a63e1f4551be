/** Getting from a folder of files, or from nothing, to a project that loads. */
import { basename, dirname, join } from 'node:path';
import * as vscode from 'vscode';
import type { Remedy } from '../../server/src/protocol/problem.ts';
import { PROJECT_FILE } from '../../server/src/protocol/requests.ts';
import { registerCommand } from './messages.ts';
import type { Server } from './server.ts';

const FILE_TITLES = {
  netlist: 'the netlist',
  libraries: 'the cell library',
  patterns: 'the STIL patterns',
  sdf: 'the SDF file',
};

/** A new window cannot be told what to open, so this is left for it in the extension's global state. */
const EXAMPLE_TO_SHOW = 'exampleToShow';

async function pickFolder(): Promise<vscode.Uri | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 1) return folders[0].uri;
  if (folders.length > 1) return (await vscode.window.showWorkspaceFolderPick())?.uri;
  const title = 'Choose the folder that holds the design';
  return (await vscode.window.showOpenDialog({ title, canSelectFolders: true, canSelectFiles: false }))?.[0];
}

async function createProject(server: Server, logUri: unknown): Promise<void> {
  const params = typeof logUri === 'string' ? { logUri } : { folder: (await pickFolder())?.fsPath };
  if (!params.logUri && !params.folder) return;
  const { file, missing } = await server.request('faultline/createProject', params);
  const show = (): Thenable<unknown> =>
    vscode.window.showTextDocument(vscode.Uri.file(file), { preview: false });
  if (missing.length > 0) {
    await show();
    const message = `Faultline wrote ${PROJECT_FILE}, but found no ${missing.join(' and no ')}. Use the quick fix on the marked line to pick the file.`;
    return void vscode.window.showWarningMessage(message);
  }
  const message = `Faultline wrote ${PROJECT_FILE} from the files that it found.`;
  if (!params.logUri || (await vscode.window.showInformationMessage(message, 'Open It'))) await show();
}

async function applyRemedy(server: Server, project: string, remedy: Remedy): Promise<void> {
  let files: string[] = [];
  if (remedy.kind === 'pick-file') {
    const picked = await vscode.window.showOpenDialog({
      title: `Choose ${FILE_TITLES[remedy.role]}`,
      defaultUri: vscode.Uri.file(dirname(project)),
      canSelectMany: remedy.role === 'netlist' || remedy.role === 'libraries',
    });
    if (!picked) return;
    files = picked.map((uri) => uri.fsPath);
  }
  const document = await vscode.workspace.openTextDocument(project);
  const changes = await server.request('faultline/remedy', {
    project,
    text: document.getText(),
    remedy,
    files,
  });
  const edit = new vscode.WorkspaceEdit();
  for (const { offset, length, content } of changes) {
    edit.replace(
      document.uri,
      new vscode.Range(document.positionAt(offset), document.positionAt(offset + length)),
      content,
    );
  }
  if (!(await vscode.workspace.applyEdit(edit)) || !(await document.save()))
    throw new Error(`${project} could not be changed.`);
}

/** Each with the name of its copy, and the log that it opens on. */
const EXAMPLES = [
  { source: 'datapath', copy: 'faultline-example', log: 'stuck-at.log' },
  { source: 'microscope', copy: 'faultline-microscope', log: 'short-inside.log' },
] as const;
type Example = (typeof EXAMPLES)[number];

/** The example is copied, so that it can be edited and survives an update. An earlier copy is kept as it is. */
async function openExample(context: vscode.ExtensionContext, { source, copy }: Example): Promise<void> {
  const { fs } = vscode.workspace;
  const folder = vscode.Uri.joinPath(vscode.Uri.file(context.globalStorageUri.fsPath), copy);
  const isCopied = await fs.stat(vscode.Uri.joinPath(folder, PROJECT_FILE)).then(Boolean, () => false);
  if (!isCopied)
    await fs.copy(vscode.Uri.joinPath(context.extensionUri, 'examples', source), folder, {
      overwrite: true,
    });
  if (vscode.workspace.getWorkspaceFolder(folder))
    return void (await vscode.commands.executeCommand('faultline.pickDie'));
  await context.globalState.update(EXAMPLE_TO_SHOW, folder.fsPath);
  const forceNewWindow = vscode.workspace.workspaceFolders !== undefined;
  await vscode.commands.executeCommand('vscode.openFolder', folder, { forceNewWindow });
}

async function showFirstDieOfExample(context: vscode.ExtensionContext): Promise<void> {
  const folder = context.globalState.get<string>(EXAMPLE_TO_SHOW);
  if (!folder || !vscode.workspace.getWorkspaceFolder(vscode.Uri.file(folder))) return;
  await context.globalState.update(EXAMPLE_TO_SHOW, undefined);

  await vscode.commands.executeCommand('faultline.suspects.focus');
  await vscode.commands.executeCommand('faultline.open', {
    file: join(folder, 'logs', (EXAMPLES.find(({ copy }) => folder.endsWith(copy)) ?? EXAMPLES[0]).log),
    line: 1,
  });
}

/** Tells the server when files come or go, as any of them may be a project or match a project's logs. */
function watchFolders(server: Server): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher('**/*', false, true, false);
  const changed = new Set<string>();

  const refresh = (uri: vscode.Uri): void => {
    if (!server.isStarted && basename(uri.path) !== PROJECT_FILE) return;
    const isFirst = changed.size === 0;
    changed.add(uri.fsPath);
    if (!isFirst) return;
    setTimeout(() => {
      void server.request('faultline/refresh', { created: [...changed] });
      changed.clear();
    }, 500);
  };
  watcher.onDidCreate(refresh);
  watcher.onDidDelete(refresh);
  return watcher;
}

/** Results go out of date with the first keystroke in an input, whichever extension owns its language. */
function reportUnsaved(server: Server): vscode.Disposable {
  let reported: string[] = [];
  const report = (): void => {
    const files = vscode.workspace.textDocuments
      .filter(({ isDirty, uri }) => isDirty && uri.scheme === 'file')
      .map(({ uri }) => uri.fsPath);
    if (!server.isStarted || files.join() === reported.join()) return;
    reported = files;
    void server.request('faultline/unsaved', { files });
  };
  const { onDidChangeTextDocument, onDidSaveTextDocument, onDidCloseTextDocument } = vscode.workspace;
  return vscode.Disposable.from(
    onDidChangeTextDocument(report),
    onDidSaveTextDocument(report),
    onDidCloseTextDocument(report),
    server.onFilesChanged(report),
  );
}

export function registerProjectSetup(context: vscode.ExtensionContext, server: Server): vscode.Disposable {
  void vscode.workspace.findFiles(`**/${PROJECT_FILE}`, undefined, 1).then(async (found) => {
    if (found.length === 0) return;
    await server.start();
    await showFirstDieOfExample(context);
  });
  return vscode.Disposable.from(
    watchFolders(server),
    reportUnsaved(server),
    registerCommand('createProject', (logUri: unknown) => createProject(server, logUri)),
    registerCommand('applyRemedy', (project: string, remedy: Remedy) => applyRemedy(server, project, remedy)),
    registerCommand('openExample', () => openExample(context, EXAMPLES[0])),
    registerCommand('openLayoutExample', () => openExample(context, EXAMPLES[1])),
    registerCommand('openTutorial', () =>
      vscode.commands.executeCommand(
        'markdown.showPreview',
        vscode.Uri.joinPath(context.extensionUri, 'docs', 'tutorial.md'),
      ),
    ),
    registerCommand('openWalkthrough', () =>
      vscode.commands.executeCommand('workbench.action.openWalkthrough', `${context.extension.id}#start`),
    ),
  );
}
