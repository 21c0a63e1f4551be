/** Tables as spreadsheets and scripts save them: any usual separator, a title above the header, empty rows. */
import { parse } from 'csv-parse/sync';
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
const MAX_TITLE_LINES = 100;
/** What a spreadsheet saves for a failed formula. Taking it for a comment would silently drop the row. */
const SPREADSHEET_ERROR = /^#(?:N\/A|NAME\?|[A-Z]+(?:\/0)?!)$/;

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
export function readRows({ path, bytes }: SourceFile, { line, separator }: TableHeader): TableRow[] {
  let body = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let skipped = 0; skipped < line; skipped++)
    body = body.subarray(body.indexOf('\n') + 1 || body.length);
  const rows: TableRow[] = [];
  try {
    parse(body, {
      delimiter: separator,
      record_delimiter: ['\r\n', '\n'],
      relax_column_count: true,
      relax_quotes: true,
      trim: separator !== ' ' && separator !== '\t',
      on_record: (record: string[], { lines }) => {
        const written = separator === ' ' ? record.filter((cell) => cell !== '') : record;
        // An apostrophe keeps a spreadsheet from running text as a formula.
        const cells = written.map((cell) => cell.trim().replace(/^'(?=[=+@-])/, ''));
        if (cells.some((cell) => cell !== '') && !isComment(cells[0]))
          rows.push({ line: line + lines, cells });
        return null;
      },
    });
  } catch {
    const at = { file: path, line: (rows.at(-1)?.line ?? line) + 1 };
    throw new InputError(at, 'A quoted value that starts here is not closed. The file may be cut off.');
  }
  return rows;
}
