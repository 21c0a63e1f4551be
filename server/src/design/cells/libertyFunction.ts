/** Liberty's Boolean expressions. From tightest to loosest: NOT (`!` or a trailing `'`), XOR, AND (also a blank), OR. */
import { LIMITS } from '../../formats/limits.ts';
import { InputError, quoted } from '../../formats/problems.ts';
import type { Location } from '../../protocol/problem.ts';
import { FALSE, invert, type LogicBuilder, TRUE } from '../logic.ts';

export function parseFunction(
  graph: LogicBuilder,
  { value, file, line }: Location & { readonly value: string },
  resolve: (name: string) => number | undefined,
): number {
  const tokens = value.match(/[\w.$[\]]+|\S/g) ?? [];
  let at = 0;
  const fail = (cause: string): never => {
    throw new InputError({ file, line }, `The function ${quoted(value)} ${cause}.`);
  };
  const accept = (...wanted: string[]): boolean => wanted.includes(tokens[at]) && ++at > 0;

  const operand = (depth: number): number => {
    if (depth > LIMITS.nesting) fail(`nests over ${LIMITS.nesting} deep`);
    if (accept('!')) return invert(operand(depth + 1));
    let literal: number;
    if (accept('(')) {
      literal = sum(depth + 1);
      if (!accept(')')) fail('lacks a ")"');
    } else {
      const name = tokens[at++] ?? fail('ends too soon');
      literal =
        name === '0'
          ? FALSE
          : name === '1'
            ? TRUE
            : (resolve(name) ?? fail(`names ${quoted(name)}, which is not a pin or state of the cell`));
    }
    while (accept("'")) literal = invert(literal);
    return literal;
  };
  const parity = (depth: number): number => {
    let literal = operand(depth);
    while (accept('^')) literal = graph.xor(literal, operand(depth));
    return literal;
  };
  const product = (depth: number): number => {
    let literal = parity(depth);
    while (accept('&', '*') || /^[\w(!]/.test(tokens[at] ?? '')) literal = graph.and(literal, parity(depth));
    return literal;
  };
  const sum = (depth: number): number => {
    let literal = product(depth);
    while (accept('|', '+')) literal = graph.or(literal, product(depth));
    return literal;
  };

  const result = sum(0);
  return at < tokens.length ? fail(`has a stray ${quoted(tokens[at])}`) : result;
}
