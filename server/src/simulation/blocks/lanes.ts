/** A set of a block's lanes: lane l is bit l % 32 of word l / 32. */
export type Lanes = Int32Array;

/** A signal in every lane of a block. X is in both sets. */
export interface Rails {
  readonly mayBeOne: Lanes;
  readonly mayBeZero: Lanes;
}

export const hasLane = (lanes: Lanes, lane: number): boolean => ((lanes[lane >> 5] >> lane) & 1) === 1;

export function addLane(lanes: Lanes, lane: number): void {
  lanes[lane >> 5] |= 1 << lane;
}

export function both(first: Lanes, second: Lanes): Lanes {
  const result = new Int32Array(first.length);
  for (let word = 0; word < result.length; word++) result[word] = first[word] & second[word];
  return result;
}

export function either(first: Lanes, second: Lanes): Lanes {
  const result = new Int32Array(first.length);
  for (let word = 0; word < result.length; word++) result[word] = first[word] | second[word];
  return result;
}

export function without(first: Lanes, second: Lanes): Lanes {
  const result = new Int32Array(first.length);
  for (let word = 0; word < result.length; word++) result[word] = first[word] & ~second[word];
  return result;
}

/** The lanes in which the signal is known to have this value. */
export function lanesAt({ mayBeOne, mayBeZero }: Rails, value: 0 | 1): Lanes {
  return value === 1 ? without(mayBeOne, mayBeZero) : without(mayBeZero, mayBeOne);
}

export const unknownLanes = ({ mayBeOne, mayBeZero }: Rails): Lanes => both(mayBeOne, mayBeZero);

export function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Visits `first` + b for each set bit b. */
export function forEachBit(word: number, first: number, visit: (index: number) => void): void {
  for (let rest = word; rest !== 0; rest &= rest - 1) visit(first + 31 - Math.clz32(rest & -rest));
}

/** The lanes in which both signals are known, and differ. */
export const opposed = (first: Rails, second: Rails): Lanes =>
  either(both(lanesAt(first, 1), lanesAt(second, 0)), both(lanesAt(first, 0), lanesAt(second, 1)));
