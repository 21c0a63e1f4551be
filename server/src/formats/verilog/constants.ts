/** Verilog's numbers, and the integer arithmetic of ranges and parameters. */
import { LIMITS } from '../limits.ts';
import type { Constant } from '../netlist.ts';
import { quoted } from '../problems.ts';
import { NUMBER, type VerilogLexer } from './lexer.ts';
import { CLOSE, CLOSE_BRACKET, COLON, MINUS, OPEN, OPEN_BRACKET } from './marks.ts';

const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };
const NUMBER_FORMS =
  /^(?:(\d*)'s?(b[01xz]+|o[0-7xz]+|h[\da-fxz]+|d(?:\d{1,300}|[xz]))|(\d{1,300})|'([01xz]))$/;

/** With their precedence. Longer spellings come first. */
const ARITHMETIC: readonly (readonly [string, number, (left: number, right: number) => number])[] = [
  ['<<', 1, (left, right) => left * 2 ** right],
  ['>>', 1, (left, right) => Math.floor(left / 2 ** right)],
  ['**', 4, (left, right) => left ** right],
  ['+', 2, (left, right) => left + right],
  ['-', 2, (left, right) => left - right],
  ['*', 3, (left, right) => left * right],
  ['/', 3, (left, right) => Math.trunc(left / right)],
  ['%', 3, (left, right) => left % right],
];

/** To this many bits. A leading x or z spreads; anything else is filled with zeros. */
export const resized = (bits: string, width: number): string =>
  bits.padStart(width, bits[0] === '1' ? '0' : bits[0]).slice(-width);

function bitsOfDigits(base: string, digits: readonly string[]): string {
  const width = BITS_PER_DIGIT[base];
  if (!width) return /[xz]/.test(digits[0]) ? digits[0] : BigInt(digits.join('')).toString(2);
  const bitsOf = (digit: string): string =>
    /[xz]/.test(digit) ? digit.repeat(width) : Number.parseInt(digit, 16).toString(2).padStart(width, '0');
  return digits.map(bitsOf).join('');
}

/** The number that the lexer stands on. */
export function takeNumber(lexer: VerilogLexer): Constant {
  const parts = NUMBER_FORMS.exec(lexer.text.replaceAll('_', '').replaceAll('?', 'z').toLowerCase());
  if (!parts) return lexer.scanner.fail(`${quoted(lexer.text)} is not a valid number.`);
  const [text, size, based, decimal, fill] = parts;
  if (Math.max(Number(size || 1), text.length / 2) > LIMITS.busWidth || (size && Number(size) === 0))
    lexer.scanner.fail(`A constant must be 1 to ${LIMITS.busWidth} bits wide.`);
  const [base, ...digits] = based ?? `d${decimal ?? fill}`;
  const bits = bitsOfDigits(base, digits);
  lexer.advance();
  return {
    kind: 'constant',
    bits: size ? resized(bits, Number(size)) : bits,
    isSized: Boolean(size),
    ...(size && text.includes("'s") && { isSigned: true }),
  };
}

/** The value of the parameter that the lexer stands on. */
export function takeParameter(lexer: VerilogLexer): Constant {
  const value = lexer.isName ? lexer.parameters.get(lexer.name) : undefined;
  if (!value) return lexer.unexpected('a whole number, or a parameter that is one');
  lexer.hasUsedParameter = true;
  lexer.advance();
  return value;
}

const integerOf = ({ bits }: Constant): number => (/[xz]/.test(bits) ? Number.NaN : Number.parseInt(bits, 2));

function parseTerm(lexer: VerilogLexer, depth: number): number {
  if (depth > LIMITS.nesting) lexer.scanner.fail(`This expression nests over ${LIMITS.nesting} deep.`);
  if (lexer.kind === NUMBER) {
    const plain = Number(lexer.text);
    if (Number.isNaN(plain)) return integerOf(takeNumber(lexer));
    lexer.advance();
    return plain;
  }
  if (lexer.accept(MINUS)) return -parseTerm(lexer, depth + 1);
  if (!lexer.accept(OPEN)) return integerOf(takeParameter(lexer));
  const inner = parseArithmetic(lexer, parseTerm(lexer, depth + 1), 1, depth + 1);
  lexer.expect(CLOSE);
  return inner;
}

function parseArithmetic(lexer: VerilogLexer, first: number, lowest: number, depth: number): number {
  let value = first;
  while (lexer.kind !== CLOSE_BRACKET && lexer.kind !== COLON) {
    const ahead = lexer.marksAhead();
    const [spelling, precedence = 0, apply] = ARITHMETIC.find(([mark]) => ahead.startsWith(mark)) ?? [];
    if (!spelling || !apply || precedence < lowest) break;
    lexer.skipMarks(spelling.length);
    value = apply(value, parseArithmetic(lexer, parseTerm(lexer, depth), precedence + 1, depth));
  }
  return value;
}

const parseInteger = (lexer: VerilogLexer): number => parseArithmetic(lexer, parseTerm(lexer, 0), 1, 0);

/** A lone number keeps its size. Undefined for arithmetic that gives no natural number. */
export function parseParameterValue(lexer: VerilogLexer): Constant | undefined {
  const number = lexer.kind === NUMBER ? takeNumber(lexer) : undefined;
  if (number && !ARITHMETIC.some(([mark]) => lexer.marksAhead().startsWith(mark))) return number;
  const value = number ? parseArithmetic(lexer, integerOf(number), 1, 0) : parseInteger(lexer);
  const isNatural = Number.isSafeInteger(value) && value >= 0;
  return isNatural ? { kind: 'constant', bits: value.toString(2), isSized: false } : undefined;
}

/** `[3]` or `[7:0]`. */
export function parseRange(lexer: VerilogLexer): [left: number, right: number] {
  lexer.expect(OPEN_BRACKET);
  const left = parseInteger(lexer);
  const right = lexer.accept(COLON) ? parseInteger(lexer) : left;
  if (
    !Number.isSafeInteger(left) ||
    !Number.isSafeInteger(right) ||
    Math.abs(left - right) >= LIMITS.busWidth
  )
    lexer.scanner.fail(`A bus may be at most ${LIMITS.busWidth} bits wide, between whole numbers.`);
  lexer.expect(CLOSE_BRACKET);
  return [left, right];
}
