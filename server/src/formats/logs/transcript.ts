/**
 * Simulation transcripts as fail logs: TetraMAX's own simulation and its STIL testbench, and the testbenches of
 * Tessent and Modus. The lines that report a mismatch are picked out, and all else is prose.
 */
import { stripVTControlCharacters } from 'node:util';
import { plural, quoted } from '../problems.ts';
import { forEachLine, type SourceFile, textOf } from '../source.ts';
import { type LoggedDie, type LoggedRun, newDie } from './failLog.ts';
import { DIALECTS, type Dialect, type Transcript } from './transcriptDialects.ts';

const NEWLINE = 10;
/** A testbench's own source has the words of its messages, but none of their numbers. */
const MAX_TRIES = 50;

/** Without a terminal's colours, or the mark that some simulators put before every line. */
const bare = (raw: string): string =>
  stripVTControlCharacters(raw)
    .replaceAll('\u00a0', ' ')
    .replace(/^\s*#(\s|$)/, '')
    .trim();

/** A compiler's messages may fill any length before the simulation starts, so the whole file is searched. */
function dialectOf({ bytes }: SourceFile): Dialect | undefined {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return DIALECTS.find(({ landmarks, sign }) =>
    landmarks.some((landmark) => {
      for (let at = buffer.indexOf(landmark), tries = 0; at >= 0 && tries < MAX_TRIES; tries++) {
        const from = Math.max(buffer.lastIndexOf(NEWLINE, at) + 1, at - 200);
        if (sign.test(bare(textOf(bytes, from, Math.min(bytes.length, at + 200)).split('\n')[0])))
          return true;
        at = buffer.indexOf(landmark, at + 1);
      }
      return false;
    }),
  );
}

export const isTranscript = (source: SourceFile): boolean => dialectOf(source) !== undefined;

/** One die. A transcript that holds several simulations gives a run for each. */
export function parseTranscript(source: SourceFile): LoggedDie[] {
  const reader = new TranscriptReader(source.path);
  const read = dialectOf(source)?.reader(reader);
  forEachLine(source, (raw, line) => {
    reader.line = line;
    read?.(bare(raw.slice(0, 10_000)));
  });
  reader.close();
  return [reader.die];
}

class TranscriptReader implements Transcript {
  readonly die = newDie(1);
  line = 1;
  private hasBegun = false;
  private isComplete = false;

  constructor(private readonly file: string) {}

  get run(): LoggedRun {
    return this.die.runs[this.die.runs.length - 1];
  }

  begin(patternFile?: string): void {
    if (this.hasBegun || this.run.failures.length > 0) {
      this.close();
      this.die.runs.push(...newDie(this.line).runs);
    }
    this.run.patternFile = patternFile;
    this.hasBegun = true;
    this.isComplete = false;
  }

  fail(failure: Parameters<Transcript['fail']>[0]): void {
    this.run.failures.push({ ...failure, line: this.line });
    this.isComplete = false;
  }

  refuse(text: string): void {
    const message = (): string =>
      `Cannot read the mismatch ${quoted(text)}. Give the testbench's failure file instead.`;
    this.die.problems.report('error', { file: this.file, line: this.line }, message, 'unreadable');
  }

  end({ patterns, mismatches }: Parameters<Transcript['end']>[0]): void {
    const { run } = this;
    this.isComplete = true;
    if (patterns !== undefined) run.lastPattern.scan = patterns - 1;
    if (mismatches === undefined || mismatches <= run.failures.length) return;
    const message = `The simulation counts ${plural(mismatches, 'mismatching bit')}, but lists ${run.failures.length}.`;
    if (run.failures.length > 0) this.cut(message);
    else
      this.die.problems.report(
        'error',
        { file: this.file, line: this.line },
        `${message} Run it with each mismatch shown.`,
      );
  }

  close(): void {
    if (!this.isComplete) this.cut('This simulation has no closing summary, so it may have stopped early.');
  }

  private cut(cause: string): void {
    this.run.isCut = true;
    const message = `${cause} Nothing after its last mismatch is taken to have passed.`;
    this.die.problems.report('warning', { file: this.file, line: this.line }, message);
  }
}
