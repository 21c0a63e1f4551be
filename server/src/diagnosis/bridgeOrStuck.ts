/**
 * A wired bridge between nets that seldom agree looks exactly like two stuck-at defects, and the reverse. Where both
 * readings fit, the likelier goes into the solution and the other is kept as a rival, with its chance.
 */

import { bridgeHypothesis } from '../defects/bridge/hypothesis.ts';
import { type Bridge, isStem } from '../simulation/defect.ts';
import { type Hypothesis, scoreOf } from './evidence/hypothesis.ts';
import { logSum } from './evidence/priors.ts';
import type { Scene } from './evidence/symptoms.ts';
import { except, type Solution } from './search/proposer.ts';
import type { Search } from './search/search.ts';

export interface OtherReading {
  /** Members of the solution, and what could stand in their place. */
  readonly replaces: Solution;
  readonly defects: Solution;
  readonly probability: number;
}

/** Among more defects than this, two stuck-ats are by far the likelier reading. */
const MAX_DEFECTS_TO_PAIR = 12;
const WORTH_MENTIONING = 0.03;

/** The log of how much likelier a die is to have one more defect than `count`. A die with several tends to have more. */
const logOneMore = (count: number): number => Math.log(count === 1 ? 0.1 : 0.7) + Math.log(count + 1);

export function weighBridges(
  scene: Scene,
  search: Search,
  start: Solution,
): { solution: Solution; readings: OtherReading[] } {
  let solution = start;
  const readings: OtherReading[] = [];
  const decide = (present: Solution, rival: Solution): void => {
    const kept = except(solution, present);
    const count = kept.length + 1;
    const logOdds =
      massOf(search, kept, rival) -
      massOf(search, kept, present) +
      (rival.length - present.length) * logOneMore(count);
    const [winner, loser] = logOdds > 0 ? [rival, present] : [present, rival];
    const probability = 1 / (1 + Math.exp(Math.abs(logOdds)));
    solution = [...kept, ...winner];
    if (probability >= WORTH_MENTIONING) readings.push({ replaces: winner, defects: loser, probability });
  };

  for (const bridge of start.filter(
    ({ defect }) => defect.kind === 'bridge' && defect.rule.startsWith('wired'),
  )) {
    const kept = except(solution, [bridge]);
    const split = except(
      search.extend(kept, (others) => search.proposer.bestRigid(others), kept.length + 2),
      kept,
    );
    if (split.length === 2) decide([bridge], split);
  }
  const stuck =
    start.length > MAX_DEFECTS_TO_PAIR ? [] : start.filter(({ defect }) => defect.kind === 'stuck-at');
  const stems = new Map(
    stuck.length < 2 ? [] : stuck.map((hypothesis) => [hypothesis, tiedStems(search, start, hypothesis)]),
  );
  for (const [index, first] of stuck.entries()) {
    for (const second of stuck.slice(0, index)) {
      const isFree = (hypothesis: Hypothesis): boolean =>
        solution.includes(hypothesis) && !readings.some(({ replaces }) => replaces.includes(hypothesis));
      const bridge =
        isFree(first) && isFree(second) && bestBridge(scene, search, solution, [first, second], stems);
      if (bridge) decide([first, second], [bridge]);
    }
  }
  return { solution, readings };
}

/** The log probability of these defects beside those kept, counting for each every rival that fits about as well. */
function massOf(search: Search, kept: Solution, defects: Solution): number {
  let total = search.valueOf([...kept, ...defects]);
  for (const hypothesis of defects) {
    const rivals = search.proposer.rivals([...kept, ...except(defects, [hypothesis])]).map(scoreOf);
    if (rivals.length > 0) total += rivals.reduce(logSum) - rivals[0];
  }
  return total;
}

type Stems = readonly { readonly net: number; readonly value: 0 | 1 }[];

function tiedStems(search: Search, solution: Solution, hypothesis: Hypothesis): Stems {
  const rivals = search.proposer.rivals(except(solution, [hypothesis]));
  return rivals.flatMap(({ defect, gain }) => {
    return defect.kind === 'stuck-at' && isStem(defect.site) && gain >= rivals[0].gain
      ? [{ net: defect.site.net, value: defect.value }]
      : [];
  });
}

/** A wired bridge between a net of each that does as well as both. */
function bestBridge(
  scene: Scene,
  search: Search,
  solution: Solution,
  pair: Solution,
  stems: ReadonlyMap<Hypothesis, Stems>,
): Hypothesis | undefined {
  const [first, second] = pair.map((hypothesis) => (stems.get(hypothesis) ?? []).slice(0, 8));
  const bridges = first.flatMap(({ net, value }) =>
    second
      .filter((other) => other.value === value && other.net !== net)
      .map(
        (other): Bridge => ({
          kind: 'bridge',
          nets: [net, other.net],
          rule: value === 1 ? 'wired-or' : 'wired-and',
        }),
      ),
  );
  if (bridges.length === 0) return undefined;
  search.proposer.assume(solution);
  const { cost } = scene;
  search.proposer.assume(except(solution, pair));
  const needed = scene.cost - cost;
  const fitting = bridges.find((bridge) => scene.exactGain(bridge) >= needed);
  return fitting && bridgeHypothesis(scene, fitting, needed);
}
