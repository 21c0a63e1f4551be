/** Diagnosis from supply currents alone. Here a report's "bits" are patterns. */

import { logSum } from '../../formats/logMath.ts';
import { plural } from '../../formats/problems.ts';
import type { Candidate } from '../../protocol/report.ts';
import type { Defect } from '../../simulation/defect.ts';
import { type Currents, countOf, GROUND } from '../evidence/currents.ts';
import type { DieEvidence } from '../evidence/dieEvidence.ts';
import { reportedSite } from '../evidence/reportedSite.ts';
import { type SetPair, ShortFinder } from '../evidence/shorts.ts';
import { FITTED } from '../parameters.ts';
import { type Misfit, Posterior } from '../posterior.ts';
import { type Findings, rounded } from './findings.ts';

/** Up to this many pairs are listed one by one; more are listed as sets of nets. */
const LISTED_PAIRS = 12;
const MAX_CANDIDATES = 40;
/** Of the likeliest pair. */
const NEGLIGIBLE = 0.003;

/** One way to explain the currents: a short, or two. */
interface Reading {
  readonly pairs: readonly SetPair[];
  readonly logWeight: number;
}

interface Weighted {
  readonly pair: SetPair;
  readonly weight: number;
}

export function explainCurrents(currents: Currents, { subject, priors }: DieEvidence): Findings {
  const failing = countOf(currents.failing);
  const posterior = new Posterior(subject.parameters ?? FITTED, failing, failing + countOf(currents.passing));
  const nets = subject.circuit.nets.count;
  const logPriorOf = ({ sides }: SetPair): number => {
    const [left, right] = sides.map((side) => side.filter((net) => net >= 0).length);
    const toRail = (sides[0].length - left) * right + (sides[1].length - right) * left;
    return logSum(
      priors.kind('bridge') + Math.log((2 * left * right) / nets ** 2),
      priors.kind('stuckAt') + Math.log(toRail / (2 * nets)),
    );
  };
  const readingOf = (...pairs: SetPair[]): Reading => ({
    pairs,
    logWeight: posterior.logWeight(pairs.map(logPriorOf), misfitOf(currents, pairs)),
  });
  // A loop may draw no steady current where one net controls the other, so those passes are its free choices.
  const loopOf = (pair: SetPair): Reading => {
    const misfit = misfitOf(currents, [pair]);
    const logPrior = logPriorOf(pair) - misfit.mispredicted * Math.LN2;
    return { pairs: [pair], logWeight: posterior.logWeight([logPrior], { ...misfit, mispredicted: 0 }) };
  };

  // Each of these is far less likely than an exact short, and dear to look for.
  const finder = new ShortFinder(currents);
  let readings = finder.single(0).map((pair) => readingOf(pair));
  if (readings.length === 0)
    readings = [
      ...finder.single(1).map((pair) => readingOf(pair)),
      ...finder.double().map((cover) => readingOf(...cover)),
    ];
  if (readings.length === 0) readings = finder.sensitised().map(loopOf);
  readings.push(readingOf());

  const columns = columnsOf(readings, posterior.probabilities(readings.map(({ logWeight }) => logWeight)));
  const defects = columns.map((column) => candidatesOf(currents, column, columns.length === 1));
  return {
    reported: defects.map((list) => ({ candidates: list.map(({ candidate }) => candidate) })),
    tied: defects.map((list) => list.map(({ defect }) => [defect])),
    misfit: misfitOf(
      currents,
      defects.map(([first]) => first.pair),
    ),
  };
}

function misfitOf({ failing, passing }: Currents, pairs: readonly SetPair[]): Misfit {
  const active = failing.map((_, at) => pairs.reduce((word, pair) => word | pair.active[at], 0));
  return {
    unexplained: countOf(failing.map((word, at) => word & ~active[at])),
    mispredicted: countOf(passing.map((word, at) => word & active[at])),
    unsureCost: 0,
  };
}

/** For each short that is likelier there than not: its pairs, each with the readings that hold it summed. */
function columnsOf(readings: readonly Reading[], probabilities: readonly number[]): Weighted[][] {
  const columns = [0, 1].map((index) => {
    const weights = new Map<string, Weighted>();
    readings.forEach(({ pairs }, at) => {
      const pair = pairs[index];
      const key = pair?.sides.map(([first]) => first).join();
      if (pair) weights.set(key, { pair, weight: probabilities[at] + (weights.get(key)?.weight ?? 0) });
    });
    return [...weights.values()];
  });
  return columns.filter((column) => column.reduce((sum, { weight }) => sum + weight, 0) > 0.5);
}

function candidatesOf(
  currents: Currents,
  all: readonly Weighted[],
  isAlone: boolean,
): { candidate: Candidate; defect: Defect; pair: SetPair }[] {
  const most = Math.max(...all.map(({ weight }) => weight));
  const column = all.filter(({ weight }) => weight >= NEGLIGIBLE * most);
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
      ...describe(currents, pair, weight, isAlone),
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
