/**
 * Reads a four-state VCD file (IEEE 1364) piece by piece, in memory that does not grow with its length.
 * Real and string values are skipped, and extended VCD is refused.
 */
import type { Location } from '../../protocol/problem.ts';
import { LIMITS } from '../limits.ts';
import { InputError, ProblemList, quoted } from '../problems.ts';
import { byteClass, code } from '../scanner.ts';
import { HeaderBuilder, type VcdHeader } from './header.ts';

export interface VcdListener {
  /** Time moves on to this many ticks. */
  time(ticks: number, line: number): void;
  /** The value is the characters from `from` up to `to`, first bit first. It may be shorter than the variable. */
  change(variable: number, bytes: Uint8Array, from: number, to: number): void;
  /** Dumping is switched off: nothing is known of what happens until the next values. */
  pause(): void;
}

const NEWLINE = 10;
const SPACE = 32;
const DOLLAR = code('$');
const HASH = code('#');
const IS_SCALAR = byteClass(/[01xzuwlh-]/i);
const IS_VECTOR = byteClass(/b/i);
const IS_SKIPPED = byteClass(/[rs]/i);
const DUMP_KEYWORDS = new Set(['$dumpvars', '$dumpall', '$dumpon', '$dumpoff', '$end']);
const MAX_WORDS_KEPT = 16;
/** Codes up to this long fit a small integer, which is much quicker to look up than a string. */
const SHORT_CODE = 4;

function keyOf(bytes: Buffer, from: number, to: number): number | string {
  if (to - from > SHORT_CODE) return bytes.toString('utf8', from, to);
  let key = 0;
  for (let at = from; at < to; at++) key = (key << 7) | bytes[at];
  return key;
}

/** Throws InputError. */
export class VcdReader {
  private readonly header = new HeaderBuilder();
  private readonly codes = new Map<number | string, number>();
  private listener: VcdListener | undefined;
  /** The start of a word that the next piece completes. */
  private rest: Buffer = Buffer.alloc(0);
  private line = 1;
  private ticks = 0;
  private section: { readonly keyword: string; readonly words: string[]; readonly line: number } | undefined;
  /** A vector's value, while its code is still to come. */
  private value: Uint8Array | undefined;

  constructor(
    private readonly file: string,
    private readonly problems: ProblemList,
    private readonly begin: (header: VcdHeader) => VcdListener,
  ) {}

  push(piece: Uint8Array): void {
    const bytes = Buffer.concat([this.rest, piece]);
    let from = 0;
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] > SPACE) continue;
      if (at > from) this.word(bytes, from, at);
      if (bytes[at] === NEWLINE) this.line++;
      from = at + 1;
    }
    this.rest = bytes.subarray(from);
    if (this.rest.length > 2 * LIMITS.busWidth) this.fail('This is not a VCD file: it has an endless word.');
  }

  end(): void {
    // A last word without a newline is either whole, or an error that only shows where the file was cut.
    const lastWord = new ProblemList();
    lastWord.attempt(() => this.push(Buffer.of(SPACE)));
    if (!this.listener)
      this.fail('The file ends before $enddefinitions. It is empty, cut off, or not a VCD file.');
    if (lastWord.hasError || this.section || this.value) {
      const message = 'The trace is cut off here. What comes before is used.';
      this.problems.report('warning', this.location, message);
    }
  }

  private get location(): Location {
    return { file: this.file, line: this.line };
  }

  private fail(message: string): never {
    throw new InputError(this.location, message);
  }

  private word(bytes: Buffer, from: number, to: number): void {
    const { listener, value } = this;
    const first = bytes[from];
    if (listener && value) {
      this.value = undefined;
      const variable = this.codeAt(bytes, from, to);
      if (IS_VECTOR[value[0]]) listener.change(variable, this.checked(value), 1, value.length);
    } else if (this.section || first === DOLLAR) this.keyword(bytes.toString('utf8', from, to));
    else if (!listener) {
      const found = quoted(bytes.toString('utf8', from, to));
      this.fail(`Expected a VCD declaration such as $var, not ${found}. Convert FST or FSDB traces to VCD.`);
    } else if (IS_SCALAR[first]) listener.change(this.codeAt(bytes, from + 1, to), bytes, from, from + 1);
    else if (IS_VECTOR[first] || IS_SKIPPED[first]) this.value = bytes.subarray(from, to);
    else if (first === HASH) listener.time(this.timeOf(bytes.toString('latin1', from + 1, to)), this.line);
    else this.fail(`Expected a time or a value, not ${quoted(bytes.toString('utf8', from, to))}.`);
  }

  private checked(value: Uint8Array): Uint8Array {
    for (let at = 1; at < value.length; at++)
      if (!IS_SCALAR[value[at]]) this.fail(`Cannot read the value ${quoted(Buffer.from(value).toString())}.`);
    return value;
  }

  private timeOf(text: string): number {
    const ticks = Number(text);
    if (text === '' || !Number.isFinite(ticks)) this.fail(`Cannot read the time ${quoted(text)}.`);
    if (ticks < this.ticks)
      this.fail(`Time goes back from ${this.ticks} to ${ticks}. The file may hold two runs; keep one.`);
    this.ticks = ticks;
    return ticks;
  }

  private codeAt(bytes: Buffer, from: number, to: number): number {
    return (
      this.codes.get(keyOf(bytes, from, to)) ??
      this.fail(`No $var declares the code ${quoted(bytes.toString('utf8', from, to))}.`)
    );
  }

  private keyword(text: string): void {
    const { section } = this;
    if (!section) {
      if (text === '$dumpoff') {
        const message = 'Dumping is switched off here, so the cycles until $dumpon are not counted.';
        this.problems.report('warning', this.location, message);
        this.listener?.pause();
      }
      if (!DUMP_KEYWORDS.has(text)) this.section = { keyword: text, words: [], line: this.line };
    } else if (text !== '$end') {
      if (section.words.length < MAX_WORDS_KEPT) section.words.push(text);
    } else {
      this.section = undefined;
      if (this.listener) return;
      if (section.keyword === '$timezero' && Number(section.words[0]) !== 0)
        this.problems.report(
          'warning',
          this.location,
          'The $timezero is not added: times are as the file writes them.',
        );
      if (section.keyword === '$enddefinitions') this.startValues();
      else this.header.declare(section.keyword, section.words, { file: this.file, line: section.line });
    }
  }

  private startValues(): void {
    for (const [id, variable] of this.header.codes) {
      const bytes = Buffer.from(id);
      this.codes.set(keyOf(bytes, 0, bytes.length), variable);
    }
    this.listener = this.begin(this.header.build(this.file));
  }
}
