/** Decimal points, decimal commas and thousands separators. "1,250" alone could be either, so its column decides. */

export type DecimalMark = '.' | ',';

const OTHER = { '.': ',', ',': '.' } as const;
const GROUPED = { '.': /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ',': /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
const PLAIN = { '.': /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i, ',': /^(\d+,?\d*|,\d+)(e[+-]?\d+)?$/i };

/** The magnitude under each decimal mark with which the text is a number. */
export function readingsOf(written: string): Map<DecimalMark, number> {
  const text = written.replace(/^[+\-−]/, '').replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, '');
  const marks = (['.', ','] as const).filter((mark) => PLAIN[mark].test(text) || GROUPED[mark].test(text));
  return new Map(marks.map((mark) => [mark, Number(text.replaceAll(OTHER[mark], '').replace(',', '.'))]));
}

/** Gathers what the numbers of a column show about its decimal mark. */
export class MarkEvidence {
  private readonly shown = new Set<DecimalMark>();
  private hasComma = false;

  add(number: string): void {
    const [mark, rival] = readingsOf(number).keys();
    if (mark && !rival) this.shown.add(mark);
    this.hasComma ||= number.includes(',');
  }

  /** Undefined when it is open. A column that shows nothing follows its `neighbour`, or else the table's separator. */
  judge(neighbour: MarkEvidence, separator: string): DecimalMark | undefined {
    const [mark, rival] = this.shown.size > 0 ? this.shown : neighbour.shown;
    if (mark) return rival ? undefined : mark;
    // Semicolons part the cells where the comma is the decimal mark, so there a point may be either.
    return this.hasComma || separator === ';' ? undefined : '.';
  }
}
