/** Keeps the scans of a lot's logs in its output folder, so that a shard need read only its own dies. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { forEachLine } from '../../formats/source.ts';
import { type IndexedDie, indexDies } from '../dies/dieIndex.ts';
import { LogScans, type StampedScan } from '../dies/logScans.ts';
import { writeInPieces } from '../io/files.ts';
import type { Project } from '../project/project.ts';
import { PRODUCT_VERSION } from '../project/provenance.ts';

const FILE = 'scans.jsonl';

/** The file is only a short cut, so what is damaged, or of another release, is done without. */
function readScans(path: string): StampedScan[] {
  const scans: StampedScan[] = [];
  try {
    forEachLine({ path, bytes: readFileSync(path) }, (line) => {
      const { version, ...saved } = JSON.parse(line);
      if (version === PRODUCT_VERSION) scans.push(saved);
    });
  } catch {}
  return scans;
}

/** Only a shard trusts the saved scans. Any other run reads every log, so that no change can escape it. */
export function indexLot(
  project: Project,
  logs: readonly string[],
  folder: string,
  isShard: boolean,
): IndexedDie[] {
  const path = join(folder, FILE);
  const scans = new LogScans(isShard ? readScans(path) : []);
  const dies = indexDies(project, logs, (log) => scans.of(log));
  if (scans.hasNews) {
    writeInPieces(path, (write) => {
      for (const saved of scans.all) write(`${JSON.stringify({ version: PRODUCT_VERSION, ...saved })}\n`);
    });
  }
  return dies;
}
