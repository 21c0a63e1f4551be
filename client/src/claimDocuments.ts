/** Starts the server when there is work for it, and gives a project's plain-text files their language. */
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { LOG_LANGUAGE, PROJECT_FILE, plainText, TEXT_SCHEME } from '../../server/src/protocol/requests.ts';
import { registerCommand, reportingErrors } from './messages.ts';
import { OWN_LANGUAGES, type Server } from './server.ts';

/** Files in other languages belong to other extensions, and are left alone. */
const UNCLAIMED = ['plaintext', 'log', 'csv'];

/** Only a hint that the server is worth starting: it is the one that recognises formats. */
const MAY_BE_A_LOG =
  /^\s*(format\s+(pattern|cycle)|scan_test|chain_test|failures_begin|tracking_info_begin|\.pattern_file_name|chip\s+\S+\s+pad\s|vector\s*\[\d+\])|\b(pattern|cycle)"?\s*[,;\t]|\(exp=/im;

export function claimDocuments(server: Server): vscode.Disposable {
  const offered = new Set<string>();

  async function claim(document: vscode.TextDocument): Promise<void> {
    const { uri, languageId } = document;
    if (uri.scheme !== 'file' && uri.scheme !== TEXT_SCHEME) return;
    const isOurs = OWN_LANGUAGES.includes(languageId) || basename(uri.path) === PROJECT_FILE;
    if (isOurs) await server.start();
    if (languageId !== LOG_LANGUAGE && !UNCLAIMED.includes(languageId)) return;
    if (!server.isStarted && !MAY_BE_A_LOG.test(document.getText(new vscode.Range(0, 0, 200, 0)))) return;

    const { role, project, looksLikeLog } = await server.request('faultline/roleOf', { uri: uri.toString() });
    if (document.isClosed) return;
    if (role && !isOurs)
      await vscode.languages.setTextDocumentLanguage(document, role === 'log' ? LOG_LANGUAGE : 'netlist');
    if (role || !looksLikeLog || (project && isOurs) || offered.has(uri.toString())) return;
    offered.add(uri.toString());
    await (project ? offerDiagnosis(document) : offerProject(document));
  }

  const claimLater = (document: vscode.TextDocument): void => void reportingErrors(() => claim(document));
  const claimAll = (): void => vscode.workspace.textDocuments.forEach(claimLater);
  claimAll();
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(claimLater),
    server.onFilesChanged(claimAll),
    registerCommand('diagnoseFile', () => {
      const document = vscode.window.activeTextEditor?.document;
      return document && vscode.languages.setTextDocumentLanguage(document, LOG_LANGUAGE);
    }),
  );
}

const nameOf = ({ uri }: vscode.TextDocument): string => plainText(basename(uri.path));

async function offerProject(document: vscode.TextDocument): Promise<void> {
  const message = `${nameOf(document)} is a tester fail log. To diagnose it, Faultline needs a project that lists the netlist, library and patterns.`;
  if (!(await vscode.window.showInformationMessage(message, 'Create Project'))) return;
  await vscode.commands.executeCommand('faultline.createProject', document.uri.toString());
}

async function offerDiagnosis(document: vscode.TextDocument): Promise<void> {
  const message = `${nameOf(document)} is a tester fail log, but ${PROJECT_FILE} does not list it.`;
  if (!(await vscode.window.showInformationMessage(message, 'Diagnose It'))) return;
  await vscode.languages.setTextDocumentLanguage(document, LOG_LANGUAGE);
}
