/** DEF, LEF and SPEF are all words between blanks. They differ in how a comment starts. */
import type { Location } from '../../protocol/problem.ts';
import { InputError, quoted } from '../problems.ts';
import { byteClass, code, END, Scanner } from '../scanner.ts';
import type { SourceFile } from '../source.ts';

const WORD = byteClass(/[!-:<-\xff]/);
const SEMICOLON = code(';');
const QUOTE = code('"');
const HASH = code('#');
const BACKSLASH = code('\\');

export class Words {
  private readonly scanner: Scanner;
  /** The next word, not yet taken; undefined at the end of the file. */
  next: string | undefined;
  /** The line of the word that was taken last. */
  line = 1;
  private nextLine = 1;

  constructor(
    source: SourceFile,
    private readonly format: 'DEF' | 'LEF' | 'SPEF',
  ) {
    this.scanner = new Scanner(source);
    this.next = this.scan();
  }

  get location(): Location {
    return { file: this.scanner.file, line: this.line };
  }

  get isAtLineEnd(): boolean {
    return this.next === undefined || this.nextLine > this.line;
  }

  fail(message: string): never {
    throw new InputError(this.location, message);
  }

  take(): string {
    const word = this.next;
    if (word === undefined) this.fail(`The ${this.format} file is cut off here. Write or copy it again.`);
    this.line = this.nextLine;
    this.next = this.scan();
    return word;
  }

  accept(word: string): boolean {
    if (this.next !== word) return false;
    this.take();
    return true;
  }

  expect(wanted: string): void {
    const word = this.take();
    if (word !== wanted) this.fail(`Expected "${wanted}" but found ${quoted(word)}. Correct this line.`);
  }

  number(): number {
    const word = this.take();
    const value = Number(word);
    if (!Number.isFinite(value)) this.fail(`Expected a number but found ${quoted(word)}. Correct this line.`);
    return value;
  }

  skipPast(word: string): void {
    while (this.take() !== word);
  }

  private scan(): string | undefined {
    const { scanner } = this;
    const first = this.skipBlanks();
    if (first === END) return undefined;
    this.nextLine = scanner.line;
    if (first === QUOTE) return `"${scanner.quotedText()}"`;
    if (first === SEMICOLON) {
      scanner.at++;
      return ';';
    }
    const from = scanner.span(WORD);
    while (scanner.bytes[scanner.at] === SEMICOLON && scanner.bytes[scanner.at - 1] === BACKSLASH) {
      scanner.at++;
      scanner.span(WORD);
    }
    return scanner.since(from);
  }

  private skipBlanks(): number {
    while (this.format !== 'SPEF' && this.scanner.peek() === HASH) this.scanner.skipLine();
    return this.scanner.peek();
  }
}

/** How a file writes hierarchy and bus bits. */
export interface NameStyle {
  divider: string;
  brackets: string;
}

/** In the netlist's flattened form: `/` between levels, `[]` round a bit, and no escapes. */
export function plainName(name: string, { divider, brackets }: NameStyle): string {
  if (divider === '/' && brackets === '[]' && !name.includes('\\')) return name;
  return name.replace(/\\(.)|./g, (character, escaped: string | undefined) => {
    if (escaped !== undefined) return escaped;
    return character === divider ? '/' : ('[]'[brackets.indexOf(character)] ?? character);
  });
}
