/** The lot page: all the dies of one project, or a lot that `faultline volume` has saved. */
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import type { FromPage } from '../../server/src/protocol/pages.ts';
import { exportLot } from './exports.ts';
import type { LogFollower } from './logFollower.ts';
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
  private isGathering = false;
  private quiet?: NodeJS.Timeout;

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
    private readonly follower: LogFollower,
  ) {
    this.panel = new PagePanel(extension, 'lot', {
      receive: (message) => this.receive(message),
      restore: (state) => {
        this.file = state.file;
      },
    });
    this.listener = vscode.Disposable.from(
      server.onResults(({ invalidated }) => invalidated && this.loadSoon()),
      server.onLabChanged(() => reportingErrors(() => this.load())),
      server.onStatus(({ work }) => {
        if (this.isGathering && work) this.panel.post({ kind: 'stale', message: work, isWorking: true });
        this.markFocus();
      }),
    );
  }

  async show(file: string): Promise<void> {
    const { isOpen } = this.panel;
    const isOther = file !== this.file;
    this.file = file;
    await this.follower.inTurn(() => this.panel.show('Lot'));
    if (isOpen) await this.load(isOther);
  }

  dispose(): void {
    this.panel.dispose();
    this.listener.dispose();
  }

  private loadSoon(): void {
    if (!this.panel.isOpen) return;
    this.latest++;
    this.panel.post({ kind: 'stale', message: 'An input has changed', isWorking: true });
    clearTimeout(this.quiet);
    this.quiet = setTimeout(() => reportingErrors(() => this.load()), QUIET_MS);
  }

  private async load(isOther = false): Promise<void> {
    const { file } = this;
    if (!file || !this.panel.isOpen) return;
    const turn = ++this.latest;
    this.isGathering = true;
    this.panel.setTitle(`Lot: ${basename(dirname(file))}`);
    this.panel.post({ kind: 'stale', message: 'Gathering the dies', isWorking: true, isOther });
    const message = await this.server.request('faultline/lot', { file }).then(
      (lot) => ({ kind: 'lot', lot, file }) as const,
      (error: Error) => ({ kind: 'stale', message: error.message }) as const,
    );
    if (turn !== this.latest) return;
    this.isGathering = false;
    this.markFocus();
    this.panel.post(message);
  }

  private markFocus(): void {
    const { focus } = this.server.status;
    this.panel.post({ kind: 'focus', address: focus && { log: focus.log, die: focus.die } });
  }

  private receive(message: FromPage): unknown {
    const { follower, panel } = this;
    switch (message.kind) {
      case 'ready':
        return this.load();
      case 'reveal':
        return follower.inTurn(() => openLocation(this.server, message, panel.takeKeyboard));
      case 'openDie':
        return follower.goTo({ log: message.log, die: message.die }, 'command', () =>
          follower.openLog(panel.takeKeyboard),
        );
      case 'showCone':
        return vscode.commands.executeCommand('faultline.openDie', { log: message.log, die: message.die });
      case 'export':
        return this.file && exportLot(this.server, this.file);
    }
  }
}
