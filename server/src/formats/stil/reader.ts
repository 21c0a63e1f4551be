/** STIL's words, strings and blocks, across included files. */
import type { Location } from '../../protocol/problem.ts';
import { LIMITS } from '../limits.ts';
import { InputError, ProblemList, quoted } from '../problems.ts';
import { byteClass, code, END, Scanner } from '../scanner.ts';
import { type OpenInclude, type SourceFile, sourceFromText } from '../source.ts';
import type { SignalExpression } from './syntax.ts';

export const [OPEN_BRACE, CLOSE_BRACE, SEMICOLON, COLON, EQUALS, QUOTE, APOSTROPHE] = [...'{};:="\''].map(
  code,
);
const WORD = byteClass(/[\w.[\]$\x80-\xff]/);
const INDEX = byteClass(/[\d.[\]]/);
const BANNER_BYTES = 4096;
const NEWLINE = code('\n');
const SLASH = code('/');
/** The blocks for which `Include ... IfNeed` is followed. */
const NEEDED = /^(signal|timing|spec|selector|userkeywords|scanstructures|procedures|macrodefs|pattern)/i;

export class StilReader {
  scanner: Scanner;
  private readonly outer: Scanner[] = [];
  private includes = 0;
  /** The first word of the statement being read, as written. */
  private lastWord = '';
  /** In lower case. Their statements belong to some other tool, and may stand anywhere. */
  private readonly userKeywords = new Set<string>();

  constructor(
    source: SourceFile,
    private readonly openInclude?: OpenInclude,
    line = 1,
    readonly problems = new ProblemList(),
  ) {
    this.scanner = new Scanner(source, line);
  }

  /** Moves to the `STIL` statement, past any text that a mail or a report left above it. */
  skipBanner(): void {
    const { scanner } = this;
    const head = scanner.bytes.toString('latin1', 0, BANNER_BYTES);
    const banner = head.slice(0, /^[ \t]*STIL\s+\d/im.exec(head)?.index ?? 0);
    if (banner.includes('/*')) return;
    scanner.at = banner.length;
    scanner.line += banner.split('\n').length - 1;
  }

  /** Of the next token. */
  get location(): Location {
    this.peek();
    return this.scanner.location;
  }

  peek(): number {
    while (this.scanner.peek() === END && this.outer.length > 0) this.scanner = this.outer.pop() as Scanner;
    return this.scanner.peek();
  }

  accept(byte: number): boolean {
    return this.peek() === byte && this.scanner.accept(byte);
  }

  expect(byte: number): void {
    if (!this.accept(byte)) this.unexpected(`"${String.fromCharCode(byte)}"`);
  }

  unexpected(what: string): never {
    if (this.peek() === END)
      return this.scanner.fail(`Expected ${what}, but the file ends. It may be cut off.`);
    const { bytes, at } = this.scanner;
    return this.scanner.fail(
      `Expected ${what}, but found ${quoted(bytes.toString('utf8', at, at + 20).split(/\s/)[0])}.`,
    );
  }

  /** A bare word, or quoted text with any index that follows it. */
  name(what = 'a name'): string {
    const byte = this.peek();
    const { scanner } = this;
    if (byte === QUOTE)
      return (
        scanner.quotedText() +
        (scanner.bytes[scanner.at] === code('[') ? scanner.since(scanner.span(INDEX)) : '')
      );
    return byte !== END && WORD[byte] ? scanner.since(scanner.span(WORD)) : this.unexpected(what);
  }

  /** A name, or an expression in single quotes. */
  text(): string {
    return this.peek() === APOSTROPHE ? this.scanner.quotedText() : this.name();
  }

  /** Calls `item` with each statement's first word, lower-cased, up to the closing brace or, at the top, the end. */
  items(item: (keyword: string, written: string, location: Location) => void, closer = CLOSE_BRACE): void {
    while (this.peek() !== closer) {
      if (this.accept(SEMICOLON)) continue;
      const { location } = this;
      const isBare = this.peek() !== QUOTE && this.peek() !== APOSTROPHE;
      const written =
        this.peek() === APOSTROPHE
          ? `'${this.scanner.quotedText()}'`
          : this.name(closer === END ? 'a block' : 'a statement or "}"');
      this.lastWord = written;
      const keyword = isBare ? written.toLowerCase() : '';
      if (keyword === 'ann' && this.peek() === OPEN_BRACE) this.scanner.skipPast('*}', 2);
      else if (keyword === 'include' && this.peek() === QUOTE) this.include();
      else if (keyword === 'userkeywords') this.declareKeywords();
      else item(keyword, written, location);
    }
    this.accept(closer);
  }

  block(item: Parameters<StilReader['items']>[0]): void {
    this.expect(OPEN_BRACE);
    this.items(item);
  }

  /** A block's optional name. */
  blockName(): string {
    return this.peek() === OPEN_BRACE ? '' : this.name();
  }

  isUserKeyword(keyword: string): boolean {
    return this.userKeywords.has(keyword);
  }

  /** Skips a statement that is not followed, and says so unless the file has declared it as another tool's. */
  skipUnknown(keyword: string): void {
    if (!this.isUserKeyword(keyword))
      this.problems.report(
        'warning',
        this.scanner.location,
        `The statement ${quoted(this.lastWord)} is ignored.`,
      );
    this.skip();
  }

  /** Skips to the end of the statement, or of its block. */
  skip(): void {
    for (let depth = 0; ; ) {
      const byte = this.peek();
      const { scanner } = this;
      if (byte === END) this.unexpected('"}" or ";"');
      if (byte === CLOSE_BRACE && depth === 0) return;
      const isAnnotation = byte === OPEN_BRACE && scanner.bytes[scanner.at + 1] === code('*');
      if (isAnnotation) scanner.skipPast('*}', 2);
      else if (byte === QUOTE || byte === APOSTROPHE) scanner.quotedText();
      else {
        scanner.at++;
        if (byte === OPEN_BRACE) depth++;
        else if (byte === CLOSE_BRACE) depth--;
      }
      if (depth === 0 && (isAnnotation || byte === SEMICOLON || byte === CLOSE_BRACE)) return;
    }
  }

  /** The bytes up to the next semicolon that is not in a comment. */
  data(): Uint8Array {
    const { scanner } = this;
    const { bytes, at: from, location } = scanner;
    const end = bytes.indexOf(SEMICOLON, from);
    const data = bytes.subarray(from, end < 0 ? from : end);
    if (end >= 0 && !data.includes(SLASH)) {
      for (let at = data.indexOf(NEWLINE); at >= 0; at = data.indexOf(NEWLINE, at + 1)) scanner.line++;
      scanner.at = end + 1;
      return data;
    }
    for (; scanner.peek() !== SEMICOLON; scanner.at++) {
      if (scanner.peek() === END)
        throw new InputError(location, 'This data has no closing ";". The file may be cut off.');
    }
    return bytes.subarray(from, scanner.at++);
  }

  private declareKeywords(): void {
    while (!this.accept(SEMICOLON)) this.userKeywords.add(this.name('a keyword or ";"').toLowerCase());
  }

  private include(): void {
    const { location } = this;
    const name = this.name();
    const isNeeded = this.peek() === SEMICOLON || (this.name('";" or IfNeed') && NEEDED.test(this.name()));
    this.skip();
    if (!isNeeded) return;
    const opened = this.open(name, location.file);
    if ('failure' in opened)
      throw new InputError(location, `Cannot include ${quoted(name)}: ${opened.failure}.`);
    this.outer.push(this.scanner);
    this.scanner = new Scanner(opened);
  }

  private open(name: string, from: string): ReturnType<OpenInclude> {
    if (++this.includes > LIMITS.includes) return { failure: `there are over ${LIMITS.includes} includes` };
    const opened = this.openInclude?.(name, from) ?? { failure: 'it is not allowed here' };
    const isOpen = 'path' in opened && [...this.outer, this.scanner].some(({ file }) => file === opened.path);
    return isOpen ? { failure: 'it includes itself, directly or through others' } : opened;
  }
}

/** From a name, or from an expression still in its single quotes. */
export function signalExpression(written: string, { file, line }: Location): SignalExpression {
  if (!written.startsWith("'")) return [{ name: written, isRemoved: false }];
  const reader = new StilReader(sourceFromText(file, written.slice(1, -1)), undefined, line);
  const terms: SignalExpression[number][] = [];
  const removing = [false];
  for (let isMinus = false; reader.peek() !== END; ) {
    const isRemoved = isMinus !== removing[removing.length - 1];
    if (reader.accept(code('-'))) isMinus = true;
    else if (reader.accept(code('+'))) isMinus = false;
    else if (reader.accept(code(')'))) removing.length = Math.max(1, removing.length - 1);
    else {
      if (reader.accept(code('('))) removing.push(isRemoved);
      else terms.push({ name: reader.name('a signal'), isRemoved });
      isMinus = false;
    }
  }
  return terms;
}
