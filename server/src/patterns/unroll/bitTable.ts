/** Packs the lanes' characters into two-rail words. Here a bit's chunks are adjacent; a Block has them apart. */
import { type Level, X } from '../../design/logic.ts';
import { type BitColumns, LANES_PER_CHUNK, WORDS_PER_RAIL, WORDS_PER_SIGNAL } from '../model.ts';
import type { Step } from '../program.ts';
import { MAY_BE_ONE, type Meaning } from './meanings.ts';

/** One signal's characters over one step of every lane. */
export interface LaneCharacters {
  readonly steps: readonly Step[];
  readonly signal: number;
  /** By lane; absent when no lane varies the signal within the step. */
  readonly streams: readonly (Uint8Array | undefined)[] | undefined;
  readonly cycles: number;
}

const chunksFor = (lanes: number): number => Math.ceil(lanes / LANES_PER_CHUNK);

/** Where the "may be 1" word of a lane stands in a column. */
const wordOfLane = (lane: number): number =>
  Math.floor(lane / LANES_PER_CHUNK) * WORDS_PER_SIGNAL + ((lane % LANES_PER_CHUNK) >> 5);

/**
 * One column per cycle of a stream, else a single one. A lane whose character does nothing repeats its
 * value in `held`, or has X when there is none. Silent means that this is so of every lane.
 */
export function packColumns(
  source: LaneCharacters,
  { rails }: Meaning,
  held: Int32Array | undefined,
): { words: Int32Array; isSilent: boolean } {
  const { steps, signal, streams } = source;
  const columns = streams ? source.cycles : 1;
  const width = chunksFor(steps.length) * WORDS_PER_SIGNAL;
  const words = new Int32Array(columns * width);
  const ones = new Int32Array(columns);
  const zeros = new Int32Array(columns);
  const constant = new Uint8Array(columns);
  let anyRail = 0;
  for (let first = 0; first < chunksFor(steps.length) * LANES_PER_CHUNK; first += 32) {
    ones.fill(0);
    zeros.fill(0);
    for (let lane = first; lane < Math.min(first + 32, steps.length); lane++) {
      const { table, characters, cycles } = steps[lane];
      const stream = streams?.[lane] ?? constant.fill(characters[signal]);
      addLane(stream, Math.min(columns, cycles), rails, 256 * table, lane & 31, ones, zeros);
    }
    const word = wordOfLane(first);
    const [heldOne, heldZero] = held ? [held[word], held[word + WORDS_PER_RAIL]] : [-1, -1];
    for (let column = 0, at = word; column < columns; column++, at += width) {
      const driven = ones[column] | zeros[column];
      anyRail |= driven;
      words[at] = ones[column] | (~driven & heldOne);
      words[at + WORDS_PER_RAIL] = zeros[column] | (~driven & heldZero);
    }
  }
  return { words, isSilent: anyRail === 0 };
}

/** Runs once for every character of the pattern file. */
function addLane(
  stream: Uint8Array,
  length: number,
  rails: Uint8Array,
  table: number,
  bit: number,
  ones: Int32Array,
  zeros: Int32Array,
): void {
  for (let column = 0; column < length; column++) {
    const rail = rails[table + stream[column]];
    ones[column] |= (rail & MAY_BE_ONE) << bit;
    zeros[column] |= (rail >> 1) << bit;
  }
}

/** The level of a column that is the same in every lane. */
export function uniformLevel(column: Int32Array, lanes: number): Level | undefined {
  const firstOne = -(column[0] & 1);
  const firstZero = -(column[WORDS_PER_RAIL] & 1);
  for (let lane = 0; lane < lanes; lane += 32) {
    const used = lanes - lane >= 32 ? -1 : (1 << (lanes - lane)) - 1;
    const word = wordOfLane(lane);
    if (((column[word] ^ firstOne) | (column[word + WORDS_PER_RAIL] ^ firstZero)) & used) return undefined;
  }
  if (firstOne && firstZero) return X;
  return firstOne ? 1 : 0;
}

function levelAt(words: Int32Array, at: number, lane: number): Level {
  const [one, zero] = [(words[at] >> lane) & 1, (words[at + WORDS_PER_RAIL] >> lane) & 1];
  return one & zero ? X : (one as Level);
}

export function levelIn({ count, values }: BitColumns, bit: number, lane: number): Level {
  const signal = Math.floor(lane / LANES_PER_CHUNK) * count + bit;
  return levelAt(values, signal * WORDS_PER_SIGNAL + ((lane % LANES_PER_CHUNK) >> 5), lane);
}

/** The stimulus or the compares of a group, as they are found. */
export class BitTable {
  readonly wordsPerBit: number;
  readonly cycle: number[] = [];
  readonly signal: number[] = [];
  readonly literal: number[] = [];
  private readonly words: Int32Array[] = [];
  private readonly offset: number[] = [];

  constructor(lanes: number) {
    this.wordsPerBit = chunksFor(lanes) * WORDS_PER_SIGNAL;
  }

  /** Adds one bit per column, in consecutive cycles, and returns the first. */
  append(words: Int32Array, firstCycle: number, signal: number): number {
    const first = this.cycle.length;
    for (let offset = 0, cycle = firstCycle; offset < words.length; offset += this.wordsPerBit, cycle++) {
      this.cycle.push(cycle);
      this.signal.push(signal);
      this.literal.push(0);
      this.words.push(words);
      this.offset.push(offset);
    }
    return first;
  }

  level(bit: number, lane: number): Level {
    return levelAt(this.words[bit], this.offset[bit] + wordOfLane(lane), lane);
  }

  /** Of a lane that is still X. */
  setLevel(bit: number, lane: number, level: Level): void {
    const excluded = level === 1 ? WORDS_PER_RAIL : 0;
    if (level !== X) this.words[bit][this.offset[bit] + wordOfLane(lane) + excluded] &= ~(1 << lane);
  }

  inTesterOrder(): number[] {
    const bits = this.cycle.map((_, bit) => bit);
    return bits.sort((a, b) => this.cycle[a] - this.cycle[b] || this.signal[a] - this.signal[b]);
  }

  select(bits: readonly number[]): BitColumns {
    const values = new Int32Array(bits.length * this.wordsPerBit);
    bits.forEach((bit, index) => {
      const words = this.words[bit];
      for (let from = 0, chunk = 0; from < this.wordsPerBit; chunk++) {
        let to = (chunk * bits.length + index) * WORDS_PER_SIGNAL;
        for (let word = 0; word < WORDS_PER_SIGNAL; word++) values[to++] = words[this.offset[bit] + from++];
      }
    });
    return {
      count: bits.length,
      cycle: Int32Array.from(bits, (bit) => this.cycle[bit]),
      signal: Int32Array.from(bits, (bit) => this.signal[bit]),
      values,
    };
  }
}
