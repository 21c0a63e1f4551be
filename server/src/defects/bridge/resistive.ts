/**
 * A short with resistance. In a fight both nets move toward the middle, by how hard each is driven. So whether one is
 * misread follows the inputs of the two drivers, and each pin that it feeds has a threshold of its own.
 */

import { NONE } from '../../design/circuit.ts';
import { nodeOf, X } from '../../design/logic.ts';
import { cellOf, driverOf } from '../../design/lookup.ts';
import { sumOf } from '../../diagnosis/evidence/change.ts';
import { type Flip, helpful, patternsOf, totalGain } from '../../diagnosis/evidence/flips.ts';
import type { PatternAddress, Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { groupBy, isSameList } from '../../formats/grouping.ts';
import { logSequence, logTotal } from '../../formats/logMath.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { inputLiterals, rowIn } from '../../simulation/blocks/cellInputs.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';
import type { Bridge, Misread } from '../../simulation/defect.ts';
import { type Readings, readBranches } from '../common/branchReadings.ts';
import { levelsOf } from './fights.ts';
import { type Estimate, rulePrior, voterOf } from './rules.ts';

/** What decides whether a reader gives way to one value. The last is for causes that the netlist does not show. */
const SHARES = {
  never: 0.3,
  always: 0.2,
  ownInputs: 0.1,
  partnerInputs: 0.1,
  bothInputs: 0.22,
  pattern: 0.08,
};
/** With drive strengths: the share of readers that follow the vote, but for about one fight in this many. */
const BY_VOTE = { share: 0.4, fightsPerException: 10 };
/** The share of nets in such a short whose readers disagree. */
const READERS_DISAGREE = 0.25;

/** One reader in one fight. */
interface Sighting {
  readonly isWrong: boolean;
  readonly ownRow: number;
  readonly partnerRow: number;
  /** Whether its driver is the weaker; absent without drive strengths. */
  readonly isOutvoted?: boolean;
}

/** Gives the truth-table row of the net's driver in each pattern; 0 where it has none. */
function rowsOf({ circuit }: Symptoms, net: number): (pattern: PatternAddress) => number {
  const instance = driverOf(circuit, net);
  if (instance === NONE || cellOf(circuit, instance).kind !== 'combinational') return () => 0;
  const literals = new Map<BlockSimulator, number[]>();
  return ({ simulator, lane }) => {
    const { block } = simulator;
    if (!literals.has(simulator))
      literals.set(
        simulator,
        inputLiterals(circuit, block, instance, nodeOf(settledLiteral(block, circuit.nets.node[net]))),
      );
    return rowIn(simulator, literals.get(simulator) as number[], lane);
  };
}

/** Sightings of one class must agree, and each class is one choice. */
function logChanceByClass(
  sightings: readonly Sighting[],
  classOf: (sighting: Sighting, index: number) => number,
): number {
  const outcomes = new Map<number, boolean>();
  for (const [index, sighting] of sightings.entries()) {
    const key = classOf(sighting, index);
    if (outcomes.get(key) === !sighting.isWrong) return Number.NEGATIVE_INFINITY;
    outcomes.set(key, sighting.isWrong);
  }
  const wrong = [...outcomes.values()].filter(Boolean).length;
  return logSequence(wrong, outcomes.size - wrong, 1, 1);
}

/** For one reader, pulled to one value. */
function logChanceOfSightings(sightings: readonly Sighting[]): number {
  const isEver = (isWrong: boolean): boolean => sightings.some((sighting) => sighting.isWrong === isWrong);
  const steady = (isEver(true) ? 0 : SHARES.never) + (isEver(false) ? 0 : SHARES.always);
  const byRows = logTotal([
    Math.log(steady),
    Math.log(SHARES.ownInputs) + logChanceByClass(sightings, ({ ownRow }) => ownRow),
    Math.log(SHARES.partnerInputs) + logChanceByClass(sightings, ({ partnerRow }) => partnerRow),
    Math.log(SHARES.bothInputs) +
      logChanceByClass(sightings, ({ ownRow, partnerRow }) => ownRow * 2 ** 16 + partnerRow),
    Math.log(SHARES.pattern) + logChanceByClass(sightings, (_, index) => index),
  ]);
  if (sightings[0].isOutvoted === undefined) return byRows;
  const exceptions = sightings.filter(({ isWrong, isOutvoted }) => isWrong !== isOutvoted).length;
  const byVote = logSequence(exceptions, sightings.length - exceptions, 1, BY_VOTE.fightsPerException);
  return logTotal([Math.log1p(-BY_VOTE.share) + byRows, Math.log(BY_VOTE.share) + byVote]);
}

/** All of the net's readers as one. */
function readStem({ flips }: Symptoms, net: number): Readings {
  const seen = flips.inverted({ net });
  const reached = new Map(helpful(seen).map((flip) => [flip.id, flip]));
  return { reached, readers: [{ site: { net }, wrong: reached, seen: () => seen }] };
}

/** With `byReader`, the readers of a net may disagree where that fits better. Undefined if they then agree after all. */
export function resistiveEstimate(
  symptoms: Symptoms,
  nets: Bridge['nets'],
  byReader: boolean,
): Estimate | undefined {
  const stems = nets.map((net) => readStem(symptoms, net));
  const levels = nets.map((net) => levelsOf(symptoms.circuit, net));
  const isFight = (flip: Flip): boolean => {
    const [first, second] = levels.map((levelIn) => levelIn(flip));
    return first !== second || first === X;
  };
  const gainOf = ({ reached }: Readings): number => totalGain([...reached.values()].filter(isFight));
  const sides = stems.map((stem, side) => {
    const branches =
      byReader && symptoms.sites.fanOut(nets[side]) > 1 ? readBranches(symptoms, nets[side]) : stem;
    return gainOf(branches) > gainOf(stem) ? branches : stem;
  });
  if (byReader && isSameList(sides, stems)) return undefined;

  const acting = sides.map(({ reached }, side) => {
    const isBest = (flip: Flip): boolean => {
      const other = sides[1 - side].reached.get(flip.id);
      if (!other || other.gain < flip.gain || (other.gain === flip.gain && side === 0)) return true;
      // Both nets are misread where each mends bits that the other leaves.
      return flip.mispredicted === 0 && -flip.unexplained <= other.left;
    };
    return new Map([...reached].filter(([, flip]) => isFight(flip) && isBest(flip)));
  });
  const rows = nets.map((net) => rowsOf(symptoms, net));
  let logPrior = rulePrior(symptoms, { rule: 'resistive', nets });
  const misreads = sides.flatMap(({ readers }, side) => {
    if (sides[side] !== stems[side]) logPrior += Math.log(READERS_DISAGREE);
    const winnerIn = symptoms.subject.driveStrengths && voterOf(symptoms, [nets[side], nets[1 - side]]);
    return readers.map(({ site, wrong, seen }): Misread => {
      const isWrong = ({ id }: Flip): boolean => wrong.has(id) && acting[side].has(id);
      for (const toValue of groupBy(seen().filter(isFight), levels[side]).values()) {
        symptoms.evidence.checkpoint(20 * toValue.length);
        logPrior += logChanceOfSightings(
          toValue.map((flip) => ({
            isWrong: isWrong(flip),
            ownRow: rows[side](flip),
            partnerRow: rows[1 - side](flip),
            isOutvoted: winnerIn && winnerIn(flip, flip.wrong) === flip.wrong,
          })),
        );
      }
      return { site, wrong: patternsOf(symptoms.subject, [...wrong.values()].filter(isWrong)) };
    });
  });
  const change = sumOf(acting.flatMap((flips) => [...flips.values()]));
  return { defect: { kind: 'bridge', nets, rule: 'resistive', misreads }, change, logPrior };
}
