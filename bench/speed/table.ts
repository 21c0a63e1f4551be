/** Tables as docs/performance.md has them. */

export type Row = readonly (string | number)[];

/** Fractions are shown to three significant digits. */
export function shown(cell: string | number): string {
  if (typeof cell === 'string') return cell;
  if (Number.isNaN(cell)) return '-';
  return cell.toLocaleString('en-US', Number.isInteger(cell) ? {} : { maximumSignificantDigits: 3 });
}

export function printMarkdown(header: Row, rows: readonly Row[]): void {
  const [titles, ...body] = [header, ...rows].map((row) => row.map(shown));
  const widths = titles.map((_, column) => Math.max(...[titles, ...body].map((row) => row[column].length)));
  const lineOf = (row: readonly string[]): string =>
    `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  console.log(`${[titles, rule, ...body].map(lineOf).join('\n')}\n`);
}
