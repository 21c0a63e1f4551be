/** The columns of a CSV log, by the titles that people give them. */
import { InputError, quoted } from '../problems.ts';
import type { SourceFile } from '../source.ts';
import { findHeader, type TableHeader, type TableRow } from '../table.ts';
import { identityColumns } from './failLog.ts';

const TITLES = {
  patternFile: /^(patternfile(name)?|file|test(name)?|(test)?suite(name)?|pattern(set|name))$/,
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
  current: /^(measured|supply)?(current|iddq?)(value)?$/,
  limit: /^((iddq|current|hi(gh)?|upper|max)?(limit|threshold)|limit(hi(gh)?|upper|max)|usl|[uh]l|hi?lim)$/,
  unit: /^((current|iddq?|meas(ure(d|ment))?)?units?|uom)$/,
  limitUnit: /^(hi(gh)?|upper)?(limit|threshold)units?$/,
} as const;

export type Column = keyof typeof TITLES;

const FOR_PINS: readonly Column[] = ['cycle', 'pin', 'chain', 'cell', 'expected', 'actual', 'lastCycle'];
const FOR_CURRENTS: readonly Column[] = ['current', 'limit', 'unit', 'limitUnit'];
/** The current, in a table with no pins and no better title. */
const READING = /^(measured(value)?|meas(urement)?|value|reading|i)$/;
/** Rows that differ in these are of different dies, though none of them names one. */
const PLACEMENT = /^(touchdown|(test)?head)(num(ber)?|no|id|index)?$/;
/** Rows of one die that differ in these are of different runs. */
const REPEAT = /^(retest|attempt|insertion|run)(num(ber)?|no|id|index|count)?$/;
/** The same for failing bits. Beside a current, such a value may be measured anew in every row. */
const CONDITION = /^(vdd|vcc|voltage|temp(erature)?|corner|freq(uency)?|condition)(m?v|c|[mg]hz)?$/;

const UNIT_IN_TITLE = /[\s_([（/]+(?:in )?([munpµμ]? ?A|(?:milli|micro|nano|pico)?amp(?:ere)?s?)[)\]）]?$/i;

const lettersOf = (title: string): string =>
  title
    .slice(0, 100)
    .replace(UNIT_IN_TITLE, '')
    .toLowerCase()
    .replace(/[^a-z]/g, '');

function columnsOf(titles: readonly string[]): (Column | undefined)[] {
  const letters = titles.map(lettersOf);
  const columns = letters.map((word) =>
    (Object.keys(TITLES) as Column[]).find((key) => TITLES[key].test(word)),
  );
  // A test's name gives way to its pattern file.
  const files = columns.flatMap((column, index) => (column === 'patternFile' ? [index] : []));
  for (const index of files.length > 1 ? files : []) {
    if (/name$|^suite$|set$/.test(letters[index]) && !letters[index].includes('file'))
      columns[index] = undefined;
  }
  const reading = letters.findIndex((word) => READING.test(word));
  if (
    reading >= 0 &&
    !columns.some((column) => column === 'pin' || column === 'chain' || column === 'current')
  )
    columns[reading] = 'current';
  return columns;
}

/** What a header lacks; undefined if nothing. */
function missingFrom(columns: readonly (Column | undefined)[]): string | undefined {
  const has = (...any: Column[]): boolean => any.some((column) => columns.includes(column));
  if (has('pin', 'chain')) return has('pattern', 'cycle') ? undefined : '"pattern" or "cycle"';
  if (has('result', 'current') && has('pattern')) return undefined;
  if (has('current')) return '"pattern"';
  return has('limit', 'unit') ? '"current" or "result"' : '"pin" or "chain"';
}

/** With blanks for separators, a sentence could pass for a header, so every word must be a title. */
function isSentence(titles: readonly string[], separator: string): boolean {
  return (
    separator === ' ' &&
    (new Columns('', { line: 1, separator, columns: titles }).hasUnknownTitle || /^(\/\/|#)/.test(titles[0]))
  );
}

export function findLogHeader(source: SourceFile): TableHeader | undefined {
  return findHeader(source, (titles, separator) => {
    const columns = columnsOf(titles);
    if (missingFrom(columns) || isSentence(titles, separator)) return false;
    const listsPins = columns.includes('pin') || columns.includes('chain');
    return listsPins || !titles.some((title) => /misr|signature/i.test(title));
  });
}

/** For a file with no log's header: the line that comes near to one, and the column that it lacks. */
export function findMissingColumn(source: SourceFile): { line: number; message: string } | undefined {
  const header = findHeader(
    source,
    (titles, separator) =>
      titles.length > 1 && columnsOf(titles).some(Boolean) && !isSentence(titles, separator),
  );
  const missing = header && missingFrom(columnsOf(header.columns));
  if (!missing) return undefined;
  const titles = header.columns.slice(0, 12).map(quoted).join(', ');
  return { line: header.line, message: `This table needs a column titled ${missing}. It has ${titles}.` };
}

/** Reads the cells of a row by column. Throws InputError. */
export class Columns {
  /** Otherwise the rows are supply currents. */
  readonly listsPins: boolean;
  /** These are places in the header. */
  readonly identity: ReturnType<typeof identityColumns>;
  readonly placement: readonly number[];
  readonly conditions: readonly number[];
  private readonly meanings: readonly (Column | undefined)[];
  private readonly index = new Map<Column | undefined, number>();

  constructor(
    private readonly file: string,
    readonly header: TableHeader,
  ) {
    const columns = columnsOf(header.columns);
    this.listsPins = columns.includes('pin') || columns.includes('chain');
    const unused = this.listsPins ? FOR_CURRENTS : FOR_PINS;
    this.meanings = columns.map((column) => (column && unused.includes(column) ? undefined : column));
    for (const [index, column] of this.meanings.entries()) this.index.set(column, index);
    const titled = (...patterns: RegExp[]): number[] =>
      [...header.columns.keys()].filter((at) =>
        patterns.some((is) => is.test(lettersOf(header.columns[at]))),
      );
    this.identity = identityColumns(header.columns);
    this.placement = titled(PLACEMENT);
    this.conditions = this.listsPins ? titled(REPEAT, CONDITION) : titled(REPEAT);
  }

  /** The places of the columns that nothing reads. */
  get ignored(): number[] {
    const naming = [...this.identity.map(({ index }) => index), ...this.placement, ...this.conditions];
    return [...this.meanings.keys()].filter((index) => !this.meanings[index] && !naming.includes(index));
  }

  get hasUnknownTitle(): boolean {
    const known = columnsOf(this.header.columns);
    return this.ignored.some((index) => !known[index]);
  }

  refuseRepeats(): void {
    for (const [index, column] of this.meanings.entries()) {
      if (!column || this.meanings.indexOf(column) === index) continue;
      const title = quoted(this.header.columns[index]);
      this.fail(this.header, `Two columns give the ${column}. Remove or rename ${title}.`);
    }
  }

  indexOf(column: Column): number | undefined {
    return this.index.get(column);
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

  unitInTitle(column: Column): string | undefined {
    return UNIT_IN_TITLE.exec(this.header.columns[this.index.get(column) ?? -1] ?? '')?.[1];
  }

  fail({ line }: { line: number }, message: string): never {
    throw new InputError({ file: this.file, line }, message);
  }
}
