import * as vscode from 'vscode';
import { plainText } from '../../server/src/protocol/requests.ts';

/** The code with which the server ends a request that the user cancelled, or that newer input overtook. */
const REQUEST_CANCELLED = -32800;

/** Runs an action, and tells the user if it fails. */
export async function reportingErrors<T>(action: () => T | PromiseLike<T>): Promise<T | undefined> {
  try {
    return await action();
  } catch (error) {
    const { code, message } = error as { code?: number; message: string };
    if (code !== REQUEST_CANCELLED) void vscode.window.showErrorMessage(plainText(message));
    return undefined;
  }
}

export function registerCommand<Args extends unknown[]>(
  name: string,
  run: (...args: Args) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(`faultline.${name}`, (...args: Args) =>
    reportingErrors(() => run(...args)),
  );
}

const COPIED_MS = 3000;

export async function copyPath(path: string): Promise<void> {
  await vscode.env.clipboard.writeText(path);
  vscode.window.setStatusBarMessage(`Copied ${plainText(path)}`, COPIED_MS);
}
