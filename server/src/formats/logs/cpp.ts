/** Cadence Modus and Encounter Test "chip, pad, pattern" logs. */
import { ProblemList } from '../problems.ts';
import { forEachLine, type SourceFile, textOf } from '../source.ts';
import { identityEntries, type LoggedDie, type LoggedRun, levelOf, newDie, type Reading } from './failLog.ts';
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
import { addSpan, forEachLineSpan, type Span, type Splitter } from './logParts.ts';

const FAILURE = new RegExp(
  String.raw`^chip\s+${NAME}\s+pad\s+${NAME}\s+pattern\s+(\d+|\d+(?:\.\d+){5,6})\s+(position|offset)\s+(-1|\d+)\s+value\s+([01HLXZ])$`,
  'i',
);
const SYNTAX: LineSyntax = {
  failureLike: /\b(pad|position|offset)\s+\S+\s+(pattern|value)\b|^chip\s+\S+\s+p|\svalue\s+\S$/i,
  advice: 'A failure is "Chip NAME pad PIN pattern ODOMETER position N value V".',
};

const OFFSET_READINGS: readonly Reading[] = [
  { assumption: '"offset" counts from 1' },
  { assumption: '"offset" counts from 0', cell: 1 },
];
const INTEGER_READINGS: readonly Reading[] = [
  { assumption: '"pattern" is a tester cycle, from 0' },
  { assumption: '"pattern" is a tester cycle, from 1', cycle: -1 },
  { assumption: '"pattern" is a pattern number', cycleIsPattern: true },
];

export const parseCpp = (source: SourceFile, problems: ProblemList): LoggedDie[] =>
  parseSlices([{ ...source, line: 1 }], problems);

export const cppSplitter: Splitter<undefined> = {
  split(source, problems) {
    const spansOf = new Map<string, Span[]>();
    let spans: Span[] | undefined;
    forEachLineSpan(source, (span) => {
      const text = withoutComment(textOf(source.bytes, span.start, Math.min(span.end, span.start + 2 ** 28)));
      const chip = FAILURE.exec(text)?.[1];
      if (chip !== undefined) {
        spans = spansOf.get(unquoted(chip)) ?? [];
        spansOf.set(unquoted(chip), spans);
      } else if (text !== '')
        reportUnread(text, { file: source.path, line: span.line }, SYNTAX, !spans, problems);
      if (spans) addSpan(spans, span);
    });
    const parts = Array.from(spansOf, ([id, own]) => {
      return { line: own[0].line, identity: { id }, runs: [{ holds: 'failures' } as const], spans: own };
    });
    return { shared: undefined, parts };
  },
  read: (slices) => parseSlices(slices, new ProblemList())[0],
};

function parseSlices(slices: readonly (SourceFile & { line: number })[], problems: ProblemList): LoggedDie[] {
  const dies = new Map<string, LoggedDie>();
  let run: LoggedRun | undefined;
  const readLine = (file: string, raw: string, line: number): void => {
    const text = withoutComment(raw);
    const match = FAILURE.exec(text);
    if (!match) {
      if (text !== '') reportUnread(text, { file, line }, SYNTAX, !run, problems);
      else if (run) run.lastCycle = parseLastCycle(raw) ?? run.lastCycle;
      return;
    }
    const [, chip, pad, pattern, keyword, position, value] = match;
    const id = unquoted(chip);
    const die = dies.get(id) ?? newDie(line, { id });
    dies.set(id, die);
    [run] = die.runs;
    const isOdometer = pattern.includes('.');
    run.readings ??= readingsFor(isOdometer, keyword.toLowerCase() === 'offset');
    run.failures.push({
      line,
      name: unquoted(pad),
      ...(isOdometer ? { odometer: pattern.split('.', 6).join('.') } : { cycle: Number(pattern) }),
      cell: position === '-1' ? undefined : Number(position) - 1,
      actual: levelOf(value),
    });
  };
  for (const slice of slices)
    forEachLine(slice, (raw, line) => readLine(slice.path, raw, slice.line + line - 1));
  return [...dies.values()];
}

function readingsFor(isOdometer: boolean, isOffset: boolean): readonly Reading[] {
  if (isOdometer) return isOffset ? OFFSET_READINGS : [];
  if (!isOffset) return INTEGER_READINGS;
  return INTEGER_READINGS.flatMap((reading) =>
    OFFSET_READINGS.map(({ assumption, cell }) => ({
      ...reading,
      cell,
      assumption: `${reading.assumption}, and ${assumption}`,
    })),
  );
}

/** Each die has one run. */
export function formatCpp(dies: readonly LoggedDie[]): string {
  const names = new Set<string>();
  return joinLines(
    dies.flatMap(({ identity, runs: [run] }, index) => {
      const own = identityEntries(identity)
        .map(([, value]) => value)
        .join('_');
      const chip = own === '' || names.has(own) ? `${own || 'die'}_${index + 1}` : own;
      names.add(chip);
      const failures = run.failures.map(({ name, odometer, cycle, cell, actual }) => {
        const position = cell === undefined ? -1 : cell + 1;
        return `Chip ${asWord(chip)} pad ${asWord(name)} pattern ${odometer ?? cycle} position ${position} value ${actual}`;
      });
      return failures.length > 0
        ? [...failures, ...formatLastCycle(run)]
        : [`# Chip ${asWord(chip)} has no failures`];
    }),
  );
}
