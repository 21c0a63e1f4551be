/** Weighs one timing suspect against the whole log: the failing patterns first, then passing ones until it is beaten. */

import { hasLane } from '../../../simulation/blocks/lanes.ts';
import type { WrongCapture } from '../../../simulation/defect.ts';
import { wrongCapture } from '../../../simulation/timing/captures.ts';
import type { Arrivals, Exposure } from '../../../simulation/timing/lateEdge.ts';
import { FINAL } from '../../../simulation/timing/waveKernel.ts';
import { chanceWrong } from './captureOdds.ts';
import type { TimedPattern } from './patterns.ts';
import {
  type Cause,
  chanceOfFailing,
  costOfWrongBits,
  type ExposedBit,
  LEAST_CHANCE,
  type PatternEvidence,
  patternGain,
  SizeFit,
  type SizeGrid,
} from './sizeFit.ts';

/** What a suspect does in one pattern, for every size at once. */
export interface Action extends Arrivals {
  readonly cause: Cause;
}

/** What a suspect does in each pattern; undefined where it does nothing, or may be where no slack is within `reach`. */
export type TimingSuspect = (lane: TimedPattern, reach?: number) => Action | undefined;

/** What all the suspects of one round are weighed against. */
export interface Trial {
  readonly grid: SizeGrid;
  /** Every pattern, in an order that improves as suspects are weighed. */
  readonly lanes: TimedPattern[];
  /** Those with unexplained failures. */
  readonly failing: readonly TimedPattern[];
}

export interface Fitted {
  readonly fit: SizeFit;
  /** The failures that it explains at its likeliest size. */
  readonly captures: readonly WrongCapture[];
  /** Bits whose outcome is the opposite of what that size gives under the SDF's own delays. */
  readonly surprises: number;
  /** Whether some pattern passes that a larger defect would fail. */
  readonly hasPassingEvidence: boolean;
}

interface Weighed extends PatternEvidence {
  readonly lane: TimedPattern;
}

/** In nats. */
const TELLING = 0.7;

/** Undefined when its gain cannot reach `needed`. */
export function fitSuspect(suspect: TimingSuspect, trial: Trial, needed: number): Fitted | undefined {
  const { failing, grid } = trial;
  const reached = reachFailures(suspect, failing, needed);
  if (!reached) return undefined;
  const fit = new SizeFit(grid);
  const seen = new Map<number, Sightings>();
  let toCome = reached.reduce((sum, evidence) => sum + mostGain(evidence), 0);
  for (const evidence of reached) {
    toCome -= mostGain(evidence);
    discountRepeats(evidence, seen);
    if (fit.add(evidence, needed - toCome) < needed - toCome) return undefined;
  }
  const others = weighPassing(suspect, trial, { fit, seen, reached }, needed);
  return others && conclude(fit, reached, others);
}

function weighPassing(
  suspect: TimingSuspect,
  { lanes }: Trial,
  { fit, seen, reached }: { fit: SizeFit; seen: Map<number, Sightings>; reached: readonly Weighed[] },
  needed: number,
): Weighed[] | undefined {
  const done = new Set(reached.map(({ lane }) => lane));
  const weighed: Weighed[] = [];
  let { reach } = fit;
  for (let index = 0; index < lanes.length; index++) {
    const lane = lanes[index];
    const evidence = done.has(lane)
      ? undefined
      : weigh(suspect, lane, weighed.length > 0 ? reach : undefined);
    if (!evidence) continue;
    const isInReach = evidence.bits.some((bit) => bit.leastSlack <= reach);
    // One pattern that only a larger defect would fail is kept, as it decides the confidence class.
    if (isInReach || weighed.length === 0) weighed.push(evidence);
    if (!isInReach) continue;
    discountRepeats(evidence, seen);
    const before = fit.meanGain;
    const after = fit.add(evidence, needed);
    // A pattern that tells against one suspect tends to tell against its neighbours, so it moves to the front.
    if (before - after > TELLING) lanes.copyWithin(1, 0, index)[0] = lane;
    if (after < needed) return undefined;
    ({ reach } = fit);
  }
  return weighed;
}

interface Sightings {
  failed: number;
  passed: number;
}

/**
 * A path is as slow in one pattern as in the next, so its outcomes are far from independent: the nth alike counts 1/n².
 * Equal slack at one endpoint is taken to mean the same path. One that both fails and passes gets no discount.
 */
function discountRepeats({ bits }: PatternEvidence, seen: Map<number, Sightings>): void {
  for (const bit of bits) {
    let key = 0;
    for (const { endpoint, slacks } of bit.exposures) {
      key = (Math.imul(key + endpoint, 0x9e3779b1) + slacks[0] - bit.spent) & 0x3fffffff;
    }
    const sightings = seen.get(key) ?? { failed: 0, passed: 0 };
    seen.set(key, sightings);
    if (bit.hasFailed) bit.weight = 1 / (++sightings.failed) ** 2;
    else if (sightings.failed === 0) bit.weight = 1 / (++sightings.passed) ** 2;
  }
}

const mostGain = ({ bits, wrongBits }: PatternEvidence): number =>
  costOfWrongBits(wrongBits) - costOfWrongBits(wrongBits - bits.filter((bit) => bit.hasFailed).length);

/** Most suspects fall here, before any size is tried, by not reaching enough of the failing bits at all. */
function reachFailures(
  suspect: TimingSuspect,
  failing: readonly TimedPattern[],
  needed: number,
): Weighed[] | undefined {
  let possible = 0;
  for (const { wrongBits } of failing) possible += costOfWrongBits(wrongBits);
  const reached: Weighed[] = [];
  for (const lane of failing) {
    const evidence = weigh(suspect, lane);
    const gain = evidence ? mostGain(evidence) : 0;
    if (evidence && gain > 0) reached.push(evidence);
    possible -= costOfWrongBits(lane.wrongBits) - gain;
    if (possible < needed) return undefined;
  }
  return reached.length > 0 ? reached : undefined;
}

/** A failure that another defect explains says nothing about this one. */
function weigh(
  suspect: TimingSuspect,
  lane: TimedPattern,
  reach = Number.POSITIVE_INFINITY,
): Weighed | undefined {
  const { unexplained, wrongBits } = lane;
  const action = suspect(lane, reach);
  if (!action || action.exposures.length === 0) return undefined;
  const { spent } = action;
  const bits = new Map<number, ExposedBit>();
  for (const exposure of action.exposures) {
    if (exposure.slacks[0] - spent > reach) continue;
    for (const { compare, lanes } of lane.block.values.linksOfEndpoint.get(exposure.endpoint) ?? []) {
      if (!hasLane(lanes, lane.lane)) continue;
      const hasFailed = unexplained.has(compare);
      if (!hasFailed && lane.evidence.outcome(compare, lane.lane) !== 'passed') continue;
      const bit = bits.get(compare) ?? {
        hasFailed,
        exposures: [],
        spent,
        leastSlack: Number.POSITIVE_INFINITY,
        weight: 1,
      };
      bits.set(compare, bit);
      bit.exposures.push(exposure);
      bit.leastSlack = Math.min(bit.leastSlack, exposure.slacks[0] - spent);
    }
  }
  return bits.size === 0 ? undefined : { lane, bits: [...bits.values()], wrongBits, cause: action.cause };
}

function conclude(fit: SizeFit, reached: readonly Weighed[], others: readonly Weighed[]): Fitted {
  const { point, size, sigma } = fit.best;
  const captures: WrongCapture[] = [];
  const acting = reached.filter((evidence) => patternGain(evidence, fit.grid, point) > 0);
  for (const {
    lane: { block, lane },
    bits,
  } of acting) {
    for (const bit of bits) {
      if (!bit.hasFailed || chanceOfFailing(bit, size, sigma) < LEAST_CHANCE) continue;
      const chanceOf = ({ slacks }: Exposure): number => chanceWrong(slacks, size + bit.spent, sigma);
      const { endpoint } = bit.exposures.reduce((best, other) =>
        chanceOf(other) > chanceOf(best) ? other : best,
      );
      captures.push(wrongCapture(block, lane, endpoint, block.goodFrame(lane)[endpoint] & FINAL ? 0 : 1));
    }
  }
  const isSurprise = (bit: ExposedBit): boolean => chanceOfFailing(bit, size, sigma) > 0.5 !== bit.hasFailed;
  return {
    fit,
    captures,
    surprises: [...acting, ...others].reduce((sum, { bits }) => sum + bits.filter(isSurprise).length, 0),
    hasPassingEvidence: others.length > 0,
  };
}
