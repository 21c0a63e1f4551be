/** Tell These Apart: shows what would be written, and writes it only if the user agrees. */
import * as vscode from 'vscode';
import { PROJECT_FILE, plainText, type Target } from '../../server/src/protocol/requests.ts';
import { announce } from './exports.ts';
import type { Server } from './server.ts';

const PATTERNS_ONLY = 'Write Patterns Only';

export async function tellApart(server: Server, target: Target): Promise<void> {
  await server.request('faultline/select', { target, origin: 'command' });
  const name = server.status.focus?.name;
  const { changes, hasPatterns, ...plan } = await server.request('faultline/planRefinement', target);
  const message = `${name}: ${plan.message}`;
  if (changes.length === 0) return void vscode.window.showInformationMessage(plainText(message));

  const buttons = hasPatterns ? [`Write and Edit ${PROJECT_FILE}`, PATTERNS_ONLY] : [`Edit ${PROJECT_FILE}`];
  const detail = plainText(changes.join('\n\n'));
  const chosen = await vscode.window.showInformationMessage(
    plainText(message),
    { modal: true, detail },
    ...buttons,
  );
  if (!chosen) return;
  const written = await server.request('faultline/refine', {
    ...target,
    joinsProject: chosen !== PATTERNS_ONLY,
  });
  if (written.file) announce(written.file, undefined, written.message);
}
