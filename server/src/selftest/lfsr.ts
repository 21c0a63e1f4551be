/**
 * A linear feedback shift register, as the sequence of bits that it shifts out. The start state is the first bits,
 * written as 0s and 1s; after them, b[t + degree] is the XOR of b[t + e] over the polynomial's other exponents e.
 */
import type { Random } from '../formats/random.ts';
import { type Polynomial, reduce } from './polynomial.ts';

export function lfsrBits([degree, ...taps]: Polynomial, startState: string, count: number): Uint8Array {
  const bits = new Uint8Array(Math.max(count, degree));
  for (let bit = 0; bit < degree; bit++) bits[bit] = Number(startState[bit]);
  for (let bit = degree; bit < count; bit++) for (const tap of taps) bits[bit] ^= bits[bit - degree + tap];
  return bits.subarray(0, count);
}

/** Entry t has a bit for each bit of the start state that is XORed into b[t]. */
export function lfsrRows(polynomial: Polynomial, count: number): bigint[] {
  const rows = [1n];
  while (rows.length < count) rows.push(reduce(rows[rows.length - 1] << 1n, polynomial));
  return rows;
}

export interface Equation {
  readonly row: bigint;
  readonly value: number;
}

/** Linear equations on a start state, kept in echelon form. */
export class StartStateEquations {
  /** Each is a row shifted up by one, with its value in bit 0. No later entry has an earlier one's pivot. */
  private readonly basis: { readonly pivot: bigint; readonly bits: bigint }[] = [];

  constructor(private readonly degree: number) {}

  get freeBits(): number {
    return this.degree - this.basis.length;
  }

  /** Adds all of the equations or, if they contradict those before, none. */
  add(equations: Iterable<Equation>): boolean {
    const { basis } = this;
    const before = basis.length;
    for (const { row, value } of equations) {
      let bits = (row << 1n) | BigInt(value);
      for (const entry of basis) if (bits & entry.pivot) bits ^= entry.bits;
      if (bits === 1n) {
        basis.length = before;
        return false;
      }
      const unknowns = bits & ~1n;
      if (unknowns !== 0n) basis.push({ pivot: unknowns & -unknowns, bits });
    }
    return true;
  }

  /** A start state that meets the equations, with its free bits drawn at random. */
  solve(random: Random): string {
    let state = 1n;
    for (let bit = 1; bit <= this.degree; bit++) if (random.word() < 0) state |= 1n << BigInt(bit);
    for (const { pivot, bits } of this.basis.toReversed()) {
      const isOdd = (state & bits).toString(2).replaceAll('0', '').length % 2 === 1;
      if (isOdd) state ^= pivot;
    }
    return [...(state >> 1n).toString(2).padStart(this.degree, '0')].reverse().join('');
  }
}

/** The signature that a multiple-input register with this feedback holds after the responses. Output o feeds stage o modulo its length. */
export function misrSignature([degree, ...taps]: Polynomial, responses: Iterable<ArrayLike<number>>): string {
  const stages = new Array<number>(degree).fill(0);
  for (const response of responses) {
    const feedback = stages.pop() as number;
    stages.unshift(0);
    for (const tap of taps) stages[tap] ^= feedback;
    for (let output = 0; output < response.length; output++) stages[output % degree] ^= response[output];
  }
  return stages.join('');
}
