/** For the lab: one row for each suspect wire, via or cell, in micrometres from the DEF file's origin. */
import { stringify } from 'csv-stringify/sync';
import type { DieReport } from '../../protocol/report.ts';

const DIE_COLUMNS = ['log', 'lot', 'wafer', 'x', 'y', 'id'];
const WIRE_COLUMNS = ['net', 'layer', 'x1Um', 'y1Um', 'x2Um', 'y2Um'];

export function coordinatesCsv(reports: readonly DieReport[]): string {
  const rows = reports.flatMap(({ log, die, defects }) =>
    defects.flatMap(({ candidates }, defect) =>
      candidates.flatMap(({ kind, probability, wires = [] }, rank) =>
        wires.map(({ net, layer, from: [x1Um, y1Um], to: [x2Um, y2Um] }) => {
          const candidate = { log, ...die, defect: defect + 1, candidate: rank + 1, kind, probability };
          return { ...candidate, net, layer, x1Um, y1Um, x2Um, y2Um };
        }),
      ),
    ),
  );
  return stringify(rows, {
    columns: [...DIE_COLUMNS, 'defect', 'candidate', 'kind', 'probability', ...WIRE_COLUMNS],
    header: true,
    bom: true,
    escape_formulas: true,
    cast: { number: (value) => ({ value: `${value}`, escape_formulas: false }) },
  });
}
