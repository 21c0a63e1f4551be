/** Polynomials over GF(2), each given by its exponents, highest first: x^4 + x^3 + 1 is [4, 3, 0]. */
import { Random } from '../formats/random.ts';
import { mersenneFactors } from './primes.ts';

export type Polynomial = readonly number[];

export const MAX_DEGREE = 4096;

/** From `x^4+x^3+1` or `4,3,0`. Undefined unless it could be the feedback of a shift register. */
export function parsePolynomial(text: string): Polynomial | undefined {
  const isAlgebraic = /x/i.test(text);
  const exponents = text.split(isAlgebraic ? '+' : ',').map((term) => {
    if (!isAlgebraic) return /^\s*\d+\s*$/.test(term) ? Number(term) : Number.NaN;
    return term.trim() === '1'
      ? 0
      : Number(/^\s*x(?:\^?(\d+))?\s*$/i.exec(term)?.[1] ?? (/^\s*x\s*$/i.test(term) ? 1 : Number.NaN));
  });
  return isFeedback(exponents.sort((a, b) => b - a)) ? exponents : undefined;
}

export function isFeedback(exponents: readonly number[]): boolean {
  const isFalling = exponents.every((exponent, index) => index === 0 || exponent < exponents[index - 1]);
  return isFalling && exponents[0] >= 2 && exponents[0] <= MAX_DEGREE && exponents.at(-1) === 0;
}

export const formatPolynomial = (polynomial: Polynomial): string =>
  polynomial.map((exponent) => ['1', 'x'][exponent] ?? `x^${exponent}`).join('+');

/** Bit e of `value` is its coefficient of x^e. */
export function reduce(value: bigint, [degree, ...taps]: Polynomial): bigint {
  let rest = value;
  for (let high = rest >> BigInt(degree); high !== 0n; high = rest >> BigInt(degree)) {
    rest = BigInt.asUintN(degree, rest);
    for (const tap of taps) rest ^= high << BigInt(tap);
  }
  return rest;
}

function powerOfX(exponent: bigint, polynomial: Polynomial): bigint {
  let power = 1n;
  for (const bit of exponent.toString(2)) {
    // Over GF(2), squaring only spreads the coefficients out.
    const square = BigInt(`0b${[...power.toString(2)].join('0')}`);
    power = reduce(square << BigInt(bit), polynomial);
  }
  return power;
}

/** `factors` are the primes of 2^degree - 1. */
export function isPrimitive(polynomial: Polynomial, factors: readonly bigint[]): boolean {
  const period = 2n ** BigInt(polynomial[0]) - 1n;
  return (
    powerOfX(period, polynomial) === 1n &&
    factors.every((prime) => powerOfX(period / prime, polynomial) !== 1n)
  );
}

/**
 * Proved primitive, which needs the factors of its period; a degree whose factors are out of reach is passed over for
 * the next. It has five terms where it can, since the bits of a trinomial's sequence depend on each other in threes.
 */
export function primitivePolynomial(leastDegree: number): Polynomial {
  for (let degree = Math.max(2, leastDegree); ; degree++) {
    const factors = mersenneFactors(degree);
    const random = new Random(degree);
    // Taps near the top would make `reduce` slow.
    const places = Array.from(
      { length: degree < 32 ? degree - 1 : Math.floor(0.75 * degree) },
      (_, index) => index + 1,
    );
    while (factors) {
      const taps = random.shuffled(places).slice(0, degree < 5 ? 1 : 3);
      const polynomial = [degree, ...taps.sort((a, b) => b - a), 0];
      if (isPrimitive(polynomial, factors)) return polynomial;
    }
  }
}
