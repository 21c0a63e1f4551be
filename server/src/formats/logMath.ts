/** Arithmetic on natural logarithms of probabilities. */

const logFactorials = [0];

export function logFactorial(n: number): number {
  if (n > 4096) return n * Math.log(n) - n + 0.5 * Math.log(2 * Math.PI * n);
  for (let next = logFactorials.length; next <= n; next++)
    logFactorials.push(logFactorials[next - 1] + Math.log(next));
  return logFactorials[n];
}

export const logChoose = (n: number, k: number): number =>
  logFactorial(n) - logFactorial(k) - logFactorial(n - k);

/** Of one particular sequence with these outcomes, at a rate drawn from Beta(a, b). All are whole numbers. */
export function logSequence(hits: number, misses: number, a: number, b: number): number {
  const logBeta = (x: number, y: number): number =>
    logFactorial(x - 1) + logFactorial(y - 1) - logFactorial(x + y - 1);
  return logBeta(hits + a, misses + b) - logBeta(a, b);
}

export function logSum(first: number, second: number): number {
  const larger = Math.max(first, second);
  return larger === Number.NEGATIVE_INFINITY
    ? larger
    : larger + Math.log1p(Math.exp(-Math.abs(first - second)));
}

export const logTotal = (terms: readonly number[]): number => terms.reduce(logSum, Number.NEGATIVE_INFINITY);
