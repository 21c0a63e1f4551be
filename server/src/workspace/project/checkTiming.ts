/** Whether a die with no defect would pass its tests, under the SDF's delays. */

import { netName, pinName } from '../../design/lookup.ts';
import type { Problem } from '../../protocol/problem.ts';
import { firstViolation, passingSkewShare, type Violation } from '../../simulation/timing/clockSkews.ts';
import type { LoadedProject } from './loadProject.ts';

export function checkTiming({ timing, project, circuit, tests }: LoadedProject): Problem[] {
  if (!timing || project.sdf === undefined) return [];
  const where = ({ test, pattern, site }: Violation): string => {
    const name = site.pin === undefined ? netName(circuit, site.net) : pinName(circuit, site.pin);
    return `at ${name} in pattern ${tests[test].program.patterns[pattern].number}`;
  };
  const messages: string[] = [];
  const race = firstViolation(timing, 'hold');
  if (race) {
    const share = passingSkewShare(timing);
    const remedy =
      share > 0
        ? `Hold violations are diagnosed with at most ${Math.round(100 * share)}% of each clock skew, with which it passes.`
        : 'Such captures are not put down to a defect.';
    messages.push(`With these delays a good die would fail a hold time, first ${where(race)}. ${remedy}`);
  }
  const late = firstViolation(timing, 'setup');
  if (late) {
    messages.push(
      `With these delays a good die would miss the capture, first ${where(late)}. Check "capturePeriodNs" and "sdfCorner": sizes of small delays will be off.`,
    );
  }
  return messages.map((message) => ({ file: project.sdf as string, line: 1, severity: 'warning', message }));
}
