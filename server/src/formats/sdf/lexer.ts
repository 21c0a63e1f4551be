/** The words of SDF: keywords, hierarchical names and min:typ:max values. */
import type { Interner } from '../names.ts';
import { InputError, quoted } from '../problems.ts';
import { byteClass, code, END, Scanner } from '../scanner.ts';
import type { SourceFile } from '../source.ts';
import { ABSENT, type Corner, TICKS_PER_NS } from './entries.ts';

export const OPEN = code('(');
export const CLOSE = code(')');
export const QUOTE = code('"');
const BACKSLASH = code('\\');
const SLASH = code('/');
const COLON = code(':');
const MINUS = code('-');
const POINT = code('.');
const ZERO = code('0');
const SPACE = code(' ');
const LETTERS = byteClass(/[A-Za-z0-9_]/);
const NUMERALS = byteClass(/[-+.\deE]/);

/** Which of min, typ and max to take, in order of preference when one is left out. */
const PREFERENCE = { min: [0, 1, 2], typ: [1, 2, 0], max: [2, 1, 0] } as const;
/** No gate or wire is this slow, and a path of them must fit the simulator's clock. */
const MAX_DELAY_NS = 1000;

export class SdfLexer extends Scanner {
  divider = POINT;
  ticksPerUnit = TICKS_PER_NS;
  /** Of the last `path`: the id of all before its last level, and of that level. */
  scope = 0;
  leaf = 0;
  private readonly keywords = new Map<number, string>();
  private readonly triple = new Float64Array(3);
  private readonly preference: readonly number[];
  private readonly name = new Uint8Array(1 << 16);
  private lastDivider = -1;

  constructor(
    source: SourceFile,
    private readonly names: Interner,
    corner: Corner,
  ) {
    super(source);
    this.preference = PREFERENCE[corner];
  }

  expect(byte: number): void {
    if (this.accept(byte)) return;
    if (this.peek() === END) this.cutOff();
    this.fail(
      `Expected "${String.fromCharCode(byte)}" but found ${this.upcoming()}. Mend or rewrite the SDF file.`,
    );
  }

  /** In upper case. Keywords repeat by the hundred thousand, so each spelling becomes a string once. */
  keyword(): string {
    this.peek();
    const from = this.span(LETTERS);
    let hash = 0;
    for (let at = from; at < this.at; at++) hash = (Math.imul(hash, 131) + this.bytes[at]) & 0x3fffffff;
    let word = this.keywords.get(hash);
    if (word === undefined) {
      word = this.since(from).toUpperCase();
      this.keywords.set(hash, word);
    }
    return word;
  }

  /** The keyword after the "(" that comes next, without taking either; empty if there is none. */
  nextKeyword(): string {
    if (this.peek() !== OPEN) return '';
    const { at, line } = this;
    this.at++;
    const word = this.keyword();
    this.at = at;
    this.line = line;
    return word;
  }

  /** Reads a name, which may be empty, and returns its id. */
  wholePath(): number {
    return this.names.intern(this.name, 0, this.unescape());
  }

  /** Reads the name of a pin into `scope` and `leaf`. */
  path(): void {
    const length = this.requiredName();
    this.scope = this.names.intern(this.name, 0, Math.max(0, this.lastDivider));
    this.leaf = this.names.intern(this.name, this.lastDivider + 1, length);
  }

  /** Reads a name into the buffer only, and returns its length. */
  requiredName(): number {
    const length = this.unescape();
    if (length > 0) return length;
    if (this.peek() === END) this.cutOff();
    return this.fail(
      `Expected the name of a pin but found ${this.upcoming()}. Mend or rewrite the SDF file.`,
    );
  }

  /** Reads `(1:2:3)`, `(2)`, `()`, or a list of them whose later members are pulse limits. */
  value(): number {
    this.expect(OPEN);
    const hasLimits = this.accept(OPEN);
    const ticks = this.chosenTicks();
    this.expect(CLOSE);
    if (hasLimits) this.skipRest();
    return ticks;
  }

  /** Moves past the ")" that closes the present list. */
  skipRest(): void {
    for (let depth = 1; depth > 0; ) {
      const byte = this.peek();
      if (byte === END) this.cutOff();
      if (byte === QUOTE) this.quotedText();
      else this.at += byte === BACKSLASH ? 2 : 1;
      if (byte === OPEN) depth++;
      if (byte === CLOSE) depth--;
    }
  }

  cutOff(): never {
    const message = 'The SDF file ends inside an entry, so it is cut off. Copy or write it again.';
    throw new InputError(this.location, message, true);
  }

  private chosenTicks(): number {
    const { triple, preference } = this;
    triple[0] = this.number();
    triple[1] = this.accept(COLON) ? this.number() : triple[0];
    triple[2] = this.accept(COLON) ? this.number() : triple[1];
    for (let choice = 0; choice < 3; choice++) {
      const ticks = Math.round(triple[preference[choice]] * this.ticksPerUnit);
      if (Number.isNaN(ticks)) continue;
      if (Math.abs(ticks) <= MAX_DELAY_NS * TICKS_PER_NS) return ticks;
      this.fail(`This delay is over ${MAX_DELAY_NS} ns. Check the TIMESCALE of the SDF file.`);
    }
    return ABSENT;
  }

  /** NaN when there is none. Plain decimals, which nearly all are, never become strings. */
  private number(): number {
    const { bytes } = this;
    const isNegative = this.peek() === MINUS;
    const from = this.span(NUMERALS);
    if (from === this.at) return Number.NaN;
    let digits = 0;
    let scale = 0;
    for (let at = isNegative ? from + 1 : from; at < this.at; at++) {
      const digit = bytes[at] - ZERO;
      if (bytes[at] === POINT && scale === 0) scale = 1;
      else if (digit < 0 || digit > 9) return this.unusualNumber(from);
      else {
        digits = 10 * digits + digit;
        scale *= 10;
      }
    }
    return (isNegative ? -digits : digits) / (scale || 1);
  }

  private unusualNumber(from: number): number {
    const value = Number(this.since(from));
    return Number.isNaN(value)
      ? this.fail(`${quoted(this.since(from))} is not a number. Mend the SDF file.`)
      : value;
  }

  private unescape(): number {
    const { bytes, name, divider } = this;
    this.peek();
    this.lastDivider = -1;
    let length = 0;
    let at = this.at;
    for (; at < bytes.length; at++) {
      let byte = bytes[at];
      if (byte <= SPACE || byte === OPEN || byte === CLOSE) break;
      if (byte === BACKSLASH) byte = bytes[++at];
      else if (byte === divider) {
        byte = SLASH;
        this.lastDivider = length;
      }
      name[length++] = byte;
    }
    this.at = at;
    if (length > name.length) this.fail('This name is too long to be one. Is this an SDF file?');
    return length;
  }

  private upcoming(): string {
    return quoted(this.bytes.toString('utf8', this.at, this.at + 24).split(/\s/)[0]);
  }
}
