/** Tells the editor what has changed, in batches, so that a lot of many dies does not flood it. */
import {
  CodeLensRefreshRequest,
  type Connection,
  InlayHintRefreshRequest,
  type WorkDoneProgressServerReporter,
} from 'vscode-languageserver';
import type { Candidate } from '../protocol/report.ts';
import { type Focus, type Notifications, type Origin, plainText } from '../protocol/requests.ts';
import { pathOf, placesOf, suspectText } from '../views/drawing/suspectWording.ts';
import { annotationsOf } from './annotations.ts';
import { type Context, inBackground } from './context.ts';
import { allDiagnostics } from './diagnostics.ts';
import { rowsOfPattern } from './focus.ts';
import { siteLocation } from './suspects.ts';
import { trailOf } from './tree.ts';
import { absenceOf, briefText, dieName, resultText } from './wording.ts';

const SOON_MS = 10;
/** The least time between two batches while work goes on. */
const BUSY_MS = 300;
/** Work that ends sooner than this shows no progress indicator. */
const PROGRESS_MS = 500;
const LENSES_AGAIN_MS = 1500;
const LINES_MARKED = 500;

/** The status bar cuts a longer text off, and its probability with it. */
const LONGEST_STATUS = 70;

function statusText(candidate: Candidate): string {
  const whole = suspectText(candidate);
  return whole.length > LONGEST_STATUS ? briefText(candidate) : whole;
}

function describeFocus(context: Context): Focus | undefined {
  const { documents, focus } = context;
  const { address, log, die, selection, candidate, site } = focus;
  if (!address || !log) return undefined;
  const rows = die ? rowsOfPattern(die.bits, selection).slice(0, LINES_MARKED) : [];
  const sites = site === undefined ? candidate?.sites : candidate?.sites.slice(site, site + 1);
  const absence = die ? undefined : absenceOf(context, log, address.die);
  const chosenSite = site === undefined ? undefined : candidate?.sites[site];
  return {
    ...address,
    project: log.owner.file,
    name: dieName(log, address.die),
    summary: die ? resultText(die.diagnosis.report, statusText) : (absence?.text ?? ''),
    isWorking: absence?.state === 'working',
    annotations: die && annotationsOf(context, die),
    path: chosenSite ? pathOf(chosenSite) : candidate && placesOf(candidate).at(0)?.path,
    revision: die && log.revision,
    line: log.dies?.[address.die]?.line ?? 1,
    hasWires:
      die?.diagnosis.report.defects.some(({ candidates }) => candidates.some(({ wires }) => wires?.length)) ??
      false,
    selection: die && selection,
    logLines: rows.map((row) => documents.placeOf({ file: log.path, line: die?.bits.line[row] ?? 1 })),
    sites: (sites ?? [])
      .slice(0, LINES_MARKED)
      .flatMap((one) => siteLocation(one) ?? [])
      .map((location) => documents.placeOf(location)),
    trail: trailOf(context),
  };
}

export class Publisher {
  private timer?: NodeJS.Timeout;
  private lensesAgain?: NodeJS.Timeout;
  private isUrgent = false;
  private hasResults = false;
  private invalidated = false;
  private origin?: Origin;
  private lastFocus = '';
  private published = new Map<string, string>();
  private busySince?: number;
  private progress?: Promise<WorkDoneProgressServerReporter>;

  constructor(
    private readonly connection: Connection,
    private readonly context: Context,
    private readonly onCancel: () => void,
  ) {}

  notify<Method extends keyof Notifications>(method: Method, params: Notifications[Method]): void {
    inBackground(this.connection.sendNotification(method, params ?? {}));
  }

  activityChanged(): void {
    const { projects } = this.context;
    this.schedule(projects.all.every(({ jobs }) => jobs.isIdle));
  }

  resultsChanged(invalidated = false): void {
    this.hasResults = true;
    this.invalidated ||= invalidated;
    this.schedule(invalidated || this.busySince === undefined);
  }

  selectionMoved(origin: Origin): void {
    this.origin = origin;
    this.schedule(true);
  }

  /** Sends at once whatever is waiting. */
  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { context } = this;
    const focus = describeFocus(context);
    const focusKey = JSON.stringify([focus?.log, focus?.die, focus?.revision]);
    if (this.hasResults) this.notify('faultline/results', { invalidated: this.invalidated });
    if (this.hasResults || focusKey !== this.lastFocus) {
      this.publishDiagnostics(context);
      this.refreshLenses();
      inBackground(this.connection.sendRequest(InlayHintRefreshRequest.type));
    }
    const sessions = context.projects.all;
    const work = sessions.map(({ jobs }) => jobs.activity).find(Boolean);
    // The tree can reveal the selection only once it has the rows, so a new result moves it too.
    const origin = this.origin ?? (focusKey === this.lastFocus ? undefined : 'log');
    this.notify('faultline/status', { projects: sessions.map(({ file }) => file), work, focus, origin });
    this.lastFocus = focusKey;
    this.hasResults = this.invalidated = this.isUrgent = false;
    this.origin = undefined;
    this.showProgress(work);
  }

  private schedule(isUrgent: boolean): void {
    if (this.timer && (this.isUrgent || !isUrgent)) return;
    clearTimeout(this.timer);
    this.isUrgent = isUrgent;
    this.timer = setTimeout(() => this.flush(), isUrgent ? SOON_MS : BUSY_MS);
  }

  /** Twice, because VS Code drops a refresh that is pending when the editor loses the keyboard. */
  private refreshLenses(): void {
    const refresh = (): void => inBackground(this.connection.sendRequest(CodeLensRefreshRequest.type));
    refresh();
    clearTimeout(this.lensesAgain);
    this.lensesAgain = setTimeout(refresh, LENSES_AGAIN_MS).unref();
  }

  private publishDiagnostics(context: Context): void {
    const current = allDiagnostics(context);
    const before = this.published;
    this.published = new Map([...current].map(([uri, diagnostics]) => [uri, JSON.stringify(diagnostics)]));
    for (const uri of new Set([...before.keys(), ...current.keys()])) {
      if (before.get(uri) !== this.published.get(uri))
        inBackground(this.connection.sendDiagnostics({ uri, diagnostics: current.get(uri) ?? [] }));
    }
  }

  private showProgress(work: string | undefined): void {
    if (!work) {
      if (this.progress) inBackground(this.progress.then((reporter) => reporter.done()));
      this.progress = this.busySince = undefined;
      return;
    }
    this.busySince ??= Date.now();
    if (Date.now() - this.busySince < PROGRESS_MS) {
      this.schedule(false);
      return;
    }
    this.progress ??= this.connection.window.createWorkDoneProgress().then((reporter) => {
      reporter.begin('Faultline', undefined, undefined, true);
      reporter.token.onCancellationRequested(this.onCancel);
      return reporter;
    });
    inBackground(this.progress.then((reporter) => reporter.report(plainText(work))));
  }
}
