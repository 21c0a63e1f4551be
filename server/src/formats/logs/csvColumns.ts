/** The columns of a CSV log, by the titles that people give them. */
import { InputError, quoted } from '../problems.ts';
import type { SourceFile } from '../source.ts';
import { findHeader, type TableHeader, type TableRow } from '../table.ts';

const TITLES = {
  patternFile: /^(patternfile(name)?|file|test|testsuite)$/,
  section: /^section$/,
  pattern: /^(pattern|pat|vector)(num(ber)?|no|index|id)?$/,
  cycle: /^(tester|fail(ing)?)?cycle(num(ber)?|no)?$/,
  pin: /^(fail(ing)?)?(pin|pad|port|signal|output|monitor|channel)(name)?$/,
  chain: /^(scan)?chain(name)?$/,
  cell: /^(scan)?(cell|position|pos|bit|shift)(num(ber)?|index)?$/,
  expected: /^exp(ect(ed)?)?(value)?$/,
  actual: /^(act(ual)?|got|observed?|measured)(value)?$/,
  lastCycle: /^lastcyclelogged$/,
  result: /^(result|status|verdict|passfail|pf)$/,
  current: /^(measured)?(current|iddq?)$/,
  limit: /^(iddq|current|high|upper)?(limit|threshold)$/,
} as const;

export type Column = keyof typeof TITLES;

const UNIT_IN_TITLE = /[\s_([（]+(?:in )?([munpµμ]?) ?A[)\]）]?$/i;
const AMPERES: Readonly<Record<string, number>> = {
  '': 1,
  m: 1e-3,
  u: 1e-6,
  µ: 1e-6,
  μ: 1e-6,
  n: 1e-9,
  p: 1e-12,
};

function columnOf(title: string): Column | undefined {
  const letters = title
    .slice(0, 100)
    .replace(UNIT_IN_TITLE, '')
    .toLowerCase()
    .replace(/[^a-z]/g, '');
  return (Object.keys(TITLES) as Column[]).find((column) => TITLES[column].test(letters));
}

/** With blanks for separators, a sentence could pass for a header, so every word must be a title. */
export function findLogHeader(source: SourceFile): TableHeader | undefined {
  return findHeader(source, (titles, separator) => {
    const columns = titles.map(columnOf);
    const has = (...any: Column[]): boolean => any.some((column) => columns.includes(column));
    if (separator === ' ' && (columns.includes(undefined) || /^(\/\/|#)/.test(titles[0]))) return false;
    if (has('pin', 'chain')) return has('pattern', 'cycle');
    return (
      has('pattern') && has('result', 'current') && !titles.some((title) => /misr|signature/i.test(title))
    );
  });
}

/** Reads the cells of a row by column. Throws InputError. */
export class Columns {
  private readonly index = new Map<Column | undefined, number>();

  constructor(
    private readonly file: string,
    private readonly header: TableHeader,
  ) {
    header.columns.forEach((title, index) => {
      const column = columnOf(title);
      if (column && this.index.has(column))
        throw new InputError(
          { file, line: header.line },
          `Two columns give the ${column}. Remove or rename ${quoted(title)}.`,
        );
      this.index.set(column, index);
    });
  }

  /** Otherwise the rows are supply currents. */
  get listsPins(): boolean {
    return this.index.has('pin') || this.index.has('chain');
  }

  isShort({ cells }: TableRow): boolean {
    return cells.length < this.header.columns.length;
  }

  /** Undefined for an empty cell. */
  text({ cells }: TableRow, column: Column): string | undefined {
    return cells[this.index.get(column) ?? -1] || undefined;
  }

  /** `read` gives undefined for text that is not `what` it should be. */
  value<T>(
    row: TableRow,
    column: Column,
    what: string,
    read: (text: string) => T | undefined,
  ): T | undefined {
    const text = this.text(row, column);
    if (text === undefined) return undefined;
    return read(text) ?? this.fail(row, `The ${column} column has ${quoted(text)}, which is not ${what}.`);
  }

  integer(row: TableRow, column: Column): number | undefined {
    return this.value(row, column, 'a whole number without separators', (text) =>
      /^(-1|\+?\d+)([.,]00?)?$/.test(text) ? Number.parseInt(text, 10) : undefined,
    );
  }

  /** In the unit of the current column's title; in amperes if the title has none but the value does. */
  current(row: TableRow, column: 'current' | 'limit'): number | undefined {
    const scale = this.unitOf('current');
    return this.value(row, column, 'a current', (text) => {
      const [, number, prefix] =
        /^([+-]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*(?:([munpµμ]?)A)?$/i.exec(text) ?? [];
      if (number === undefined) return undefined;
      const unit = prefix === undefined ? (this.unitOf(column) ?? scale) : AMPERES[prefix.toLowerCase()];
      // Rounded, so that a current equal to its limit stays equal in another unit.
      return Number(
        ((Math.abs(Number(number.replace(',', '.'))) * (unit ?? 1)) / (scale ?? 1)).toPrecision(12),
      );
    });
  }

  /** Whether the cell, or a title, says what unit it is in. */
  hasUnit(row: TableRow, column: 'current' | 'limit'): boolean {
    return (
      /A$/i.test(this.text(row, column) ?? '') ||
      (this.unitOf(column) ?? this.unitOf('current')) !== undefined
    );
  }

  fail({ line }: TableRow, message: string): never {
    throw new InputError({ file: this.file, line }, message);
  }

  private unitOf(column: Column): number | undefined {
    const prefix = UNIT_IN_TITLE.exec(this.header.columns[this.index.get(column) ?? -1] ?? '')?.[1];
    return prefix === undefined ? undefined : AMPERES[prefix.toLowerCase()];
  }
}
