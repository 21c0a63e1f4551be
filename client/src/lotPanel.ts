/** The lot page: all the dies of one project, or a lot that `faultline volume` has saved. */
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import type { FromPage } from '../../server/src/protocol/pages.ts';
import { exportLot } from './exports.ts';
import { reportingErrors } from './messages.ts';
import { openLocation } from './navigation.ts';
import { PagePanel } from './pagePanel.ts';
import type { Server } from './server.ts';

/** A tester that writes one log after another should not start the tally again for each. */
const QUIET_MS = 1000;

export class LotPanel implements vscode.Disposable {
  private readonly panel: PagePanel<{ readonly file?: string }>;
  private readonly listener: vscode.Disposable;
  private file?: string;
  private latest = 0;
  private quiet?: NodeJS.Timeout;

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
  ) {
    this.panel = new PagePanel(extension, 'lot', {
      receive: (message) => this.receive(message),
      restore: (state) => {
        this.file = state.file;
      },
    });
    this.listener = server.onResults(({ invalidated }) => {
      if (!invalidated || !this.panel.isOpen) return;
      this.latest++;
      this.panel.post({ kind: 'stale', message: 'An input has changed.' });
      clearTimeout(this.quiet);
      this.quiet = setTimeout(() => reportingErrors(() => this.load()), QUIET_MS);
    });
  }

  async show(file: string): Promise<void> {
    const { isOpen } = this.panel;
    this.file = file;
    await this.panel.show('Lot');
    if (isOpen) await this.load();
  }

  dispose(): void {
    this.panel.dispose();
    this.listener.dispose();
  }

  private async load(): Promise<void> {
    const { file } = this;
    if (!file || !this.panel.isOpen) return;
    const turn = ++this.latest;
    this.panel.setTitle(`Lot: ${basename(dirname(file))}`);
    this.panel.post({ kind: 'stale', message: 'Gathering the dies…' });
    const message = await this.server.request('faultline/lot', { file }).then(
      (lot) => ({ kind: 'lot', lot, file }) as const,
      (error: Error) => ({ kind: 'stale', message: error.message }) as const,
    );
    if (turn === this.latest) this.panel.post(message);
  }

  private receive(message: FromPage): unknown {
    switch (message.kind) {
      case 'ready':
        return this.load();
      case 'reveal':
        return openLocation(this.server, message, true);
      case 'openDie':
        return vscode.commands.executeCommand('faultline.openDie', { log: message.log, die: message.die });
      case 'export':
        return this.file && exportLot(this.server, this.file);
    }
  }
}
