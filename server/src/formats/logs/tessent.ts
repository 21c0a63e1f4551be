/** Tessent failure files, in pattern or cycle form. So that STDF can be shown as one, `-` is a value not logged, and `masked_pins` is added. */
import type { Location } from '../../protocol/problem.ts';
import { quoted } from '../problems.ts';
import { forEachLine, type SourceFile, textOf } from '../source.ts';
import {
  identityEntries,
  identityOf,
  LETTER_OF,
  type LoggedDie,
  type LoggedFailure,
  type LoggedRun,
  levelOf,
  newDie,
  newRun,
  type Section,
} from './failLog.ts';
import {
  asWord,
  joinLines,
  type LineSyntax,
  NAME,
  oneLine,
  reportUnread,
  unquoted,
  withoutComment,
} from './lines.ts';
import { forEachLineSpan, outlineOf, type Span, type Splitter } from './logParts.ts';

const FAILURE = new RegExp(String.raw`^(\d+)\s+${NAME}\s+(?:(\d+)\s+)?([HLZ01-])\s+([HLZX01-])$`, 'i');
const SYNTAX: LineSyntax = {
  failureLike: /^\d+\s.*\s[A-Z]$|\s[HLZ]\s+\S$/i,
  advice:
    'A failure is "PATTERN CHAIN CELL EXPECTED ACTUAL" or "PATTERN PIN EXPECTED ACTUAL"; after "format cycle", "CYCLE PIN EXPECTED ACTUAL".',
};
const NUMBERED = new Set(['last_pattern_applied', 'last_cycle_applied', 'last_cycle_logged', 'total_cycles']);
const WITHOUT_EFFECT = new Set(['failures_begin', 'expected_z', 'tracking_info_end']);

export const parseTessent = (source: SourceFile): LoggedDie[] => parseTessentFrom(source, 1);

/** For text that begins at `firstLine` of its file. */
export function parseTessentFrom(source: SourceFile, firstLine: number, isCycleForm = false): LoggedDie[] {
  const reader = new TessentReader(source.path, isCycleForm);
  forEachLine(source, (raw, line) => reader.read(raw, firstLine + line - 1));
  return reader.finish();
}

const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;

/** A span's state is whether the cycle form is in force. */
export const tessentSplitter: Splitter<undefined, boolean> = {
  split(source) {
    const reader = new TessentReader(source.path, false);
    const spans: Span<boolean>[] = [];
    let isAmongFailures = false;
    forEachLineSpan(source, ({ start, end, line }) => {
      let first = start;
      while (source.bytes[first] === 32 || source.bytes[first] === 9) first++;
      if (isAmongFailures && isDigit(source.bytes[first])) return;
      const state = reader.isCycleForm;
      isAmongFailures = reader.read(textOf(source.bytes, start, Math.min(end, start + 2 ** 28)), line);
      if (reader.dies.length === spans.length) return;
      if (spans.length > 0) spans[spans.length - 1].end = start;
      spans.push({ start, end: source.bytes.length, line, state });
    });
    return { shared: undefined, parts: reader.finish().map((die, place) => outlineOf(die, [spans[place]])) };
  },
  read: ([slice]) => parseTessentFrom(slice, slice.line, slice.state)[0],
};

class TessentReader {
  readonly dies: LoggedDie[] = [];
  /** Undefined between dies. */
  private die: LoggedDie | undefined;
  private line = 1;
  private section: Section = 'scan';
  /** The die's tracking information so far. */
  private tracked: [string, string][] = [];
  private isTracking = false;
  private hasSuites = false;
  /** Whether anything since the last failure shows that the list is complete. */
  private isClosed = false;

  constructor(
    private readonly file: string,
    public isCycleForm: boolean,
  ) {}

  /** True when the line is a failure. */
  read(raw: string, line: number): boolean {
    const text = withoutComment(raw);
    if (text === '') return false;
    this.line = line;
    if (this.isTracking) {
      this.track(raw.trim());
      return false;
    }
    const failure = this.failureOf(text);
    if (failure) {
      const comment = raw.includes('//') ? raw.slice(raw.indexOf('//') + 2).trim() : '';
      const namesCell = failure.cell !== undefined && /[./]/.test(comment);
      this.run.failures.push(namesCell ? { ...failure, cellPath: comment } : failure);
      this.isClosed = false;
    } else if (!this.readKeyword(text)) {
      const isAboveData = !this.die && !SYNTAX.failureLike.test(text.slice(0, 1000));
      if (!isAboveData) reportUnread(text, this.location, SYNTAX, false, this.open().problems);
    }
    return failure !== undefined;
  }

  finish(): LoggedDie[] {
    if (this.isTracking) this.endTracking();
    if (this.die) {
      this.run.isCut ||= !this.isClosed;
      const effect = this.isClosed ? '' : ' Nothing after its last failure is taken to have passed.';
      const message = `This log has no failure_file_end, so it may be cut off.${effect}`;
      this.die.problems.report('warning', this.location, message);
    }
    return this.dies;
  }

  private get location(): Location {
    return { file: this.file, line: this.line };
  }

  /** The die being read, which begins here if none is. */
  private open(): LoggedDie {
    if (!this.die) {
      this.die = newDie(this.line);
      this.dies.push(this.die);
    }
    return this.die;
  }

  private get run(): LoggedRun {
    const { runs } = this.open();
    return runs[runs.length - 1];
  }

  private failureOf(text: string): LoggedFailure | undefined {
    const match = FAILURE.exec(text);
    if (!match) return undefined;
    const { line, section } = this;
    const name = unquoted(match[2]);
    const cell = match[3] === undefined ? undefined : Number(match[3]);
    const expected = levelOf(match[4]);
    const actual = levelOf(match[5]);
    if (!this.isCycleForm) return { line, name, pattern: Number(match[1]), section, cell, expected, actual };
    return cell === undefined ? { line, name, cycle: Number(match[1]), expected, actual } : undefined;
  }

  private track(text: string): void {
    const [, key, value] = /^([^\s:=]*)(?:[:=]|\s+[:=]\s)?\s*(.*)$/s.exec(text) as RegExpExecArray;
    if (key.toLowerCase() === 'tracking_info_end') this.endTracking();
    else if (FAILURE.test(text)) {
      const message = 'This failure is inside the tracking information. Put tracking_info_end above it.';
      this.open().problems.report('error', this.location, message);
    } else this.tracked.push([key, unquoted(value)]);
  }

  private endTracking(): void {
    const die = this.open();
    const identity = identityOf(this.tracked);
    this.tracked = [];
    this.isTracking = false;
    const known = { ...identity, ...die.identity };
    if (
      identity &&
      Object.entries(identity).some(([field, value]) => known[field as keyof typeof known] !== value)
    ) {
      const message =
        'This names another die before the last one has ended. Put failure_file_end between the two.';
      die.problems.report('error', this.location, message);
    } else if (identity) die.identity = known;
  }

  /** False when the line has no known keyword. */
  private readKeyword(text: string): boolean {
    const [written, ...words] = (text.match(new RegExp(NAME, 'g')) as string[]).map(unquoted);
    const keyword = written.toLowerCase();
    const argument = words[0]?.toLowerCase();
    if (NUMBERED.has(keyword)) this.readNumber(keyword, words.join(' '));
    else if (keyword === 'format' && (argument === 'cycle' || argument === 'pattern')) {
      this.isCycleForm = argument === 'cycle';
      this.open();
    } else if (keyword === 'chain_test' || keyword === 'scan_test') {
      this.section = keyword === 'chain_test' ? 'chain' : 'scan';
      this.run.lastPattern[this.section] ??= Number.POSITIVE_INFINITY;
      this.isClosed = false;
    } else if (keyword === 'failure_buffer_limit_reached') {
      if (argument === undefined || argument === 'all' || argument === 'unknown') this.run.isCut = true;
      else if (argument !== 'none') this.run.cutPins = this.run.cutPins.concat(words);
      else this.open();
    } else if (keyword === 'masked_pins') this.run.maskedPins = this.run.maskedPins.concat(words);
    else if (keyword === 'test_suite_begin') this.beginSuite(words.join(' ') || undefined);
    else if (keyword === 'failures_end' || keyword === 'test_suite_end') this.isClosed = true;
    else if (keyword === 'tracking_info_begin') {
      this.open();
      this.isTracking = true;
    } else if (keyword === 'failure_file_end') this.endDie();
    else if (keyword === 'data_reference') return argument === 'cell';
    else return WITHOUT_EFFECT.has(keyword);
    return true;
  }

  private readNumber(keyword: string, written: string): void {
    const { run } = this;
    const value = Number(written);
    if (!/^(-1|\d+)$/.test(written))
      this.open().problems.report(
        'error',
        this.location,
        `${keyword} needs a number, not ${quoted(written)}.`,
      );
    else if (keyword === 'total_cycles') run.totalCycles = value;
    else if (keyword === 'last_pattern_applied') {
      run.lastPattern[this.section] = value;
      this.isClosed = true;
    } else run.lastCycle = Math.min(run.lastCycle ?? value, value);
  }

  private beginSuite(patternFile: string | undefined): void {
    const { runs } = this.open();
    const preamble = !this.hasSuites && runs[0].failures.length === 0 ? runs.pop() : undefined;
    runs.push({ ...(preamble ?? newRun(this.line)), line: this.line, patternFile });
    this.hasSuites = true;
    this.section = 'scan';
    this.isClosed = false;
  }

  private endDie(): void {
    // A repeated end is not a further die that passed.
    if (this.dies.length === 0) this.open();
    this.die = undefined;
    this.section = 'scan';
    this.hasSuites = false;
    this.isClosed = false;
  }
}

const isCycleRun = (run: LoggedRun): boolean =>
  run.failures.length > 0 ? run.failures[0].cycle !== undefined : run.lastPattern.scan === undefined;

export function formatTessent(dies: readonly LoggedDie[]): string {
  return joinLines(
    dies.flatMap(({ identity, runs }) => {
      const tracking = identityEntries(identity).map(([key, value]) => `${key} ${oneLine(`${value}`)}`);
      const [first] = runs;
      const isSuites = runs.length > 1 || first.patternFile !== undefined;
      const suite = (run: LoggedRun, index: number): string[] => [
        `test_suite_begin ${run.patternFile === undefined ? '' : asWord(run.patternFile)}`.trim(),
        ...(index > 0 && isCycleRun(run) !== isCycleRun(runs[index - 1]) ? [formatLine(run)] : []),
        ...runLines(run),
        'test_suite_end',
      ];
      return [
        formatLine(first),
        ...(tracking.length > 0 ? ['tracking_info_begin', ...tracking, 'tracking_info_end'] : []),
        ...(isSuites ? runs.flatMap(suite) : runLines(first)),
        'failure_file_end',
      ];
    }),
  );
}

const formatLine = (run: LoggedRun): string => `format ${isCycleRun(run) ? 'cycle' : 'pattern'}`;

function runLines(run: LoggedRun): string[] {
  const { failures, cutPins, maskedPins, lastPattern, lastCycle, totalCycles } = run;
  const section = (name: Section): string[] => {
    const own = failures.filter((failure) => (failure.section ?? 'scan') === name);
    const last = lastPattern[name];
    if (own.length === 0 && last === undefined) return [];
    const end = Number.isFinite(last) ? [`last_pattern_applied ${last}`] : [];
    return [`${name}_test`, ...own.map(failureLine), ...end];
  };
  return [
    ...(run.isCut ? ['failure_buffer_limit_reached all'] : []),
    ...(cutPins.length > 0 ? [`failure_buffer_limit_reached ${cutPins.map(asWord).join(' ')}`] : []),
    ...(maskedPins.length > 0 ? [`masked_pins ${maskedPins.map(asWord).join(' ')}`] : []),
    ...(isCycleRun(run)
      ? ['failures_begin', ...failures.map(failureLine), 'failures_end']
      : [...section('chain'), ...section('scan')]),
    ...(lastCycle === undefined ? [] : [`last_cycle_logged ${lastCycle}`]),
    ...(totalCycles === undefined ? [] : [`total_cycles ${totalCycles}`]),
  ];
}

function failureLine({ name, cycle, pattern, cell, expected, actual }: LoggedFailure): string {
  const place = cycle === undefined && cell !== undefined ? `${asWord(name)} ${cell}` : asWord(name);
  const values = `${expected && expected !== 'X' ? LETTER_OF[expected] : '-'} ${actual ? LETTER_OF[actual] : '-'}`;
  return `${cycle ?? pattern} ${place} ${values}`;
}
