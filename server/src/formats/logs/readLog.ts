import type { ProblemList } from '../problems.ts';
import { headOf, type SourceFile } from '../source.ts';
import type { LoggedDie } from './failLog.ts';
import { parseTessent } from './tessent.ts';

export type LogFormat = 'tessent';

/** From how the file begins; undefined when it is no fail log. */
export function logFormatOf(source: SourceFile): LogFormat | undefined {
  return /^\s*(format\s+(pattern|cycle)|scan_test|chain_test|failures_begin|tracking_info_begin)\b/im.test(headOf(source)) ? 'tessent' : undefined;
}

export function readLog(source: SourceFile, problems: ProblemList): LoggedDie[] {
  return parseTessent(source, problems);
}
