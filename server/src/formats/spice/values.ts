/** SPICE numbers with their suffixes, and sums and products of those and of parameters. */

const SCALES: Readonly<Record<string, number>> = {
  t: 1e12,
  g: 1e9,
  meg: 1e6,
  k: 1e3,
  m: 1e-3,
  u: 1e-6,
  µ: 1e-6,
  n: 1e-9,
  p: 1e-12,
  f: 1e-15,
};

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?[a-zµ]*|\w+|[^\s'"{}]/g;
const NUMBER = /^([\d.]+(?:e[-+]?\d+)?)(meg|[a-zµ]?)/;
const MOST_TOKENS = 200;

/** NaN for whatever else an expression may hold. */
export function evaluate(expression: string, parameter: (name: string) => number): number {
  const tokens: string[] = expression.toLowerCase().match(TOKEN) ?? [];
  if (tokens.length > MOST_TOKENS) return Number.NaN;
  const accept = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;

  const factor = (): number => {
    if (accept('-')) return -factor();
    if (accept('(')) {
      const inner = sum();
      return accept(')') ? inner : Number.NaN;
    }
    const token = tokens.shift() ?? '';
    const number = NUMBER.exec(token);
    return number ? Number(number[1]) * (SCALES[number[2]] ?? 1) : parameter(token);
  };
  const product = (): number => {
    for (let value = factor(); ; ) {
      if (accept('*')) value *= factor();
      else if (accept('/')) value /= factor();
      else return value;
    }
  };
  const sum = (): number => {
    for (let value = product(); ; ) {
      if (accept('+')) value += product();
      else if (accept('-')) value -= product();
      else return value;
    }
  };

  const value = sum();
  return tokens.length === 0 ? value : Number.NaN;
}
