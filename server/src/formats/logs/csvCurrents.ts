/** The supply currents of a CSV log, with their units and limits. */
import { quoted } from '../problems.ts';
import type { TableRow } from '../table.ts';
import { amperesIn, scaled, splitUnit } from './amperes.ts';
import type { Columns } from './csvColumns.ts';
import { type DecimalMark, MarkEvidence, readingsOf } from './csvNumbers.ts';
import type { LoggedCurrent } from './failLog.ts';

const MEASURES = ['current', 'limit'] as const;
type Measure = (typeof MEASURES)[number];

/** What only the whole table shows. */
export interface CurrentStyle {
  readonly marks: Partial<Record<Measure, DecimalMark>>;
  /** What the unit column says, if it says the same in every row. */
  readonly soleUnit?: string;
}

export class CurrentSurvey {
  private readonly evidence = { current: new MarkEvidence(), limit: new MarkEvidence() };
  private readonly units = new Set<string>();

  constructor(private readonly columns: Columns) {}

  add(row: TableRow): void {
    for (const measure of MEASURES) {
      const text = this.columns.text(row, measure);
      if (text) this.evidence[measure].add(splitUnit(text).number);
    }
    const unit = this.columns.text(row, 'unit');
    if (unit) this.units.add(unit);
  }

  get style(): CurrentStyle {
    const { current, limit } = this.evidence;
    const { separator } = this.columns.header;
    return {
      marks: { current: current.judge(limit, separator), limit: limit.judge(current, separator) },
      soleUnit: this.units.size === 1 ? [...this.units][0] : undefined,
    };
  }
}

/** Throws InputError. */
export function readCurrent(
  columns: Columns,
  { marks, soleUnit }: CurrentStyle,
  row: TableRow,
): Pick<LoggedCurrent, 'fails' | 'current' | 'unit' | 'tableUnit'> {
  const quantity = (measure: Measure, units: readonly (string | undefined)[]) =>
    columns.value(row, measure, 'a current', (text) => {
      const { number, unit = units.find(Boolean) } = splitUnit(text);
      const readings = readingsOf(number);
      if (readings.size === 0) return undefined;
      const [value, rival = value] = readings.values();
      const mark = marks[measure];
      if (value !== rival && !mark)
        columns.fail(
          row,
          `${quoted(text)} may be ${value} or ${rival}, and the rest of the ${measure} column does not settle it. Save the numbers with a decimal point, another count of decimals and no thousands separator.`,
        );
      const amperes =
        unit && (amperesIn(unit) ?? columns.fail(row, `${quoted(unit)} is not a unit of current.`));
      return { value: (mark && readings.get(mark)) ?? value, amperes: amperes || undefined };
    });

  const inTitle = columns.unitInTitle('current');
  const inRow = columns.text(row, 'unit') ?? soleUnit;
  const current =
    quantity('current', [inRow, inTitle]) ?? columns.fail(row, 'This row needs a result or a current.');
  if (!current.amperes && columns.indexOf('unit') !== undefined)
    columns.fail(row, 'This current has no unit, though the table has a column for it.');
  const limit = quantity('limit', [
    columns.text(row, 'limitUnit'),
    columns.unitInTitle('limit'),
    inRow,
    inTitle,
  ]);
  const inAmperes = ({ value, amperes = 1 }: typeof current): number => scaled(value, amperes);
  if (limit) {
    if (!current.amperes !== !limit.amperes)
      columns.fail(row, 'Only one of the current and its limit has a unit. Give both a unit, or neither.');
    return { fails: inAmperes(current) > inAmperes(limit) };
  }
  if (!current.amperes) return { current: current.value };
  return { current: inAmperes(current), unit: inTitle ?? 'A', tableUnit: inTitle ?? soleUnit };
}
