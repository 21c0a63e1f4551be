/** The Boolean expression of a COND, over one-bit pins. */
import { LIMITS } from '../limits.ts';
import { quoted } from '../problems.ts';

export interface Condition {
  readonly pins: readonly string[];
  holds(levelOf: (pin: string) => number): boolean;
}

type Term = (levelOf: (pin: string) => number) => number;

/** Loosest first. */
const BINARY_OPERATORS = [['||'], ['&&'], ['|'], ['^', '~^', '^~'], ['&'], ['==', '===', '!=', '!==']];
const TOKEN = /[!=]==?|&&|\|\||~\^|\^~|\d*'[bB][01]|(?:\\.|[\w$[\]])+|\S/g;
const MAX_TOKENS = 10 * LIMITS.nesting;

function apply(operator: string, left: number, right: number): number {
  if (operator.startsWith('|')) return left | right;
  if (operator.startsWith('&')) return left & right;
  return operator === '^' || operator.startsWith('!') ? left ^ right : 1 ^ left ^ right;
}

export function parseCondition(text: string, fail: (message: string) => never): Condition {
  const tokens = text.match(TOKEN) ?? [];
  const pins = new Set<string>();
  let at = 0;
  const refuse = (): never =>
    fail(`Cannot read the condition ${quoted(text.trim())}. It may use pins, 0, 1 and Boolean operators.`);
  const expect = (token: string): void => {
    if (tokens[at++] !== token) refuse();
  };

  function choice(depth: number): Term {
    const test = binary(0, depth);
    if (tokens[at] !== '?') return test;
    at++;
    const chosen = choice(depth + 1);
    expect(':');
    const otherwise = choice(depth + 1);
    return (levelOf) => (test(levelOf) ? chosen(levelOf) : otherwise(levelOf));
  }

  function binary(level: number, depth: number): Term {
    if (level === BINARY_OPERATORS.length) return operand(depth);
    let term = binary(level + 1, depth);
    while (BINARY_OPERATORS[level].includes(tokens[at])) {
      const [left, operator] = [term, tokens[at++]];
      const right = binary(level + 1, depth);
      term = (levelOf) => apply(operator, left(levelOf), right(levelOf));
    }
    return term;
  }

  function operand(depth: number): Term {
    if (depth > LIMITS.nesting) refuse();
    const token = tokens[at++] ?? refuse();
    if (token === '!' || token === '~') {
      const inner = operand(depth + 1);
      return (levelOf) => 1 ^ inner(levelOf);
    }
    if (token === '(') {
      const inner = choice(depth + 1);
      expect(')');
      return inner;
    }
    if (/^(\d*'[bB])?[01]$/.test(token)) return () => Number(token.at(-1));
    if (!/^[\\\w]/.test(token)) refuse();
    const pin = token.replace(/\\(.)/g, '$1');
    pins.add(pin);
    return (levelOf) => levelOf(pin);
  }

  if (tokens.length > MAX_TOKENS) refuse();
  const term = choice(0);
  if (at < tokens.length) refuse();
  return { pins: [...pins], holds: (levelOf) => term(levelOf) === 1 };
}
