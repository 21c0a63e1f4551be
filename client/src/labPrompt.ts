/** Asks what the lab found at a candidate. */
import * as vscode from 'vscode';
import type { LabFinding } from '../../server/src/protocol/lab.ts';
import { plainText, type Target } from '../../server/src/protocol/requests.ts';
import type { Server } from './server.ts';

const CHOICES = [
  {
    label: '$(verified-filled) Confirmed',
    description: 'the lab found the defect there',
    outcome: 'confirmed',
  },
  {
    label: '$(circle-slash) Refuted',
    description: 'the lab looked there, and found none',
    outcome: 'refuted',
  },
  { label: '$(note) Not examined', description: 'keep only a note, or nothing', outcome: undefined },
] as const;

export async function askForLabResult(server: Server, named: Target): Promise<void> {
  // A defect's row stands for its likeliest candidate.
  const wanted = named.defect === undefined ? named : { candidate: 0, ...named };
  await server.request('faultline/select', { target: wanted, origin: 'command' });
  const { selection, annotations, revision, path } = server.status.focus ?? {};
  const known: LabFinding | undefined =
    selection && annotations?.lab[selection.defect]?.[selection.candidate];
  if (!known) throw new Error('This die has no suspect to record a result for.');

  const title = plainText(`Lab result for ${path ?? 'this suspect'}`);
  const chosen = await vscode.window.showQuickPick(CHOICES, { title });
  const note =
    chosen && (await vscode.window.showInputBox({ title, prompt: 'A note, if you like', value: known.note }));
  if (!chosen || note === undefined) return;
  if (server.status.focus?.revision !== revision)
    throw new Error('The diagnosis has changed, so the lab result was not recorded.');
  const target = { ...wanted, ...selection };
  await server.request('faultline/recordLab', { target, finding: { outcome: chosen.outcome, note } });
}
