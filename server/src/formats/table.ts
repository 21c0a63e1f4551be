/** Tables as spreadsheets and scripts save them: any usual separator, a title above the header, empty rows. */
import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from './problems.ts';
import { headOf, type SourceFile } from './source.ts';

export interface TableHeader {
  readonly line: number;
  readonly separator: string;
  /** As written, without quotes or outer blanks. */
  readonly columns: readonly string[];
}

export interface TableRow {
  readonly line: number;
  readonly cells: readonly string[];
}

const SEPARATORS = [',', ';', '\t', '|', ' '];
const NEWLINE = 10;
const MAX_TITLE_LINES = 100;
/** What a spreadsheet saves for a failed formula. Taking it for a comment would silently drop the row. */
export const SPREADSHEET_ERROR = /^#(?:N\/A|NAME\?|[A-Z]+(?:\/0)?!)$/;

const isComment = (firstCell: string): boolean =>
  firstCell.startsWith('#') && !SPREADSHEET_ERROR.test(firstCell);

/** The first line that, under some separator, `isHeader` accepts. */
export function findHeader(
  source: SourceFile,
  isHeader: (columns: readonly string[], separator: string) => boolean,
): TableHeader | undefined {
  for (const [index, text] of headOf(source).split('\n', MAX_TITLE_LINES).entries()) {
    for (const separator of SEPARATORS) {
      const cells = separator === ' ' ? text.trim().split(/ +/) : text.split(separator);
      const columns = cells.map((cell) =>
        cell
          .trim()
          .replace(/^"(.*)"$/, '$1')
          .trim(),
      );
      if (isHeader(columns, separator)) return { line: index + 1, separator, columns };
    }
  }
  return undefined;
}

/** The rows under the header, less empty ones and `#` comments. Throws InputError. */
export function readRows(source: SourceFile, header: TableHeader): TableRow[] {
  const rows: TableRow[] = [];
  const bytes = source.bytes.subarray(startOfRows(source, header));
  forEachRow({ path: source.path, bytes }, header.line + 1, header.separator, (row) => rows.push(row));
  return rows;
}

/** The byte after the header. */
export function startOfRows({ bytes }: SourceFile, { line }: TableHeader): number {
  let start = 0;
  for (let skipped = 0; skipped < line; skipped++) start = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
  return start;
}

/** As `readRows`, for bytes that hold only rows, from `firstLine` on. `end` is the byte after the row. */
export function forEachRow(
  { path, bytes }: SourceFile,
  firstLine: number,
  separator: string,
  visit: (row: TableRow, start: number, end: number) => void,
): void {
  const body = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  let [start, line] = [0, firstLine];
  try {
    parse(body, {
      delimiter: separator,
      record_delimiter: ['\r\n', '\n'],
      relax_column_count: true,
      relax_quotes: true,
      trim: separator !== ' ' && separator !== '\t',
      on_record: (record: string[], { bytes: end }) => {
        const written = separator === ' ' ? record.filter((cell) => cell !== '') : record;
        // An apostrophe keeps a spreadsheet from running text as a formula.
        const cells = written.map((cell) => cell.trim().replace(/^'(?=[=+@-])/, ''));
        if (cells.some((cell) => cell !== '') && !isComment(cells[0])) visit({ line, cells }, start, end);
        for (; start < end; start++) if (body[start] === NEWLINE) line++;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const message = 'A quoted value that starts here is not closed. The file may be cut off.';
    throw new InputError({ file: path, line }, message);
  }
}
