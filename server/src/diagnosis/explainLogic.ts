/** Explains a die by defects in its logic. */
import { writeUp } from './candidates.ts';
import type { Explanation } from './explanation.ts';
import type { Scene } from './scene.ts';
import { Search } from './search.ts';

/** Among failures that are mostly unexplained, a defect is reported only with these log odds against noise. */
const CONVINCING = 12;

export function explainLogic(scene: Scene, maxDefects: number): Explanation {
  const search = new Search(scene, maxDefects);
  const solution = search.run();
  search.proposer.assume(solution);
  const isMostlyExplained = 2 * scene.agreement().unexplained < search.failingBits;

  const findings = solution
    .map((chosen) => ({
      chosen,
      ...writeUp(
        scene,
        search,
        chosen,
        solution.filter((other) => other !== chosen),
      ),
    }))
    .filter(({ evidence }) => isMostlyExplained || evidence > CONVINCING)
    .sort((a, b) => b.evidence - a.evidence);
  search.proposer.assume(findings.map(({ chosen }) => chosen));
  const { unexplained, mispredicted } = scene.agreement();
  return {
    reported: findings.map(({ candidates }) => ({ candidates })),
    tied: findings.map(({ tied }) => tied),
    unexplainedBits: unexplained,
    mispredictedBits: mispredicted,
  };
}
