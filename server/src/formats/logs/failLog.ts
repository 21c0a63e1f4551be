/** What every fail-log reader produces and every writer takes: a log's own words, not yet matched with patterns. */
import type { DieIdentity } from '../../protocol/report.ts';
import { ProblemList } from '../problems.ts';

export type Section = 'chain' | 'scan';
export type LoggedLevel = '0' | '1' | 'Z' | 'X';

/** It has a cycle, an odometer or a pattern; the first of these that it has says where it is. */
export interface LoggedFailure {
  readonly line: number;
  /** A chain or a pin. */
  readonly name: string;
  /** From 0. */
  readonly cycle?: number;
  /** Cadence's dotted label, cut to six parts. */
  readonly odometer?: string;
  readonly pattern?: number;
  readonly section?: Section;
  /** From 0, next to scan-out. Absent for an output measured outside a shift. */
  readonly cell?: number;
  /** From 0, beside a pattern: the simulation's cycle, which is the tester's only if the testbench is serial. */
  readonly simulatedCycle?: number;
  /** What the log says of the cell besides: a parallel testbench gives its path in the netlist. */
  readonly cellPath?: string;
  /** `cell` is a bare 0 or 1, which is the expected value if `name` is no chain or scan-out. */
  readonly cellMayBeValue?: boolean;
  readonly expected?: LoggedLevel;
  readonly actual?: LoggedLevel;
  /** The pattern's input bits, where the log repeats them. */
  readonly vector?: string;
}

export interface LoggedCurrent {
  readonly line: number;
  readonly pattern: number;
  readonly section?: Section;
  /** The tester's verdict; absent when the log gives a current but no limit. */
  readonly fails?: boolean;
  /** In amperes if it has a `unit`; otherwise as written. */
  readonly current?: number;
  /** The unit of a limit that is a bare number: that of the column's title, or else amperes. */
  readonly unit?: string;
  /** The one unit that the table gives for all its currents, if it does. */
  readonly tableUnit?: string;
}

/** One way to take a log's numbers, where its format leaves that open. The numbers here are added to them. */
export interface Reading {
  /** Completes "Assumed that ...". */
  readonly assumption: string;
  readonly pattern?: number;
  readonly cycle?: number;
  readonly cell?: number;
  readonly cycleIsPattern?: boolean;
}

/** One die under one pattern file. */
export interface LoggedRun {
  readonly line: number;
  patternFile?: string;
  /** Runs that differ in this are retests, whatever their pattern files. */
  condition?: string;
  readonly failures: LoggedFailure[];
  readonly currents: LoggedCurrent[];
  /** Logging stopped at the last failure. */
  isCut?: boolean;
  /** Logging of each of these stopped at its own last failure. */
  cutPins: string[];
  /** Never compared. */
  maskedPins: string[];
  /** Inclusive. Infinity for a section that was opened and gives no end. */
  readonly lastPattern: Partial<Record<Section, number>>;
  /** The last that was run and recorded. */
  lastCycle?: number;
  totalCycles?: number;
  /** Likeliest first. The patterns' expected values choose among them. */
  readings?: readonly Reading[];
}

export interface LoggedDie {
  readonly line: number;
  identity?: DieIdentity;
  readonly runs: LoggedRun[];
  /** Those of its own lines, which leave the file's other dies usable. */
  readonly problems: ProblemList;
}

export function newRun(line: number, patternFile?: string): LoggedRun {
  return { line, patternFile, failures: [], currents: [], cutPins: [], maskedPins: [], lastPattern: {} };
}

export function newDie(line: number, identity?: DieIdentity, runs = [newRun(line)]): LoggedDie {
  return { line, identity, runs, problems: new ProblemList() };
}

const LEVELS = new Map<string, LoggedLevel>(
  Object.entries({ 0: 'Ll0', 1: 'Hh1', Z: 'ZzTt', X: 'XxMm' }).flatMap(([level, letters]) =>
    [...letters].map((letter) => [letter, level as LoggedLevel]),
  ),
);

export const levelOf = (letter: string | undefined): LoggedLevel | undefined => LEVELS.get(letter ?? '');

export const LETTER_OF: Readonly<Record<LoggedLevel, string>> = { 0: 'L', 1: 'H', Z: 'Z', X: 'X' };

const NUMBERED = '(id|name|num(ber)?|no|nr|index)?';

/** The likeliest title of a field comes first. */
const IDENTITY_KEYS: readonly (readonly [keyof DieIdentity, RegExp])[] = [
  ['lot', new RegExp(`^lot${NUMBERED}$`)],
  ['wafer', new RegExp(`^wafer${NUMBERED}$`)],
  ['x', /^(die|chip|wafer|coord|pos)?x(coord(inate)?|pos(ition)?|loc(ation)?|index)?$/],
  ['y', /^(die|chip|wafer|coord|pos)?y(coord(inate)?|pos(ition)?|loc(ation)?|index)?$/],
  ['x', /^(die|wafer)?col(umn)?$/],
  ['y', /^(die|wafer)?row$/],
  ['id', /^(die|part|chip)(id)?$|^deviceid$|^(die|chip)(num(ber)?|no|nr|index)$/],
  [
    'id',
    /^((die|part|chip|device)?serial(num(ber)?|no|nr|id)?|sn|ecid|(unit|device|sample)(id|num(ber)?|no|nr))$/,
  ],
  ['id', new RegExp(`^dut${NUMBERED}$`)],
  ['site', new RegExp(`^((test(er)?)?site|socket)${NUMBERED}$`)],
];

function rankOfKey(key: string): number {
  const letters = key.toLowerCase().replace(/[^a-z]/g, '');
  return IDENTITY_KEYS.findIndex(([, pattern]) => pattern.test(letters));
}

/** The columns of a table that name a die, likeliest first. */
export function identityColumns(titles: readonly string[]): { field: keyof DieIdentity; index: number }[] {
  const found = titles
    .map((title, index) => ({ rank: rankOfKey(title), index }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ rank, index }) => ({ field: IDENTITY_KEYS[rank][0], index }));
  // A "row" may just count the table's rows, so it is a coordinate only beside a column, and when there is no Y.
  const isBare = (index: number): boolean => /^\W*(row|col(umn)?)\W*$/i.test(titles[index]);
  const coordinates = found.filter(({ field }) => field === 'x' || field === 'y');
  const isPair = coordinates.length === 2 && coordinates[0].field !== coordinates[1].field;
  return found.filter(({ index }) => isPair || !isBare(index));
}

/** One spelling of a lot, wafer or id: a spreadsheet saves wafer 07 as 7 or 7.0. */
export const plainName = (text: string): string => text.normalize('NFKC').replace(/^0*(\d+)(\.0+)?$/, '$1');

/** Unchanged if the value is empty, or is no coordinate where it should be one. */
export function withField(
  identity: DieIdentity | undefined,
  field: keyof DieIdentity,
  value: string,
): DieIdentity | undefined {
  if (value === '') return identity;
  if (field !== 'x' && field !== 'y') return { ...identity, [field]: value };
  const coordinate = Number(value.replace('−', '-'));
  return Number.isInteger(coordinate) ? { ...identity, [field]: coordinate } : identity;
}

/** The identity that a header's keys and values give. */
export function identityOf(header: readonly (readonly [string, string])[]): DieIdentity | undefined {
  let identity: DieIdentity | undefined;
  for (const { field, index } of identityColumns(header.map(([key]) => key)))
    if (identity?.[field] === undefined) identity = withField(identity, field, header[index][1]);
  return identity;
}

/** As header keys and values, which `identityOf` reads back. */
export function identityEntries({
  lot,
  wafer,
  x,
  y,
  id,
  site,
}: DieIdentity = {}): [string, string | number][] {
  const entries = Object.entries({ lot, wafer, x, y, die_id: id, site });
  return entries.flatMap(([key, value]) => (value === undefined ? [] : [[key, value]]));
}
