/** The cone and evidence page. It always shows the die in focus. */
import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import type { DieAddress, FromPage, Selection } from '../../server/src/protocol/pages.ts';
import type { Focus, Origin, Target } from '../../server/src/protocol/requests.ts';
import { exportDie } from './exports.ts';
import type { LogFollower } from './logFollower.ts';
import { reportingErrors } from './messages.ts';
import { openLocation } from './navigation.ts';
import { PagePanel } from './pagePanel.ts';
import type { Server } from './server.ts';

type SavedState = Partial<DieAddress> & { readonly selection?: Selection };

const keyOf = (focus: Focus | undefined): string => JSON.stringify([focus?.log, focus?.die, focus?.revision]);

const titleOf = (focus: Focus | undefined): string => (focus ? `Cone: ${focus.name}` : 'Cone');

export class DiePanel implements vscode.Disposable {
  private readonly panel: PagePanel<SavedState>;
  private readonly listener: vscode.Disposable;
  /** The diagnosis that the page has, or is about to get. */
  private shown?: Focus;
  /** The die whose diagnosis the page has drawn, which may since have gone out of date. */
  private drawn?: DieAddress;
  private annotations = '';

  constructor(
    extension: vscode.Uri,
    private readonly server: Server,
    private readonly follower: LogFollower,
  ) {
    this.panel = new PagePanel<SavedState>(extension, 'die', {
      receive: (message) => this.receive(message),
      restore: (state) => follower.inTurn(() => this.restore(state)),
    });
    this.listener = server.onStatus(({ origin }) => reportingErrors(() => this.follow(origin)));
  }

  show(target: Target): Promise<void> {
    return this.follower.goTo(target, 'command', () => this.panel.show(titleOf(this.server.status.focus)));
  }

  dispose(): void {
    this.panel.dispose();
    this.listener.dispose();
  }

  /** A page that was hidden is restored only when it is shown, and by then another die may be in focus. */
  private async restore({ log, die = 0, selection }: SavedState): Promise<void> {
    const { focus } = this.server.status;
    if (!log || (focus && focus.log !== log) || !existsSync(log)) return;
    await this.server.request('faultline/focus', { target: { ...selection, log, die }, origin: 'command' });
  }

  private async follow(origin?: Origin): Promise<void> {
    const { focus, work } = this.server.status;
    if (!this.panel.isOpen) return;
    this.panel.setTitle(titleOf(focus));
    if (!focus?.revision) {
      this.shown = undefined;
      if (!focus) return this.withdraw('Open a fail log to see its cone.');
      return this.withdraw((focus.isWorking && work) || `${focus.name}: ${focus.summary}`, focus.isWorking);
    }
    if (keyOf(focus) !== keyOf(this.shown)) return this.load(focus);
    this.annotate();
    if (origin && origin !== 'page' && focus.selection)
      this.panel.post({ kind: 'selection', selection: focus.selection });
  }

  private withdraw(message: string, isWorking = false): void {
    const { focus } = this.server.status;
    const isOther = focus?.log !== this.drawn?.log || focus?.die !== this.drawn?.die;
    this.panel.post({ kind: 'stale', message, isWorking, isOther });
  }

  private async load(focus: Focus): Promise<void> {
    const { log, die, name } = focus;
    this.shown = focus;
    this.withdraw(`Drawing ${name}`, true);
    try {
      const page = await this.server.request('faultline/diePage', { log, die });
      if (this.shown !== focus) return;
      this.drawn = { log, die };
      this.annotations = '';
      this.annotate();
      this.panel.post({ kind: 'die', log, die, page, selection: this.server.status.focus?.selection });
    } catch (error) {
      if (this.shown !== focus) return;
      this.shown = undefined;
      this.withdraw((error as Error).message);
    }
  }

  private annotate(): void {
    const annotations = this.server.status.focus?.annotations;
    const key = JSON.stringify(annotations);
    if (key !== this.annotations) this.panel.post({ kind: 'annotations', annotations });
    this.annotations = key;
  }

  private async receive(message: FromPage): Promise<unknown> {
    const { server } = this;
    if (message.kind === 'ready') {
      this.shown = undefined;
      return this.follow();
    }
    if (message.kind === 'reveal')
      return this.follower.inTurn(() => openLocation(server, message, this.panel.takeKeyboard));
    if (!this.shown || keyOf(this.shown) !== keyOf(server.status.focus)) {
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
        return this.follower.goTo({ ...address, ...message.selection }, 'page');
      case 'recordLab': {
        const { defect, candidate, finding } = message;
        return server.request('faultline/recordLab', { target: { ...address, defect, candidate }, finding });
      }
      case 'export':
        return exportDie(server, address, message);
      case 'refine':
        return vscode.commands.executeCommand('faultline.refine', { ...address, defect: message.defect });
    }
  }
}
