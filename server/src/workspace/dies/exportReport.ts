/** The text of each file that a die or a lot can be shared as. */
import { readFileSync } from 'node:fs';
import type { LotReport } from '../../protocol/lot.ts';
import { type ExportRequest, FOLDED, type Selection, type Unfolding } from '../../protocol/pages.ts';
import { buildCone } from '../../views/cone/buildCone.ts';
import { type DieCase, LIKELIEST } from '../../views/dieCase.ts';
import { patternToShow } from '../../views/drawing/patterns.ts';
import { buildEvidence } from '../../views/evidence.ts';
import { coordinatesCsv, reportCsv } from '../../views/export/csv.ts';
import { dieHtml, lotHtml, type PageAssets } from '../../views/export/html.tsx';
import { markerDatabase } from '../../views/export/markers.ts';
import { coneSvg } from '../../views/export/svg.tsx';
import { builtFile } from '../io/bundle.ts';
import { UserError } from '../io/files.ts';

function assetsOf(page: 'die' | 'lot'): PageAssets {
  const read = (extension: string): string => readFileSync(builtFile(`pages/${page}.${extension}`), 'utf8');
  return { script: read('js'), style: read('css') };
}

export async function exportDie(
  dieCase: DieCase,
  { format, selection = LIKELIEST, unfolding = FOLDED }: ExportRequest,
): Promise<string> {
  const { report } = dieCase.diagnosis;
  switch (format) {
    case 'html':
      return dieHtml(dieCase, selection, assetsOf('die'));
    case 'csv':
      return reportCsv(report);
    case 'json':
      return `${JSON.stringify(report, null, 2)}\n`;
    case 'coordinates':
      requireLayout(dieCase);
      return coordinatesCsv([report]);
    case 'lyrdb':
      requireLayout(dieCase);
      return markerDatabase([report], dieCase.subject.circuit.scopes[0].module);
    case 'svg':
      return exportCone(dieCase, selection, unfolding);
  }
}

function exportCone(dieCase: DieCase, selection: Selection, unfolding: Unfolding): Promise<string> {
  if (dieCase.diagnosis.report.defects[selection.defect]?.chainLikelihood) {
    throw new UserError('A defect in a scan chain has no cone. The HTML report draws the chain.');
  }
  const pattern = patternToShow(buildEvidence(dieCase, selection), selection);
  if (!pattern) throw new UserError('This die has no failing pattern, so there is no cone to draw.');
  return coneSvg(
    buildCone(dieCase, { kind: 'cone', ...selection, ...pattern, unfolding }),
    dieCase.diagnosis.report.madeBy,
  );
}

function requireLayout({ subject }: DieCase): void {
  if (!subject.layout)
    throw new UserError('Coordinates need a layout. Name a DEF file under "def" in the project file.');
}

export const exportLot = (lot: LotReport): string => lotHtml(lot, assetsOf('lot'));
