/** Decides what to load and diagnose without being asked, and notices when an input changes. */
import { type Context, diagnoseLog, inBackground, isLogDocument, logOf } from './context.ts';
import { excerptOf } from './documents.ts';
import type { Publisher } from './publisher.ts';

/** How long typing must pause before a log is read again. */
const QUIET_MS = 250;
/** How long the selection must rest before a worker looks for patterns that nobody has asked for. */
const REST_MS = 400;
const POLL_MS = 500;
/** Logs that are neither open nor in focus are polled once in this many rounds. */
const SLOW_ROUNDS = 10;

export class Scheduler {
  private quiet?: NodeJS.Timeout;
  private resting?: NodeJS.Timeout;
  private polled: Promise<void> = Promise.resolve();
  private round = 0;

  constructor(
    private readonly context: Context,
    private readonly publisher: Publisher,
  ) {}

  start(): void {
    const { open } = this.context.documents;
    const known = new Set<string>();
    open.onDidChangeContent(({ document: { uri } }) => {
      const isEdit = known.has(uri);
      known.add(uri);
      this.context.isPaused = false;
      if (isEdit && isLogDocument(this.context, uri)) this.invalidateLog(excerptOf(uri).file);
      else if (!isEdit) inBackground(this.startWork());
    });
    open.onDidClose(({ document }) => {
      known.delete(document.uri);
      this.publisher.resultsChanged();
    });
    open.onDidSave(() => this.poll());
    const pollAgain = (): void => void setTimeout(() => this.poll().then(pollAgain), POLL_MS).unref();
    pollAgain();
  }

  startWorkSoon(): void {
    clearTimeout(this.quiet);
    this.quiet = setTimeout(() => inBackground(this.startWork()), QUIET_MS);
  }

  checkSeparableSoon(): void {
    clearTimeout(this.resting);
    this.resting = setTimeout(() => {
      const { die } = this.context.focus;
      if (die && !this.context.isPaused) inBackground(die.log.findSeparable(die.address.die));
    }, REST_MS);
  }

  cancel(): void {
    this.context.isPaused = true;
    for (const session of this.context.projects.all) session.cancel();
  }

  async setUnsaved(files: ReadonlySet<string>): Promise<void> {
    const { documents } = this.context;
    // What has just been saved must lose its old results before they could count as current again.
    await this.poll();
    const changed = [...files, ...documents.unsaved].filter(
      (file) => files.has(file) !== documents.unsaved.has(file),
    );
    documents.unsaved = files;
    for (const file of changed) this.invalidateLog(file);
    this.publisher.resultsChanged(changed.some((file) => this.context.projects.reading(file).length > 0));
  }

  private invalidateLog(file: string): void {
    for (const session of this.context.projects.all) session.invalidateLog(file);
    this.startWorkSoon();
  }

  private async startWork(): Promise<void> {
    const { context } = this;
    const { projects, documents, focus } = context;
    await projects.discovered;
    this.publisher.resultsChanged();
    if (context.isPaused) return;
    const { log, address } = focus;
    if (log && address && !log.failures.has(address.die)) inBackground(log.diagnose(address.die));
    for (const uri of documents.open.keys()) {
      const { file } = excerptOf(uri);
      const opened = logOf(context, uri);
      const work = opened ? diagnoseLog(opened) : projects.reading(file)[0]?.load();
      if (work) inBackground(work);
    }
  }

  /** Rounds never overlap. */
  private poll(): Promise<void> {
    this.polled = this.polled.then(async () => {
      const { projects, documents, focus } = this.context;
      const inUse = new Set([focus.address?.log, ...documents.open.keys().map((uri) => excerptOf(uri).file)]);
      const isSlowRound = ++this.round % SLOW_ROUNDS === 0;
      for (const session of projects.all) await session.checkInputs((log) => isSlowRound || inUse.has(log));
      const uris = await documents.takeOutdated();
      if (uris.length > 0) this.publisher.notify('faultline/textChanged', { uris });
    });
    return this.polled;
  }
}
