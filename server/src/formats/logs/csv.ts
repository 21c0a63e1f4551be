/** CSV logs: failing bits by pattern or cycle, or supply currents by pattern, of any number of dies. */
import { stringify } from 'csv-stringify/sync';
import { InputError, type ProblemList, quoted } from '../problems.ts';
import type { SourceFile } from '../source.ts';
import { forEachRow, startOfRows, type TableHeader, type TableRow } from '../table.ts';
import { type Column, Columns, findLogHeader } from './csvColumns.ts';
import { type CurrentStyle, CurrentSurvey, readCurrent } from './csvCurrents.ts';
import { ABSENT, type Naming, RowNamer } from './csvDies.ts';
import {
  identityEntries,
  LETTER_OF,
  type LoggedCurrent,
  type LoggedDie,
  type LoggedFailure,
  type LoggedRun,
  levelOf,
  newDie,
  newRun,
  type Section,
} from './failLog.ts';
import { addSpan, type LogPart, type RunOutline, type Span, type Splitter, slicesOf } from './logParts.ts';

interface Table {
  readonly header: TableHeader;
  readonly style: CurrentStyle;
  /** Whether the first rows name no die, though later ones do. */
  readonly opensNameless: boolean;
}

interface FoundDie {
  readonly line: number;
  readonly naming: Naming;
  readonly runs: Map<string, RunOutline>;
  readonly spans: Span<Naming>[];
}

export function parseCsv(source: SourceFile, problems: ProblemList): LoggedDie[] {
  const table = problems.attempt(() => csvSplitter.split(source, problems));
  if (!table) return [];
  const read = (part: LogPart): LoggedDie =>
    csvSplitter.read(slicesOf(source, part.spans as Span<Naming>[]), part, table.shared);
  return table.parts.map(read);
}

export const csvSplitter: Splitter<Table, Naming> = {
  split(source, problems) {
    const header = findLogHeader(source) as TableHeader;
    const columns = new Columns(source.path, header);
    columns.refuseRepeats();
    const namer = new RowNamer(columns);
    const survey = new CurrentSurvey(columns);
    const dies = new Map<string, FoundDie>();
    const used = new Set<number>();
    const first = startOfRows(source, header);
    const rows = { path: source.path, bytes: source.bytes.subarray(first) };
    let naming: Naming | undefined;
    forEachRow(rows, header.line + 1, header.separator, (row, start, end) => {
      if (row.cells.join() === header.columns.join()) {
        const message =
          'The header is repeated here, and no column names a die, so the rows above and below are taken as one die. If they are two, add a "die_id" column.';
        if (!namer.namesDies) problems.report('warning', { file: source.path, line: row.line }, message);
        return;
      }
      naming = namer.name(row, naming);
      const key = namer.dieKey(naming);
      const line = dies.size === 0 ? header.line : row.line;
      const die: FoundDie = dies.get(key) ?? { line, naming, runs: new Map(), spans: [] };
      dies.set(key, die);
      addSpan(die.spans, { start: first + start, end: first + end, line: row.line, state: naming });
      const runKey = namer.runKey(naming);
      if ((die.runs.get(runKey)?.holds ?? 'nothing') === 'nothing')
        die.runs.set(runKey, { patternFile: namer.patternFile(naming), holds: contentOf(columns, row) });
      survey.add(row);
      for (const [index, cell] of row.cells.entries()) if (cell !== '') used.add(index);
    });
    reportIgnored(source.path, columns, used, problems);
    if (dies.size === 0 && !columns.listsPins)
      columns.fail(header, 'This log has no currents under its header.');

    const found = [...dies.values()];
    const parts = found.map(({ line, naming, runs, spans }): LogPart => {
      return { line, identity: namer.identity(naming), runs: [...runs.values()], spans };
    });
    const opensNameless = found.length > 1 && namer.isNameless(found[0].naming);
    return {
      shared: { header, style: survey.style, opensNameless },
      parts: parts.length > 0 ? parts : [{ line: header.line, runs: [{ holds: 'nothing' }], spans: [] }],
    };
  },

  read(slices, { line, identity }, { header, style, opensNameless }) {
    if (slices.length === 0) return newDie(line);
    const die = newDie(line, identity, []);
    const columns = new Columns(slices[0].path, header);
    const namer = new RowNamer(columns);
    const runs = new Map<string, LoggedRun>();
    for (const slice of slices) {
      let naming = slice.state as Naming;
      forEachRow(slice, slice.line, header.separator, (row) => {
        naming = namer.name(row, naming);
        const run = runs.get(namer.runKey(naming)) ?? newRun(row.line, namer.patternFile(naming));
        runs.set(namer.runKey(naming), run);
        run.condition = namer.condition(naming);
        try {
          if (opensNameless && namer.isNameless(naming))
            columns.fail(
              row,
              'This row names no die, and has none above it to continue. Fill in its blank cells.',
            );
          namer.check(row);
          readRow(columns, style, row, run);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          const kind = error.message.replace(/"[^"]*"|[\d.]+/g, '');
          die.problems.report('error', error.location, error.message, kind);
        }
      });
    }
    die.runs.push(...runs.values());
    return die;
  },
};

/** `used` are the columns that hold anything. */
function reportIgnored(file: string, columns: Columns, used: Set<number>, problems: ProblemList): void {
  const { line, columns: titles } = columns.header;
  const names = columns.ignored
    .filter((index) => titles[index] !== '' || used.has(index))
    .map((index) => (titles[index] === '' ? `number ${index + 1}` : quoted(titles[index])));
  if (names.length === 0) return;
  const [subject, pronoun] =
    names.length === 1 ? [`column ${names} is`, 'it'] : [`columns ${names.join(', ')} are`, 'one'];
  const message = `The ${subject} ignored. If ${pronoun} names the die, title it "die_id".`;
  problems.report('warning', { file, line }, message);
}

const PLACE_COLUMNS: readonly Column[] = ['pattern', 'cycle', 'pin', 'chain'];
const VALUE_COLUMNS: readonly Column[] = ['cell', 'expected', 'actual', 'current'];

function contentOf(columns: Columns, row: TableRow): RunOutline['holds'] {
  if (!PLACE_COLUMNS.some((column) => columns.text(row, column))) return 'nothing';
  return columns.listsPins ? 'failures' : 'currents';
}

/** A row with no pattern, cycle or pin only names a die, or says where its logging stopped. */
function readRow(columns: Columns, style: CurrentStyle, row: TableRow, run: LoggedRun): void {
  if (row.cells.slice(columns.header.columns.length).some((cell) => cell !== ''))
    columns.fail(
      row,
      'This row has more values than the header has titles. Quote any value that holds the separator.',
    );
  run.lastCycle = columns.integer(row, 'lastCycle') ?? run.lastCycle;
  const fails = columns.value(row, 'result', '"pass" or "fail"', verdictOf);
  if (
    contentOf(columns, row) === 'nothing' &&
    !fails &&
    !VALUE_COLUMNS.some((column) => columns.text(row, column))
  ) {
    if (columns.isShort(row)) columns.fail(row, 'This row has fewer values than the header has titles.');
    return;
  }

  const pattern = columns.integer(row, 'pattern');
  const section = columns.value(row, 'section', '"chain" or "scan"', sectionOf);
  if (!columns.listsPins) {
    const advice = 'This row needs a pattern. A unit belongs in the title, as in "current (uA)".';
    run.currents.push({
      line: row.line,
      pattern: pattern ?? columns.fail(row, advice),
      section,
      ...(fails === undefined ? readCurrent(columns, style, row) : { fails }),
    });
    return;
  }
  const cycle = columns.integer(row, 'cycle');
  const written = columns.integer(row, 'cell');
  const cell = written === -1 ? undefined : written;
  const [chain, pin] = [columns.text(row, 'chain'), columns.text(row, 'pin')];
  const name = cell === undefined ? (pin ?? chain) : (chain ?? pin);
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

type Row = Record<string, string | number | undefined>;

const NAMING_COLUMNS = 'lot wafer x y die_id site pattern_file'.split(' ');
const WRITTEN_COLUMNS = [
  ...NAMING_COLUMNS,
  ...'section pattern cycle pin cell expected actual result last_cycle_logged'.split(' '),
];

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
  for (const column of NAMING_COLUMNS.filter(used)) for (const row of rows) row[column] ??= ABSENT;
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
