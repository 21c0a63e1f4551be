/** Verilog expressions: selects, constants, concatenations, and the bitwise, logical and equality operators. */
import { LIMITS } from '../limits.ts';
import type { Expression } from '../netlist.ts';
import { code } from '../scanner.ts';
import { parseRange, takeNumber, takeParameter } from './constants.ts';
import { NUMBER, type VerilogLexer } from './lexer.ts';
import {
  CLOSE,
  CLOSE_BRACE,
  COLON,
  COMMA,
  DOT,
  EQUALS,
  HASH,
  OPEN,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUESTION,
} from './marks.ts';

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
const ARITHMETIC_STARTS = [...'+-*/%<>'].map(code);
const ALL_ONES: Expression = {
  kind: 'operation',
  operator: '~',
  operands: [{ kind: 'constant', bits: '0', isSized: false }],
};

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
    const ahead = lexer.marksAhead();
    const operator = OPERATORS.find((candidate) => ahead.startsWith(candidate));
    if (!operator || PRECEDENCE[operator] < lowest) break;
    lexer.skipMarks(operator.length);
    left = {
      kind: 'operation',
      operator,
      operands: [left, parseBinary(lexer, PRECEDENCE[operator] + 1, depth + terms)],
    };
  }
  if (ARITHMETIC_STARTS.includes(lexer.kind))
    lexer.scanner.fail('Arithmetic is not supported. This looks like RTL; give the netlist after synthesis.');
  return left;
}

export function parseOperand(lexer: VerilogLexer, depth = 0): Expression {
  if (depth > LIMITS.nesting) lexer.scanner.fail(`This expression nests over ${LIMITS.nesting} deep.`);
  if (lexer.isName) {
    if (lexer.parameters.size > 0 && lexer.parameters.has(lexer.name)) return takeParameter(lexer);
    const name = lexer.takeName('a net');
    if (lexer.kind !== OPEN_BRACKET) return name;
    const [left, right] = parseRange(lexer);
    return { kind: 'select', name, left, right };
  }
  if (lexer.kind === NUMBER) {
    const fillsWithOnes = lexer.text === "'1";
    const constant = takeNumber(lexer);
    return fillsWithOnes ? ALL_ONES : constant;
  }
  if (UNARY.includes(lexer.kind)) {
    const [operator] = /^(~[&|^]|\^~|.)/.exec(lexer.marksAhead()) as RegExpExecArray;
    lexer.skipMarks(operator.length);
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

/** Skips `#5`, `#0.1`, `#name` or `#(...)`: a delay, or parameter values. Returns whether there was one. */
export function skipDelay(lexer: VerilogLexer): boolean {
  if (!lexer.accept(HASH)) return false;
  if (lexer.kind === OPEN) skipParentheses(lexer);
  else {
    lexer.advance();
    if (lexer.accept(DOT)) lexer.advance();
  }
  return true;
}

export function skipParentheses(lexer: VerilogLexer): void {
  let depth = 0;
  do {
    if (lexer.kind === OPEN) depth++;
    else if (lexer.kind === CLOSE) depth--;
    else if (lexer.isAtModuleEnd) lexer.unexpected('")"');
    lexer.advance();
  } while (depth > 0);
}
