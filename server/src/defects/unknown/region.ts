/**
 * "None of these": a cause near one net that no model has, such as a level between 0 and 1. In some patterns, each
 * output that the net reaches is right or wrong by chance. Without this, such a log is put down to dozens of defects.
 */

import { changeBetween } from '../../diagnosis/evidence/change.ts';
import { patternsOf } from '../../diagnosis/evidence/flips.ts';
import { logSometimes } from '../../diagnosis/evidence/priors.ts';
import type { DefectModel, Proposals } from '../../diagnosis/evidence/proposals.ts';
import { reportedSite } from '../../diagnosis/evidence/reportedSite.ts';
import type { Symptoms } from '../../diagnosis/evidence/symptoms.ts';
import { logChanceOf, unsureBetween } from '../../diagnosis/evidence/unsureBits.ts';
import { UNKNOWN_AT_ITS_NET } from '../../diagnosis/parameters.ts';
import { wrongBits } from '../../diagnosis/posterior.ts';
import { plural } from '../../formats/problems.ts';
import type { PatternSets, Unknown } from '../../simulation/defect.ts';
import { MOST, netsBehindMostFailures } from '../common/commonCone.ts';

/** A net that only blankets the failures with X explains none: at least this share of its bits fail. */
const LEAST_RATE = 0.1;

export const regionModel: DefectModel = {
  effort: 'last-resort',
  usesSuspects: false,
  propose(symptoms, proposals): void {
    if (proposals.best && wrongBits(proposals.best.misfit) === 0) return;
    const nets = symptoms.once(netsBehindMostFailures);
    const failing = nets.length > 0 ? symptoms.wrongPatterns() : [];
    for (const net of nets) proposeAt(symptoms, net, patternsOf(symptoms.subject, failing), proposals);
  },
};

function proposeAt(symptoms: Symptoms, net: number, wrong: PatternSets, proposals: Proposals): void {
  const { circuit, counts, priors } = symptoms;
  const defect: Unknown = { kind: 'unknown', site: { net }, wrong, isUnsteady: true };
  const after = symptoms.countsWith(defect);
  const unsure = unsureBetween(counts, after);
  if (wrongBits(after) > (1 - MOST) * wrongBits(counts)) return;
  if (unsure.unsureFailed < LEAST_RATE * (unsure.unsureFailed + unsure.unsurePassed)) return;
  const chances = Math.max(counts.wrongLanes, symptoms.flips.inverted({ net }).length);
  const logChance = logSometimes(counts.wrongLanes, chances) + logChanceOf(unsure);
  proposals.add({
    defect,
    kind: 'unknown',
    place: net,
    atPlace: UNKNOWN_AT_ITS_NET,
    change: changeBetween(counts, after),
    logPrior: priors.kind('unknown') + priors.site({ net }) + logChance,
    forUnsure: logChanceOf(unsure),
    tie: `unsteady ${wrongBits(after)} ${logChance}`,
    describe: () => ({
      sites: [reportedSite(circuit, { net }, 'unsteady')],
      summary: `A cause that no model fits, at or near this net, upsetting the logic behind it in ${plural(counts.wrongLanes, 'pattern')},`,
    }),
  });
}
