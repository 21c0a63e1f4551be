/** Reports for a spreadsheet. */
import { stringify } from 'csv-stringify/sync';
import type { Candidate, DieReport } from '../../protocol/report.ts';
import { insideText } from '../drawing/inside.ts';
import { provenanceText } from '../drawing/wording.ts';

const DIE_COLUMNS = ['log', 'lot', 'wafer', 'x', 'y', 'id'];
const CANDIDATE_COLUMNS = ['defect', 'candidate', 'kind', 'probability'];
const FIT_COLUMNS = ['match', 'explained', 'unexplained', 'mispredicted', 'sizeNs'];
const SITE_COLUMNS = ['net', 'pin', 'instance', 'cellType', 'chain', 'cell', 'behaviour', 'file', 'line'];
const WIRE_COLUMNS = ['net', 'layer', 'x1Um', 'y1Um', 'x2Um', 'y2Um'];
const LAST_COLUMNS = ['site', 'madeBy'];
/** Written only where some row has a value. */
const OCCASIONAL_COLUMNS = ['warnings', 'strayBits', 'outOfBudget'];

/** Text that starts like a formula gets a leading apostrophe; a negative number stays a number. */
function toCsv(rows: readonly object[], columns: readonly string[]): string {
  const needed = OCCASIONAL_COLUMNS.filter((column) => rows.some((row) => Reflect.get(row, column)));
  return stringify([...rows], {
    columns: [...columns, ...needed],
    header: true,
    bom: true,
    escape_formulas: true,
    cast: { number: (value) => ({ value: `${value}`, escape_formulas: false }) },
  });
}

const dieRow = ({ log, die, verdict, madeBy, problems, strayBits, outOfBudget }: DieReport): object => ({
  log,
  ...die,
  verdict,
  strayBits,
  outOfBudget: outOfBudget && 'yes',
  madeBy: madeBy && provenanceText(madeBy),
  warnings: problems.flatMap(({ severity, message }) => (severity === 'warning' ? message : [])).join(' '),
});

function candidateRows(report: DieReport): Candidate[] {
  return report.defects.flatMap(({ candidates }, defect) =>
    candidates.map((candidate, rank) => ({
      ...dieRow(report),
      defect: defect + 1,
      candidate: rank + 1,
      ...candidate,
    })),
  );
}

/** One row for each site of each candidate. A die with no suspect still has a row. */
export function reportCsv(report: DieReport): string {
  const rows = candidateRows(report).flatMap((candidate) =>
    candidate.sites.length > 0
      ? candidate.sites.map((site) => ({
          ...candidate,
          ...site,
          inside: site.inside?.map(insideText).join('; '),
        }))
      : [candidate],
  );
  const columns = [
    ...DIE_COLUMNS,
    'verdict',
    ...CANDIDATE_COLUMNS,
    ...FIT_COLUMNS,
    ...SITE_COLUMNS,
    ...LAST_COLUMNS,
    ...(rows.some((row) => 'inside' in row && row.inside) ? ['inside'] : []),
  ];
  return toCsv(rows.length > 0 ? rows : [dieRow(report)], columns);
}

/** For the lab: one row for each suspect wire, via or cell, in micrometres from the DEF file's origin. */
export function coordinatesCsv(reports: readonly DieReport[]): string {
  const rows = reports.flatMap(candidateRows).flatMap(({ wires = [], ...candidate }) =>
    wires.map(({ net, layer, from: [x1Um, y1Um], to: [x2Um, y2Um] }) => ({
      ...candidate,
      net,
      layer,
      x1Um,
      y1Um,
      x2Um,
      y2Um,
    })),
  );
  return toCsv(rows, [...DIE_COLUMNS, ...CANDIDATE_COLUMNS, ...WIRE_COLUMNS, ...LAST_COLUMNS]);
}
