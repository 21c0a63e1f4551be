/** Asks where a file should go, has the server write it, and offers to open it. */
import { basename, dirname, join } from 'node:path';
import * as vscode from 'vscode';
import type { DieAddress, ExportFormat, ExportRequest } from '../../server/src/protocol/pages.ts';
import { plainText, type Target } from '../../server/src/protocol/requests.ts';
import { columnForPage } from './groups.ts';
import { reportingErrors } from './messages.ts';
import type { Server } from './server.ts';

const FORMATS: Record<ExportFormat, { label: string; description: string; suffix: string }> = {
  html: {
    label: 'HTML report',
    description: 'one file, with the cone and the evidence',
    suffix: 'report.html',
  },
  svg: { label: 'SVG cone', description: 'of the selected candidate and pattern', suffix: 'cone.svg' },
  csv: { label: 'CSV', description: 'one row for each site', suffix: 'suspects.csv' },
  json: { label: 'JSON', description: 'as "faultline diagnose --json" prints it', suffix: 'report.json' },
  coordinates: {
    label: 'Wire coordinates',
    description: 'layers and micrometres for the lab, as CSV',
    suffix: 'wires.csv',
  },
  lyrdb: {
    label: 'KLayout markers',
    description: 'the suspects, to lay over the layout',
    suffix: 'suspects.lyrdb',
  },
};

async function askWhere(project: string, name: string, title: string): Promise<string | undefined> {
  const filters = { [title]: [name.slice(name.lastIndexOf('.') + 1)] };
  return (
    await vscode.window.showSaveDialog({
      title,
      filters,
      defaultUri: vscode.Uri.file(join(dirname(project), name)),
    })
  )?.fsPath;
}

/** Beside the project file, where no glob of logs is likely to match it. */
function askWhereForDie(
  server: Server,
  { log, die }: DieAddress,
  suffix: string,
  title: string,
): Promise<string | undefined> {
  const stem = basename(log).replace(/(\.[^.]*)?(\.gz)?$/, '') + (die > 0 ? `-${die + 1}` : '');
  return askWhere(server.status.focus?.project ?? log, `${stem}.${suffix}`, title);
}

/** The editor would show a report's source, and on a remote machine a browser cannot reach the file. */
async function showAsPage(uri: vscode.Uri): Promise<void> {
  const html = new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
  const options = { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true };
  const panel = vscode.window.createWebviewPanel(
    'faultline.report',
    basename(uri.fsPath),
    await columnForPage(),
    options,
  );
  panel.webview.html = html;
}

const IN_BROWSER = 'Open in Browser';

export function announce(path: string, format?: ExportFormat, message = `Wrote ${basename(path)}.`): void {
  const uri = vscode.Uri.file(path);
  const isForBrowser = (format === 'html' || format === 'svg') && vscode.env.remoteName === undefined;
  void reportingErrors(async () => {
    const buttons = isForBrowser ? ['Open', IN_BROWSER] : ['Open'];
    const chosen = await vscode.window.showInformationMessage(plainText(message), ...buttons);
    if (chosen === IN_BROWSER) await vscode.env.openExternal(uri);
    else if (chosen && format === 'html' && !path.endsWith('.gz')) await showAsPage(uri);
    else if (chosen) await vscode.commands.executeCommand('vscode.open', uri);
  });
}

export async function exportDie(
  server: Server,
  address: DieAddress,
  { format, selection, unfolding }: ExportRequest,
): Promise<void> {
  const path = await askWhereForDie(server, address, FORMATS[format].suffix, FORMATS[format].label);
  if (!path) return;
  await server.request('faultline/export', { ...address, request: { format, selection, unfolding }, path });
  announce(path, format);
}

export async function chooseExport(server: Server, target: Target): Promise<void> {
  await server.request('faultline/select', { target, origin: 'command' });
  const { selection, hasWires } = server.status.focus ?? {};
  const formats = (Object.keys(FORMATS) as ExportFormat[]).filter(
    (format) => hasWires || (format !== 'coordinates' && format !== 'lyrdb'),
  );
  const items = formats.map((format) => ({ ...FORMATS[format], format }));
  const chosen = await vscode.window.showQuickPick(items, { placeHolder: 'Export this die as' });
  if (chosen)
    await exportDie(server, { log: target.log, die: target.die }, { format: chosen.format, selection });
}

export async function exportLot(server: Server, file: string): Promise<void> {
  const path = await askWhere(file, 'lot.html', FORMATS.html.label);
  if (!path) return;
  await server.request('faultline/exportLot', { file, path });
  announce(path, 'html');
}
