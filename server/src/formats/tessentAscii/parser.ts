/** Reads the ASCII patterns of Tessent, FastScan and FlexTest into a tree of statements. */
import type { Location } from '../../protocol/problem.ts';
import { KeywordScanner } from '../keywordScanner.ts';
import { LIMITS } from '../limits.ts';
import { code, END } from '../scanner.ts';
import type { SourceFile } from '../source.ts';

/** `keyword words = values;`, or `keyword words = body end;`. */
export interface AsciiStatement extends Location {
  /** In lower case. */
  readonly keyword: string;
  readonly words: readonly string[];
  readonly values: readonly string[];
  readonly body?: readonly AsciiStatement[];
}

const SEMICOLON = code(';');
const EQUALS = code('=');

/** Throws InputError. */
export function parseTessentAscii(source: SourceFile): AsciiStatement[] {
  const scanner = new KeywordScanner(source);
  scanner.skipBanner(/^[ \t]*((ASCII_PATTERN_FILE_VERSION|SETUP)\s*=|\/[/*])/im);
  const statements: AsciiStatement[] = [];
  while (scanner.peek() !== END) statements.push(statement(scanner, 0));
  return statements;
}

function statement(scanner: KeywordScanner, depth: number): AsciiStatement {
  if (depth > LIMITS.nesting) scanner.fail(`These blocks nest over ${LIMITS.nesting} deep.`);
  const location = scanner.next;
  const keyword = scanner.name(depth === 0 ? 'a statement' : 'a statement or "end;"').toLowerCase();
  const words = wordsOf(scanner);
  const hasValues = scanner.accept(EQUALS);
  if (hasValues && opensBlock(scanner)) {
    const body: AsciiStatement[] = [];
    while (!scanner.takes('end')) body.push(statement(scanner, depth + 1));
    scanner.expect(';');
    return { ...location, keyword, words, values: [], body };
  }
  const values = hasValues ? wordsOf(scanner) : [];
  scanner.expect(';');
  return { ...location, keyword, words, values };
}

/** A backslash at the end of a line continues a string. */
function wordsOf(scanner: KeywordScanner): string[] {
  const words: string[] = [];
  while (scanner.peek() !== SEMICOLON && scanner.peek() !== EQUALS) {
    if (!scanner.takes(',')) words.push(scanner.name('";"').replace(/\\[ \t\r]*\n\s*/g, ''));
  }
  return words;
}

/** A value is a string, a number or one lone word. Anything else after `=` is a block's first statement. */
function opensBlock(scanner: KeywordScanner): boolean {
  const word = scanner.keyword();
  if (!/^[a-z]/.test(word)) return false;
  const { at, line } = scanner;
  scanner.name();
  const isLone = scanner.peek() === SEMICOLON;
  Object.assign(scanner, { at, line });
  return word === 'end' || !isLone;
}
