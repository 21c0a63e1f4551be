/**
 * STDF V4-2007 is read by writing it out as a Tessent log and reading that, so the text that the editor shows is
 * exactly what is diagnosed, and every failure has a line.
 */
import { InputError, type ProblemList } from '../../problems.ts';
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
import { formatTessent, parseTessent } from '../tessent.ts';
import { type PatternSet, StdfFile } from './parts.ts';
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

export function parseStdf(source: SourceFile, problems: ProblemList): LoggedDie[] {
  const dies = parseTessent(renderStdf(source, problems));
  for (const run of dies.flatMap(({ runs }) => runs))
    run.readings = run.failures[0]?.cycle === undefined ? PATTERN_READINGS : CYCLE_READINGS;
  return dies;
}

export function renderStdf(source: SourceFile, problems: ProblemList): SourceFile {
  const at = { file: source.path, line: 1 };
  const fail = (message: string): never => {
    throw new InputError(at, message);
  };
  const dies = problems.attempt(() => {
    const file = new StdfFile(source);
    const found = [...file.parts]
      .map(({ identity, records }) => {
        const runs = records.flatMap((record) => (record.wasRun ? runsOf(file, record, fail) : []));
        return newDie(1, identity, runs);
      })
      .filter(({ runs }) => runs.length > 0);
    if (found.length === 0 && file.isCutOff)
      fail('This STDF file is cut off before any die with scan failures ends.');
    if (found.length === 0)
      fail('This STDF file has no scan records (STR). Have the tester log scan failures in V4-2007 form.');
    if (file.isCutOff)
      problems.report('warning', at, 'This STDF file is cut off. Only the dies that end in it are read.');
    return found;
  });
  const title =
    '// Scan failures from an STDF file, shown as a Tessent log. "-" is a value that was not logged.\n';
  return sourceFromText(source.path, title + formatTessent(dies ?? []));
}

const loggedLevel = (byte: number | undefined): LoggedLevel | undefined =>
  byte === undefined ? undefined : levelOf(String.fromCharCode(byte));

/** One run for each file of the record's pattern set, since each file counts its own cycles. */
function runsOf(file: StdfFile, record: ScanRecord, fail: (message: string) => never): LoggedRun[] {
  const count =
    failureCount(record) ?? fail('A scan record (STR) has arrays of different lengths. The file is corrupt.');
  const { cycles, pins, chains, patterns, bits } = record;
  const byCycle = count === 0 || (cycles.length > 0 && (pins.length > 0 || chains.length > 0));
  if (!byCycle && (patterns.length === 0 || pins.length + chains.length === 0))
    fail('A scan record (STR) gives neither cycles nor patterns with their pins or chains.');
  const spans = spansOf(file.patternSets.get(record.patternSet), byCycle);
  const runs = spans.map(({ name }) => newRun(1, name || undefined));
  const pinName = (index: number): string => file.pinName(index) ?? `pin_${index}`;
  let lastFailing = 0;
  for (let index = 0; index < count; index++) {
    const chain = file.chains.get(chains[index]);
    const chainName = chain ? chain.name || pinName(chain.scanOut) : `${chains[index]}`;
    const name = pins.length > 0 ? pinName(pins[index]) : chainName;
    const values = {
      expected: loggedLevel(record.expected[index]),
      actual: loggedLevel(record.captured[index]),
    };
    const span = Math.max(
      0,
      spans.findLastIndex(({ begin }) => begin <= cycles[index]),
    );
    const place = byCycle
      ? { cycle: Math.max(0, cycles[index] - spans[span].begin) }
      : { pattern: patterns[index], cell: bits[index] };
    runs[span].failures.push({ line: 1, name, ...place, ...values });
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
function maskedPinsOf(file: StdfFile, { masked, pins }: ScanRecord): number[] {
  const failing = new Set(pins);
  const isKnown = (pin: number): boolean => file.pinName(pin) !== undefined;
  const readings = [masked, masked.map((bit) => bit + 1)];
  const possible = readings.filter((reading) => reading.every((pin) => isKnown(pin) && !failing.has(pin)));
  return [...new Set((possible.length > 0 ? possible : readings).flat())].filter(isKnown);
}
