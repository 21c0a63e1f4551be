/** CSV logs: failing bits by pattern or cycle, or supply currents by pattern, of any number of dies. */
import { stringify } from 'csv-stringify/sync';
import type { DieIdentity } from '../../protocol/report.ts';
import { InputError, type ProblemList, quoted } from '../problems.ts';
import type { SourceFile } from '../source.ts';
import { readRows, type TableHeader, type TableRow } from '../table.ts';
import { Columns, findLogHeader } from './csvColumns.ts';
import {
  identityEntries,
  identityField,
  LETTER_OF,
  type LoggedCurrent,
  type LoggedDie,
  type LoggedFailure,
  type LoggedRun,
  levelOf,
  newDie,
  newRun,
  type Section,
  withIdentityField,
} from './failLog.ts';

export function parseCsv(source: SourceFile, problems: ProblemList): LoggedDie[] {
  return problems.attempt(() => readDies(source, findLogHeader(source) as TableHeader)) ?? [];
}

function readDies(source: SourceFile, header: TableHeader): LoggedDie[] {
  const columns = new Columns(source.path, header);
  const naming = header.columns.flatMap((title, index) => (identityField(title) ? [{ title, index }] : []));
  const dies = new Map<string, LoggedDie>();
  for (const row of readRows(source, header)) {
    if (row.cells.join() === header.columns.join()) continue;
    const values = naming.map(({ index }) => row.cells[index] ?? '');
    const key = values.join('\n');
    if (!dies.has(key)) {
      let identity: DieIdentity | undefined;
      for (const [at, { title }] of naming.entries())
        identity = withIdentityField(identity, title, values[at]);
      dies.set(key, newDie(dies.size === 0 ? header.line : row.line, identity, []));
    }
    const { runs, problems } = dies.get(key) as LoggedDie;
    const patternFile = columns.text(row, 'patternFile');
    if (!runs.some((run) => run.patternFile === patternFile)) runs.push(newRun(row.line, patternFile));
    try {
      if (row.cells.slice(header.columns.length).some((cell) => cell !== ''))
        columns.fail(
          row,
          'This row has more values than the header has titles. Quote any value that holds the separator.',
        );
      checkCoordinates(columns, row, naming);
      readRow(columns, row, runs.find((run) => run.patternFile === patternFile) as LoggedRun);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.report('error', error.location, error.message, error.message.slice(0, 12));
    }
  }
  if (dies.size > 0) return [...dies.values()];
  if (columns.listsPins) return [newDie(header.line)];
  throw new InputError(
    { file: source.path, line: header.line },
    'This log has no currents under its header.',
  );
}

function checkCoordinates(
  columns: Columns,
  row: TableRow,
  naming: readonly { title: string; index: number }[],
): void {
  for (const { title, index } of naming) {
    const value = row.cells[index];
    if (value && !withIdentityField(undefined, title, value))
      columns.fail(row, `The ${quoted(title)} column has ${quoted(value)}, which is not a whole number.`);
  }
}

/** A row with no pattern, cycle or pin only names a die, or says where its logging stopped. */
function readRow(columns: Columns, row: TableRow, run: LoggedRun): void {
  run.lastCycle = columns.integer(row, 'lastCycle') ?? run.lastCycle;
  const pattern = columns.integer(row, 'pattern');
  const cycle = columns.integer(row, 'cycle');
  const written = columns.integer(row, 'cell');
  const cell = written === -1 ? undefined : written;
  const [chain, pin] = [columns.text(row, 'chain'), columns.text(row, 'pin')];
  const name = cell === undefined ? (pin ?? chain) : (chain ?? pin);
  if (pattern === undefined && cycle === undefined && name === undefined) {
    if (columns.isShort(row)) columns.fail(row, 'This row has fewer values than the header has titles.');
    return;
  }

  const section = columns.value(row, 'section', '"chain" or "scan"', sectionOf);
  const fails = columns.value(row, 'result', '"pass" or "fail"', verdictOf);
  if (!columns.listsPins) {
    run.currents.push({
      line: row.line,
      pattern: pattern ?? columns.fail(row, 'This row needs a pattern.'),
      section,
      ...currentOf(columns, row, fails),
    });
    return;
  }
  if (name === undefined || (pattern ?? cycle) === undefined)
    columns.fail(row, 'A failure needs a pattern or a cycle, and a pin or a chain.');
  const [expected, actual] = (['expected', 'actual'] as const).map((column) =>
    columns.value(row, column, 'H, L, 1, 0, Z or X', levelOf),
  );
  const place =
    pattern !== undefined && (cell !== undefined || cycle === undefined) ? { pattern, section } : { cycle };
  if (fails !== false) run.failures.push({ line: row.line, name, ...place, cell, expected, actual });
}

const sectionOf = (text: string): Section | undefined =>
  /^(chain|scan)(_test)?$/.exec(text.toLowerCase())?.[1] as Section | undefined;

function verdictOf(text: string): boolean | undefined {
  if (/^f(ail(ed)?)?$/i.test(text)) return true;
  return /^(p(ass(ed)?)?|ok)$/i.test(text) ? false : undefined;
}

function currentOf(
  columns: Columns,
  row: TableRow,
  fails: boolean | undefined,
): Pick<LoggedCurrent, 'fails' | 'current'> {
  if (fails !== undefined) return { fails };
  const current =
    columns.current(row, 'current') ?? columns.fail(row, 'This row needs a result or a current.');
  const limit = columns.current(row, 'limit');
  if (limit === undefined) return { current };
  if (columns.hasUnit(row, 'current') !== columns.hasUnit(row, 'limit'))
    columns.fail(row, 'Only one of the current and its limit has a unit. Give both a unit, or neither.');
  return { current, fails: current > limit };
}

type Row = Record<string, string | number | undefined>;

const WRITTEN_COLUMNS =
  'lot wafer x y die_id pattern_file section pattern cycle pin cell expected actual result last_cycle_logged'.split(
    ' ',
  );

/** Writes only the columns that it needs. The runs hold failures or currents, not both. */
export function formatCsv(dies: readonly LoggedDie[]): string {
  const rows = dies.flatMap(({ identity, runs }, index) =>
    runs.flatMap((run): Row[] => {
      const named = identity ?? (dies.length > 1 ? { id: `${index + 1}` } : {});
      const shared = { ...Object.fromEntries(identityEntries(named)), pattern_file: run.patternFile };
      const own: Row[] = [...run.failures.map(failureRow), ...run.currents.map(currentRow)];
      if (own.length === 0 || run.lastCycle !== undefined) own.push({ last_cycle_logged: run.lastCycle });
      return own.map((row) => ({ ...shared, ...row }));
    }),
  );
  const used = (column: string): boolean => rows.some((row) => row[column] !== undefined);
  const required = used('result') || used('pin') ? [] : ['pattern', 'pin'];
  return stringify(rows, {
    header: true,
    columns: WRITTEN_COLUMNS.filter((column) => used(column) || required.includes(column)),
    escape_formulas: true,
    cast: { number: (value) => ({ value: `${value}`, escape_formulas: false }) },
  });
}

const sectionCell = (section: Section | undefined): Section | undefined =>
  section === 'chain' ? section : undefined;

function failureRow({ name, section, pattern, cycle, cell, expected, actual }: LoggedFailure): Row {
  const values = { expected: expected && LETTER_OF[expected], actual: actual && LETTER_OF[actual] };
  return { section: sectionCell(section), pattern, cycle, pin: name, cell, ...values };
}

function currentRow({ section, pattern, fails }: LoggedCurrent): Row {
  return { section: sectionCell(section), pattern, result: fails ? 'fail' : 'pass' };
}
