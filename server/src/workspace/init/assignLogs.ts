/** Groups logs into globs, and finds the pattern file that each group was logged under. */
import { basename, dirname, join } from 'node:path';
import { isDynamicPattern } from 'tinyglobby';
import { readLog } from '../../formats/logs/readLog.ts';
import { hasError, ProblemList } from '../../formats/problems.ts';
import { bindRun } from '../../patterns/logs/bindRun.ts';
import type { TesterProgram } from '../../patterns/program.ts';
import { readProgram } from '../../patterns/readProgram.ts';
import { openInclude, readSource } from '../io/files.ts';

/** One short log may agree with the wrong patterns by chance; this many hardly can. */
const SAMPLE = 12;

interface LogGroup {
  /** One glob where that names just these logs, and otherwise each of them. */
  readonly paths: readonly string[];
  readonly logs: readonly string[];
}

function groupLogs(folder: string, logs: readonly string[], allFiles: readonly string[]): LogGroup[] {
  const groups = new Map<string, string[]>();
  for (const log of logs) {
    const glob = join(dirname(log), `*${/(\.[^.]+)?(\.gz)?$/.exec(basename(log))?.[0]}`);
    if (!groups.has(glob)) groups.set(glob, []);
    groups.get(glob)?.push(log);
  }
  return [...groups].map(([glob, members]) => {
    const [parent, suffix] = [dirname(glob), basename(glob).slice(1)];
    const matching = allFiles.filter((file) => dirname(file) === parent && file.endsWith(suffix));
    const isLiteral = !isDynamicPattern(`.${parent.slice(folder.length).replaceAll('\\', '/')}`);
    return {
      paths: suffix && isLiteral && matching.length === members.length ? [glob] : members,
      logs: members,
    };
  });
}

function agreesWith(program: TesterProgram | undefined, log: string): boolean {
  const source = readSource(log).value;
  if (!program || !source) return false;
  const [die] = readLog(source, new ProblemList());
  return die?.runs.every((run) => !hasError(bindRun({ program, test: 0, log }, run).problems)) ?? false;
}

/** By pattern file, its paths and globs. A group that no one file explains goes to all that explain some of it. */
export function assignLogs(
  folder: string,
  patterns: readonly string[],
  logs: readonly string[],
  allFiles: readonly string[],
): string[][] {
  const groups = groupLogs(folder, logs, allFiles);
  if (patterns.length < 2 || groups.length === 0) return [groups.flatMap(({ paths }) => paths)];
  const programs = patterns.map((path) => {
    const source = readSource(path).value;
    return source && readProgram(source, { openInclude }).value;
  });
  const assigned = patterns.map((): string[] => []);
  for (const group of groups) {
    const stride = Math.ceil(group.logs.length / SAMPLE);
    const sample = group.logs.filter((_, index) => index % stride === 0);
    const agreeing = programs.map((program) => sample.filter((log) => agreesWith(program, log)).length);
    const whole = agreeing.indexOf(sample.length);
    const isUnexplained = agreeing.every((count) => count === 0);
    for (const [test, count] of agreeing.entries()) {
      if (whole >= 0 ? test === whole : count > 0 || isUnexplained) assigned[test].push(...group.paths);
    }
  }
  return assigned;
}
