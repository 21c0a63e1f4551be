/** Reads a project's SDF file. */
import { bindSdf } from '../../design/delays/bindSdf.ts';
import { hasError } from '../../formats/problems.ts';
import { parseSdf } from '../../formats/sdf/parser.ts';
import type { Outcome } from '../../protocol/problem.ts';
import type { Subject } from '../../simulation/subject.ts';
import { Timing } from '../../simulation/timing/timing.ts';
import { readSource } from '../io/files.ts';
import type { Project } from './project.ts';

/** Undefined when the project has no SDF file, or a broken one. */
export function loadTiming(
  { sdf, settings, tests }: Project,
  subject: Subject,
): Outcome<{ timing: Timing } | undefined> {
  if (sdf === undefined) return { value: undefined, problems: [] };
  const source = readSource(sdf);
  if (!source.value) return { value: undefined, problems: source.problems };
  const parsed = parseSdf(source.value, settings.sdfCorner);
  const problems = [...source.problems, ...parsed.problems];
  if (hasError(problems)) return { value: undefined, problems };
  const bound = bindSdf(subject.circuit, parsed.value);
  const options = { sigmaNs: settings.sigmaNs, periodsNs: tests.map((test) => test.capturePeriodNs) };
  return {
    value: bound.value && { timing: new Timing(subject, bound.value, options) },
    problems: [...problems, ...bound.problems],
  };
}
