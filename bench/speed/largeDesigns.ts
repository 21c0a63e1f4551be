/** Loading the large designs, every kind of defect on them, and what a further worker costs. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RANDOM_KINDS } from '../../server/src/defects/random.ts';
import { PROJECT_FILE } from '../../server/src/protocol/requests.ts';
import { GENERATED_LIBRARY, generateDesign } from '../scan/generate.ts';
import { scratchFolder } from '../support.ts';
import { printBatches, type Timed, timeBatch } from './batches.ts';
import { command } from './command.ts';
import { type Lot, logsOf } from './dies.ts';
import { keptFolder } from './kept.ts';
import { type LargeDesign, largeProject, TIMED_PROJECT } from './largeProject.ts';
import { withRandomPatterns } from './smallProjects.ts';
import { printMarkdown, type Row } from './table.ts';

const TIMED_KINDS = ['transition', 'small-delay', 'hold'];
/** About a hundred in all. Those of a kind that is simulated cycle by cycle, or with delays, are slow to make. */
const DIES_OF_KIND: Record<string, number> = { control: 2, hold: 4, 'small-delay': 4 };
const DIES_OF_OTHER_KIND = 10;
const SECONDS_FOR_KIND = 25;
const LOGGED_BITS = 5000;
const SHARING = { workers: 4, kinds: ['stuck-at', 'bridge', 'open'] };

function lotOf(design: LargeDesign, kind: string): Lot {
  return {
    name: `${design}/logs/${kind}`,
    project: join(largeProject(design), TIMED_KINDS.includes(kind) ? TIMED_PROJECT : PROJECT_FILE),
    kinds: [kind],
    dies: DIES_OF_KIND[kind] ?? DIES_OF_OTHER_KIND,
    limit: LOGGED_BITS,
  };
}

const caches = new Map<string, string>();

/** Loads the project twice, and returns the cache that this has filled. */
async function timeLoading(title: string, project: string): Promise<string> {
  const cache = scratchFolder();
  const rows: Row[] = [];
  for (const work of ['check', 'check again, from the cache']) {
    const { seconds, cpuSeconds, peakMegabytes } = await command(['check', project], { cache });
    rows.push([work, seconds, cpuSeconds, peakMegabytes]);
  }
  printMarkdown([title, 'Wall, s', 'CPU, s', 'MB'], rows);
  return cache;
}

export async function loadLarge(design: LargeDesign): Promise<string> {
  const cache = caches.get(design) ?? (await timeLoading(`${design} gates`, largeProject(design)));
  caches.set(design, cache);
  return cache;
}

export async function timeEveryKind(design: LargeDesign): Promise<void> {
  const cache = await loadLarge(design);
  const kinds = [...RANDOM_KINDS.filter((kind) => !TIMED_KINDS.includes(kind)), ...TIMED_KINDS];
  const rows: Timed[] = [];
  for (const kind of kinds) {
    rows.push([kind, [await timeBatch(lotOf(design, kind), { cache, limitSeconds: SECONDS_FOR_KIND })]]);
    // The table is minutes away.
    console.error(`Timed ${kind}.`);
  }
  printBatches(`${design} gates`, [...rows, ['all kinds', rows.flatMap(([, batches]) => batches)]]);
}

export async function measureSharing(design: LargeDesign): Promise<void> {
  const cache = await loadLarge(design);
  const logs = SHARING.kinds.flatMap((kind) => logsOf(lotOf(design, kind)));
  const args = ['diagnose', largeProject(design), ...logs, '--json', '--jobs'];
  const one = await command([...args, '1'], { cache, limitSeconds: SECONDS_FOR_KIND });
  const several = await command([...args, `${SHARING.workers}`], {
    cache,
    limitSeconds: 2 * SECONDS_FOR_KIND,
  });
  const further = Math.round((several.workingMegabytes - one.workingMegabytes) / (SHARING.workers - 1));
  printMarkdown(
    [`${design} gates`, 'MB'],
    [
      ['one worker', one.workingMegabytes],
      [`${SHARING.workers} workers`, several.workingMegabytes],
      ['each further worker', further],
    ],
  );
}

/** Small cones, but no compression, so that each pattern has 70,000 compares. */
export async function timePlainScan(): Promise<void> {
  const title = 'million gates, plain scan';
  const folder = keptFolder('plain-scan', (partial) => {
    const design = { netlist: 'chip.v', libraries: 'cells.lib' };
    const pins = generateDesign(join(partial, design.netlist), 1_000_000);
    writeFileSync(join(partial, design.libraries), GENERATED_LIBRARY);
    withRandomPatterns(partial, design, pins, 1000);
  });
  const project = join(folder, PROJECT_FILE);
  const cache = await timeLoading(title, project);
  const lot = { name: 'plain-scan/logs/stuck-at', project, kinds: ['stuck-at'], dies: 100 };
  printBatches(title, [['stuck-at', [await timeBatch(lot, { cache, limitSeconds: SECONDS_FOR_KIND })]]]);
}
