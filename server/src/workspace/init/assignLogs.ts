/** Groups logs into globs, and finds the pattern file that each group was logged under. */
import { basename, dirname, join } from 'node:path';
import { isDynamicPattern } from 'tinyglobby';
import { groupBy } from '../../formats/grouping.ts';
import { readLog } from '../../formats/logs/readLog.ts';
import { hasError, ProblemList } from '../../formats/problems.ts';
import { bindRun } from '../../patterns/logs/bindRun.ts';
import { readSource } from '../io/files.ts';
import { expand } from '../io/paths.ts';
import { projectPath } from '../project/project.ts';
import type { PatternFile } from './patternFiles.ts';

/** One short log may agree with the wrong patterns by chance; this many hardly can. */
const SAMPLE = 12;

export interface LogGroup {
  /** One glob where that names just these logs, and otherwise each of them. */
  readonly paths: readonly string[];
  /** By pattern file: the share of a sample of the logs that agree with it. Empty when there is only one file. */
  readonly agreement: ReadonlyMap<PatternFile, number>;
}

export function groupLogs(
  folder: string,
  logs: readonly string[],
  patterns: readonly PatternFile[],
): LogGroup[] {
  const suffixOf = (log: string): string => /(\.[^.]+)?(\.gz)?$/.exec(basename(log))?.[0] ?? '';
  return [...groupBy(logs, (log) => join(dirname(log), `*${suffixOf(log)}`))].map(([glob, members]) => {
    const isLiteral = !isDynamicPattern(`./${projectPath(folder, dirname(glob))}`);
    const isExact =
      isLiteral &&
      suffixOf(members[0]) !== '' &&
      expand(folder, projectPath(folder, glob)).length === members.length;
    return {
      paths: isExact ? [glob] : members,
      agreement: agreementOf(members, patterns.length > 1 ? patterns : []),
    };
  });
}

function agreementOf(logs: readonly string[], patterns: readonly PatternFile[]): LogGroup['agreement'] {
  const stride = Math.ceil(logs.length / SAMPLE);
  const sample = patterns.length > 0 ? logs.filter((_, index) => index % stride === 0) : [];
  const dies = sample.map((log) => {
    const source = readSource(log).value;
    return { log, runs: source && readLog(source, new ProblemList())[0]?.runs };
  });
  const shareOf = ({ program }: PatternFile): number =>
    dies.filter(
      ({ log, runs }) =>
        program && runs?.every((run) => !hasError(bindRun({ program, test: 0, log }, run).problems)),
    ).length / dies.length;
  return new Map(patterns.map((file) => [file, shareOf(file)]));
}

/**
 * The tests that a group goes to: the first that explains it all, or else each that explains some, or else all. None
 * if it belongs to patterns that are not among them.
 */
export function testsOf({ agreement }: LogGroup, tests: readonly PatternFile[]): readonly PatternFile[] {
  const whole = tests.find((test) => agreement.get(test) === 1);
  if (whole) return [whole];
  const shares = [...agreement.values()];
  if (shares.includes(1)) return [];
  return shares.some((share) => share > 0) ? tests.filter((test) => agreement.get(test)) : tests;
}
