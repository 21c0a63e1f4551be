/** The vectors of a self-test: one LFSR, run from each of some start states. */
import { Random } from '../formats/random.ts';
import { lfsrBits, StartStateEquations } from './lfsr.ts';
import type { Polynomial } from './polynomial.ts';

export interface Sequence {
  readonly polynomial: Polynomial;
  readonly startStates: readonly string[];
  /** By start state: how many vectors are made from it. */
  readonly vectors: readonly number[];
  /** By start state: whether the five states derived from it are run after it, for as many vectors each. */
  readonly augmented: readonly boolean[];
}

/** Its complement, its rotation, XOR and XNOR with the next bit, and its pairs swapped. */
export function derivedStates(state: string): string[] {
  const bits = Array.from(state, Number);
  const last = bits.length - 1;
  const withNeighbour = (sign: number): number[] =>
    bits.map((bit, at) => (at === last ? bit : bit ^ bits[at + 1] ^ sign));
  const derived = [
    bits.map((bit) => bit ^ 1),
    [...bits.slice(1), bits[0]],
    withNeighbour(0),
    withNeighbour(1),
    bits.map((bit, at) => bits[at ^ 1] ?? bit),
  ];
  return derived.map((each) => each.join(''));
}

/** Each vector takes the next `width` bits. */
export function vectorsFrom(
  polynomial: Polynomial,
  startState: string,
  count: number,
  width: number,
): Uint8Array[] {
  const bits = lfsrBits(polynomial, startState, count * width);
  return Array.from({ length: count }, (_, vector) => bits.subarray(vector * width, (vector + 1) * width));
}

export function vectorsOf(
  { polynomial, startStates, vectors, augmented }: Sequence,
  width: number,
): Uint8Array[] {
  return startStates.flatMap((state, index) =>
    [state, ...(augmented[index] ? derivedStates(state) : [])].flatMap((start) =>
      vectorsFrom(polynomial, start, vectors[index], width),
    ),
  );
}

/** Never all zeros, which would stay so. */
export function randomState([degree]: Polynomial, random: Random): string {
  const state = new StartStateEquations(degree).solve(random);
  return state.includes('1') ? state : `1${state.slice(1)}`;
}

export function randomSequence(polynomial: Polynomial, vectors: number, seed: number): Sequence {
  return {
    polynomial,
    startStates: [randomState(polynomial, new Random(seed))],
    vectors: [vectors],
    augmented: [false],
  };
}
