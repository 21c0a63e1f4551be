/** The words of pattern languages whose keywords take either case and whose names may be quoted. */
import type { Location } from '../protocol/problem.ts';
import { LIMITS } from './limits.ts';
import { quoted } from './problems.ts';
import { byteClass, code, END, Scanner } from './scanner.ts';

const WORD = byteClass(/[\w.$/\x80-\xff]/);
export const QUOTE = code('"');
const BANNER_BYTES = 4096;

export class KeywordScanner extends Scanner {
  /** Of the next word. */
  get next(): Location {
    this.peek();
    return this.location;
  }

  /** Moves past any text that a mail or a report left above the file's first statement. */
  skipBanner(firstStatement: RegExp): void {
    const head = this.bytes.toString('latin1', 0, BANNER_BYTES);
    const banner = head.slice(0, firstStatement.exec(head)?.index ?? 0);
    this.at = banner.length;
    this.line += banner.split('\n').length - 1;
  }

  /** The bare word that comes next, in lower case, without taking it; empty if there is none. */
  keyword(): string {
    this.peek();
    const from = this.span(WORD);
    const word = this.since(from).toLowerCase();
    this.at = from;
    return word;
  }

  /** Takes a keyword, given in lower case, or punctuation. */
  takes(wanted: string): boolean {
    const first = this.peek();
    const isNext = WORD[code(wanted)]
      ? this.keyword() === wanted
      : first === code(wanted) && this.bytes.toString('latin1', this.at, this.at + wanted.length) === wanted;
    if (isNext) this.at += wanted.length;
    return isNext;
  }

  expect(wanted: string): void {
    if (!this.takes(wanted)) this.unexpected(`"${wanted}"`);
  }

  name(what = 'a name'): string {
    const byte = this.peek();
    if (byte === QUOTE) return this.quotedText();
    return WORD[byte] ? this.since(this.span(WORD)) : this.unexpected(what);
  }

  count(what: string): number {
    const text = this.name(what);
    if (/^\d+$/.test(text) && Number(text) <= LIMITS.loopCount) return Number(text);
    const limit = LIMITS.loopCount.toLocaleString('en-US');
    return this.fail(`Expected ${what}, a whole number up to ${limit}, but found ${quoted(text)}.`);
  }

  unexpected(what: string): never {
    if (this.peek() === END) return this.fail(`Expected ${what}, but the file ends. It may be cut off.`);
    const found = this.bytes.toString('utf8', this.at, this.at + 20).split(/\s/)[0];
    return this.fail(`Expected ${what}, but found ${quoted(found)}.`);
  }
}
