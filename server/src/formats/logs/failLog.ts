/** What every fail-log reader produces: the log's own words, not yet matched with any patterns. */
import type { DieIdentity } from '../../protocol/report.ts';

export type Section = 'chain' | 'scan';

export interface LoggedFailure {
  readonly line: number;
  /** A chain or a pin. */
  readonly name: string;
  /** In pattern form. */
  readonly pattern?: number;
  readonly section?: Section;
  /** From 0, next to scan-out. Absent for an output measured outside a shift. */
  readonly cell?: number;
  /** In cycle form, from 0. */
  readonly cycle?: number;
  readonly expected?: '0' | '1' | 'Z';
}

/** One die under one pattern file. */
export interface LoggedRun {
  readonly line: number;
  patternFile?: string;
  readonly failures: LoggedFailure[];
  /** The pins whose failures did not all fit in the tester's memory. */
  cutPins?: 'all' | readonly string[];
  /** Inclusive. */
  readonly lastPattern: Partial<Record<Section, number>>;
  lastCycle?: number;
}

export interface LoggedDie {
  readonly line: number;
  identity?: DieIdentity;
  readonly runs: LoggedRun[];
}

const IDENTITY_KEYS: readonly (readonly [keyof DieIdentity, RegExp])[] = [
  ['lot', /^lot(id)?$/],
  ['wafer', /^wafer(id|num(ber)?)?$/],
  ['x', /^(die)?x(coord(inate)?)?$/],
  ['y', /^(die)?y(coord(inate)?)?$/],
  ['id', /^(die|part|chip|device)(id)?$/],
];

/** Adds a header's `key value` to an identity, if the key is one that names a die. */
export function withIdentityField(identity: DieIdentity | undefined, key: string, value: string): DieIdentity | undefined {
  const field = IDENTITY_KEYS.find(([, pattern]) => pattern.test(key.toLowerCase().replace(/[^a-z]/g, '')))?.[0];
  if (field === 'x' || field === 'y') return /^[+-]?\d+$/.test(value) ? { ...identity, [field]: Number(value) } : identity;
  return field ? { ...identity, [field]: value } : identity;
}
