/** The cone and evidence page. It always shows the die in focus. */
import * as vscode from 'vscode';
import type { DieAddress, FromPage, Selection } from '../../server/src/protocol/pages.ts';
import type { Focus, Origin, Target } from '../../server/src/protocol/requests.ts';
import { exportDie } from './exports.ts';
import { reportingErrors } from './messages.ts';
import { openLocation } from './navigation.ts';
import { PagePanel } from './pagePanel.ts';
import type { Server } from './server.ts';

type SavedState = Partial<DieAddress> & { readonly selection?: Selection };

const keyOf = (focus: Focus | undefined): string => JSON.stringify([focus?.log, focus?.die, focus?.revision]);

export class DiePanel implements vscode.Disposable {
  private readonly panel: PagePanel<SavedState>;
  private readonly listener: vscode.Disposable;
  /** The diagnosis that the page has, or is about to get. */
  private shown?: Focus;

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
  ) {
    this.panel = new PagePanel<SavedState>(extension, 'die', {
      receive: (message) => this.receive(message),
      restore: ({ log, die = 0, selection }) =>
        log && server.request('faultline/select', { target: { ...selection, log, die }, origin: 'command' }),
    });
    this.listener = server.onStatus(({ origin }) => reportingErrors(() => this.follow(origin)));
  }

  async show(target: Target): Promise<void> {
    await Promise.all([
      this.server.request('faultline/select', { target, origin: 'command' }),
      this.panel.show('Cone'),
    ]);
  }

  dispose(): void {
    this.panel.dispose();
    this.listener.dispose();
  }

  private async follow(origin?: Origin): Promise<void> {
    const { focus } = this.server.status;
    if (!this.panel.isOpen) return;
    if (!focus?.revision) {
      this.shown = undefined;
      return this.panel.post({
        kind: 'stale',
        message: focus ? `${focus.name}: ${focus.summary}` : 'Open a fail log to see its cone.',
      });
    }
    if (keyOf(focus) === keyOf(this.shown)) {
      if (origin && origin !== 'page' && focus.selection)
        this.panel.post({ kind: 'selection', selection: focus.selection });
      return;
    }
    this.shown = focus;
    const { log, die } = focus;
    const page = await this.server.request('faultline/diePage', { log, die }).catch((error: unknown) => {
      this.shown = undefined;
      throw error;
    });
    if (this.shown !== focus) return;
    this.panel.setTitle(`Cone: ${focus.name}`);
    this.panel.post({ kind: 'die', log, die, page, selection: this.server.status.focus?.selection });
  }

  private async receive(message: FromPage): Promise<unknown> {
    const { server } = this;
    if (message.kind === 'ready') {
      this.shown = undefined;
      return this.follow();
    }
    if (message.kind === 'reveal') return openLocation(server, message, true);
    if (!this.shown) {
      if (message.kind === 'ask')
        this.panel.post({ kind: 'refusal', id: message.id, message: 'The diagnosis is out of date.' });
      return;
    }
    const address = { log: this.shown.log, die: this.shown.die };
    switch (message.kind) {
      case 'ask':
        return server.request('faultline/ask', { ...address, request: message.request }).then(
          (answer) => this.panel.post({ kind: 'answer', id: message.id, answer }),
          (error: Error) => this.panel.post({ kind: 'refusal', id: message.id, message: error.message }),
        );
      case 'select':
        return server.request('faultline/select', {
          target: { ...address, ...message.selection },
          origin: 'page',
        });
      case 'export':
        return exportDie(server, address, message);
      case 'refine':
        return vscode.commands.executeCommand('faultline.refine', { ...address, defect: message.defect });
    }
  }
}
