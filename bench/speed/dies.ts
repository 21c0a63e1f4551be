/** Seeded fail logs, made as `faultline inject` makes them but with the project loaded once, and kept between runs. */
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { defectText, parseDefect } from '../../server/src/defects/text.ts';
import { Random } from '../../server/src/formats/random.ts';
import { writeLog } from '../../server/src/patterns/logs/writeLog.ts';
import type { LoadedProject } from '../../server/src/workspace/project/loadProject.ts';
import { loadOrFail } from '../support.ts';
import { keptFolder } from './kept.ts';

export interface Lot {
  /** Its folder among the kept inputs. */
  readonly name: string;
  readonly project: string;
  /** Of the defects on each die, as `random:KIND` takes them. */
  readonly kinds: readonly string[];
  readonly dies: number;
  /** The failing bits that the tester has room for. */
  readonly limit?: number;
}

let lastLoaded: LoadedProject | undefined;

function load(project: string): LoadedProject {
  if (lastLoaded?.project.file !== project) lastLoaded = loadOrFail(project);
  return lastLoaded;
}

/** The folder also gets injected.txt, which says what each die has. */
export function logsOf({ name, project, kinds, dies, limit }: Lot): string[] {
  const folder = keptFolder(name, (partial) => {
    const loaded = load(project);
    const random = new Random(1);
    const injected = Array.from({ length: dies }, (_, die) => {
      const defects = kinds.map((kind) => parseDefect(loaded, 0, `random:${kind}`, random));
      const all = predictFailures(loaded, defects, 0);
      const failures = all.slice(0, limit);
      const file = `${String(die).padStart(4, '0')}.log`;
      const isTruncated = failures.length < all.length;
      writeFileSync(join(partial, file), writeLog(loaded.tests[0].program, { failures, isTruncated }));
      return `${file} ${defects.map((defect) => defectText(loaded, defect)).join(' ')}\n`;
    });
    writeFileSync(join(partial, 'injected.txt'), injected.join(''));
  });
  const logs = readdirSync(folder).filter((file) => file.endsWith('.log'));
  return logs.sort().map((file) => join(folder, file));
}
