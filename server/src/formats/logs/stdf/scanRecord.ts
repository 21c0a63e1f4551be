/** The scan test record, STR, of STDF V4-2007. */
import type { Fields } from './fields.ts';

const ARRAYS = ['cycles', 'pins', 'chains', 'expected', 'captured', 'patterns', 'bits'] as const;

/** Failure i is item i of each array that is not empty. */
export interface ScanRecord extends Record<(typeof ARRAYS)[number], number[]> {
  isContinued: boolean;
  readonly patternSet: number;
  readonly wasRun: boolean;
  readonly failed: boolean;
  /** Bit numbers of the two pin maps. */
  readonly masked: readonly number[];
  readonly overflowed: readonly number[];
  readonly cyclesRun: number;
  failuresSeen: number;
  failuresLogged: number;
  /** By pin; pin 0 stands for all others. */
  readonly limits: ReadonlyMap<number, number>;
}

const NOT_RUN = 0x10;
const NO_VERDICT = 0x40;
const FAILED = 0x80;

/** Bits of FMU_FLG. */
const HAS_MASK_MAP = 0x01;
const HAS_FAIL_MAP = 0x04;

/** Undefined when the record does not fit the layout. Writers differ over the pin maps, so each choice is tried. */
export function readScanRecord(fields: Fields): ScanRecord | undefined {
  const isContinued = fields.unsigned(1) !== 0;
  fields.skip(6);
  const patternSet = fields.unsigned(2);
  const flags = fields.unsigned(1);
  fields.texts(5);
  fields.skip(1);
  const mapFlags = fields.unsigned(1);
  const head = {
    isContinued,
    patternSet,
    wasRun: !(flags & NOT_RUN),
    failed: (flags & (FAILED | NO_VERDICT)) === FAILED,
  };
  for (const maps of fields.isOverrun ? [] : [2, 0, 1]) {
    const rest = fields.fork();
    const [first = [], second = []] = Array.from({ length: maps }, () => rest.setBits());
    const tail = readTail(rest);
    if (rest.isOverrun || !rest.isAtEnd) continue;
    // Where the flags do not say which a lone map is, only a full buffer shows that it is no mask.
    const isFull = tail.failuresSeen > tail.failuresLogged;
    const isFailMap = maps === 1 && !(mapFlags & HAS_MASK_MAP) && (isFull || (mapFlags & HAS_FAIL_MAP) !== 0);
    return { ...head, masked: isFailMap ? [] : first, overflowed: isFailMap ? first : second, ...tail };
  }
  return undefined;
}

type Tail = Pick<
  ScanRecord,
  (typeof ARRAYS)[number] | 'cyclesRun' | 'failuresSeen' | 'failuresLogged' | 'limits'
>;

function readTail(fields: Fields): Tail {
  const [cyclesRun, failuresSeen, failuresLogged, cycleBase, bitBase, conditions, limitCount] = [
    8, 4, 4, 8, 4, 2, 2,
  ].map((size) => fields.unsigned(size));
  const [cycleSize, pinSize, chainSize, patternSize, bitSize, ...userSizes] = Array.from({ length: 9 }, () =>
    fields.unsigned(1),
  );
  fields.skip(2);
  const limitPins = fields.numbers(limitCount, 2);
  const limits = new Map(fields.numbers(limitCount, 4).map((limit, index) => [limitPins[index], limit]));
  fields.texts(conditions);
  const sizes = [cycleSize, pinSize, chainSize, 1, 1, 1, patternSize, bitSize, ...userSizes];
  const [offsets, pins, chains, expected, captured, , patterns, positions] = sizes.map((size) =>
    fields.numbers(fields.unsigned(2), size),
  );
  const cycles = offsets.map((offset) => cycleBase + offset);
  const bits = positions.map((position) => bitBase + position);
  return {
    cyclesRun,
    failuresSeen,
    failuresLogged,
    limits,
    cycles,
    pins,
    chains,
    expected,
    captured,
    patterns,
    bits,
  };
}

export function appendContinuation(record: ScanRecord, next: ScanRecord): void {
  for (const array of ARRAYS) for (const item of next[array]) record[array].push(item);
  record.isContinued = next.isContinued;
  record.failuresSeen = Math.max(record.failuresSeen, next.failuresSeen);
  record.failuresLogged = Math.max(record.failuresLogged, next.failuresLogged);
}

/** Undefined when the arrays differ in length, so that their items cannot be paired. */
export function failureCount(record: ScanRecord): number | undefined {
  const lengths = new Set(ARRAYS.map((array) => record[array].length).filter((length) => length > 0));
  return lengths.size > 1 ? undefined : ([...lengths][0] ?? 0);
}
