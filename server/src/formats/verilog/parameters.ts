/** Parameter declarations. Only default values are known, and only those that are natural numbers. */
import type { Constant } from '../netlist.ts';
import { InputError } from '../problems.ts';
import { parseParameterValue, parseRange, resized } from './constants.ts';
import type { VerilogLexer } from './lexer.ts';
import { CLOSE, CLOSE_BRACE, COMMA, EQUALS, OPEN, OPEN_BRACE, OPEN_BRACKET, SEMICOLON } from './marks.ts';

const VALUE_ENDS = [COMMA, SEMICOLON, CLOSE];

/** A real, a string or a call is no fault until something needs its value. */
function parseValue(lexer: VerilogLexer): Constant | undefined {
  const { depth, hasUsedParameter } = lexer;
  const outside = depth - Number(lexer.kind === OPEN || lexer.kind === OPEN_BRACE);
  const isAtEnd = (): boolean =>
    VALUE_ENDS.includes(lexer.kind) &&
    lexer.depth + Number(lexer.kind === CLOSE || lexer.kind === CLOSE_BRACE) <= outside;
  let value: Constant | undefined;
  try {
    value = parseParameterValue(lexer);
  } catch (error) {
    if (!(error instanceof InputError) || error.isFatal) throw error;
  }
  lexer.hasUsedParameter = hasUsedParameter;
  if (isAtEnd()) return value;
  while (!isAtEnd() && !lexer.isAtModuleEnd) lexer.advance();
  return undefined;
}

/** Reads `parameter [3:0] A = 1, B = 2`, in a body or in a header's list. */
export function parseParameters(lexer: VerilogLexer): void {
  let width: number | undefined;
  do {
    // Of the keywords, types and name before the equals sign, the name comes last.
    let name = lexer.takeName('a parameter');
    if (lexer.kind !== EQUALS) width = undefined;
    while (!lexer.accept(EQUALS)) {
      if (lexer.kind === OPEN_BRACKET) {
        const [left, right] = parseRange(lexer);
        width = Math.abs(left - right) + 1;
      } else name = lexer.takeName('"="');
    }
    const value = parseValue(lexer);
    lexer.parameters.set(
      name,
      value && width ? { ...value, bits: resized(value.bits, width), isSized: true } : value,
    );
  } while (lexer.accept(COMMA));
}
