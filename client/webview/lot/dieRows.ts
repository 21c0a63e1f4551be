/** Filtering and sorting a lot's dies. Both work on indexes into them. */
import type { LotDie } from '../../../server/src/protocol/lot.ts';
import { fileName } from '../../../server/src/views/drawing/wording.ts';
import { binOf, dieName } from './bins.ts';

/** What the map and the table share. */
export interface ShownDies {
  readonly dies: readonly LotDie[];
  /** Those that pass the filters. */
  readonly shown: readonly number[];
  readonly selected: number;
  readonly onOpen: (die: number) => void;
}

export const verdictOf = ({ verdict }: LotDie): string => verdict.replaceAll('-', ' ');

/** Each word must occur in the die's name, log, verdict or lab result, or in one of its defects. */
export function matchingDies(dies: readonly LotDie[], among: readonly number[], filter: string): number[] {
  const words = filter.toLowerCase().match(/\S+/g) ?? [];
  return among.filter((index) => {
    const die = dies[index];
    const defects = die.defects.flatMap(({ kind, site }) => [kind, site]);
    const text = [dieName(die), die.lot, fileName(die.log), verdictOf(die), die.lab, ...defects]
      .join(' ')
      .toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

const { compare } = new Intl.Collator('en', { numeric: true });

type Comparison = (first: LotDie, second: LotDie) => number;

const byText =
  (text: (die: LotDie) => string): Comparison =>
  (first, second) =>
    compare(text(first), text(second));
const byNumber =
  (number: (die: LotDie) => number): Comparison =>
  (first, second) =>
    number(first) - number(second);

export const COLUMNS = {
  Die: (first, second) =>
    compare(`${first.lot} ${first.wafer}`, `${second.lot} ${second.wafer}`) ||
    (first.x ?? 0) - (second.x ?? 0) ||
    (first.y ?? 0) - (second.y ?? 0) ||
    compare(dieName(first), dieName(second)),
  Suspect: byText(({ defects }) => defects.at(0)?.site ?? ''),
  Kind: byText(binOf),
  Chance: byNumber(({ defects }) => defects.at(0)?.probability ?? -1),
  Bits: byNumber(({ failingBits }) => failingBits),
  Lab: byText(({ lab }) => lab ?? 'unexamined'),
} satisfies Record<string, Comparison>;

export interface Order {
  readonly column: keyof typeof COLUMNS;
  readonly direction: 1 | -1;
}

export const sortedDies = (
  dies: readonly LotDie[],
  shown: readonly number[],
  { column, direction }: Order,
): number[] => shown.toSorted((first, second) => direction * COLUMNS[column](dies[first], dies[second]));
