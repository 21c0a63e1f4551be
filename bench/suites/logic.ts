/** Accuracy on seeded logic defects of every kind, in public designs other than those of the trials. */

import { randomDefect } from '../../server/src/defects/random.ts';
import { driverOf, pinsOf } from '../../server/src/design/lookup.ts';
import { Random } from '../../server/src/formats/random.ts';
import type { Defect } from '../../server/src/simulation/defect.ts';
import type { Subject } from '../../server/src/simulation/subject.ts';
import { iscasScan, itcScan } from '../designs.ts';
import { DIES, dieWith, type Figures, figuresOf, printFigures, runTrial } from '../figures.ts';
import { failuresUnderFill } from '../filledDie.ts';
import { drawDie } from '../ownDies.ts';
import { randomFailures } from '../randomFailures.ts';
import { hasCorpus, loadOrFail, mean, printTable, writeProject } from '../support.ts';

type Draw = (subject: Subject, random: Random) => Defect[];

const of =
  (...kinds: string[]): Draw =>
  (subject, random) =>
    kinds.map((kind) => randomDefect(subject, 0, kind, random) as Defect);
const times = (count: number, kind: string): string[] => Array.from({ length: count }, () => kind);

/** Stuck nets a few gates behind one that fails, so that they mask and reinforce one another. */
const clustered: Draw = (subject, random) => {
  const { circuit, tests } = subject;
  const [seed] = of('stuck-at')(subject, random);
  const nets = new Set('site' in seed ? [seed.site.net] : []);
  for (const net of nets) {
    const driver = driverOf(circuit, net);
    const inputs =
      driver < 0 || nets.size > 12
        ? []
        : pinsOf(circuit, driver, 'input').map((pin) => circuit.pins.net[pin]);
    for (const input of inputs) if (input >= 0 && !tests[0].model.shiftNets[input]) nets.add(input);
  }
  const near = [...nets].slice(1);
  if (near.length < 4) return clustered(subject, random);
  const stuck = (): Defect => ({
    kind: 'stuck-at',
    site: { net: near.splice(random.below(near.length), 1)[0] },
    value: random.pick([0, 1] as const),
  });
  return [seed, stuck(), stuck()];
};

const SINGLE: [string, Draw][] = [
  'stuck-at',
  'intermittent',
  'bridge',
  'near-bridge',
  'resistive-bridge',
  'open',
  'cell',
].map((kind) => [kind, of(kind)]);
const SEVERAL: [string, Draw][] = [
  ['2 stuck-at', of(...times(2, 'stuck-at'))],
  ['4 stuck-at', of(...times(4, 'stuck-at'))],
  ['21 stuck-at', of(...times(21, 'stuck-at'))],
  ['9 mixed', of(...times(3, 'stuck-at'), ...times(3, 'bridge'), ...times(3, 'open'))],
  ['3 clustered', clustered],
];

function measure(title: string, subject: Subject, draws: readonly [string, Draw][]): void {
  const rows = draws.map(([name, draw], index): [string, Figures] => {
    const random = new Random(index + 1);
    const fill = new Random(1);
    const trials = Array.from({ length: DIES }, () => {
      const defects = draw(subject, random);
      return runTrial(subject, defects, dieWith(failuresUnderFill(subject, defects, fill)));
    });
    return [name, figuresOf(subject, trials)];
  });
  printFigures(title, rows);
}

function measureNoisyTester(subject: Subject): void {
  const random = new Random(8);
  const rows = ['stuck-at', 'bridge'].map((kind): [string, Figures] => {
    const trials = Array.from({ length: DIES }, () => {
      const { defect, die } = drawDie(subject, { kind, isNoisy: true }, random);
      return runTrial(subject, [defect], die);
    });
    return [kind, figuresOf(subject, trials)];
  });
  printFigures('s38584, noisy tester', rows);
}

function measureRandomFailures(subject: Subject): void {
  const random = new Random(7);

  const rows = [5, 50, 500, 5000].map((count) => {
    const trials = Array.from({ length: 20 }, () =>
      runTrial(subject, [], dieWith(randomFailures(subject, count, random))),
    );
    return [
      count,
      mean(trials.map(({ report }) => Number(report.verdict === 'no-good-explanation'))),
      Math.round(1000 * mean(trials.map(({ seconds }) => seconds))),
    ];
  });
  printTable(['random failing bits', 'no good explanation', 'ms'], rows);
}

export async function run(): Promise<void> {
  if (!hasCorpus()) return;
  const s38584 = loadOrFail(writeProject(iscasScan('s38584')));
  measure('s38584', s38584, [...SINGLE, ...SEVERAL]);
  measureNoisyTester(s38584);
  measureRandomFailures(s38584);
  measure('s15850', loadOrFail(writeProject(iscasScan('s15850'))), [...SINGLE, ...SEVERAL]);
  measure('b15', loadOrFail(writeProject(itcScan('b15_4ig', 'sa_rf'))), [...SINGLE, SEVERAL[1]]);
  measure('b15, unfilled patterns', loadOrFail(writeProject(itcScan('b15_2ig', 'sa_nf'))), SINGLE);
  measure('b15, unfilled, launch on capture', loadOrFail(writeProject(itcScan('b15_2ig', 'tf_nf'))), [
    ['transition', of('transition')],
    SINGLE[0],
  ]);
}
