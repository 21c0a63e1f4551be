/** Time expressions: numbers with units, Spec variables, the four operations and brackets. */
import type { Location } from '../../protocol/problem.ts';
import { InputError, quoted } from '../problems.ts';

const NANOSECONDS: Readonly<Record<string, number>> = { s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3, fs: 1e-6 };
const MAX_DEPTH = 20;

export function timeInNs(
  text: string,
  variables: ReadonlyMap<string, string>,
  location: Location,
  depth = 0,
  known = new Map<string, number>(),
): number {
  const tokens = text.match(/(\d+\.?\d*|\.\d+)(e[+-]?\d+)?(\s*[munpf]?s\b)?|"[^"]*"|\w+|\S/gi) ?? [];
  const fail = (): never => {
    throw new InputError(
      location,
      `Cannot work out the time ${quoted(text)}. Write it as a number with a unit, such as '40ns'.`,
    );
  };
  if (depth > MAX_DEPTH || tokens.length > 200) fail();
  const accept = (wanted: string): boolean => tokens[0] === wanted && tokens.shift() !== undefined;
  const operand = (): number => {
    if (accept('-')) return -operand();
    if (accept('(')) {
      const inner = sum();
      return accept(')') ? inner : fail();
    }
    const token = tokens.shift() ?? fail();
    if (/^[\d.]/.test(token))
      return Number.parseFloat(token) * NANOSECONDS[/[munpf]?s$/i.exec(token)?.[0].toLowerCase() ?? 'ns'];
    const definition = variables.get(token.replaceAll('"', '')) ?? fail();
    const value = known.get(definition) ?? timeInNs(definition, variables, location, depth + 1, known);
    known.set(definition, value);
    return value;
  };
  const product = (): number => {
    let value = operand();
    while (tokens[0] === '*' || tokens[0] === '/')
      value = tokens.shift() === '*' ? value * operand() : value / operand();
    return value;
  };
  const sum = (): number => {
    let value = product();
    while (tokens[0] === '+' || tokens[0] === '-')
      value = tokens.shift() === '+' ? value + product() : value - product();
    return value;
  };
  const value = sum();
  return tokens.length === 0 && Number.isFinite(value) ? value : fail();
}
