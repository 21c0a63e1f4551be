/** A die's report for a spreadsheet: one row for each site of each candidate. */
import { stringify } from 'csv-stringify/sync';
import type { DieReport } from '../../protocol/report.ts';

const COLUMNS = [
  'log',
  'lot',
  'wafer',
  'x',
  'y',
  'id',
  'verdict',
  'defect',
  'candidate',
  'kind',
  'probability',
  'match',
  'explained',
  'unexplained',
  'mispredicted',
  'sizeNs',
  'net',
  'pin',
  'instance',
  'cellType',
  'chain',
  'cell',
  'behaviour',
  'file',
  'line',
];

export function reportCsv(report: DieReport): string {
  const die = { log: report.log, ...report.die, verdict: report.verdict };
  const rows = report.defects.flatMap(({ candidates }, defect) =>
    candidates.flatMap((candidate, rank) =>
      candidate.sites.map((site) => ({
        ...die,
        defect: defect + 1,
        candidate: rank + 1,
        ...candidate,
        ...site,
      })),
    ),
  );
  return stringify(rows.length > 0 ? rows : [die], {
    columns: COLUMNS,
    header: true,
    bom: true,
    // A name that starts like a formula gets a leading apostrophe; a negative coordinate is still a number.
    escape_formulas: true,
    cast: { number: (value) => ({ value: `${value}`, escape_formulas: false }) },
  });
}
