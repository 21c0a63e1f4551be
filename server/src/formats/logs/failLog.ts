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
  readonly current?: number;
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

const IDENTITY_KEYS: readonly (readonly [keyof DieIdentity, RegExp])[] = [
  ['lot', /^lot(id|name|num(ber)?)?$/],
  ['wafer', /^wafer(id|num(ber)?)?$/],
  ['x', /^(die)?x(coord(inate)?)?$/],
  ['y', /^(die)?y(coord(inate)?)?$/],
  ['id', /^(die|part|chip)(id)?$|^deviceid$/],
];

/** The part of a die's identity that a header key or a column title stands for. */
export function identityField(key: string): keyof DieIdentity | undefined {
  const letters = key.toLowerCase().replace(/[^a-z]/g, '');
  return IDENTITY_KEYS.find(([, pattern]) => pattern.test(letters))?.[0];
}

/** Adds a header's `key value` to an identity, if the key is one that names a die. */
export function withIdentityField(
  identity: DieIdentity | undefined,
  key: string,
  value: string,
): DieIdentity | undefined {
  const field = identityField(key);
  if (!field || value === '') return identity;
  if (field !== 'x' && field !== 'y') return { ...identity, [field]: value };
  const coordinate = Number(value.replace('−', '-'));
  return Number.isInteger(coordinate) ? { ...identity, [field]: coordinate } : identity;
}

/** As header keys and values, which `withIdentityField` reads back. */
export function identityEntries({ lot, wafer, x, y, id }: DieIdentity = {}): [string, string | number][] {
  const entries = Object.entries({ lot, wafer, x, y, die_id: id });
  return entries.flatMap(([key, value]) => (value === undefined ? [] : [[key, value]]));
}
