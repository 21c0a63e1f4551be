/** Time expressions: numbers with units of time or frequency, names, the four operations, min, max and brackets. */
import type { Location } from '../../protocol/problem.ts';
import { InputError, quoted } from '../problems.ts';

/** What a name stands for: a time in nanoseconds, or another expression. */
export type TimeVariables = (name: string, at: Location) => number | string | undefined;

/** In nanoseconds, or in cycles per nanosecond. */
const UNITS: Readonly<Record<string, number>> = {
  ...{ s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3, fs: 1e-6 },
  ...{ hz: 1e-9, khz: 1e-6, mhz: 1e-3, ghz: 1 },
};
const TOKEN = /(\d+\.?\d*|\.\d+)(e[+-]?\d+)?(\s*([munpf]?s|[kmg]?hz)\b)?|"[^"]*"(\.\w+)?|@\d*|\w[\w.]*|\S/gi;
const MAX_DEPTH = 20;

export function timeInNs(
  text: string,
  location: Location,
  variables?: TimeVariables,
  depth = 0,
  known = new Map<string, number>(),
): number {
  const tokens = text.match(TOKEN) ?? [];
  const fail = (): never => {
    throw new InputError(
      location,
      `Cannot work out the time ${quoted(text)}. Write it as a number with a unit, such as '40ns'.`,
    );
  };
  if (depth > MAX_DEPTH || tokens.length > 200) fail();
  const accept = (wanted: string): boolean => tokens[0] === wanted && tokens.shift() !== undefined;
  const bracketed = (): number[] => {
    const values = [sum()];
    while (accept(',')) values.push(sum());
    return accept(')') ? values : fail();
  };
  const operand = (): number => {
    if (accept('-')) return -operand();
    if (accept('(')) {
      const [inner, extra] = bracketed();
      return extra === undefined ? inner : fail();
    }
    const token = tokens.shift() ?? fail();
    if (/^[\d.]/.test(token))
      return Number.parseFloat(token) * UNITS[/[a-z]+$/i.exec(token)?.[0].toLowerCase() ?? 'ns'];
    if ((token === 'min' || token === 'max') && accept('(')) return Math[token](...bracketed());
    const definition = variables?.(token.replaceAll('"', ''), location) ?? fail();
    if (typeof definition === 'number') return definition;
    const value = known.get(definition) ?? timeInNs(definition, location, variables, depth + 1, known);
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
  // Events that are meant to coincide must not differ by a rounding error.
  return tokens.length === 0 && Number.isFinite(value) ? Number(value.toPrecision(15)) : fail();
}
