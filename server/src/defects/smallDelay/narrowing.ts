/** Where a static defect could still rival a small delay that fits well. Trying every traced site would take seconds. */

import { COST_PER_BIT } from '../../diagnosis/evidence/change.ts';
import type { Hypothesis } from '../../diagnosis/evidence/hypothesis.ts';
import type { Shortlist } from '../../diagnosis/evidence/proposals.ts';
import type { ScreenedSite } from '../../diagnosis/evidence/screening.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { WORDS_PER_RAIL } from '../../patterns/model.ts';
import type { BlockSimulator } from '../../simulation/blocks/blockSimulator.ts';
import { forceThroughout, pointOf, settledLiteral } from '../../simulation/blocks/sites.ts';
import type { Site } from '../../simulation/defect.ts';
import type { TimedPattern } from '../common/timing/patterns.ts';

/** With fewer chunks of patterns than this, trying everything is quick. */
const MANY_CHUNKS = 4;
/** The stronger of two defects explains about half of what is wrong, or more. */
const LEADING_SHARE = 0.4;
/** A static defect elsewhere would hardly fail this many patterns just as a late edge would. */
const DECISIVE_PATTERNS = 5;
/** A defect that shows this often in one chunk of patterns would have failed many more than that. */
const OFTEN_SEEN = 2;

/** `ranked` holds the small delays, best first. */
export function staticRivals(
  symptoms: Symptoms,
  ranked: readonly Hypothesis[],
  failing: readonly TimedPattern[],
): Shortlist | undefined {
  const sample = symptoms.simulators.reduce((most, other) =>
    other.block.lanes > most.block.lanes ? other : most,
  );
  const [
    {
      defect: best,
      change: { gain },
    },
  ] = ranked;
  if (
    sample.block.chunks < MANY_CHUNKS ||
    best.kind !== 'small-delay' ||
    gain < LEADING_SHARE * symptoms.cost
  )
    return undefined;
  const suspects = new Map<number, ScreenedSite>();
  for (const { defect } of ranked) {
    if (defect.kind === 'small-delay')
      suspects.set(symptoms.sites.idOf(defect.site), { site: defect.site, ceiling: symptoms.cost });
  }
  const patterns = new Set(best.captures?.map(({ test, pattern }) => `${test} ${pattern}`)).size;
  if (patterns >= DECISIVE_PATTERNS) return { suspects: [...suspects.values()], isComplete: false };
  if (failing.length >= 2 * DECISIVE_PATTERNS) return undefined;
  for (const suspect of symptoms.suspects) {
    if (suspect.ceiling < gain) break;
    if (isSeldomSeen(symptoms, sample, suspect.site, failing))
      suspects.set(symptoms.sites.idOf(suspect.site), suspect);
  }
  return { suspects: [...suspects.values()].sort((a, b) => b.ceiling - a.ceiling), isComplete: true };
}

function isSeldomSeen(
  symptoms: Symptoms,
  sample: BlockSimulator,
  site: Site,
  failing: readonly TimedPattern[],
): boolean {
  const node = symptoms.circuit.nets.node[site.net];
  const levelIn = (simulator: BlockSimulator, lane: number): number =>
    simulator.level(settledLiteral(simulator.block, node), lane);
  // Pattern sets begin with the easy faults, and the first chunk is the likeliest to show a site.
  const lanes = sample.noLanes().fill(-1, 0, WORDS_PER_RAIL);
  const switches = (simulator: BlockSimulator, lane: number): boolean =>
    simulator.level(simulator.block.launchLiteral[node], lane) !== levelIn(simulator, lane);
  // A gross delay shows only where the site switches, so if it does in every failing pattern, only those count.
  const mayBeDelay = failing.every(({ block, lane }) => switches(block.simulator, lane));
  const seenAt = [0, 0, 0];
  sample.probe(
    forceThroughout(sample.block, pointOf(symptoms.circuit, site), 'invert', lanes),
    ({ lane, gain }) => {
      if (gain <= -COST_PER_BIT && (!mayBeDelay || switches(sample, lane))) seenAt[levelIn(sample, lane)]++;
    },
  );
  return failing.every(({ block, lane }) => seenAt[levelIn(block.simulator, lane)] < OFTEN_SEEN);
}
