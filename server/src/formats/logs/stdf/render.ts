/**
 * STDF V4-2007 is read by writing it out as a Tessent log and reading that, so the text that the editor shows is
 * exactly what is diagnosed, and every failure has a line.
 */
import type { DieIdentity } from '../../../protocol/report.ts';
import { InputError, type ProblemList, plural } from '../../problems.ts';
import { type SourceFile, sourceFromText } from '../../source.ts';
import {
  type LoggedDie,
  type LoggedLevel,
  type LoggedRun,
  levelOf,
  newDie,
  newRun,
  type Reading,
} from '../failLog.ts';
import { outlineOf, type Slice, type Splitter, slicesOf } from '../logParts.ts';
import { formatTessent, parseTessent, parseTessentFrom } from '../tessent.ts';
import { type Definitions, type Part, type PatternSet, StdfFile, scanRecordsIn } from './parts.ts';
import { failureCount, type ScanRecord } from './scanRecord.ts';

const CYCLE_READINGS: readonly Reading[] = [
  { assumption: 'cycles start where the PSR record says' },
  { assumption: 'cycles start one later than the PSR record says', cycle: -1 },
  { assumption: 'cycles start one earlier than the PSR record says', cycle: 1 },
];
const PATTERN_READINGS: readonly Reading[] = [
  { assumption: 'patterns and bit positions count from 0' },
  { assumption: 'patterns count from 1', pattern: -1 },
  { assumption: 'bit positions count from 1', cell: -1 },
  { assumption: 'patterns and bit positions count from 1', pattern: -1, cell: -1 },
];

const TITLE =
  '// Scan failures from an STDF file, shown as a Tessent log. "-" is a value that was not logged.\n';

export const parseStdf = (source: SourceFile, problems: ProblemList): LoggedDie[] =>
  parseTessent(renderStdf(source, problems)).map(withReadings);

export function renderStdf(source: SourceFile, problems: ProblemList): SourceFile {
  const texts = problems.attempt(() =>
    mapDies(source, new StdfFile(source), problems, (die) => Buffer.from(formatTessent([die]))),
  );
  return { path: source.path, bytes: Buffer.concat([Buffer.from(TITLE), ...(texts ?? [])]) };
}

export const stdfSplitter: Splitter<Definitions> = {
  split(source, problems) {
    const file = new StdfFile(source);
    let line = 2;
    const parts = mapDies(source, file, problems, (die, { spans }) => {
      // Each further failure of a run adds one line to its text, and nothing else.
      const runs = die.runs.map((run) => ({ ...run, failures: run.failures.slice(0, 1) }));
      const text = formatTessent([{ ...die, runs }]);
      const [outline] = parseTessentFrom(sourceFromText(source.path, text), line);
      line += text.split('\n').length - 1;
      for (const { failures } of die.runs) line += Math.max(0, failures.length - 1);
      return outlineOf(outline, spans);
    });
    return { shared: file.definitions, parts };
  },

  read(slices, { line, identity }, definitions) {
    const text = formatTessent([dieOf(slices, identity, definitions)]);
    return withReadings(parseTessentFrom(sourceFromText(slices[0].path, text), line)[0]);
  },
};

function withReadings(die: LoggedDie): LoggedDie {
  for (const run of die.runs)
    run.readings = run.failures[0]?.cycle === undefined ? PATTERN_READINGS : CYCLE_READINGS;
  return die;
}

/** Only what `keep` makes of each die is held. Throws InputError. */
function mapDies<T>(
  source: SourceFile,
  file: StdfFile,
  problems: ProblemList,
  keep: (die: LoggedDie, part: Part) => T,
): T[] {
  const at = { file: source.path, line: 1 };
  const kept = [...file.parts].flatMap((part) => {
    const die = dieOf(slicesOf(source, part.spans), part.identity, file.definitions);
    return die.runs.length > 0 ? [keep(die, part)] : [];
  });
  if (kept.length === 0) {
    const message = file.isCutOff
      ? 'This STDF file is cut off before any die with scan failures ends.'
      : 'This STDF file has no scan records (STR). Have the tester log scan failures in V4-2007 form.';
    throw new InputError(at, message);
  }
  if (file.isCutOff)
    problems.report('warning', at, 'This STDF file is cut off. Only the dies that end in it are read.');
  if (kept.length < file.parts.size) {
    const message = `Left out: ${plural(file.parts.size - kept.length, 'part')} of ${file.parts.size.toLocaleString('en-US')}, whose last test logged no scan record.`;
    problems.report('info', at, message);
  }
  return kept;
}

function dieOf(slices: readonly Slice[], identity: DieIdentity | undefined, file: Definitions): LoggedDie {
  const fail = (message: string): never => {
    throw new InputError({ file: slices[0].path, line: 1 }, message);
  };
  const records = scanRecordsIn(slices, file).filter(({ wasRun }) => wasRun);
  return newDie(
    1,
    identity,
    records.flatMap((record) => runsOf(file, record, fail)),
  );
}

const loggedLevel = (byte: number | undefined): LoggedLevel | undefined =>
  byte === undefined ? undefined : levelOf(String.fromCharCode(byte));

/** One run for each file of the record's pattern set, since each file counts its own cycles. */
function runsOf(file: Definitions, record: ScanRecord, fail: (message: string) => never): LoggedRun[] {
  const count =
    failureCount(record) ?? fail('A scan record (STR) has arrays of different lengths. The file is corrupt.');
  const { cycles, pins, chains, patterns, bits } = record;
  const byCycle = count === 0 || (cycles.length > 0 && (pins.length > 0 || chains.length > 0));
  if (!byCycle && (patterns.length === 0 || pins.length + chains.length === 0))
    fail('A scan record (STR) gives neither cycles nor patterns with their pins or chains.');
  const spans = spansOf(file.patternSets[record.patternSet], byCycle);
  const runs = spans.map(({ name }) => newRun(1, name || undefined));
  const pinName = (index: number): string => file.pinNames[index] ?? `pin_${index}`;
  let lastFailing = 0;
  for (let index = 0; index < count; index++) {
    const chain = file.chains[chains[index]];
    const chainName = chain ? chain.name || pinName(chain.scanOut) : `${chains[index]}`;
    const name = pins.length > 0 ? pinName(pins[index]) : chainName;
    const [expected, actual] = [loggedLevel(record.expected[index]), loggedLevel(record.captured[index])];
    const span = Math.max(
      0,
      spans.findLastIndex(({ begin }) => begin <= cycles[index]),
    );
    runs[span].failures.push(
      byCycle
        ? { line: 1, name, expected, actual, cycle: Math.max(0, cycles[index] - spans[span].begin) }
        : { line: 1, name, expected, actual, pattern: patterns[index], cell: bits[index] },
    );
    lastFailing = Math.max(lastFailing, span);
  }

  const { isCut, cutPins } = truncationOf(record, count);
  const maskedPins = maskedPinsOf(file, record).map(pinName);
  runs.forEach((run, span) => {
    const { begin, end } = spans[span];
    const lastRun = spans[0].begin + record.cyclesRun - 1;
    if (record.cyclesRun > 0 && lastRun < end) run.lastCycle = Math.max(-1, lastRun - begin);
    run.isCut = isCut && span >= lastFailing;
    run.cutPins = cutPins.map(pinName);
    run.maskedPins = maskedPins;
  });
  return runs;
}

function spansOf(set: PatternSet | undefined, byCycle: boolean): PatternSet['files'] {
  const files = (set?.files ?? []).toSorted((a, b) => a.begin - b.begin);
  if (byCycle && files.length > 0) return files;
  const name = files.length === 1 ? files[0].name : (set?.name ?? '');
  return [{ name, begin: set?.firstCycle ?? 0, end: Number.POSITIVE_INFINITY }];
}

function truncationOf(record: ScanRecord, count: number): { isCut: boolean; cutPins: number[] } {
  const { limits, overflowed, failuresSeen, failuresLogged } = record;
  const counts = new Map<number, number>();
  for (const pin of record.pins) counts.set(pin, (counts.get(pin) ?? 0) + 1);
  const cutPins = [...counts.keys()].filter((pin) => {
    const limit = limits.get(pin) ?? limits.get(0);
    return limit !== undefined && (counts.get(pin) as number) >= limit;
  });
  const isShort = record.isContinued || count < failuresLogged || (record.failed && count === 0);
  // Only the map of overflowed pins can show that the pins' own limits account for all that is missing.
  const isPerPin = overflowed.length > 0 && overflowed.length <= cutPins.length;
  return { isCut: isShort || ((failuresSeen > count || overflowed.length > 0) && !isPerPin), cutPins };
}

/** Whether the map's first bit is pin 0 or pin 1 is unconfirmed, so every reading that can be true is kept. */
function maskedPinsOf(file: Definitions, { masked, pins }: ScanRecord): number[] {
  const failing = new Set(pins);
  const isKnown = (pin: number): boolean => file.pinNames[pin] !== undefined;
  const readings = [masked, masked.map((bit) => bit + 1)];
  const possible = readings.filter((reading) => reading.every((pin) => isKnown(pin) && !failing.has(pin)));
  return [...new Set((possible.length > 0 ? possible : readings).flat())].filter(isKnown);
}
