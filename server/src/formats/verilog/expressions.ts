/** Verilog expressions: selects, constants, concatenations, and the bitwise, logical and equality operators. */
import { LIMITS } from '../limits.ts';
import type { Expression } from '../netlist.ts';
import { quoted } from '../problems.ts';
import { code } from '../scanner.ts';
import { NUMBER, type VerilogLexer } from './lexer.ts';

export const [OPEN, CLOSE, COMMA, SEMICOLON, COLON, DOT, EQUALS, HASH] = [...'(),;:.=#'].map(code);
export const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE, QUESTION, MINUS] = [...'[]{}?-'].map(
  code,
);

const PRECEDENCE: Readonly<Record<string, number>> = {
  '||': 1,
  '&&': 2,
  '|': 3,
  '^': 4,
  '~^': 4,
  '^~': 4,
  '&': 5,
  '==': 6,
  '!=': 6,
  '===': 6,
  '!==': 6,
};
const OPERATORS = Object.keys(PRECEDENCE).sort((a, b) => b.length - a.length);
const UNARY = [...'~!&|^'].map(code);
const OPERATOR_STARTS = [...UNARY, EQUALS];
const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };

export function parseExpression(lexer: VerilogLexer, depth = 0): Expression {
  const condition = parseBinary(lexer, 1, depth);
  if (!lexer.accept(QUESTION)) return condition;
  const whenTrue = parseExpression(lexer, depth + 1);
  lexer.expect(COLON);
  return {
    kind: 'operation',
    operator: '?',
    operands: [condition, whenTrue, parseExpression(lexer, depth + 1)],
  };
}

function parseBinary(lexer: VerilogLexer, lowest: number, depth: number): Expression {
  let left = parseOperand(lexer, depth);
  for (let terms = 1; OPERATOR_STARTS.includes(lexer.kind); terms++) {
    const { scanner } = lexer;
    const ahead = scanner.bytes.toString('latin1', scanner.at - 1, scanner.at + 2);
    const operator = OPERATORS.find((candidate) => ahead.startsWith(candidate));
    if (!operator || PRECEDENCE[operator] < lowest) break;
    scanner.at += operator.length - 1;
    lexer.advance();
    left = {
      kind: 'operation',
      operator,
      operands: [left, parseBinary(lexer, PRECEDENCE[operator] + 1, depth + terms)],
    };
  }
  return left;
}

export function parseOperand(lexer: VerilogLexer, depth = 0): Expression {
  if (depth > LIMITS.nesting) lexer.scanner.fail(`This expression nests over ${LIMITS.nesting} deep.`);
  if (lexer.isName) {
    const name = lexer.takeName('a net');
    if (lexer.kind !== OPEN_BRACKET) return name;
    const [left, right] = parseRange(lexer);
    return { kind: 'select', name, left, right };
  }
  if (lexer.kind === NUMBER) {
    const constant = constantOf(lexer);
    lexer.advance();
    return constant;
  }
  if (UNARY.includes(lexer.kind)) {
    const operator = String.fromCharCode(lexer.kind);
    lexer.advance();
    return { kind: 'operation', operator, operands: [parseOperand(lexer, depth + 1)] };
  }
  if (lexer.accept(OPEN)) {
    const inner = parseExpression(lexer, depth + 1);
    lexer.expect(CLOSE);
    return inner;
  }
  if (!lexer.accept(OPEN_BRACE)) lexer.unexpected('a net or a constant');
  const parts = [parseExpression(lexer, depth + 1)];
  const [first] = parts;
  let repeat = 1;
  if (lexer.kind === OPEN_BRACE && typeof first !== 'number' && first.kind === 'constant') {
    repeat = Number.parseInt(first.bits, 2);
    if (!(repeat <= LIMITS.busWidth))
      lexer.scanner.fail(`A replication may repeat at most ${LIMITS.busWidth} times.`);
    parts[0] = parseOperand(lexer, depth + 1);
  }
  while (lexer.accept(COMMA)) parts.push(parseExpression(lexer, depth + 1));
  lexer.expect(CLOSE_BRACE);
  return { kind: 'concatenation', parts, repeat };
}

/** `[3]` or `[7:0]`. */
export function parseRange(lexer: VerilogLexer): [left: number, right: number] {
  lexer.expect(OPEN_BRACKET);
  const left = parseIndex(lexer);
  const right = lexer.accept(COLON) ? parseIndex(lexer) : left;
  if (!(Math.abs(left - right) < LIMITS.busWidth))
    lexer.scanner.fail(`A bus may be at most ${LIMITS.busWidth} bits wide.`);
  lexer.expect(CLOSE_BRACKET);
  return [left, right];
}

function parseIndex(lexer: VerilogLexer): number {
  const sign = lexer.accept(MINUS) ? -1 : 1;
  if (lexer.kind !== NUMBER) lexer.unexpected('a number (synthesise away any parameters first)');
  const value = lexer.text.includes("'")
    ? Number.parseInt(constantOf(lexer).bits, 2)
    : Number(lexer.text.replaceAll('_', ''));
  lexer.advance();
  return sign * value;
}

function constantOf(lexer: VerilogLexer): Extract<Expression, { kind: 'constant' }> {
  const text = lexer.text.replaceAll('_', '').replaceAll('?', 'z').toLowerCase();
  const parts =
    /^(?:(\d*)'s?(b[01xz]+|o[0-7xz]+|h[\da-fxz]+|d(?:\d{1,300}|[xz]))|(\d{1,300})|'([01xz]))$/.exec(text);
  if (!parts) return lexer.scanner.fail(`${quoted(lexer.text)} is not a valid number.`);
  const [, size, based, decimal, fill] = parts;
  const [base, ...digits] = based ?? `d${decimal ?? fill}`;
  const width = BITS_PER_DIGIT[base];
  let bits = digits.join('');
  if (width)
    bits = digits
      .map((digit) =>
        /[xz]/.test(digit)
          ? digit.repeat(width)
          : Number.parseInt(digit, 16).toString(2).padStart(width, '0'),
      )
      .join('');
  else if (!/[xz]/.test(bits)) bits = BigInt(bits).toString(2);
  if (!size) return { kind: 'constant', bits, isSized: false };
  if (Number(size) > LIMITS.busWidth || Number(size) === 0)
    lexer.scanner.fail(`A constant must be 1 to ${LIMITS.busWidth} bits wide.`);
  return {
    kind: 'constant',
    bits: bits.padStart(Number(size), bits[0] === '1' ? '0' : bits[0]).slice(-Number(size)),
    isSized: true,
  };
}

/** Skips `#5`, `#0.1`, `#name` or `#(...)`: a delay, or parameter values. */
export function skipDelay(lexer: VerilogLexer): void {
  if (!lexer.accept(HASH)) return;
  if (lexer.kind === OPEN) {
    skipParentheses(lexer);
    return;
  }
  lexer.advance();
  if (lexer.accept(DOT)) lexer.advance();
}

export function skipParentheses(lexer: VerilogLexer): void {
  let depth = 0;
  do {
    if (lexer.kind === OPEN) depth++;
    else if (lexer.kind === CLOSE) depth--;
    else if (lexer.kind < 0) lexer.unexpected('")"');
    lexer.advance();
  } while (depth > 0);
}
