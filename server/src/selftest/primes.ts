/** Just enough number theory to factor 2^n - 1. */
import { checkPrimeSync } from 'node:crypto';

/** Finds factors up to about its square. */
const RHO_STEPS = 60_000;
const STEPS_PER_GCD = 32;

function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [first, second];
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

/** Pollard's rho. Undefined when it runs out of steps. */
function someFactor(composite: bigint): bigint | undefined {
  for (let small = 3n; small < 2000n; small += 2n) if (composite % small === 0n) return small;
  const next = (value: bigint): bigint => (value * value + 1n) % composite;
  let [slow, fast, product] = [2n, 2n, 1n];
  for (let step = 1; step <= RHO_STEPS; step++) {
    slow = next(slow);
    fast = next(next(fast));
    product = (product * (slow > fast ? slow - fast : fast - slow)) % composite;
    const factor = step % STEPS_PER_GCD === 0 ? gcd(composite, product) : 1n;
    if (factor !== 1n) return factor === composite ? undefined : factor;
  }
  return undefined;
}

/** The distinct primes of 2^exponent - 1, or undefined when they cannot be found quickly. */
export function mersenneFactors(exponent: number): bigint[] | undefined {
  const primes = new Set<bigint>();
  // 2^d - 1 divides it for each divisor d, and what is new in each of those is far smaller than the whole.
  for (let divisor = 2; divisor <= exponent; divisor++) {
    if (exponent % divisor !== 0) continue;
    let fresh = 2n ** BigInt(divisor) - 1n;
    for (const prime of primes) while (fresh % prime === 0n) fresh /= prime;
    const pending = fresh === 1n ? [] : [fresh];
    for (const part of pending) {
      if (checkPrimeSync(part)) {
        primes.add(part);
        continue;
      }
      const factor = someFactor(part);
      if (factor === undefined) return undefined;
      pending.push(factor, part / factor);
    }
  }
  return [...primes];
}
