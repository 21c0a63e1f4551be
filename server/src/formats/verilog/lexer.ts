/** Verilog tokens, after the preprocessor: `define, the `ifdef family, `include and `celldefine. */
import type { Location } from '../../protocol/problem.ts';
import { LIMITS } from '../limits.ts';
import type { Interner } from '../names.ts';
import type { Constant } from '../netlist.ts';
import { InputError, quoted } from '../problems.ts';
import { byteClass, code, END, Scanner } from '../scanner.ts';
import { type OpenInclude, type SourceFile, sourceFromText } from '../source.ts';
import { defineMacro, expandMacro, type Macro } from './macros.ts';
import { CLOSE, CLOSE_BRACE, OPEN, OPEN_BRACE } from './marks.ts';

/** Token kinds; any other is the byte of a punctuation mark, or END. An escaped name is never a keyword. */
export const WORD = 256;
export const ESCAPED = 257;
export const NUMBER = 258;
export const STRING = 259;
/** `endmodule` or `endprimitive`: never a name, so that a bad statement cannot swallow it. */
export const MODULE_END = 260;

const WORD_START = byteClass(/[A-Za-z_$\x80-\xff]/);
const WORD_PART = byteClass(/[\w$\x80-\xff]/);
const NOT_BLANK = byteClass(/[!-\xff]/);
const DIGIT = byteClass(/[\d_]/);
const BASED_DIGIT = byteClass(/[\w?]/);
const BLANK = byteClass(/[ \t]/);
const [BACKSLASH, BACKTICK, APOSTROPHE, QUOTE, STAR] = [...'\\`\'"*'].map(code);
const ENCRYPTED = /^(protected\d*|pragma\s+protect\s+begin_protected)\b/;

const LINE_DIRECTIVES = new Set([
  'timescale',
  'default_nettype',
  'unconnected_drive',
  'line',
  'pragma',
  'uselib',
  'default_decay_time',
]);
const BARE_DIRECTIVES =
  /^(resetall|nounconnected_drive|delay_mode_\w+|(no)?suppress_faults|(en|dis)able_portfaults|(end)?protect|(no)?accelerate)$/;

/** Shared by the files of one design, since macros carry over from file to file. */
export interface Preprocessor {
  readonly macros: Map<string, Macro>;
  readonly openInclude: OpenInclude;
}

export class VerilogLexer {
  kind = END;
  /** Of a WORD or ESCAPED. */
  name = 0;
  /** Of a NUMBER or STRING. */
  text = '';
  isInCellDefine = false;
  /** Open parentheses and braces, up to and including this token. */
  depth = 0;
  /** Of the module being read, by name; undefined for a value that is no natural number. */
  readonly parameters = new Map<number, Constant | undefined>();
  hasUsedParameter = false;
  scanner: Scanner;
  private readonly outer: Scanner[] = [];
  private readonly moduleEnds: readonly number[];
  private includes = 0;
  private expansionsLeft: number;

  constructor(
    source: SourceFile,
    readonly names: Interner,
    private readonly preprocessor: Preprocessor,
  ) {
    this.scanner = new Scanner(source);
    this.expansionsLeft = LIMITS.macroExpansions + source.bytes.length;
    this.moduleEnds = ['endmodule', 'endprimitive'].map((word) => names.id(word));
  }

  get location(): Location {
    return this.scanner.location;
  }

  get isName(): boolean {
    return this.kind === WORD || this.kind === ESCAPED;
  }

  get isAtModuleEnd(): boolean {
    return this.kind === MODULE_END || this.kind === END;
  }

  /** In an included file, the line of this one that includes it. */
  lineIn(file: string): number {
    if (this.scanner.file === file) return this.scanner.line;
    return (this.outer.findLast((scanner) => scanner.file === file) ?? this.scanner).line;
  }

  /** The punctuation mark here and the two bytes after it, where an operator may stand. */
  marksAhead(): string {
    const { bytes, at } = this.scanner;
    return this.kind >= WORD || this.kind === END ? '' : bytes.toString('latin1', at - 1, at + 2);
  }

  skipMarks(count: number): void {
    this.scanner.at += count - 1;
    this.advance();
  }

  advance(): void {
    for (;;) {
      const { scanner } = this;
      const byte = scanner.peek();
      if (byte === END) {
        if (this.outer.length === 0) break;
        this.scanner = this.outer.pop() as Scanner;
      } else if (byte === BACKTICK) this.directive();
      else if (
        byte === OPEN &&
        scanner.bytes[scanner.at + 1] === STAR &&
        scanner.bytes[scanner.at + 2] !== CLOSE
      )
        scanner.skipPast('*)', 2);
      else {
        this.kind = this.token(byte);
        return;
      }
    }
    this.kind = END;
  }

  accept(kind: number): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  acceptWord(word: number): boolean {
    return this.kind === WORD && this.name === word && this.accept(WORD);
  }

  expect(kind: number): void {
    if (!this.accept(kind)) this.unexpected(`"${String.fromCharCode(kind)}"`);
  }

  takeName(what: string): number {
    const { name } = this;
    if (!this.isName) this.unexpected(what);
    this.advance();
    return name;
  }

  unexpected(what: string): never {
    if (this.kind === END)
      throw new InputError(this.location, `Expected ${what}, but the file ends. It may be cut off.`, true);
    const found = this.isName
      ? this.names.text(this.name)
      : this.kind > WORD
        ? this.text
        : String.fromCharCode(this.kind);
    return this.scanner.fail(`Expected ${what}, but found ${quoted(found)}.`);
  }

  private token(byte: number): number {
    const { scanner } = this;
    if (WORD_START[byte] || byte === BACKSLASH) {
      const from = byte === BACKSLASH ? scanner.span(NOT_BLANK) + 1 : scanner.span(WORD_PART);
      this.name = this.names.intern(scanner.bytes, from, scanner.at);
      if (byte === BACKSLASH) return ESCAPED;
      if (this.name !== this.moduleEnds[0] && this.name !== this.moduleEnds[1]) return WORD;
      this.text = this.names.text(this.name);
      return MODULE_END;
    }
    if (DIGIT[byte] || byte === APOSTROPHE) {
      this.text = this.number();
      return NUMBER;
    }
    if (byte === QUOTE) {
      this.text = scanner.quotedText();
      while (scanner.bytes[scanner.at - 2] === BACKSLASH && scanner.bytes[scanner.at - 3] !== BACKSLASH) {
        scanner.at--;
        scanner.quotedText();
      }
      return STRING;
    }
    if (byte === OPEN || byte === OPEN_BRACE) this.depth++;
    else if (byte === CLOSE || byte === CLOSE_BRACE) this.depth--;
    scanner.at++;
    return byte;
  }

  private number(): string {
    const { scanner } = this;
    const size = scanner.since(scanner.span(DIGIT));
    scanner.span(BLANK);
    if (scanner.bytes[scanner.at] !== APOSTROPHE) return size;
    scanner.at++;
    const based = scanner.since(scanner.span(BASED_DIGIT));
    if (!/^s?[bodh]$/i.test(based)) return `${size}'${based}`;
    scanner.span(BLANK);
    return `${size}'${based}${scanner.since(scanner.span(BASED_DIGIT))}`;
  }

  private word(): string {
    this.scanner.span(BLANK);
    return this.scanner.since(this.scanner.span(WORD_PART));
  }

  private directive(): void {
    const { scanner } = this;
    const { macros } = this.preprocessor;
    const from = ++scanner.at;
    const name = this.word();
    const macro = macros.get(name);
    if (
      name.startsWith('pr') &&
      !macro &&
      ENCRYPTED.test(scanner.bytes.toString('latin1', from, from + 64))
    ) {
      throw new InputError(this.location, 'This file is encrypted. Use the Liberty file of its cells.', true);
    }
    if (name === 'define') macros.set(this.word(), defineMacro(this.restOfLine()));
    else if (name === 'undef') macros.delete(this.word());
    else if (name === 'ifdef' || name === 'ifndef') {
      if (macros.has(this.word()) !== (name === 'ifdef')) this.skipBranches(true);
    } else if (name === 'else' || name === 'elsif') this.skipBranches(false);
    else if (name === 'include') this.include();
    else if (name === 'celldefine' || name === 'endcelldefine') this.isInCellDefine = name === 'celldefine';
    else if (LINE_DIRECTIVES.has(name)) scanner.skipLine();
    else if (macro) {
      if (--this.expansionsLeft < 0)
        throw new InputError(this.location, `Macro \`${name} expands without end.`, true);
      this.enter(new Scanner(sourceFromText(scanner.file, expandMacro(name, macro, scanner)), scanner.line));
    } else if (name !== 'endif' && !BARE_DIRECTIVES.test(name)) {
      throw new InputError(
        this.location,
        `Macro \`${name} is not defined. Add it to "defines" in the project file.`,
        true,
      );
    }
  }

  private restOfLine(): string {
    const { scanner } = this;
    const from = scanner.at;
    scanner.skipLine();
    while (/\\\r?$/.test(scanner.since(scanner.at - 2)) && scanner.at < scanner.bytes.length) {
      scanner.at++;
      scanner.line++;
      scanner.skipLine();
    }
    return scanner.since(from).replace(/\\\r?\n/g, ' ');
  }

  /** Skips to the `endif, or while `seeking`, to a branch whose condition holds. */
  private skipBranches(seeking: boolean): void {
    const { scanner, location } = this;
    for (let depth = 0, byte = scanner.peek(); byte !== END; byte = scanner.peek()) {
      scanner.at++;
      if (byte !== BACKTICK) continue;
      const name = this.word();
      if (name === 'ifdef' || name === 'ifndef') depth++;
      else if (name === 'endif' && depth-- === 0) return;
      else if (
        seeking &&
        depth === 0 &&
        (name === 'else' || (name === 'elsif' && this.preprocessor.macros.has(this.word())))
      )
        return;
    }
    throw new InputError(location, 'This conditional has no `endif. The file may be cut off.', true);
  }

  private include(): void {
    const { scanner } = this;
    const name = scanner.peek() === QUOTE ? scanner.quotedText() : '';
    const opened =
      ++this.includes > LIMITS.includes
        ? { failure: `there are over ${LIMITS.includes} includes` }
        : this.preprocessor.openInclude(name, scanner.file);
    if ('failure' in opened)
      throw new InputError(this.location, `Cannot include ${quoted(name)}: ${opened.failure}.`, true);
    this.expansionsLeft += opened.bytes.length;
    this.enter(new Scanner(opened));
  }

  private enter(inner: Scanner): void {
    if (this.outer.length === LIMITS.nesting) {
      throw new InputError(
        this.location,
        `Macros or includes nest over ${LIMITS.nesting} deep; one of them refers to itself.`,
        true,
      );
    }
    this.outer.push(this.scanner);
    this.scanner = inner;
  }
}
