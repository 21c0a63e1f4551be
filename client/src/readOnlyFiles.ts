/** Shows gzipped, binary and oversized files as read-only text, which the server makes. */
import * as vscode from 'vscode';
import { TEXT_SCHEME } from '../../server/src/protocol/requests.ts';
import { reportingErrors } from './messages.ts';
import type { Server } from './server.ts';

function refuse(uri: vscode.Uri): never {
  throw vscode.FileSystemError.NoPermissions(uri);
}

function textFileSystem(server: Server): vscode.FileSystemProvider {
  const changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  // The editor reads a document again only when its time has moved on.
  let mtime = Date.now();
  server.onTextChanged(({ uris }) => {
    mtime = Math.max(mtime + 1, Date.now());
    changed.fire(uris.map((uri) => ({ type: vscode.FileChangeType.Changed, uri: vscode.Uri.parse(uri) })));
  });
  return {
    onDidChangeFile: changed.event,
    watch: () => new vscode.Disposable(() => {}),
    stat: () => ({ type: vscode.FileType.File, ctime: 0, mtime, size: 0 }),
    readFile: async (uri) =>
      new TextEncoder().encode(await server.request('faultline/readText', { uri: uri.toString() })),
    readDirectory: () => [],
    createDirectory: refuse,
    writeFile: refuse,
    delete: refuse,
    rename: refuse,
  };
}

/** Takes the place of the "file is binary" notice: it opens the file's text, and closes itself. */
function packedFileEditor(server: Server): vscode.CustomReadonlyEditorProvider {
  return {
    openCustomDocument: (uri) => ({ uri, dispose() {} }),
    resolveCustomEditor({ uri }, panel) {
      const { viewColumn } = panel;
      void reportingErrors(async () => {
        try {
          const place = await server.request('faultline/locate', { file: uri.fsPath, line: 1 });
          const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(place.uri));
          await vscode.window.showTextDocument(document, { viewColumn });
        } finally {
          panel.dispose();
        }
      });
    },
  };
}

export function registerReadOnlyFiles(server: Server): vscode.Disposable {
  const isReadonly = new vscode.MarkdownString('This is the text of a gzipped, binary or very large file.');
  return vscode.Disposable.from(
    vscode.workspace.registerFileSystemProvider(TEXT_SCHEME, textFileSystem(server), {
      isCaseSensitive: true,
      isReadonly,
    }),
    vscode.window.registerCustomEditorProvider('faultline.packedFile', packedFileEditor(server)),
  );
}
