/** When a log disagrees with its patterns, looks for one setting that makes every line agree. */
import type { LoggedFailure } from '../../formats/logs/failLog.ts';
import { quoted } from '../../formats/problems.ts';
import { type Alignment, locate, signalOf } from './locate.ts';
import type { ProgramIndex } from './programIndex.ts';

/** A value for one of a test's keys in the project file. */
export interface Correction {
  readonly key: 'patternOffset' | 'cycleOffset' | 'reversedChains';
  readonly value: number | readonly string[];
  /** Completes "They all agree if ...". */
  readonly condition: string;
}

const MAX_OFFSET = 50_000;
const NEARBY = 2;
/** A wrong offset fits n lines by chance about once in 2^n, so few lines earn only a narrow search. */
const SPARE_LINES = 6;

export const fitsAll = (
  index: ProgramIndex,
  failures: readonly LoggedFailure[],
  alignment: Alignment,
): boolean => failures.every((logged) => typeof locate(index, logged, alignment) !== 'string');

/** `settings` holds the offsets now in the project file, which are a part of `alignment`. */
export function findCorrections(
  index: ProgramIndex,
  failures: readonly LoggedFailure[],
  alignment: Alignment,
  settings: Pick<Alignment, 'pattern' | 'cycle'>,
): Correction[] {
  if (failures.some((logged) => signalOf(index, logged) === undefined)) return [];
  const { program } = index;
  const what = failures[0].cycle === undefined ? 'pattern' : 'cycle';
  const extent = what === 'cycle' ? program.cycles : program.patterns.length;
  const reach = Math.min(MAX_OFFSET, extent, Math.max(NEARBY, 2 ** (failures.length - SPARE_LINES)));
  const corrections = reversal(index, failures, alignment);
  if (failures[0].odometer !== undefined) return corrections;
  // A line that disagrees now is the likeliest to rule an offset out.
  const ordered = [
    failures.find((logged) => !fitsAll(index, [logged], alignment)) ?? failures[0],
    ...failures,
  ];
  for (let value = -reach; value <= reach; value++) {
    const offset = alignment[what] - settings[what] + value;
    if (value === settings[what] || !fitsAll(index, ordered, { ...alignment, [what]: offset })) continue;
    const change = value < 0 ? `${-value} is taken from` : `${value} is added to`;
    corrections.push({ key: `${what}Offset`, value, condition: `${change} each ${what} number` });
  }
  return corrections;
}

/** A tester counts all chains alike, so that is tried before turning only those that disagree. */
function reversal(
  index: ProgramIndex,
  failures: readonly LoggedFailure[],
  alignment: Alignment,
): Correction[] {
  const disagreeing = failures.filter((logged) => !fitsAll(index, [logged], alignment));
  const turned = new Set(disagreeing.map((logged) => signalOf(index, logged)));
  const all = [...index.chainOfSignal.keys()];
  const choices = [all, all.filter((signal) => turned.has(signal) !== alignment.reversed.has(signal))];
  const reversed = choices.find((signals) =>
    fitsAll(index, failures, { ...alignment, reversed: new Set(signals) }),
  );
  if (!reversed) return [];
  const value = reversed.map((signal) => index.chainOfSignal.get(signal)?.name as string);
  const chains = reversed.length === all.length ? 'every chain' : value.map(quoted).join(', ') || 'no chain';
  return [{ key: 'reversedChains', value, condition: `the cells of ${chains} are counted from scan-in` }];
}
