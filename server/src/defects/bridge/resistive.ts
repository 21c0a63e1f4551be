/**
 * A short with resistance. In a fight both nets move toward the middle, by how hard each is driven. So whether one is
 * misread follows the inputs of the two drivers, and each pin that it feeds has a threshold of its own.
 */

import { NONE } from '../../design/circuit.ts';
import { nodeOf, X } from '../../design/logic.ts';
import { cellOf, driverOf } from '../../design/lookup.ts';
import { type Change, sumOf } from '../../diagnosis/evidence/change.ts';
import { type Flip, helpful, patternsOf, totalGain } from '../../diagnosis/evidence/flips.ts';
import type { PatternAddress, Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { groupBy, isSameList } from '../../formats/grouping.ts';
import { logSequence, logSum } from '../../formats/logMath.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { inputLiterals, rowIn } from '../../simulation/blocks/cellInputs.ts';
import { settledLiteral } from '../../simulation/blocks/sites.ts';
import type { Bridge, Misread } from '../../simulation/defect.ts';
import { type FlipMap, type Readings, readBranches } from '../common/branchReadings.ts';
import { forEachFight, levelsOf } from './fights.ts';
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

/** A short that follows its drivers' inputs makes few choices, however many fights it has. */
export const MOST_FOR_CHOICES = 4;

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
function chanceByClass(sightings: readonly Sighting[], classOf: (sighting: Sighting) => number): number {
  const outcomes = new Map<number, boolean>();
  let wrong = 0;
  for (const sighting of sightings) {
    const key = classOf(sighting);
    const outcome = outcomes.get(key);
    if (outcome === sighting.isWrong) continue;
    if (outcome !== undefined) return 0;
    outcomes.set(key, sighting.isWrong);
    if (sighting.isWrong) wrong++;
  }
  return Math.exp(logSequence(wrong, outcomes.size - wrong, 1, 1));
}

/** For one reader, pulled to one value. */
function logChanceOfSightings(sightings: readonly Sighting[]): number {
  const wrong = sightings.filter(({ isWrong }) => isWrong).length;
  const steady = (wrong === 0 ? SHARES.never : 0) + (wrong === sightings.length ? SHARES.always : 0);
  const byBoth = chanceByClass(sightings, ({ ownRow, partnerRow }) => ownRow * 2 ** 16 + partnerRow);
  // Where the inputs of both drivers together do not decide it, those of one do not.
  const byInputs =
    byBoth === 0
      ? 0
      : SHARES.ownInputs * chanceByClass(sightings, ({ ownRow }) => ownRow) +
        SHARES.partnerInputs * chanceByClass(sightings, ({ partnerRow }) => partnerRow) +
        SHARES.bothInputs * byBoth;
  const byPattern = Math.log(SHARES.pattern) + logSequence(wrong, sightings.length - wrong, 1, 1);
  const byRows = logSum(Math.log(steady + byInputs), byPattern);
  if (sightings[0].isOutvoted === undefined) return byRows;
  const exceptions = sightings.filter(({ isWrong, isOutvoted }) => isWrong !== isOutvoted).length;
  const byVote = logSequence(exceptions, sightings.length - exceptions, 1, BY_VOTE.fightsPerException);
  return logSum(Math.log1p(-BY_VOTE.share) + byRows, Math.log(BY_VOTE.share) + byVote);
}

/** About the least that its choices cost, if the first net gives way to the second just where that helps. */
export function leastCostOfChoices(symptoms: Symptoms, nets: Bridge['nets'], costByPattern: number): number {
  if (costByPattern <= MOST_FOR_CHOICES) return costByPattern;
  return symptoms.subject.driveStrengths || followsInputs(symptoms, nets) ? MOST_FOR_CHOICES : costByPattern;
}

/** Whether, toward either value, the drivers' inputs tell the fights in which giving way helps from the others. */
function followsInputs(symptoms: Symptoms, [victim, partner]: Bridge['nets']): boolean {
  const [ownRow, partnerRow] = [victim, partner].map((net) => symptoms.oncePerNet(rowsOf, net));
  const helpsByClass = [new Map<number, boolean>(), new Map<number, boolean>()];
  const isMixed = [false, false];
  const isEverWrong = [false, false];
  forEachFight(symptoms, victim, partner, (flip, _change, value) => {
    if (isMixed[value]) return;
    const key = ownRow(flip) * 2 ** 16 + partnerRow(flip);
    const helps = flip.gain > 0;
    isMixed[value] = helpsByClass[value].get(key) === !helps;
    isEverWrong[value] ||= helps;
    helpsByClass[value].set(key, helps);
  });
  return isEverWrong.some((isWrong, value) => isWrong && !isMixed[value]);
}

/** All of the net's readers as one. */
function readStem({ flips }: Symptoms, net: number): Readings {
  const seen = flips.inverted({ net });
  const reached = new Map(helpful(seen).map((flip) => [flip.id, flip]));
  return { reached, readers: [{ site: { net }, wrong: reached, seen: () => seen }] };
}

/**
 * With `byReader`, the readers of a net may disagree where that fits better. Undefined if they then agree after all,
 * or once its choices cost more than `isWanted` allows.
 */
export function resistiveEstimate(
  symptoms: Symptoms,
  nets: Bridge['nets'],
  byReader: boolean,
  isWanted: (change: Change, logPrior: number) => boolean,
): Estimate | undefined {
  const stems = nets.map((net) => symptoms.oncePerNet(readStem, net));
  const levels = nets.map((net) => levelsOf(symptoms.circuit, net));
  const isFight = (flip: Flip): boolean => {
    const [first, second] = levels.map((levelIn) => levelIn(flip));
    return first !== second || first === X;
  };
  const gainOf = ({ reached }: Readings): number => totalGain([...reached.values()].filter(isFight));
  const sides = stems.map((stem, side) => {
    if (!byReader || symptoms.sites.fanOut(nets[side]) < 2) return stem;
    const branches = readBranches(symptoms, nets[side]);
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
    const flips: FlipMap = new Map();
    for (const flip of reached.values()) if (isFight(flip) && isBest(flip)) flips.set(flip.id, flip);
    return flips;
  });
  const change = sumOf([...acting[0].values(), ...acting[1].values()]);
  const rows = nets.map((net) => symptoms.oncePerNet(rowsOf, net));
  let logPrior = rulePrior(symptoms, { rule: 'resistive', nets });
  for (const [side, { readers }] of sides.entries()) {
    if (sides[side] !== stems[side]) logPrior += Math.log(READERS_DISAGREE);
    const winnerIn = symptoms.subject.driveStrengths && voterOf(symptoms, [nets[side], nets[1 - side]]);
    for (const { wrong, seen } of readers) {
      if (!isWanted(change, logPrior)) return undefined;
      for (const toValue of groupBy(seen().filter(isFight), levels[side]).values()) {
        symptoms.evidence.checkpoint(20 * toValue.length);
        logPrior += logChanceOfSightings(
          toValue.map((flip) => ({
            isWrong: wrong.has(flip.id) && acting[side].has(flip.id),
            ownRow: rows[side](flip),
            partnerRow: rows[1 - side](flip),
            isOutvoted: winnerIn && winnerIn(flip, flip.wrong) === flip.wrong,
          })),
        );
      }
    }
  }
  if (!isWanted(change, logPrior)) return undefined;
  const misreads = sides.flatMap(({ readers }, side) =>
    readers.map(({ site, wrong }): Misread => {
      const acted = [...wrong.values()].filter(({ id }) => acting[side].has(id));
      return { site, wrong: patternsOf(symptoms.subject, acted) };
    }),
  );
  return { defect: { kind: 'bridge', nets, rule: 'resistive', misreads }, change, logPrior };
}
