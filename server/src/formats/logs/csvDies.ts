/** Says which die and run each row of a CSV log is of. A blank cell continues the one above, as merged cells export. */
import type { DieIdentity } from '../../protocol/report.ts';
import { quoted } from '../problems.ts';
import { SPREADSHEET_ERROR, type TableRow } from '../table.ts';
import type { Columns } from './csvColumns.ts';
import { identityOf, plainName, withField } from './failLog.ts';

/** Says that a die has no such field, where a blank would take that of the die above. */
export const ABSENT = '-';

/** The naming cells of a row, by their place in the header, with blanks filled in. */
export type Naming = Readonly<Record<number, string>>;

export class RowNamer {
  /** These part two dies of one wafer. */
  private readonly places: readonly number[];
  private readonly coordinates: readonly number[];
  private readonly ofDie: readonly number[];
  private readonly ofRun: readonly number[];

  constructor(private readonly columns: Columns) {
    const holding = (...fields: (keyof DieIdentity)[]): number[] =>
      columns.identity.filter(({ field }) => fields.includes(field)).map(({ index }) => index);
    this.coordinates = holding('x', 'y');
    this.places = holding('x', 'y', 'id', 'site');
    this.ofDie = [...holding('lot', 'wafer'), ...columns.placement, ...this.places];
    this.ofRun = [columns.indexOf('patternFile') ?? [], columns.conditions].flat();
  }

  get namesDies(): boolean {
    return this.ofDie.length > 0;
  }

  /** A row that names another place does not take the last die's id, nor both of its coordinates. */
  name({ cells }: TableRow, above: Naming = {}): Naming {
    const isElsewhere = this.places.some((index) => cells[index] && cells[index] !== above[index]);
    const hasCoordinate = this.coordinates.some((index) => cells[index]);
    const continues = (index: number): boolean =>
      !isElsewhere || !this.places.includes(index) || (hasCoordinate && this.coordinates.includes(index));
    const naming: Record<number, string> = {};
    for (const index of [...this.ofDie, ...this.ofRun])
      naming[index] = cells[index] || (continues(index) && above[index]) || '';
    return naming;
  }

  dieKey(naming: Naming): string {
    return this.ofDie.map((index) => plainName(naming[index])).join('\n');
  }

  runKey(naming: Naming): string {
    return this.ofRun.map((index) => naming[index]).join('\n');
  }

  condition(naming: Naming): string | undefined {
    return this.columns.conditions.map((index) => naming[index]).join('\n') || undefined;
  }

  isNameless(naming: Naming): boolean {
    return this.ofDie.every((index) => naming[index] === '');
  }

  patternFile(naming: Naming): string | undefined {
    return given(naming[this.columns.indexOf('patternFile') ?? -1]);
  }

  identity(naming: Naming): DieIdentity | undefined {
    return identityOf(this.columns.header.columns.map((title, index) => [title, given(naming[index]) ?? '']));
  }

  /** Throws InputError. */
  check(row: TableRow): void {
    for (const index of this.ofDie) {
      const value = given(row.cells[index]);
      const isCoordinate = this.coordinates.includes(index);
      if (!value || (isCoordinate ? withField(undefined, 'x', value) : !SPREADSHEET_ERROR.test(value)))
        continue;
      const [title, what] = [this.columns.header.columns[index], isCoordinate ? 'a whole number' : 'a name'];
      this.columns.fail(row, `The ${quoted(title)} column has ${quoted(value)}, which is not ${what}.`);
    }
  }
}

const given = (cell: string | undefined): string | undefined => (cell && cell !== ABSENT ? cell : undefined);
