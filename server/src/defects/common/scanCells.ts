/** A defect at a scan cell, in the report's words. */

import type { Circuit } from '../../design/circuit.ts';
import { reportedInstance } from '../../diagnosis/evidence/reportedSite.ts';
import type { ScanChain } from '../../patterns/model.ts';
import type { ReportedSite } from '../../protocol/report.ts';

export interface ScanCell {
  readonly chain: ScanChain;
  readonly cell: number;
}

/** Many chains have the word in their names already. */
export const chainTitle = ({ name }: ScanChain): string => (/chain/i.test(name) ? name : `chain ${name}`);

export const reportedScanCell = (
  circuit: Circuit,
  { chain, cell }: ScanCell,
  behaviour: string,
): ReportedSite => ({
  chain: chain.name,
  cell,
  ...reportedInstance(circuit, circuit.states.instance[chain.cells[cell]], behaviour),
});

export function summaryOfCells(chain: ScanChain, sites: readonly ReportedSite[]): string {
  const cells = sites.flatMap(({ cell }) => cell ?? []);
  const [lowest, highest] = [Math.min(...cells), Math.max(...cells)];
  const where = lowest === highest ? `cell ${lowest}` : `one of cells ${lowest} to ${highest}`;
  const behaviours = [...new Set(sites.map(({ behaviour }) => behaviour))];
  const how = behaviours.length === 1 ? behaviours[0] : `${behaviours.join(' or ')}, depending on the cell`;
  return `A break in ${chainTitle(chain)} at ${where} (${how})`;
}
