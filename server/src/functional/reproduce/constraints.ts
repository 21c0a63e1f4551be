/** What each input does in a trace, as a rule from which like stimulus can be made. */
import type { Random } from '../../formats/random.ts';
import { sum } from '../rank/belief.ts';

export type Constraint =
  | { readonly kind: 'constant'; readonly level: number }
  /** `highCycles` of each period are 1. */
  | {
      readonly kind: 'periodic';
      readonly period: number;
      readonly highCycles: number;
      readonly firstRise: number;
    }
  /** With no delay, an equal or opposite pair. The leader is an index into the inputs. */
  | { readonly kind: 'follows'; readonly leader: number; readonly delay: number; readonly inverted: boolean }
  /** Both lists are by level: the fewest and the mean cycles for which it is held. */
  | {
      readonly kind: 'random';
      readonly ones: number;
      readonly minHold: readonly number[];
      readonly meanHold: readonly number[];
    };

const MAX_DELAY = 8;
/** A likeness over fewer changes than this may be chance. */
const MIN_CHANGES = 4;
/** An input that changes only once, within this share of the trace, is a reset or a mode being set. */
const START_UP = 0.1;

const changesOf = (levels: Uint8Array): number[] =>
  [...levels.keys()].filter((cycle) => cycle > 0 && levels[cycle] !== levels[cycle - 1]);

/** `inputs` is by cycle, then by input. */
export function extractConstraints(inputs: readonly Uint8Array[]): Constraint[] {
  const columns = Array.from(inputs[0], (_, input) => Uint8Array.from(inputs, (levels) => levels[input]));
  const constraints = columns.map(ownRule);
  const free = constraints.flatMap(({ kind }, input) =>
    kind === 'random' && changesOf(columns[input]).length >= MIN_CHANGES ? [input] : [],
  );
  const leaders = new Map<string, { leader: number; delay: number; first: number }[]>();
  for (let delay = 0; delay <= MAX_DELAY; delay++) {
    for (const leader of free) {
      const { key, first } = shapeOf(columns[leader], delay);
      leaders.set(key, [...(leaders.get(key) ?? []), { leader, delay, first }]);
    }
  }
  const leadsTo = (input: number, goal: number): boolean => {
    const rule = constraints[input];
    return input === goal || (rule.kind === 'follows' && leadsTo(rule.leader, goal));
  };
  for (const input of free) {
    const { key, first } = shapeOf(columns[input], 0);
    // An equal pair is led by its earlier input, so that one pass in order can make a cycle's levels.
    const match = leaders
      .get(key)
      ?.find(({ leader, delay }) => (delay > 0 || leader < input) && !leadsTo(leader, input));
    if (match && key.split('10').length > MIN_CHANGES / 2)
      constraints[input] = {
        kind: 'follows',
        leader: match.leader,
        delay: match.delay,
        inverted: match.first !== first,
      };
  }
  return constraints;
}

/** The same key for a signal, once delayed, and its opposite. */
function shapeOf(levels: Uint8Array, delay: number): { key: string; first: number } {
  const part = levels.subarray(MAX_DELAY - delay, Math.max(0, levels.length - delay));
  return { key: part.map((level) => level ^ part[0]).join(''), first: part[0] };
}

function ownRule(levels: Uint8Array): Constraint {
  const changes = changesOf(levels);
  if (changes.length <= 1 && (changes[0] ?? 0) <= START_UP * levels.length)
    return { kind: 'constant', level: levels[levels.length - 1] };

  // The first and last runs are cut short by the ends of the trace.
  const runs = [0, 1].map((level) =>
    changes.slice(1).flatMap((end, index) => (levels[end - 1] === level ? [end - changes[index]] : [])),
  );
  const [[low], [high]] = runs;
  const isSteady = runs.every(
    (lengths) => lengths.length >= 2 && lengths.every((length) => length === lengths[0]),
  );
  const firstRise = changes.find((cycle) => levels[cycle] === 1) as number;
  const coversTrace =
    changes[0] + levels.length - changes[changes.length - 1] <= 2 * (low + high) + START_UP * levels.length;
  if (isSteady && coversTrace) return { kind: 'periodic', period: low + high, highCycles: high, firstRise };

  const ones = sum([...levels]);
  const starts = [0, ...changes];
  const meanHold = [levels.length - ones, ones].map(
    (cycles, level) => cycles / starts.filter((cycle) => levels[cycle] === level).length,
  );
  const minHold = runs.map((lengths, level) =>
    lengths.length < 2
      ? 1
      : lengths.reduce((least, length) => Math.min(least, length), Math.floor(meanHold[level])),
  );
  return { kind: 'random', ones: ones / levels.length, minHold, meanHold };
}

/** Pseudo-random inputs for `cycles` cycles that obey the constraints, and carry on from the trace's cycle `start`. */
export function constrainedInputs(
  constraints: readonly Constraint[],
  traced: readonly Uint8Array[],
  { start, cycles }: { readonly start: number; readonly cycles: number },
  random: Random,
): Uint8Array[] {
  const made: Uint8Array[] = [];
  const levelAt = (cycle: number, input: number): number =>
    (made[cycle - start] ?? traced[Math.max(0, cycle)])[input];
  const isHeldFor = (count: number, cycle: number, input: number): boolean => {
    for (let back = 2; back <= count; back++)
      if (levelAt(cycle - back, input) !== levelAt(cycle - 1, input)) return false;
    return true;
  };
  const next = (rule: Constraint, cycle: number, input: number): number => {
    if (rule.kind === 'constant') return rule.level;
    if (rule.kind === 'follows') return levelAt(cycle - rule.delay, rule.leader) ^ Number(rule.inverted);
    if (rule.kind === 'periodic') {
      const phase = (((cycle - rule.firstRise) % rule.period) + rule.period) % rule.period;
      return Number(phase < rule.highCycles);
    }
    // Leaving at this rate, once free to, gives runs of the mean length, and so the traced share of ones.
    const level = levelAt(cycle - 1, input);
    const leaves = random.chance(1 / (rule.meanHold[level] - rule.minHold[level] + 1));
    return level ^ Number(leaves && isHeldFor(rule.minHold[level], cycle, input));
  };
  for (let cycle = start; cycle < start + cycles; cycle++) {
    const levels = new Uint8Array(constraints.length);
    made.push(levels);
    for (const [input, rule] of constraints.entries()) levels[input] = next(rule, cycle, input);
  }
  return made;
}
