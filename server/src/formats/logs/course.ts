/** The university course form: `vector[3] G22 expect H, observe L # T'0101'`. One die to a file. */
import { forEachLine, type SourceFile } from '../source.ts';
import { LETTER_OF, type LoggedDie, levelOf, newDie } from './failLog.ts';
import {
  asWord,
  formatLastCycle,
  joinLines,
  type LineSyntax,
  NAME,
  parseLastCycle,
  reportUnread,
  unquoted,
  withoutComment,
} from './lines.ts';

const FAILURE = new RegExp(
  String.raw`^vector\s*\[\s*(\d+)\s*\]\s*${NAME}\s+expect\s+([HL01])[\s,]+observe\s+([HLX01])\s*(?:#\s*(?:T'([01x2]+)'?)?.*)?$`,
  'i',
);
const SYNTAX: LineSyntax = {
  failureLike: /^vector\s*\[|\b(expect|observe)\s+[HL01]\b/i,
  advice: 'A failure is "vector[N] PIN expect H, observe L".',
};

export function parseCourse(source: SourceFile): LoggedDie[] {
  const die = newDie(1);
  const [run] = die.runs;
  forEachLine(source, (raw, line) => {
    const text = withoutComment(raw);
    const match = FAILURE.exec(text);
    if (match) {
      const [, pattern, name, expected, actual, vector] = match;
      const values = { expected: levelOf(expected), actual: levelOf(actual) };
      run.failures.push({ line, name: unquoted(name), pattern: Number(pattern), ...values, vector });
    } else if (text === '') run.lastCycle = parseLastCycle(raw) ?? run.lastCycle;
    else reportUnread(text, { file: source.path, line }, SYNTAX, run.failures.length === 0, die.problems);
  });
  return [die];
}

export function formatCourse({ runs: [run] }: LoggedDie): string {
  const failures = run.failures.map(({ pattern, name, expected = 'X', actual = 'X', vector }) => {
    return `vector[${pattern}] ${asWord(name)} expect ${LETTER_OF[expected]}, observe ${LETTER_OF[actual]} # T'${vector}'`;
  });
  return joinLines([...(failures.length > 0 ? failures : ['# No vector failed']), ...formatLastCycle(run)]);
}
