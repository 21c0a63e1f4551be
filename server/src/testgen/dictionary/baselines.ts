/** Chooses the baselines of a same/different dictionary, so that one bit per pattern separates the most pairs. */
import { Random } from '../../formats/random.ts';

/** The good circuit's response. */
export const PASSING = 0;

/** One pattern: the faults that fail it, by their response. */
export type Column = ReadonlyMap<number, readonly number[]>;

/** Restarts stop after this many in a row that bring nothing. */
const FRUITLESS_RESTARTS = 10;

/** Signatures are sums under this, which a double holds exactly. */
const MODULUS = 2 ** 52;

/** The faults in classes, by which of some sets they belong to. Sets can be taken away again. */
class Partition {
  /** By fault: the sum of its sets' keys. */
  private readonly signatures: Float64Array;
  private readonly sizes = new Map<number, number>();
  private readonly keys = new Map<readonly number[], number>();
  private readonly random = new Random(1);
  tiedPairs: number;

  constructor(faults: number) {
    this.signatures = new Float64Array(faults);
    this.sizes.set(0, faults);
    this.tiedPairs = (faults * (faults - 1)) / 2;
  }

  add(set: readonly number[]): void {
    const key = 2 ** 20 * (this.random.word() >>> 0) + this.random.below(2 ** 20);
    this.keys.set(set, key);
    this.move(set, key);
  }

  remove(set: readonly number[]): void {
    this.move(set, MODULUS - (this.keys.get(set) as number));
  }

  /** How many tied pairs adding this set would separate. */
  gainOf(set: readonly number[]): number {
    const inside = new Map<number, number>();
    for (const fault of set)
      inside.set(this.signatures[fault], (inside.get(this.signatures[fault]) ?? 0) + 1);
    let gain = 0;
    for (const [signature, count] of inside) gain += count * ((this.sizes.get(signature) as number) - count);
    return gain;
  }

  private move(set: readonly number[], key: number): void {
    const { signatures, sizes } = this;
    for (const fault of set) {
      const left = (sizes.get(signatures[fault]) as number) - 1;
      if (left > 0) sizes.set(signatures[fault], left);
      else sizes.delete(signatures[fault]);
      signatures[fault] = (signatures[fault] + key) % MODULUS;
      const joined = sizes.get(signatures[fault]) ?? 0;
      sizes.set(signatures[fault], joined + 1);
      this.tiedPairs += joined - left;
    }
  }
}

/** A baseline, and the faults on one side of it. */
interface Choice {
  readonly baseline: number;
  readonly set: readonly number[];
}

const choicesIn = (column: Column): Choice[] => [
  { baseline: PASSING, set: [...column.values()].flat() },
  ...[...column].map(([baseline, set]) => ({ baseline, set })),
];

/** The pairs of faults whose rows are equal: under these baselines, or without any in a full dictionary. */
export function tiedPairs(columns: readonly Column[], faults: number, baselines?: readonly number[]): number {
  const partition = new Partition(faults);
  columns.forEach((column, pattern) => {
    const choices = choicesIn(column).filter(({ baseline }) =>
      baselines ? baseline === baselines[pattern] : baseline !== PASSING,
    );
    for (const { set } of choices) partition.add(set);
  });
  return partition.tiedPairs;
}

/**
 * Greedy choices, pattern by pattern, then sweeps that reconsider each against all the others; restarted in random
 * orders. `mayRestart` is asked before each restart.
 */
export async function chooseBaselines(
  columns: readonly Column[],
  faults: number,
  mayRestart: () => Promise<boolean>,
): Promise<number[]> {
  const choices = columns.map(choicesIn);
  const floor = tiedPairs(columns, faults);
  const random = new Random(1);
  let best = descend(choices, [...columns.keys()], faults, floor);
  for (let fruitless = 0; best.pairs > floor && fruitless < FRUITLESS_RESTARTS && (await mayRestart()); ) {
    const next = descend(choices, random.shuffled([...columns.keys()]), faults, floor);
    fruitless = next.pairs < best.pairs ? 0 : fruitless + 1;
    if (next.pairs < best.pairs) best = next;
  }
  return best.baselines;
}

function descend(
  choices: readonly Choice[][],
  order: readonly number[],
  faults: number,
  floor: number,
): { baselines: number[]; pairs: number } {
  const partition = new Partition(faults);
  const chosen: Choice[] = [];
  let before: number;
  do {
    before = partition.tiedPairs;
    for (const pattern of order) {
      if (chosen[pattern]) partition.remove(chosen[pattern].set);
      const gains = choices[pattern].map(({ set }) => partition.gainOf(set));
      chosen[pattern] =
        choices[pattern][gains.reduce((best, gain, index) => (gain > gains[best] ? index : best), 0)];
      partition.add(chosen[pattern].set);
    }
  } while (partition.tiedPairs < before && partition.tiedPairs > floor);
  return { baselines: chosen.map(({ baseline }) => baseline), pairs: partition.tiedPairs };
}
