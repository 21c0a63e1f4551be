/** Whole commands, from a small public design up to five million gates. Its tables are those of docs/performance.md. */
import { loadLarge, measureSharing, timeEveryKind, timePlainScan } from '../speed/largeDesigns.ts';
import {
  timeB15,
  timeB18,
  timeGoodCircuit,
  timeS38417,
  timeS38584,
  timeTwoWorkers,
} from '../speed/publicDesigns.ts';
import { printMarkdown } from '../speed/table.ts';
import { b18Project, measureTestGeneration } from '../speed/testGeneration.ts';
import { hasCorpus } from '../support.ts';

const PARTS: Record<string, () => unknown> = {
  b18: () => timeB18(b18Project()),
  b15: timeB15,
  s38584: timeS38584,
  s38417: timeS38417,
  'good-circuit': timeGoodCircuit,
  workers: timeTwoWorkers,
  'test-generation': async () => printMarkdown(['Test generation', 'Wall, s'], await measureTestGeneration()),
  million: () => timeEveryKind('million'),
  memory: () => measureSharing('million'),
  'plain-scan': timePlainScan,
  'five-million': () => loadLarge('five-million'),
};

/** Run only when named. */
const EXTRA_PARTS: typeof PARTS = { 'hundred-thousand': () => timeEveryKind('hundred-thousand') };

export const parts = Object.keys({ ...PARTS, ...EXTRA_PARTS });

export async function run(wanted: readonly string[] = Object.keys(PARTS)): Promise<void> {
  if (!hasCorpus()) return;
  process.env.FAULTLINE_CACHE = 'off';
  for (const name of wanted) {
    const start = performance.now();
    await (PARTS[name] ?? EXTRA_PARTS[name])();
    console.error(`The part ${name} took ${Math.round((performance.now() - start) / 1000)} s.\n`);
  }
}
