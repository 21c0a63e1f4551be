/** Seeded random numbers, so that the same inputs give the same patterns. */
export interface Random {
  /** 32 random bits. */
  word(): number;
  below(limit: number): number;
  shuffled<T>(items: readonly T[]): T[];
}

/** Spreads the bits of a word; no two words give the same result. */
export function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  const second = Math.imul(first ^ (first >>> 15), 0x735a2d97);
  return second ^ (second >>> 15);
}

export function seededRandom(seed: number): Random {
  let state = scramble(seed);
  const word = (): number => {
    state = (state + 0x9e3779b9) | 0;
    return scramble(state);
  };
  const below = (limit: number): number => Math.floor(((word() >>> 0) / 2 ** 32) * limit);
  const shuffled = <T>(items: readonly T[]): T[] => {
    const result = [...items];
    for (let index = result.length - 1; index > 0; index--) {
      const other = below(index + 1);
      [result[index], result[other]] = [result[other], result[index]];
    }
    return result;
  };
  return { word, below, shuffled };
}
