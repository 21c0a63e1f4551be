/** The part of lexing that Verilog, Liberty, STIL and SDF share: position, lines, blanks and comments. */
import type { Location } from '../protocol/problem.ts';
import { InputError } from './problems.ts';
import type { SourceFile } from './source.ts';

export const code = (character: string): number => character.charCodeAt(0);

/** A table with 1 for each byte that the pattern matches. */
export function byteClass(pattern: RegExp): Uint8Array {
  return new Uint8Array(256).map((_, byte) => (pattern.test(String.fromCharCode(byte)) ? 1 : 0));
}

export const END = -1;
const NEWLINE = 10;
const SPACE = 32;
const SLASH = code('/');
const STAR = code('*');

export class Scanner {
  readonly bytes: Buffer;
  readonly file: string;
  at = 0;

  constructor(
    source: SourceFile,
    public line = 1,
  ) {
    this.bytes = Buffer.from(source.bytes.buffer, source.bytes.byteOffset, source.bytes.length);
    this.file = source.path;
  }

  get location(): Location {
    return { file: this.file, line: this.line };
  }

  fail(message: string): never {
    throw new InputError(this.location, message);
  }

  /** Skips blanks and comments, and returns the next byte without taking it, or END. */
  peek(): number {
    const { bytes } = this;
    while (this.at < bytes.length) {
      const byte = bytes[this.at];
      if (byte <= SPACE) {
        if (byte === NEWLINE) this.line++;
        this.at++;
      } else if (byte !== SLASH) return byte;
      else if (bytes[this.at + 1] === SLASH) this.skipLine();
      else if (bytes[this.at + 1] === STAR) this.skipPast('*/', 2);
      else return byte;
    }
    return END;
  }

  /** Takes the next byte if it is this one. */
  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.at++;
    return true;
  }

  /** Moves over bytes of a class, which must not hold the newline, and returns where they began. */
  span(members: Uint8Array): number {
    const { bytes } = this;
    const from = this.at;
    let at = from;
    while (at < bytes.length && members[bytes[at]]) at++;
    this.at = at;
    return from;
  }

  /** The text from there to here. */
  since(from: number, drop = 0): string {
    return this.bytes.toString('utf8', from, Math.min(this.at - drop, from + 2 ** 28));
  }

  /** Stops before the newline. */
  skipLine(): void {
    const newline = this.bytes.indexOf(NEWLINE, this.at);
    this.at = newline < 0 ? this.bytes.length : newline;
  }

  /** Moves past the next `closer`, looking from `opener` bytes ahead. */
  skipPast(closer: string, opener: number): void {
    const found = this.bytes.indexOf(closer.length === 1 ? code(closer) : closer, this.at + opener);
    if (found < 0) {
      const opening = this.bytes.toString('utf8', this.at, this.at + opener);
      this.at = this.bytes.length;
      throw new InputError(
        this.location,
        `This ${opening} is never closed by ${closer}. The file may be cut off.`,
        true,
      );
    }
    for (; this.at < found; this.at++) if (this.bytes[this.at] === NEWLINE) this.line++;
    this.at += closer.length;
  }

  /** The text between the quote here and its partner. */
  quotedText(): string {
    const from = this.at + 1;
    this.skipPast(String.fromCharCode(this.bytes[this.at]), 1);
    return this.since(from, 1);
  }
}
