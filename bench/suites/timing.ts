/** Small delays under process variation and compaction, hold violations, and the speed of reading SDF. */

import { randomDefect } from '../../server/src/defects/random.ts';
import { bindSdf } from '../../server/src/design/delays/bindSdf.ts';
import { netName } from '../../server/src/design/lookup.ts';
import type { DiagnosisSubject } from '../../server/src/diagnosis/subject.ts';
import { Random } from '../../server/src/formats/random.ts';
import { parseSdf } from '../../server/src/formats/sdf/parser.ts';
import type { SourceFile } from '../../server/src/formats/source.ts';
import type { Defect, SmallDelay } from '../../server/src/simulation/defect.ts';
import { Timing } from '../../server/src/simulation/timing/timing.ts';
import { readSource } from '../../server/src/workspace/io/files.ts';
import { itcScan } from '../designs.ts';
import { DIES, dieWith, type Figures, figuresOf, printFigures, runTrial, type Trial } from '../figures.ts';
import { atSpeedDesign } from '../scan/atSpeed.ts';
import { corpusPath, hasCorpus, loadOrFail, median, printTable, timed, writeProject } from '../support.ts';
import {
  drawSmallDelay,
  drawVariedDie,
  shortestPeriodNs,
  type Variation,
  variedFailures,
} from '../variedDies.ts';

interface Setting {
  readonly name: string;
  readonly design: readonly [name: string, patterns: string];
  readonly chains: number;
  readonly variation: Variation;
}

const B14 = ['b14', 'transition'] as const;
export const SETTINGS: readonly Setting[] = [
  { name: 'b14', design: B14, chains: 1, variation: { spread: 0 } },
  { name: 'b14, varied', design: B14, chains: 1, variation: { spread: 0.2 } },
  { name: 'b14, varied, 1:100', design: B14, chains: 100, variation: { spread: 0.2 } },
  {
    name: 'b15, varied, transport delay, double setup time',
    design: ['b15_2ig', 'tf_nf'],
    chains: 1,
    variation: { spread: 0.2, pulseRejection: 0, setupScale: 2 },
  },
];

/** Simulating a new set of delays costs more than diagnosing a die, so each set serves this many. */
const DIES_PER_VARIANT = 10;
/** Over what the nominal design needs. A variant that needs more is drawn again, as it would fail without a defect. */
const PERIOD_MARGIN = 1.04;

export function smallDelayRow({ name, design, chains, variation }: Setting): (string | number)[] {
  const { subject: plain, delays } = atSpeedDesign(...design, chains);
  const periodNs = PERIOD_MARGIN * shortestPeriodNs(new Timing(plain, delays, { isAlwaysAtSpeed: true }), 0);
  const subject = { ...plain, timing: new Timing(plain, delays, { periodsNs: [periodNs] }) };
  const random = new Random(1);
  const trials: Trial[] = [];
  while (trials.length < DIES) {
    const die = drawVariedDie(subject.timing, random, variation);
    if (shortestPeriodNs(die, 0) > periodNs) continue;
    for (const end = Math.min(DIES, trials.length + DIES_PER_VARIANT); trials.length < end; ) {
      const defects = [drawSmallDelay(die, 0, random)];
      const failures = variedFailures(die, defects, 0);
      if (failures.length > 0) trials.push(runTrial(subject, defects, dieWith(failures)));
    }
  }
  const { found, first, places, calibration, seconds } = figuresOf(subject, trials);
  const ranks = trials.map((trial) => rankOf(subject, trial));
  const topTen = ranks.filter(({ rank }) => rank <= 10).length / trials.length;
  const tenPlaces = ranks.filter(({ placesAhead }) => placesAhead <= 10).length / trials.length;
  const sizeError = median(ranks.flatMap(({ sizeError }) => sizeError ?? []));
  return [name, found, topTen, tenPlaces, first, places, sizeError, calibration, seconds];
}

/** Among the candidates of its own reported defect. `placesAhead` counts nets, and those tied with it as half. */
function rankOf(
  subject: DiagnosisSubject,
  { injected, report }: Trial,
): { rank: number; placesAhead: number; sizeError?: number } {
  const { site, sizeNs = 0 } = injected[0] as SmallDelay;
  const name = netName(subject.circuit, site.net);
  for (const { candidates } of report.defects) {
    const nets = candidates.map(({ sites }) => new Set(sites.map(({ net }) => net)));
    const index = nets.findIndex((named) => named.has(name));
    if (index < 0) continue;
    return {
      rank: index + 1,
      placesAhead: nets.slice(0, index).reduce((sum, { size }) => sum + size, (nets[index].size + 1) / 2),
      sizeError: Math.abs((candidates[index].sizeNs ?? 0) - sizeNs) / sizeNs,
    };
  }
  return { rank: Number.POSITIVE_INFINITY, placesAhead: Number.POSITIVE_INFINITY };
}

export function measureHold(): void {
  const sdf = corpusPath('kyupy/b14.sdf.gz');
  const subject = loadOrFail(writeProject({ ...itcScan('b14', 'stuck'), sdf }));
  const random = new Random(2);
  // Drawing a defect simulates it, so dies share a pool of them.
  const pool = Array.from({ length: DIES }, () => randomDefect(subject, 0, 'hold', random) as Defect);
  const rows = [1, 2, 3].map((count): [string, Figures] => {
    const trials = pool.map((_, die) =>
      runTrial(
        subject,
        Array.from({ length: count }, (_, next) => pool[(die + next) % DIES]),
      ),
    );
    return [`${count} at once`, figuresOf(subject, trials)];
  });
  printFigures('hold violations on b14', rows);

  const read = timed(() => parseSdf(readSource(sdf).value as SourceFile).value);
  const bound = timed(() => bindSdf(subject.circuit, read.value));
  printTable(
    ["b14's SDF", 'ms'],
    [
      ['unzip and parse', 1000 * read.seconds],
      ['bind', 1000 * bound.seconds],
    ],
  );
}

export async function run(): Promise<void> {
  if (!hasCorpus()) return;
  printTable(
    [
      'one small delay',
      'found',
      'top ten',
      'within ten nets',
      'first',
      'places',
      'size error',
      'calibration',
      'seconds',
    ],
    SETTINGS.map(smallDelayRow),
  );
  measureHold();
}
