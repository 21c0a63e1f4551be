/** Takes over the results of a folder that Faultline 0.1.0 wrote, which are filed by log and not by die. */
import { statSync } from 'node:fs';
import { relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../formats/grouping.ts';
import type { DieReport } from '../../protocol/report.ts';
import { filesOf, type IndexedDie, mayBeRetested } from '../dies/dieIndex.ts';
import { digestIfReadable } from '../io/files.ts';
import type { LoadedProject } from '../project/loadProject.ts';
import { testsOfLog } from '../project/project.ts';
import { provenanceOf } from '../project/provenance.ts';
import { digestOf, type Unit } from './plan.ts';
import type { ResultStore } from './resultStore.ts';

/** How that release cut a log of many dies. */
const PART_BYTES = 32_768;
const MAX_PARTS = 4096;

interface OldResult {
  readonly firstDie: number;
  readonly reports: readonly DieReport[];
}

/** Files each result anew under its dies. One that rests on another reading of the logs than today's is left behind. */
export function adoptResultsByLog(loaded: LoadedProject, store: ResultStore, units: readonly Unit[]): void {
  const madeBy = { ...provenanceOf(loaded), version: '0.1.0' };
  const byLog = groupBy(units, ({ dies }) => dies[0].sources[0].file.path);
  for (const own of byLog.values()) {
    const dies = own.flatMap((unit) => unit.dies);
    const reports = oldReportsOf(loaded, store, filesOf(dies));
    for (const unit of store.missing(own)) {
      const found = unit.dies.map((die) => reports[die.sources[0].place]);
      if (found.every((report, at) => report && stillHolds(report, unit.dies[at])))
        store.write(unit, { reports: found.map((report) => ({ ...report, madeBy })) });
    }
  }
}

/** By place in the first of `logs`, which the others accompany. */
function oldReportsOf({ project, includes }: LoadedProject, store: ResultStore, logs: string[]): DieReport[] {
  const identity = logs.map((log) => [
    relative(project.folder, log),
    testsOfLog(project, log),
    digestIfReadable(log),
  ]);
  const changedAt = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  // That release kept no digest of an included file.
  const includesChangedAt = Math.max(0, ...[...includes.design, ...includes.patterns].map(changedAt));
  const size = statSync(logs[0], { throwIfNoEntry: false })?.size ?? 0;
  const reports: DieReport[] = [];
  for (const count of new Set([1, Math.min(MAX_PARTS, Math.ceil(size / PART_BYTES))])) {
    for (let index = 0; index < count; index++) {
      const key = digestOf([identity, index, count]);
      const result = store.readByKey<OldResult>(key);
      if (!Array.isArray(result?.reports) || changedAt(store.pathOf(key)) < includesChangedAt) continue;
      for (const [offset, report] of result.reports.entries()) reports[result.firstDie + offset] = report;
    }
  }
  return reports;
}

/** That release misread some columns of a CSV log, joined no retests, and kept failures that may since have passed. */
function stillHolds({ verdict, die }: DieReport, indexed: IndexedDie): boolean {
  return (
    verdict !== 'not-diagnosed' &&
    isDeepStrictEqual(die, indexed.identity) &&
    !mayBeRetested(indexed) &&
    indexed.sources.every(({ file }) => file.layout.format !== 'csv')
  );
}
