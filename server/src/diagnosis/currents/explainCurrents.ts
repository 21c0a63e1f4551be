/** Diagnosis from supply currents alone. Here a report's "bits" are patterns. */
import { plural } from '../../formats/problems.ts';
import type { Candidate } from '../../protocol/report.ts';
import type { Defect } from '../../simulation/defect.ts';
import { type Currents, countOf, GROUND } from '../evidence/currents.ts';
import { reportedSite } from '../evidence/reportedSite.ts';
import { type SetPair, ShortFinder } from '../evidence/shorts.ts';
import { MOST_CERTAIN, rounded } from '../report/candidates.ts';
import type { Explanation } from '../report/findings.ts';

/** Up to this many pairs are listed one by one; more are listed as sets of nets. */
const LISTED_PAIRS = 12;
const MAX_CANDIDATES = 40;
/** For an explanation that needs a misreading, or that few patterns support. */
const STAND_IN_CONFIDENCE = 0.5;

interface Weighted {
  readonly pair: SetPair;
  readonly weight: number;
}

export function explainCurrents(currents: Currents): Explanation {
  const finder = new ShortFinder(currents);
  const failing = countOf(currents.failing);
  const nets = currents.subject.circuit.nets.count;
  // A short to a rail is a stuck-at, which is about as likely as a bridge to all other nets together.
  const sizeOf = ({ sides }: SetPair): number =>
    sides.reduce((product, side) => product * side.reduce((sum, net) => sum + (net < 0 ? nets : 1), 0), 1);
  const weighted = (pairs: readonly SetPair[]): Weighted[] =>
    pairs.map((pair) => ({ pair, weight: sizeOf(pair) }));

  let columns = [weighted(finder.single(0))];
  let confidence = MOST_CERTAIN;
  if (columns[0].length === 0) {
    const covers = finder.double();

    columns = [0, 1].map((side) => {
      const weights = new Map<SetPair, number>();
      for (const cover of covers)
        weights.set(cover[side], (weights.get(cover[side]) ?? 0) + sizeOf(cover[0]) * sizeOf(cover[1]));
      return [...weights].map(([pair, weight]) => ({ pair, weight }));
    });
    // One misreading is likelier than a second short that shows in one pattern only.
    const nearly = weighted(finder.single(1));
    if (nearly.length > 0) columns = [nearly];
    else if (covers.length === 0)
      columns = [weighted(finder.sensitised().filter(({ active }) => countOf(active) <= 2 * failing))];
    if (nearly.length > 0 || covers.length === 0 || currents.mostSupport < 4 * Math.log(nets))
      confidence = STAND_IN_CONFIDENCE;
  }

  const defects = columns
    .filter((column) => column.length > 0)
    .map((column) => candidatesOf(currents, column, confidence, columns.length === 1));
  const best = defects.map(([first]) => first.pair.active);
  const active = currents.failing.map((_, at) => best.reduce((word, bits) => word | bits[at], 0));
  return {
    reported: defects.map((list) => ({ candidates: list.map(({ candidate }) => candidate) })),
    tied: defects.map((list) => list.map(({ defect }) => [defect])),
    unexplainedBits: countOf(currents.failing.map((word, at) => word & ~active[at])),
    mispredictedBits: countOf(currents.passing.map((word, at) => word & active[at])),
  };
}

function candidatesOf(
  currents: Currents,
  column: readonly Weighted[],
  confidence: number,
  isAlone: boolean,
): { candidate: Candidate; defect: Defect; pair: SetPair }[] {
  const total = column.reduce((sum, { weight }) => sum + weight, 0);
  const pairCount = column.reduce((sum, { pair }) => sum + pair.sides[0].length * pair.sides[1].length, 0);
  const listed = column.flatMap(({ pair, weight }): Weighted[] => {
    const [left, right] = pair.sides;
    if (pairCount > LISTED_PAIRS || left[0] < 0 || right[0] < 0) return [{ pair, weight }];
    return left.flatMap((a) =>
      right.map((b) => ({
        pair: { ...pair, sides: [[a], [b]] as const },
        weight: weight / (left.length * right.length),
      })),
    );
  });
  return listed
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MAX_CANDIDATES)
    .map(({ pair, weight }) => ({
      pair,
      ...describe(currents, pair, (confidence * weight) / total, isAlone),
    }));
}

function describe(
  currents: Currents,
  { sides, active }: SetPair,
  probability: number,
  isAlone: boolean,
): { candidate: Candidate; defect: Defect } {
  const { circuit } = currents.subject;
  const rail = sides.flat().find((net) => net < 0);
  const value = rail === GROUND ? 0 : 1;
  const stuck = sides.find((side) => side[0] >= 0) ?? [];
  const sites =
    rail === undefined
      ? sides.flatMap((side, index) =>
          side.map((net) =>
            reportedSite(circuit, { net }, side.length > 1 ? `one of side ${'AB'[index]}` : 'shorted'),
          ),
        )
      : stuck.map((net) => reportedSite(circuit, { net }, `stuck at ${value}`));
  const explained = countOf(active.map((word, at) => word & currents.failing[at]));
  const mispredicted = countOf(active) - explained;
  const unexplained = isAlone ? countOf(currents.failing) - explained : 0;
  const what =
    rail === undefined ? 'A short between these nets' : `A short to ${value === 0 ? 'ground' : 'the supply'}`;
  const candidate: Candidate = {
    kind: rail === undefined ? 'bridge' : 'stuck-at',
    probability: rounded(probability),
    sites,
    explained,
    unexplained,
    mispredicted,
    match: unexplained + mispredicted === 0 ? 'exact' : 'stand-in',
    reason: `${what} would draw current in ${plural(explained, 'pattern')} that did, and in ${mispredicted} that did not.`,
  };
  const defect: Defect =
    rail === undefined
      ? { kind: 'bridge', nets: [sides[0][0], sides[1][0]], rule: 'wired-and' }
      : { kind: 'stuck-at', site: { net: stuck[0] }, value };
  return { candidate, defect };
}
