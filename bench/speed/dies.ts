/** Seeded fail logs, made as `faultline inject` makes them but with the project loaded once, and kept between runs. */
import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { drawFrom } from '../../server/src/defects/common/draw.ts';
import { control } from '../../server/src/defects/control/kind.ts';
import { predictFailures } from '../../server/src/defects/replay.ts';
import { defectText, parseDefect } from '../../server/src/defects/text.ts';
import { Random } from '../../server/src/formats/random.ts';
import type { TesterBit } from '../../server/src/patterns/die.ts';
import { writeLog } from '../../server/src/patterns/logs/writeLog.ts';
import type { Defect } from '../../server/src/simulation/defect.ts';
import type { LoadedProject } from '../../server/src/workspace/project/loadProject.ts';
import { loadOrFail } from '../support.ts';
import { keptFolder } from './kept.ts';

export interface Lot {
  /** Its folder among the kept inputs. */
  readonly name: string;
  /** The project file. */
  readonly project: string;
  /** Of the defects on each die, as `random:KIND` takes them. */
  readonly kinds: readonly string[];
  readonly dies: number;
  /** The failing bits that the tester has room for. */
  readonly limit?: number;
}

interface Injected {
  readonly defects: readonly Defect[];
  readonly failures: readonly TesterBit[];
  readonly isCutShort?: boolean;
}

const PASSING_LOG = 'passing.log';
/** A control defect is simulated cycle by cycle, which on a large design takes far too long for a whole test. */
const PATTERNS_OF_CONTROL_DIE = 48;

let lastLoaded: LoadedProject | undefined;

function load(project: string): LoadedProject {
  if (lastLoaded?.project.file !== project) lastLoaded = loadOrFail(project);
  return lastLoaded;
}

function injectControl(loaded: LoadedProject, random: Random): Injected {
  const endCycle = loaded.tests[0].lanes[PATTERNS_OF_CONTROL_DIE].cycle;
  for (;;) {
    const drawn = control.draws.control(drawFrom(loaded, 0, random));
    const defects = drawn ? [{ ...drawn, endCycles: [endCycle] }] : [];
    const failures = predictFailures(loaded, defects, 0).filter(({ cycle }) => cycle < endCycle);
    if (failures.length > 0) return { defects, failures, isCutShort: true };
  }
}

function inject(loaded: LoadedProject, kinds: readonly string[], random: Random): Injected {
  if (kinds.join() === 'control') return injectControl(loaded, random);
  const defects = kinds.map((kind) => parseDefect(loaded, 0, `random:${kind}`, random));
  return { defects, failures: predictFailures(loaded, defects, 0) };
}

/** The folder also gets injected.txt, which says what each die has. */
export function logsOf({ name, project, kinds, dies, limit }: Lot): string[] {
  const folder = keptFolder(`${name}-${dies}`, (partial) => {
    const loaded = load(project);
    const [{ program }] = loaded.tests;
    const random = new Random(1);
    const injected = Array.from({ length: dies }, (_, die) => {
      const { defects, failures: all, isCutShort } = inject(loaded, kinds, random);
      const failures = all.slice(0, limit);
      const file = `${String(die).padStart(4, '0')}.log`;
      const isTruncated = isCutShort || failures.length < all.length;
      writeFileSync(join(partial, file), writeLog(program, { failures, isTruncated }));
      return `${file} ${defects.map((defect) => defectText(loaded, defect)).join(' ')}\n`;
    });
    writeFileSync(join(partial, 'injected.txt'), injected.join(''));
    writeFileSync(join(partial, PASSING_LOG), writeLog(program, { failures: [] }));
  });
  const logs = readdirSync(folder).filter((file) => /^\d+\.log$/.test(file));
  return logs.sort().map((file) => join(folder, file));
}

export const passingLogOf = (lot: Lot): string => join(dirname(logsOf(lot)[0]), PASSING_LOG);
