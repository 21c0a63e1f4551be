/**
 * Linear algebra over GF(2). It suits a decompressor, where each output depends on half of all the bits.
 *
 * Random states are simulated. An XOR of bits that equals an XOR of outputs in all of them, with many to spare, does
 * so on the die too, and the log gives its value. The next round draws only states that obey it, which can make more
 * outputs linear: a ring's are, once the masks are known.
 */

import type { Level } from '../../../design/logic.ts';
import { Random } from '../../../formats/random.ts';
import { addLane as addBit, hasLane as hasBit } from '../../../simulation/blocks/lanes.ts';
import type { Played, Search, Waking } from './search.ts';

/** Chance relations are as rare as 2 to the minus this. */
const SPARE_SAMPLES = 20;
/** How many independent outputs a round can use. Each costs a sample, so there are more only when few gave nothing. */
const OUTPUTS_BY_EFFORT = [100, 600];
const MAX_OUTPUTS = 4096;
const MAX_ROUNDS = 6;

/** A bit for each stored bit; then, from the next word on, a bit for each output that differs from the log. */
type Row = Int32Array;

export interface Decoded {
  readonly waking: Waking;
  /** The bits of the log that stay wrong, whatever the die woke with. */
  readonly contradictions: number;
}

const wordsFor = (bits: number): number => Math.ceil(bits / 32);

function add(row: Row, other: Row): void {
  for (let word = 0; word < row.length; word++) row[word] ^= other[word];
}

/** Takes out a row that has this column, and clears the column in the rest. */
function eliminate(rows: Row[], column: number): Row | undefined {
  const at = rows.findIndex((row) => hasBit(row, column));
  if (at < 0) return undefined;
  const [pivot] = rows.splice(at, 1);
  for (const row of rows) if (hasBit(row, column)) add(row, pivot);
  return pivot;
}

/** The columns are the outputs that are ever wrong and never X, earliest first. */
function rowsOf(samples: readonly Played[], firstColumn: number): { rows: Row[]; endColumn: number } {
  const outputs = new Set<number>();
  for (const { misses } of samples) for (const output of misses.wrong) outputs.add(output);
  for (const { misses } of samples) for (const output of misses.unsure) outputs.delete(output);
  const earliest = [...outputs].sort((a, b) => a - b).slice(0, MAX_OUTPUTS);
  const columns = new Map(earliest.map((output, index) => [output, firstColumn + index]));
  const endColumn = firstColumn + columns.size;
  const rows = samples.map(({ waking, misses }) => {
    const row = new Int32Array(wordsFor(endColumn));
    for (const [bit, level] of waking.entries()) if (level) addBit(row, bit);
    for (const output of misses.wrong) if (columns.has(output)) addBit(row, columns.get(output) as number);
    return row;
  });
  return { rows, endColumn };
}

/** The states that are left: `origin`, plus any sum of `directions`. */
interface Space {
  readonly origin: Row;
  readonly directions: readonly Row[];
}

function narrow(samples: readonly Played[], { directions }: Space) {
  const bits = [...samples[0].waking.keys()];
  const words = wordsFor(bits.length);
  const { rows, endColumn } = rowsOf(samples, 32 * words);
  const [origin, ...differences] = rows;
  for (const row of differences) add(row, origin);
  let contradictions = 0;
  let wantsMoreSamples = false;
  for (let column = 32 * words; column < endColumn; column++) {
    if (!differences.some((row) => hasBit(row, column))) contradictions += Number(hasBit(origin, column));
    else if (differences.length <= directions.length + SPARE_SAMPLES) wantsMoreSamples = true;
    else {
      const pivot = eliminate(differences, column) as Row;
      if (hasBit(origin, column)) add(origin, pivot);
    }
  }
  const free = differences.map((row) => row.slice(0, words));
  const space = {
    origin: origin.slice(0, words),
    directions: bits.flatMap((bit) => eliminate(free, bit) ?? []),
  };
  return { space, contradictions, wantsMoreSamples };
}

/** It stops early once more than `allowed` bits of the log are contradicted. */
export function* decode(bits: number, allowed: number): Search<Decoded> {
  const random = new Random(1);
  const wakingOf = (row: Row): Waking =>
    Array.from({ length: bits }, (_, bit): Level => (hasBit(row, bit) ? 1 : 0));
  const drawFrom = ({ origin, directions }: Space): Waking => {
    const row = origin.slice();
    for (const direction of directions) if (random.chance(0.5)) add(row, direction);
    return wakingOf(row);
  };
  const blank = (): Row => new Int32Array(wordsFor(bits));
  const units = Array.from({ length: bits }, blank);
  for (const [bit, row] of units.entries()) addBit(row, bit);
  let space: Space = { origin: blank(), directions: units };
  let contradictions = 0;
  for (let round = 0, effort = 0; round < MAX_ROUNDS && effort < OUTPUTS_BY_EFFORT.length; round++) {
    const length = space.directions.length + SPARE_SAMPLES + OUTPUTS_BY_EFFORT[effort];
    const samples = yield { wakings: Array.from({ length }, () => drawFrom(space)), listsMisses: true };
    const exact = samples.find(({ misses }) => misses.wrong.length === 0);
    if (exact) return { waking: exact.waking, contradictions: 0 };
    const next = narrow(samples, space);
    const hasShrunk = next.space.directions.length < space.directions.length;
    ({ space, contradictions } = next);
    if (contradictions > allowed || space.directions.length === 0) break;
    if (!hasShrunk && !next.wantsMoreSamples) break;
    effort = hasShrunk ? 0 : effort + 1;
  }
  return { waking: wakingOf(space.origin), contradictions };
}
