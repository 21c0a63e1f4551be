/** Joins the results of a finished run into the lot's files, holding one piece of work in memory at a time. */
import { basename, join } from 'node:path';
import type { LotCause, LotReport } from '../../protocol/lot.ts';
import type { DieReport } from '../../protocol/report.ts';
import { coordinatesCsv } from '../../views/export/csv.ts';
import { markerDatabase } from '../../views/export/markers.ts';
import { LotTally } from '../../volume/lotTally.ts';
import { exportLot } from '../dies/exportReport.ts';
import { UserError, writeInPieces, writeOutput } from '../io/files.ts';
import type { LabResult } from '../lab/labFile.ts';
import { withLabResults } from '../lab/labResults.ts';
import type { LoadedProject } from '../project/loadProject.ts';
import { provenanceOf } from '../project/provenance.ts';
import type { Unit } from './plan.ts';
import type { ResultStore } from './resultStore.ts';

/** How many dies are proposed to the lab for each systematic cause. */
const LAB_DIES = 5;

export const labDiesOf = ({ dies }: LotCause): readonly number[] => dies.slice(0, LAB_DIES);

function* reportsOf(
  store: ResultStore,
  units: readonly Unit[],
): Generator<{ report: DieReport; place: number }> {
  for (const unit of units) {
    const result = store.read(unit);
    if (!result) {
      const [{ name }] = unit.dies[0].sources;
      throw new UserError(`The result of ${name} has gone from ${store.folder}. Run this again.`);
    }
    for (const [index, report] of result.reports.entries()) {
      // The shard may have seen the log under another mount point.
      const [{ name, place }] = unit.dies[index].sources;
      yield { report: { ...report, log: name }, place };
    }
  }
}

/** Writes dies.jsonl, lot.json, lot.html and, with a DEF file, lab.csv and lab.lyrdb. */
export function mergeResults(
  loaded: LoadedProject,
  store: ResultStore,
  units: readonly Unit[],
  labResults: readonly LabResult[],
  onReport: (report: DieReport) => void,
): LotReport {
  const tally = new LotTally(loaded);
  writeInPieces(join(store.folder, 'dies.jsonl'), (write) => {
    for (const { report, place } of reportsOf(store, units)) {
      tally.add(report, place);
      onReport(report);
      write(`${JSON.stringify(report)}\n`);
    }
  });
  const read = units.reduce((sum, { dies }) => sum + dies.length, 0);
  const tallied = { ...tally.report(basename(loaded.project.folder), read), madeBy: provenanceOf(loaded) };
  const lot = withLabResults(tallied, loaded.project.file, labResults);
  writeOutput(join(store.folder, 'lot.json'), `${JSON.stringify({ ...store.stamp, ...lot })}\n`);
  writeOutput(join(store.folder, 'lot.html'), exportLot(lot));
  if (loaded.layout?.geometry) {
    const reports = labReports(lot, store, units);
    writeOutput(join(store.folder, 'lab.csv'), coordinatesCsv(reports));
    writeOutput(join(store.folder, 'lab.lyrdb'), markerDatabase(reports, loaded.circuit.scopes[0].module));
  }
  store.markFiledByDie();
  return lot;
}

function labReports({ causes }: LotReport, store: ResultStore, units: readonly Unit[]): DieReport[] {
  const chosen = new Set(causes.filter(({ systematic }) => systematic).flatMap(labDiesOf));
  const reports: DieReport[] = [];
  let die = 0;
  for (const { report } of chosen.size > 0 ? reportsOf(store, units) : []) {
    if (chosen.has(die++)) reports.push(report);
  }
  return reports;
}
