/** The words and marks of a Tessent cell library. */
import type { Location } from '../../protocol/problem.ts';
import { InputError, quoted } from '../problems.ts';
import { byteClass, code, END, Scanner } from '../scanner.ts';
import type { SourceFile } from '../source.ts';

const WORD = byteClass(/[\w$'\x80-\xff]/);
const NOT_BLANK = byteClass(/[!-\xff]/);
const [QUOTE, BACKSLASH] = [...'"\\'].map(code);

export class Tokens {
  /** Empty at the end of the file. */
  text = '';
  isWord = false;
  location: Location;
  private readonly scanner: Scanner;

  constructor(source: SourceFile) {
    this.scanner = new Scanner(source);
    this.location = this.scanner.location;
    this.take();
  }

  get isAtEnd(): boolean {
    return this.text === '' && !this.isWord;
  }

  take(): string {
    const { scanner, text } = this;
    const byte = scanner.peek();
    this.location = scanner.location;
    this.isWord = WORD[byte] === 1 || byte === QUOTE || byte === BACKSLASH;
    if (byte === END) this.text = '';
    else if (byte === QUOTE) this.text = scanner.quotedText();
    else if (byte === BACKSLASH) this.text = scanner.since(scanner.span(NOT_BLANK) + 1);
    else this.text = scanner.since(this.isWord ? scanner.span(WORD) : scanner.at++);
    return text;
  }

  accept(...marks: string[]): boolean {
    if (this.isWord || !marks.includes(this.text)) return false;
    this.take();
    return true;
  }

  expect(mark: string): void {
    if (!this.accept(mark)) this.unexpected(`"${mark}"`);
  }

  word(what: string): string {
    return this.isWord ? this.take() : this.unexpected(what);
  }

  /** A bracketed list. An item that is left empty is undefined. */
  list<T>(item: () => T): (T | undefined)[] {
    this.expect('(');
    const items: (T | undefined)[] = [];
    if (this.accept(')')) return items;
    do items.push(this.text === ',' || this.text === ')' ? undefined : item());
    while (this.accept(','));
    this.expect(')');
    return items;
  }

  /** Up to a semicolon, past a bracket that opens here, or up to the bracket that encloses the statement. */
  skipStatement(): void {
    for (let depth = 0; depth > 0 || this.text !== ')'; ) {
      if (this.isAtEnd) this.unexpected('")"');
      const text = this.take();
      if (text === '(') depth++;
      else if (text === ')' ? --depth === 0 : text === ';' && depth === 0) return;
    }
  }

  unexpected(what: string): never {
    const found = this.isAtEnd ? 'the file ends. It may be cut off' : `found ${quoted(this.text)}`;
    throw new InputError(this.location, `Expected ${what}, but ${found}.`);
  }
}
